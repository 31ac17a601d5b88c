//! An error with its place in the source.

use std::ops::Range;

use annotate_snippets::renderer::DecorStyle;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::page::{Printout, verbatim};
use super::{Look, Style};
use crate::error::{Error, Span};

/// Characters of a long line that are quoted on each side of the place.
const CONTEXT: usize = 100;

#[derive(Clone, Debug)]
pub struct Location {
    pub file: Option<String>,
    /// Counted from 1, the column in characters.
    pub line: usize,
    pub column: usize,
}

impl std::fmt::Display for Location {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.file {
            Some(file) => write!(f, "{file}:{}:{}", self.line, self.column),
            None => write!(f, "line {}, column {}", self.line, self.column),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// The name of the command, or what was written in its place.
    pub command: String,
    pub error: Error,
    pub location: Location,
    /// The `load` commands that led here, innermost first.
    pub loaded_from: Vec<Location>,
    pub note: Option<&'static str>,
    /// Part of the line, and the place in it.
    excerpt: (String, Range<usize>),
}

impl Diagnostic {
    /// `text` is the command, which begins at `first_line` of `file`.
    pub fn new(
        command: &str,
        error: Error,
        text: &str,
        file: Option<String>,
        first_line: usize,
    ) -> Box<Self> {
        let span = error.span.unwrap_or_else(|| Span::within(text, text.trim()));
        let start = text.floor_char_boundary(span.start as usize);
        let before = text[..start].rsplit('\n').next().unwrap_or_default();
        let after = text[start..].split('\n').next().unwrap_or_default();
        let location = Location {
            file,
            line: first_line + text[..start].matches('\n').count(),
            column: before.chars().count() + 1,
        };

        let from = before.char_indices().rev().nth(CONTEXT).map_or(0, |(index, _)| index);
        let to = after.char_indices().nth(2 * CONTEXT).map_or(after.len(), |(index, _)| index);
        let lead = format!("{}{}", if from > 0 { "..." } else { "" }, &before[from..]);
        let length = after.floor_char_boundary((span.end as usize).saturating_sub(start).min(to));
        let line = format!("{lead}{}{}", &after[..to], if to < after.len() { "..." } else { "" });
        let excerpt = (line, lead.len()..lead.len() + length);
        Box::new(Self {
            command: command.into(),
            error,
            location,
            loaded_from: Vec::new(),
            note: None,
            excerpt,
        })
    }

    /// At the prompt, line numbers say nothing, so `placed` is off there.
    pub fn text(&self, look: Look, placed: bool) -> String {
        let mut page = Printout::new(look);
        let (word, style) = if self.error.stop.is_some() {
            ("stopped: ", Style::Notice)
        } else {
            ("error: ", Style::Bad)
        };
        page.hang(verbatim(style, word), look.prose(Style::Strong, &self.error.message));
        // An error in the arguments of the program is in no line.
        if self.location.line > 0 && (placed || self.location.file.is_some()) {
            page.hang(
                verbatim(Style::Rule, " --> "),
                verbatim(Style::Plain, &self.location.to_string()),
            );
        }
        if !self.excerpt.0.trim().is_empty() && self.error.stop.is_none() {
            let caret = AnnotationKind::Primary.span(self.excerpt.1.clone());
            let snippet =
                Snippet::source(&self.excerpt.0).line_start(self.location.line).annotation(caret);
            let renderer = if look.colour { Renderer::styled() } else { Renderer::plain() };
            let renderer = renderer.decor_style(DecorStyle::Ascii).term_width(look.width.max(40));
            page.out += &renderer.render(&[Group::with_level(Level::ERROR).element(snippet)]);
            page.out.push('\n');
        }
        let loaded = self
            .loaded_from
            .iter()
            .filter(|from| placed || from.file.is_some())
            .map(|from| format!("loaded from {from}"));
        let notes = loaded.chain(self.note.map(String::from)).map(|note| ("note: ", note));
        for (word, text) in
            self.error.help.clone().map(|help| ("help: ", help)).into_iter().chain(notes)
        {
            page.hang(verbatim(Style::Good, word), look.prose(Style::Plain, &text));
        }
        page.out
    }
}
