//! Completion, colours and hints for the line that is being typed.

use std::borrow::Cow;
use std::cell::Cell;

use rustyline::Context;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::Validator;

use crate::calculus::Rule;
use crate::render::{Look, Style, highlight};
use crate::session::{Session, topics};
use crate::syntax::Name;
use crate::syntax::command::Axioms;
use crate::syntax::table::{self, COMMANDS, Takes};

/// The most variables, and the most symbols, that are offered.
const MOST: usize = 200;
/// A longer line is not coloured, since that is done again at every key.
const LONGEST_COLOURED: usize = 2000;

pub struct Helper {
    look: Look,
    variables: Vec<Name>,
    symbols: Vec<(Name, Axioms)>,
    /// The line goes on with a command that began above.
    continuing: bool,
    /// A sensible command for where the derivation stands, and one that the last reply calls for.
    fallback: Option<&'static str>,
    pub suggestion: Option<String>,
    marks_brackets: Cell<bool>,
}

impl Helper {
    pub fn new(look: Look) -> Self {
        Self {
            look,
            variables: Vec::new(),
            symbols: Vec::new(),
            continuing: false,
            fallback: None,
            suggestion: None,
            marks_brackets: Cell::new(true),
        }
    }

    pub fn observe(&mut self, session: &Session, continuing: bool) {
        (self.variables, self.symbols, self.continuing) =
            (session.live_variables(MOST), session.symbols(MOST), continuing);
        self.fallback = session.status().map(|status| match (status.finished, status.equational) {
            (true, _) => "result",
            (false, true) => "branches",
            (false, false) => "next",
        });
    }

    /// Where the word at the end of `line` begins, and what it may become.
    fn words<'h>(&'h self, line: &str) -> (usize, Vec<String>) {
        let entry = line
            .trim_start()
            .split_once(' ')
            .and_then(|(word, _)| table::find(word))
            .filter(|_| !self.continuing);
        let takes = entry.map_or(Takes::Terms, |entry| entry.takes);
        let in_word = |character: char| {
            character.is_alphanumeric() && character != 'λ'
                || "_'".contains(character)
                || (character == '-' && takes != Takes::Terms)
        };
        let start = line.trim_end_matches(in_word).len();
        let earlier: Vec<&str> = line[..start].split_whitespace().collect();

        let commands = || COMMANDS.iter().map(|entry| -> &'h str { entry.name });
        let rules = || Rule::ALL.into_iter().map(|rule| -> &'h str { rule.name() });
        let symbols = || self.symbols.iter().map(|(name, _)| &**name);
        let variables = || self.variables.iter().map(|name| &**name);
        let mut all: Vec<&str> = match takes {
            _ if earlier.is_empty() && !self.continuing => {
                commands().chain(symbols().filter(|_| start < line.len())).collect()
            }
            Takes::Terms | Takes::File => symbols().collect(),
            _ if earlier.last() == Some(&"at") => variables().collect(),
            Takes::Topic => topics().map(|topic| -> &'h str { topic }).collect(),
            Takes::Rule if earlier.len() == 1 => rules().collect(),
            Takes::Rule => variables().chain(["at"]).collect(),
            Takes::Words(words) => words.to_vec(),
            Takes::InTurn(lists) => {
                lists.get(earlier.len() - 1).map(|words| words.to_vec()).unwrap_or_default()
            }
        };
        let begun = line[start..].to_lowercase();
        all.retain(|word| word.to_lowercase().starts_with(&begun));
        all.sort_unstable();
        all.dedup();
        (start, all.into_iter().map(String::from).collect())
    }
}

/// File names are completed as hopau reads them: with spaces in quotes, and never escaped.
fn files(line: &str, pos: usize) -> rustyline::Result<(usize, Vec<Pair>)> {
    let (start, mut files) = FilenameCompleter::new().complete_path(line, pos)?;
    files.retain(|file| !file.display.contains(char::is_control));
    for file in files.iter_mut().filter(|file| {
        !line[..start].ends_with('"') && cfg!(unix) && file.replacement.contains('\\')
    }) {
        let name = rustyline::completion::unescape(&file.replacement, Some('\\'));
        file.replacement = format!("\"{name}{}", if name.ends_with('/') { "" } else { "\"" });
    }
    Ok((start, files))
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        pos: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let command =
            line[..pos].trim_start().split_once(' ').and_then(|(word, _)| table::find(word));
        if !self.continuing && command.is_some_and(|entry| entry.takes == Takes::File) {
            return files(line, pos);
        }
        let (start, words) = self.words(&line[..pos]);
        Ok((
            start,
            words
                .into_iter()
                .map(|word| Pair { display: word.clone(), replacement: word })
                .collect(),
        ))
    }
}

impl Hinter for Helper {
    type Hint = String;

    /// Without colour a hint could not be told from what has been typed, so there is none.
    fn hint(&self, line: &str, pos: usize, _: &Context<'_>) -> Option<String> {
        let suggestion = self.suggestion.as_deref().or(self.fallback)?;
        let wanted = self.look.colour && !self.continuing && pos == line.len();
        suggestion.strip_prefix(line).filter(|rest| wanted && !rest.is_empty()).map(String::from)
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, pos: usize) -> Cow<'l, str> {
        if line.len() > LONGEST_COLOURED || line.contains('\n') {
            return line.into();
        }
        let has_axioms = |name: &str| {
            self.symbols.iter().any(|(known, axioms)| **known == *name && *axioms != Axioms::FREE)
        };
        highlight::command(
            &self.look,
            line,
            Some(pos).filter(|_| self.marks_brackets.get()),
            has_axioms,
        )
        .into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        self.look.paint(Style::Dim, hint).into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        // The last drawing of a line stays on the screen, and should have no brackets marked.
        self.marks_brackets.set(kind != CmdKind::ForcedRefresh);
        self.look.colour && line.len() <= LONGEST_COLOURED
    }
}

impl Validator for Helper {}

impl rustyline::Helper for Helper {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shell::{Author, Script, Shell};

    #[test]
    fn words_are_completed_from_their_place() {
        let mut helper = Helper::new(Look::PLAIN);
        let mut shell = Shell::new(false);
        for item in Script::from_text("ac sum\np(sum(a, b), c) =^= p(sum(b, a), d)\nstep") {
            shell.take(&item.unwrap(), Author::Script).unwrap();
        }
        helper.observe(&shell.session, false);
        let completed = |line| helper.words(line).1;
        assert_eq!(completed("bra"), ["branches"]);
        assert_eq!(completed("apply dec-ac"), ["Dec-AC-L", "Dec-AC-R"]);
        assert_eq!(completed("branches at "), ["X1", "X2"]);
        assert_eq!(completed("check p(su"), ["sum"]);
        assert_eq!(completed("help So"), ["Sol"]);
        assert_eq!(completed("exercise h"), ["hard"]);
        assert_eq!(completed("set "), ["elide", "k", "l"]);
        assert_eq!(completed("pick 3 "), ["at"]);
    }
}
