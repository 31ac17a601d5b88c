//! From lines to commands and comments, each with its place.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use super::Attempt;
use crate::english::abridge;
use crate::error::Error;
use crate::limits;
use crate::render::Diagnostic;
use crate::session::{FORMAT, format_of};
use crate::syntax::clean::{clean, visible};
use crate::syntax::lines::{Continuation, uncommented};

/// The cleaned text of one command.
#[derive(Clone, Debug, Default)]
pub struct Source {
    pub text: String,
    pub file: Option<Arc<Path>>,
    /// Of its first line, counted from 1.
    pub line: usize,
    /// Its bytes were not UTF-8.
    pub legacy: bool,
}

impl Source {
    pub fn diagnose(&self, command: Option<&str>, error: Error) -> Box<Diagnostic> {
        let word = abridge(self.text.split_whitespace().next().unwrap_or_default(), 32);
        let file =
            self.file.as_ref().map(|file| visible(&file.to_string_lossy()).replace('\n', " "));
        let mut diagnostic =
            Diagnostic::new(command.unwrap_or(&word), error, &self.text, file, self.line);
        diagnostic.note = self.legacy.then_some("this line is not UTF-8, so it was read as Windows-1252; if that is wrong, save the file as UTF-8");
        diagnostic
    }
}

#[derive(Clone, Debug)]
pub enum Item {
    /// The first line of a saved session.
    Header,
    /// A line with a comment alone, without its `# `.
    Comment(String),
    /// A line that begins with `#!`, without that. No audience sees it.
    Private(String),
    Blank,
    Command(Source),
}

/// Puts the lines of each command together.
#[derive(Debug, Default)]
pub struct Assembler {
    file: Option<Arc<Path>>,
    lines: usize,
    /// Whether any line has had text on it.
    begun: bool,
    partial: Option<(Source, Continuation)>,
}

impl Assembler {
    pub fn new(file: Option<Arc<Path>>) -> Self {
        Self { file, ..Self::default() }
    }

    /// Whether a command is waiting for its next line.
    pub fn is_waiting(&self) -> bool {
        self.partial.is_some()
    }

    /// An error in reading the next line.
    pub fn failure(&self, error: Error) -> Box<Diagnostic> {
        Source { file: self.file.clone(), line: self.lines + 1, ..Source::default() }
            .diagnose(Some("read"), error)
    }

    pub fn push(&mut self, line: String, legacy: bool) -> Attempt<Option<Item>> {
        if line.len() + self.partial.as_ref().map_or(0, |(source, _)| source.text.len())
            > limits::COMMAND_BYTES
        {
            return Err(self.failure(too_long()));
        }
        let line = match clean(&line) {
            Cow::Owned(cleaned) => cleaned,
            Cow::Borrowed(_) => line,
        };
        self.lines += 1;
        let (source, continuation) = match self.partial.take() {
            Some((mut source, mut continuation)) => {
                continuation.take(&line);
                source.text.extend(["\n", &line]);
                (Source { legacy: source.legacy || legacy, ..source }, continuation)
            }
            None if uncommented(&line).trim_matches([' ', ';']).is_empty() => {
                return self.remark(line).map(Some);
            }
            None => {
                let mut continuation = Continuation::default();
                continuation.take(&line);
                (
                    Source { text: line, file: self.file.clone(), line: self.lines, legacy },
                    continuation,
                )
            }
        };
        self.begun = true;
        self.partial = Some((source, continuation));
        Ok(if continuation.goes_on() { None } else { self.finish() })
    }

    /// The command that is waiting, as it is.
    pub fn finish(&mut self) -> Option<Item> {
        self.partial.take().map(|(source, _)| Item::Command(source))
    }

    fn remark(&mut self, line: String) -> Attempt<Item> {
        let Some((_, comment)) = line.split_once('#') else { return Ok(Item::Blank) };
        let is_first = !std::mem::replace(&mut self.begun, true);
        match format_of(&line).filter(|_| is_first) {
            Some(version) if version > FORMAT => {
                let error = Error::new(format!(
                    "this session has format {version}, from a newer hopau: this one reads formats up to {FORMAT}"
                ));
                let source =
                    Source { text: line, file: self.file.clone(), line: self.lines, legacy: false };
                Err(source.diagnose(Some("read"), error.help("update hopau to open it")))
            }
            Some(_) => Ok(Item::Header),
            None => {
                let bare =
                    |text: &str| text.strip_prefix(' ').unwrap_or(text).trim_end().to_owned();
                Ok(match comment.strip_prefix('!') {
                    Some(private) => Item::Private(bare(private)),
                    None => Item::Comment(bare(comment)),
                })
            }
        }
    }
}

pub fn too_long() -> Error {
    Error::limit("the command is too long", limits::COMMAND_BYTES >> 20, "MiB")
}
