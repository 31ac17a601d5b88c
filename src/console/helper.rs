//! Completion, colours and hints for the command that is being typed, and where it ends.

use std::borrow::Cow;
use std::cell::Cell;
use std::path::{Path, is_separator};

use rustyline::Context;
use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};

use crate::notation::Notation;
use crate::render::{Look, Style, highlight};
use crate::shell::completion::{KnownNames, takes};
use crate::shell::disk::Disk;
use crate::shell::{Files, is_unfinished};
use crate::syntax::clean::clean;
use crate::syntax::table::Takes;

/// A longer command is not coloured, since that is done again at every key.
const LONGEST_COLOURED: usize = 2000;

pub struct Helper {
    look: Look,
    vocabulary: KnownNames,
    /// The command that the empty line hints at.
    suggestion: Option<String>,
    marks_brackets: Cell<bool>,
}

impl Helper {
    pub fn new(look: Look, vocabulary: KnownNames, suggestion: Option<String>) -> Self {
        Self { look, vocabulary, suggestion, marks_brackets: Cell::new(true) }
    }
}

/// The files whose names begin as `written` does, each as `load` reads it.
fn files(written: &str) -> Vec<Pair> {
    let path = written.strip_prefix('"').unwrap_or(written);
    let (folder, begun) = path.split_at(path.rfind(is_separator).map_or(0, |end| end + 1));
    let entries = Disk::default().locate(Path::new("."), folder).read_dir().into_iter().flatten();
    let mut names: Vec<(String, bool)> = entries
        .flatten()
        .filter_map(|entry| Some((entry.file_name().into_string().ok()?, entry.path().is_dir())))
        .filter(|(name, _)| {
            clean(Notation::Default, name).starts_with(&*clean(Notation::Default, begun))
        })
        .filter(|(name, _)| !name.contains('"') && !name.contains(char::is_control))
        .collect();
    names.sort();
    // All are quoted if one is, so that what they have in common can be inserted.
    let needs_quotes = |name: &str| {
        name.contains([' ', '#', ';', '=', '≜', '\'']) || clean(Notation::Default, name) != name
    };
    let is_quoted =
        path != written || needs_quotes(folder) || names.iter().any(|(name, _)| needs_quotes(name));
    let quote = if is_quoted { "\"" } else { "" };
    let pair = |(name, is_folder)| Pair {
        replacement: match is_folder {
            true => format!("{quote}{folder}{name}/"),
            false => format!("{quote}{folder}{name}{quote} "),
        },
        display: name,
    };
    names.into_iter().map(pair).collect()
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(
        &self,
        text: &str,
        pos: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &text[..pos];
        if takes(before) == Some(Takes::File) {
            let name = before.trim_start().trim_start_matches(char::is_alphabetic).trim_start();
            return Ok((pos - name.len(), files(name)));
        }
        let (start, words) = self.vocabulary.complete(before);
        let pair = |word: String| Pair { display: word.trim_end().into(), replacement: word };
        Ok((start, words.into_iter().map(pair).collect()))
    }
}

impl Hinter for Helper {
    type Hint = String;

    /// Without colour a hint could not be told from what has been typed, so there is none.
    fn hint(&self, line: &str, pos: usize, _: &Context<'_>) -> Option<String> {
        let rest = self.suggestion.as_deref()?.strip_prefix(line)?;
        (self.look.colour && pos == line.len() && !rest.is_empty()).then(|| rest.into())
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, text: &'l str, pos: usize) -> Cow<'l, str> {
        if text.len() > LONGEST_COLOURED {
            return text.into();
        }
        let has_axioms = |name: &str| self.vocabulary.has_axioms(name);
        let mut cursor = Some(pos).filter(|_| self.marks_brackets.get());
        let coloured = |line: &str| {
            let here = cursor.filter(|&cursor| cursor <= line.len());
            cursor = cursor.and_then(|cursor| cursor.checked_sub(line.len() + 1));
            highlight::command(&self.look, self.vocabulary.notation, line, here, has_axioms)
        };
        text.split('\n').map(coloured).collect::<Vec<_>>().join("\n").into()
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

/// A command that goes on stays in the editor, where its earlier lines can still be changed.
impl Validator for Helper {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(match is_unfinished(self.vocabulary.notation, context.input()) {
            true => ValidationResult::Incomplete,
            false => ValidationResult::Valid(None),
        })
    }
}

impl rustyline::Helper for Helper {}
