//! From lines to commands and comments, each with its place.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use crate::english::abridge;
use crate::error::Error;
use crate::limits;
use crate::notation::{Dialect, Notation};
use crate::render::Diagnostic;
use crate::session::{Session, format_of};
use crate::syntax::clean::{clean, clean_format_1, visible};
use crate::syntax::command::{Command, Instruction};
use crate::syntax::lines::{Continuation, first_word};
use crate::syntax::{Parsed, parse, parse_format_1};
use crate::version::Version;

/// All that Unicode takes for the end of a line. Word processors and mainframes write the rare ones.
pub const LINE_ENDS: [char; 7] = ['\n', '\r', '\x0b', '\x0c', '\u{85}', '\u{2028}', '\u{2029}'];

/// Its error has a place in a file.
pub type Diagnosed<T> = Result<T, Box<Diagnostic>>;

/// The cleaned text of one command.
#[derive(Clone, Debug, Default)]
pub struct Source {
    pub text: String,
    pub file: Option<Arc<Path>>,
    /// Of its first line, counted from 1.
    pub line: usize,
    /// Its bytes were not UTF-8.
    pub legacy: bool,
    /// It comes from a saved session that says it has format 1.
    pub is_format_1: bool,
}

impl Source {
    pub fn parse(&self, session: &Session) -> Parsed {
        let parse = if self.is_format_1 { parse_format_1 } else { parse };
        parse(session.dialect(), &self.text)
    }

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
    is_format_1: bool,
    /// Quotes and comments depend on it. It follows the `notation` commands that come by, but whoever
    /// carries the commands out knows better, since a `load` can change it too.
    pub notation: Notation,
    partial: Option<(Source, Continuation)>,
}

impl Assembler {
    pub fn new(file: Option<Arc<Path>>) -> Self {
        Self { file, ..Self::default() }
    }

    /// How many lines it has taken.
    pub fn lines(&self) -> usize {
        self.lines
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

    pub fn push(&mut self, line: String, legacy: bool) -> Diagnosed<Option<Item>> {
        if line.len() + self.partial.as_ref().map_or(0, |(source, _)| source.text.len())
            > limits::COMMAND_BYTES
        {
            return Err(self.failure(too_long()));
        }
        let clean = if self.is_format_1 { clean_format_1 } else { clean };
        let line = match clean(self.notation, &line) {
            Cow::Owned(cleaned) => cleaned,
            Cow::Borrowed(_) => line,
        };
        self.lines += 1;
        let (source, continuation) = self.partial.take().unzip();
        let mut continuation = continuation.unwrap_or_default();
        continuation.take(self.notation, &line);
        let source = match source {
            Some(mut source) => {
                source.text.extend(["\n", &line]);
                Source { legacy: source.legacy || legacy, ..source }
            }
            None if continuation.is_blank() && !continuation.goes_on() => {
                return self.remark(line).map(Some);
            }
            None => Source {
                text: line,
                file: self.file.clone(),
                line: self.lines,
                legacy,
                is_format_1: self.is_format_1,
            },
        };
        self.begun = true;
        if continuation.is_blank() && !continuation.goes_on() {
            return Ok(Some(Item::Blank));
        }
        let goes_on = continuation.goes_on();
        self.partial = Some((source, continuation));
        Ok(if goes_on { None } else { self.finish() })
    }

    /// The command that is waiting, as it is.
    pub fn finish(&mut self) -> Option<Item> {
        let (source, _) = self.partial.take()?;
        if first_word(&source.text).eq_ignore_ascii_case("notation")
            && let (_, Ok(Command::Session(Instruction::Notation(Some(chosen))))) =
                parse(&Dialect::default().with(self.notation), &source.text)
        {
            self.notation = chosen;
        }
        Some(Item::Command(source))
    }

    fn remark(&mut self, line: String) -> Diagnosed<Item> {
        let comment = match (self.notation, line.trim_start()) {
            (Notation::Prolog, text) if text.starts_with('%') => text.trim_start_matches('%'),
            (Notation::Lisp, text) if text.starts_with(';') => text.trim_start_matches(';'),
            (_, text) => match text.trim_start_matches([' ', ';']).strip_prefix('#') {
                Some(comment) => comment,
                None => return Ok(Item::Blank),
            },
        };
        let is_first = !std::mem::replace(&mut self.begun, true);
        match format_of(&line).filter(|_| is_first) {
            Some(version) if version > Version::NEWEST.number() => {
                let newest = Version::NEWEST.number();
                let error = Error::new(format!(
                    "this session has format {version}, from a newer hopau: this one reads formats up to {newest}"
                ));
                let source = Source {
                    text: line,
                    file: self.file.clone(),
                    line: self.lines,
                    ..Source::default()
                };
                Err(source.diagnose(Some("read"), error.help("update hopau to open it")))
            }
            Some(version) => {
                (self.notation, self.is_format_1) = (Notation::Default, version <= 1);
                Ok(Item::Header)
            }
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

/// An empty line is the way out of a bracket that was left open by mistake.
pub fn ends_in_an_empty_line(text: &str) -> bool {
    text.rsplit(LINE_ENDS).next().is_some_and(|last| last.trim().is_empty())
}

/// Whether what has been typed goes on in another line.
pub fn is_unfinished(notation: Notation, text: &str) -> bool {
    let mut assembler = Assembler { notation, ..Assembler::default() };
    let is_read = text.split(LINE_ENDS).all(|line| assembler.push(line.into(), false).is_ok());
    is_read && assembler.is_waiting() && !ends_in_an_empty_line(text)
}
