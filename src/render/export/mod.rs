//! A derivation, or a whole script, as a file for the classroom.

mod answers;
mod document;
mod dot;
mod formula;
mod html;
mod html_document;
mod markdown;
mod markup;
mod replies;
mod schemas;
mod story;
mod tex;
mod tex_document;
mod tex_formula;
mod tex_names;
mod tikz;

use std::path::Path;

pub use document::{Matter, Passage, StudentCopy};

pub use markdown::Exchange;

use self::markup::Markup;
use crate::english::list;
use crate::error::{Error, Result};
use crate::session::report::{Report, Story};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Tex,
    /// LaTeX without a preamble.
    TexFragment,
    Dot,
    Html,
    Markdown,
}

/// Each format with its extensions. Messages name the first.
const EXTENSIONS: [(Format, &[&str]); 4] = [
    (Format::Tex, &["tex"]),
    (Format::Dot, &["dot", "gv"]),
    (Format::Html, &["html", "htm"]),
    (Format::Markdown, &["md"]),
];

fn extension(file: &Path) -> &str {
    file.extension().and_then(|extension| extension.to_str()).unwrap_or_default()
}

/// What `serve` makes of the format with this extension, among the formats that it serves.
fn chosen<T>(extension: &str, serve: impl Fn(Format) -> Option<T>) -> Result<T> {
    let is_meant = |known: &[&str]| known.iter().any(|it| it.eq_ignore_ascii_case(extension));
    EXTENSIONS.iter().find(|it| is_meant(it.1)).and_then(|it| serve(it.0)).ok_or_else(|| {
        let served = EXTENSIONS.iter().filter(|it| serve(it.0).is_some());
        let known = list(served.map(|(_, known)| format!(".{}", known[0])), "or");
        Error::new(format!("the name must end in {known}, to give the format"))
    })
}

impl Format {
    pub fn of_file(file: &Path, is_fragment: bool) -> Result<Self> {
        match (chosen(extension(file), Some)?, is_fragment) {
            (format, false) => Ok(format),
            (Self::Tex, true) => Ok(Self::TexFragment),
            (_, true) => Err(Error::new("only a .tex file can be a fragment")),
        }
    }

    fn markup(self) -> Option<&'static dyn Markup> {
        match self {
            Self::Tex => Some(&tex_document::Tex(tex_formula::Preamble::Sheet)),
            Self::Html => Some(&html_document::HtmlMarkup),
            Self::Markdown => Some(&markdown::Markdown),
            Self::TexFragment | Self::Dot => None,
        }
    }

    /// The schemas as a document, if they are the last thing that the transcript has shown.
    pub fn write_schemas<'t>(
        self,
        transcript: impl DoubleEndedIterator<Item = &'t Exchange>,
    ) -> Option<String> {
        let last = transcript.rev().find_map(|exchange| match exchange {
            Exchange::Command(_, report) if !matches!(**report, Report::Note(_)) => Some(report),
            _ => None,
        });
        let Report::Schemas(found) = &**last? else { return None };
        let markup = self.markup()?;
        Some(markup.document(Some("Schemas"), &schemas::list(markup, found)))
    }

    pub fn write<'t>(
        self,
        story: &Story,
        transcript: impl Iterator<Item = &'t Exchange>,
    ) -> String {
        match self {
            Self::Tex => tex::document(story),
            Self::TexFragment => tex::fragment(story),
            Self::Dot => dot::graph(story),
            Self::Html => html::page(story),
            Self::Markdown => markdown::transcript(story, transcript),
        }
    }
}

/// A format for a whole script.
#[derive(Clone, Copy)]
pub struct Document(&'static dyn Markup);

impl Document {
    pub fn of_file(file: &Path) -> Result<Self> {
        chosen(extension(file), |format| format.markup().map(Self))
    }

    pub fn write(self, passages: Vec<Passage>) -> String {
        self.write_all(vec![StudentCopy { student: None, passages }])
    }

    /// Its last line is a seal.
    pub fn write_all(self, versions: Vec<StudentCopy>) -> String {
        let document = document::compose(self.0, versions);
        let seal = self.0.remark(&seal(&document));
        document + &seal
    }
}

/// Has a hash of the text, whatever its line ends.
fn seal(text: &str) -> String {
    let hash = crate::hash::lasting(text.bytes().filter(|&byte| byte != b'\r'));
    format!("Made by hopau, which replaces this file unless it has been edited: {hash:016x}")
}

/// Whether this is a [`Document`] as it was written, so that nothing is lost in replacing it.
pub fn is_untouched(file: &str) -> bool {
    let (document, last) = file.split_at(file.trim_end().rfind('\n').map_or(0, |end| end + 1));
    last.contains(&seal(document))
}
