//! Completion, colours and hints for the line that is being typed.

use std::borrow::Cow;
use std::cell::Cell;

use rustyline::Context;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::Validator;

use crate::render::{Look, Style, highlight};
use crate::shell::completion::{Vocabulary, takes};
use crate::syntax::table::Takes;

/// A longer line is not coloured, since that is done again at every key.
const LONGEST_COLOURED: usize = 2000;

pub struct Helper {
    look: Look,
    pub vocabulary: Vocabulary,
    /// The line goes on with a command that began above.
    pub continuing: bool,
    /// The command that the empty line hints at.
    pub suggestion: Option<String>,
    marks_brackets: Cell<bool>,
}

impl Helper {
    pub fn new(look: Look) -> Self {
        Self {
            look,
            vocabulary: Vocabulary::default(),
            continuing: false,
            suggestion: None,
            marks_brackets: Cell::new(true),
        }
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
        if !self.continuing && takes(&line[..pos]) == Some(Takes::File) {
            return files(line, pos);
        }
        let (start, words) = self.vocabulary.complete(&line[..pos]);
        Ok((
            start,
            words
                .into_iter()
                .map(|word| Pair { display: word.trim_end().into(), replacement: word })
                .collect(),
        ))
    }
}

impl Hinter for Helper {
    type Hint = String;

    /// Without colour a hint could not be told from what has been typed, so there is none.
    fn hint(&self, line: &str, pos: usize, _: &Context<'_>) -> Option<String> {
        let suggestion = self.suggestion.as_deref()?;
        let wanted = self.look.colour && !self.continuing && pos == line.len();
        suggestion.strip_prefix(line).filter(|rest| wanted && !rest.is_empty()).map(String::from)
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, pos: usize) -> Cow<'l, str> {
        if line.len() > LONGEST_COLOURED || line.contains('\n') {
            return line.into();
        }
        let has_axioms = |name: &str| self.vocabulary.has_axioms(name);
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
