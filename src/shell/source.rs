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
use crate::syntax::table::Section;
use crate::syntax::{Parsed, code_of, parse, parse_saved};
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
    /// The format that its file says it has, if that is a saved session.
    pub format: Option<Version>,
}

impl Source {
    pub fn parse(&self, session: &Session) -> Parsed {
        let parse =
            |dialect: &_| parse_saved(dialect, &self.text, self.format.unwrap_or(Version::NEWEST));
        let own = parse(session.dialect());
        // An answer can be given as it is shown.
        if !session.shows_default_for_prolog()
            || own.0.is_none_or(|it| it.section != Section::Judging)
        {
            return own;
        }
        let mut as_shown = parse(&session.dialect().with(Notation::Default));
        // Only in Prolog is `_` a variable, and only in the default notation can it be bound, or be a constant.
        let mut words = self.text.split(|it: char| !it.is_alphanumeric() && it != '_');
        let is_prolog = own.1.is_ok()
            && words.any(|word| word.starts_with('_') && !session.has_symbol(word))
            && !code_of(&mut as_shown.1).is_some_and(|code| code.has_binders());
        if is_prolog || as_shown.1.is_err() { own } else { as_shown }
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
pub enum ScriptItem {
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
    format: Option<Version>,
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

    /// What goes on in a quotation keeps its spelling.
    fn cleaned(&self, line: String) -> String {
        let clean = if self.format == Some(Version::One) { clean_format_1 } else { clean };
        match self.partial.as_ref().and_then(|(_, continuation)| continuation.unclosed()) {
            Some(opening) => {
                clean(self.notation, &format!("{opening} {line}"))[opening.len() + 1..].into()
            }
            None if let Cow::Owned(cleaned) = clean(self.notation, &line) => cleaned,
            None => line,
        }
    }

    pub fn push(&mut self, line: String, legacy: bool) -> Diagnosed<Option<ScriptItem>> {
        if line.len() + self.partial.as_ref().map_or(0, |(source, _)| source.text.len())
            > limits::COMMAND_BYTES
        {
            return Err(self.failure(too_long()));
        }
        let line = self.cleaned(line);
        self.lines += 1;
        let (source, continuation) = self.partial.take().unzip();
        let mut continuation = continuation.unwrap_or_else(|| Continuation::new(self.format));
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
                format: self.format,
            },
        };
        self.begun = true;
        if continuation.is_blank() && !continuation.goes_on() {
            return Ok(Some(ScriptItem::Blank));
        }
        let goes_on = continuation.goes_on();
        self.partial = Some((source, continuation));
        Ok(if goes_on { None } else { self.finish() })
    }

    /// The command that is waiting, as it is.
    pub fn finish(&mut self) -> Option<ScriptItem> {
        let (source, _) = self.partial.take()?;
        if first_word(&source.text).eq_ignore_ascii_case("notation")
            && let (_, Ok(Command::Session(Instruction::Notation(Some(chosen))))) =
                parse(&Dialect::default().with(self.notation), &source.text)
        {
            self.notation = chosen;
        }
        Some(ScriptItem::Command(source))
    }

    fn remark(&mut self, line: String) -> Diagnosed<ScriptItem> {
        let comment = match (self.notation, line.trim_start()) {
            (Notation::Prolog, text) if text.starts_with('%') => text.trim_start_matches('%'),
            (Notation::Lisp, text) if text.starts_with(';') => text.trim_start_matches(';'),
            (_, text) => match text.trim_start_matches([' ', ';']).strip_prefix('#') {
                Some(comment) => comment,
                None => return Ok(ScriptItem::Blank),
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
                let format =
                    [Version::One, Version::Two].into_iter().find(|it| version <= it.number());
                (self.notation, self.format) =
                    (Notation::Default, format.or(Some(Version::NEWEST)));
                Ok(ScriptItem::Header)
            }
            None => {
                let bare =
                    |text: &str| text.strip_prefix(' ').unwrap_or(text).trim_end().to_owned();
                Ok(match comment.strip_prefix('!') {
                    Some(private) => ScriptItem::Private(bare(private)),
                    None => ScriptItem::Comment(bare(comment)),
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
