//! A file of terms: one a line, or Prolog's clauses, or Lisp's forms, or a JSON list of strings.
//!
//! Its lines stay as they are, so a term and an error have their places in the file.

use std::path::Path;

use super::{Attempt, Script, Source};
use crate::english::count;
use crate::error::{Error, Result, Span};
use crate::limits;
use crate::notation::file::{self, FileTerm};
use crate::notation::{Code, Dialect, Notation, read};
use crate::render::Diagnostic;
use crate::syntax::clean::clean;

pub fn too_few_terms(terms: usize) -> Error {
    Error::new(format!(
        "a problem needs two terms or more, and this one has {}",
        count(terms, "term")
    ))
}

#[derive(Debug)]
pub struct TermFile {
    source: Source,
    entries: Vec<FileTerm>,
    /// With the operators that hold at the end of the file.
    dialect: Dialect,
    is_json: bool,
    line_starts: Vec<usize>,
    /// The notation that the file seems to be in instead. It is sought when a term is unreadable.
    other: std::sync::OnceLock<Option<Notation>>,
}

impl TermFile {
    /// Finds the terms. Only what keeps the file from being text is an error here.
    pub fn read(mut lines: Script, file: &Path, dialect: &Dialect) -> Attempt<Self> {
        let mut source = Source { file: Some(file.into()), line: 1, ..Source::default() };
        lines.allow_late_zeros();
        while let Some((line, legacy)) = lines.line().map_err(|error| lines.failure(error))? {
            source.text.extend([&line, "\n"]);
            source.legacy |= legacy;
            if source.text.len() > limits::COMMAND_BYTES {
                let bound = limits::COMMAND_BYTES >> 20;
                return Err(lines.failure(Error::limit("the terms are too long", bound, "MiB")));
            }
        }
        let json = source.text.trim_start_matches('\u{FEFF}');
        let is_json = match serde_json::from_str::<Vec<String>>(json) {
            Ok(strings) => !strings.is_empty(),
            Err(error) if file.extension().is_some_and(|it| it.eq_ignore_ascii_case("json")) => {
                let error = no_json_list(json, &error);
                return Err(Source { text: json.into(), ..source }.diagnose(Some("read"), error));
            }
            Err(_) => false,
        };
        let (text, spans) = if is_json {
            json_terms(dialect.notation, json)
        } else {
            let text = clean(dialect.notation, &source.text).into_owned();
            let spans = file::spans(dialect.notation, &text);
            (text, spans)
        };
        let mut dialect = dialect.clone();
        let entries = file::entries(&mut dialect, &text, spans);
        let line_starts =
            [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let source = Source { text, ..source };
        Ok(Self { source, entries, dialect, is_json, line_starts, other: Default::default() })
    }

    /// The text that all spans are in.
    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// How its terms are to be shown.
    pub fn dialect(&self) -> &Dialect {
        &self.dialect
    }

    /// The line and the column of an offset, counted from 1.
    pub fn place(&self, offset: u32) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= offset as usize);
        (line, self.text()[self.line_starts[line - 1]..offset as usize].chars().count() + 1)
    }

    pub fn diagnose(&self, command: &str, error: Error) -> Box<Diagnostic> {
        self.source.diagnose(Some(command), error)
    }

    /// Each term with its place. One that cannot be read does not keep the others from it.
    pub fn terms(&self) -> impl Iterator<Item = (Span, Result<Code>)> {
        self.entries.iter().map(|FileTerm { span, dialect }| {
            let text = &self.text()[..span.end as usize];
            let code =
                dialect.clone().and_then(|dialect| read::terms(&dialect, text, *span, false));
            (*span, code.map_err(|error| self.advised(error.at(*span))))
        })
    }

    /// The problem that has all its terms.
    pub fn problem(&self) -> Attempt<Code> {
        let code = read::file(self.text(), &self.entries).and_then(|code| match code.sides.len() {
            few @ 0..2 => Err(too_few_terms(few).at(Span::default())),
            _ => Ok(code),
        });
        code.map_err(|error| self.diagnose("problem", self.advised(error)))
    }

    /// The error, with the notation that the file is in if that is another.
    fn advised(&self, error: Error) -> Error {
        let spans = |notation| match self.is_json {
            true => self.entries.iter().map(|entry| entry.span).collect(),
            false => file::spans(notation, self.text()),
        };
        match *self.other.get_or_init(|| file::other_notation(&self.dialect, self.text(), spans)) {
            Some(other) => {
                Error::new(&error.message).at(error.span.unwrap_or_default()).help(format!(
                    "the file seems to be in {}, and is read in {}: give `--notation {}`",
                    other.title(),
                    self.dialect.notation.title(),
                    other.word()
                ))
            }
            None => error,
        }
    }
}

fn no_json_list(text: &str, error: &serde_json::Error) -> Error {
    let lines_before = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let at = lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let at = text.floor_char_boundary(at);
    let cause = error.to_string();
    let cause = cause.split(" at line ").next().unwrap_or_default();
    Error::new(format!("this is not a JSON list of strings: {cause}")).at(Span::of_range(at..at))
}

/// A JSON list of strings with spaces for its punctuation, and the place of each string's term.
fn json_terms(notation: Notation, json: &str) -> (String, Vec<Span>) {
    let (mut text, mut spans, mut rest) = (String::new(), Vec::new(), json);
    while let Some(quote) = rest.find('"') {
        text.extend(rest[..=quote].chars().map(|it| if it == '\n' { it } else { ' ' }));
        let mut strings = serde_json::Deserializer::from_str(&rest[quote..]).into_iter::<String>();
        let Some(Ok(string)) = strings.next() else { break };
        let written;
        (written, rest) = rest[quote..].split_at(strings.byte_offset());
        let term = on_one_line(notation, &clean(notation, &string.replace("\r\n", "\n")));
        let start = text.len();
        text += &format!(
            "{term}{}",
            " ".repeat(written.chars().count().saturating_sub(term.chars().count() + 1))
        );
        spans.push(Span::within(&text, text[start..].trim()));
    }
    (text, spans)
}

/// The same term without comments and line breaks.
fn on_one_line(notation: Notation, term: &str) -> String {
    let mut line = String::new();
    for (code, aside) in notation.scanner().stretches(term, 0) {
        line += &code.replace('\n', " ");
        match aside {
            Some(aside) if aside.is_comment && aside.unclosed.is_none() => line.push(' '),
            Some(aside) => line += &term[aside.range].replace('\n', "\\n"),
            None => {}
        }
    }
    line
}
