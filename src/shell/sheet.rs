//! A script read as a problem sheet: what is narration, what is a problem, and what is a solution.
//!
//! The comment just above a command belongs to that command. So a sheet without its solutions is
//! also without their explanations, but keeps a comment that asks a question, and one that an empty
//! line sets apart.

use std::sync::Arc;

use super::{Attempt, Author, Item, Outcome, Script, Sequel, Shell, Source};
use crate::render::export::{Content, Passage};
use crate::session::report::Report;
use crate::session::{Detail, Session};
use crate::syntax::parse;
use crate::syntax::table::Section;

/// The declarations that a posed problem does not show by itself.
const SHOWN: [&str; 7] = ["let", "const", "var", "infixl", "infixr", "infix", "prefix"];

#[derive(Debug, Default)]
pub struct Sheet {
    pub passages: Vec<Passage>,
    /// The session just after each problem was posed.
    pub problems: Vec<Session>,
    /// Whether some command was stopped before its end.
    pub is_cut_short: bool,
    /// See [`Script::note`].
    pub note: Option<String>,
    /// The comments since the last command or empty line.
    comments: Vec<String>,
    /// The passages that are part of a solution if the next problem or solution is.
    undecided: Vec<usize>,
}

impl Sheet {
    /// Runs the script. Unless `solves`, the commands that work on a problem are passed over.
    pub fn read(shell: &mut Shell, script: Script, solves: bool) -> Attempt<Self> {
        let mut sheet = Self::default();
        shell.session.detail = Detail::EXPORT;
        sheet.take_all(shell, script, solves)?;
        sheet.narrate();
        Ok(sheet)
    }

    fn take_all(&mut self, shell: &mut Shell, mut script: Script, solves: bool) -> Attempt<()> {
        while let Some(item) = script.next_in(shell.session.notation()) {
            match item? {
                Item::Comment(comment) => self.comments.push(comment),
                Item::Blank => {
                    self.comments.push(String::new());
                    self.narrate();
                }
                Item::Command(source) => match self.command(shell, &source, solves)? {
                    Sequel::Quit => break,
                    Sequel::Lesson(lesson) => self.take_all(shell, lesson.script(), solves)?,
                    Sequel::GoOn | Sequel::Resume | Sequel::Sessions => {}
                },
                item => _ = shell.take(&item, Author::Script)?,
            }
        }
        self.note = script.note().or(self.note.take());
        Ok(())
    }

    fn add(&mut self, content: Content) {
        self.passages.push(Passage { content, is_solution: false });
    }

    fn add_undecided(&mut self, content: Content) {
        self.undecided.push(self.passages.len());
        self.add(content);
    }

    fn narrate(&mut self) {
        let comments = std::mem::take(&mut self.comments);
        if comments.iter().any(|line| !line.is_empty()) {
            self.add(Content::Narration(comments));
        }
    }

    fn command(&mut self, shell: &mut Shell, source: &Source, solves: bool) -> Attempt<Sequel> {
        use Section::{Judging, Looking, Solving, Stepping};

        let entry = parse(shell.session.dialect(), &source.text).0;
        let is_solution = entry
            .is_some_and(|entry| matches!(entry.section, Stepping | Looking | Solving | Judging));
        if is_solution && !solves {
            return Ok(Sequel::GoOn);
        }
        let posed_before = shell.problems_posed;
        let Outcome { command, mut report, sequel, .. } = shell.execute(source, Author::Script)?;
        self.is_cut_short |= report.stop().is_some();
        let has_posed = shell.problems_posed > posed_before;
        if has_posed {
            self.problems.push(shell.session.clone());
            if !matches!(*report, Report::Posed(_)) {
                report = loaded_problem(shell, source)?;
            }
        }

        let is_question = self.comments.last().is_some_and(|line| line.ends_with('?'));
        let has_a_title = self.passages.is_empty() && self.comments.iter().any(String::is_empty);
        let has_a_heading = self.comments.iter().any(|line| line.starts_with('#'));
        if (is_question && is_solution) || has_a_title || has_a_heading {
            self.narrate();
        } else if !self.comments.is_empty() {
            let comments = std::mem::take(&mut self.comments);
            self.add_undecided(Content::Narration(comments));
        }
        if has_posed {
            // The problem takes in the comments and declarations that lead up to it.
            let mut start = self.passages.len();
            while self.undecided.pop_if(|index| *index + 1 == start).is_some() {
                start -= 1;
            }
            self.passages.insert(start, Passage { content: Content::Opening, is_solution: false });
        }
        let scanner = shell.session.notation().scanner();
        let text = || {
            source.text.lines().map(|line| scanner.uncommented(line)).collect::<Vec<_>>().join("\n")
        };
        if SHOWN.contains(&command) {
            self.add_undecided(Content::Declaration(text()));
        } else if has_posed || (is_solution && command != "expect") {
            self.add_undecided(Content::Reply(text(), report));
        }
        if has_posed || is_solution {
            self.undecided
                .drain(..)
                .for_each(|index| self.passages[index].is_solution = is_solution);
        }
        Ok(sequel)
    }
}

/// `load` is silent, so the problem that it ends in is posed once more, aside, to be seen.
fn loaded_problem(shell: &mut Shell, load: &Source) -> Attempt<Arc<Report>> {
    let session = shell.session.clone();
    let posed = shell.execute(&Source { text: "problem".into(), ..load.clone() }, Author::Script);
    shell.session = session;
    Ok(posed?.report)
}
