//! What the shell does differently while a student has something to answer.

use super::{Author, Sequel, Shell, Source};
use crate::calculus::Rule;
use crate::error::{Error, Result};
use crate::notation::is_variable_name;
use crate::session::report::Report;
use crate::session::{Session, Stepper};
use crate::syntax::command::{Command, Inspection, Instruction, Solving};
use crate::syntax::lines::first_word;
use crate::syntax::{Parsed, table};

/// Whether the text begins with `try` and a rule. Without braces, `try Sol a ≜ b` is a problem too, but
/// not one that a person means.
fn is_meant_as_a_step(text: &str) -> bool {
    let words: Vec<&str> = text.split_whitespace().take(3).collect();
    matches!(words[..], ["try", rule, next] if !Rule::named(rule).is_empty() && !["=^=", "≜"].contains(&next))
}

impl Shell {
    /// The command that the source is, or else the one that a student means by it.
    pub(super) fn understand(&self, source: &Source, author: Author) -> Parsed {
        let (parsed, text) = (source.parse(&self.session), &source.text);
        let is_a_problem = matches!(parsed.1, Ok(Command::Session(Instruction::Problem(_))));
        if is_a_problem && matches!(author, Author::Person(_)) && is_meant_as_a_step(text) {
            let error =
                Error::new("expected the new problems in braces, as in `try Sol {a =^= b}`");
            return (
                table::find("try"),
                Err(error.help("to pose this as a problem, say `problem` first")),
            );
        }
        parsed.1.is_err().then(|| self.bare_answer(text)).flatten().unwrap_or(parsed)
    }

    /// What is no command may be an answer without its `check`, or a step without its `try`.
    fn bare_answer(&self, text: &str) -> Option<Parsed> {
        let session = &self.session;
        if !(session.is_exercise() || session.is_practising() || self.tutor.assignment.is_some()) {
            return None;
        }
        let (word, rule) = (first_word(text), text.trim_start().split([' ', '{']).next()?);
        // `chek f(X)` is a term too, but not one that was meant.
        let begins_a_term = word.is_empty()
            || word.starts_with('λ')
            || is_variable_name(word)
            || session.has_symbol(word);
        let entry = match Rule::named(rule).is_empty() {
            false => table::find("try")?,
            true if begins_a_term && !session.notation().has_sign(text) => table::find("check")?,
            true => return None,
        };
        Some((Some(entry), entry.read(session.dialect(), text)))
    }

    /// Has the session carry it out. A person is not shown an answer by a step that did not ask for one.
    pub(super) fn instruct(
        &mut self,
        instruction: Instruction,
        text: &str,
        author: Author,
    ) -> Result<Report> {
        let (is_the_task, session) = (self.tutor.is_at_the_task(), &mut self.session);
        if let Some(assignment) = &mut self.tutor.assignment {
            assignment.admit(&instruction)?;
            if matches!(instruction, Instruction::Query(Inspection::Hint))
                && !session.is_practising()
                && let Some(hint) = assignment.hint(session, is_the_task)
            {
                return Ok(Report::Note(hint));
            }
        }
        let is_guarded = matches!(author, Author::Person(_))
            && session.is_exercise()
            && !session.is_given_away();
        if is_guarded
            && matches!(&instruction, Instruction::Solve(Solving::Keep(names)) if !names.is_empty())
        {
            return Err(Error::new(
                "`keep` would change the question, so it waits until that is answered",
            ));
        }
        let before =
            (is_guarded && Stepper::of(&instruction) == Stepper::Rules).then(|| session.clone());
        let report = session.execute(instruction, text)?;
        if let Some(before) = before.filter(|_| session.is_given_away()) {
            *session = before;
            return Err(Error::new("that would show an answer, which is yours to find").help(
                "give it with `check`, or write the steps with `try`; `all` shows it, and then it no longer counts",
            ));
        }
        Ok(report)
    }

    /// What to tell a person after a reply, and what is to follow. If a question of a lesson is set,
    /// `before` is the session from before the command.
    pub(super) fn remark_on(
        &mut self,
        report: &Report,
        sequel: Sequel,
        before: Option<Session>,
        was_given_away: bool,
    ) -> (Option<String>, Sequel) {
        let counts = self.tutor.is_at_the_task() || !self.tutor.is_at_work();
        let (remark, goes_on) = self.tutor.observe(&mut self.session, before, report);
        let spoiled = (counts && !was_given_away && self.session.is_given_away())
            .then(|| "You have asked for an answer, so this no longer counts as solved.".into());
        (remark.or(spoiled), if goes_on { Sequel::Resume } else { sequel })
    }
}

#[cfg(test)]
mod tests;
