//! A derivation, or a whole script, as a file for the classroom.

mod document;
mod dot;
mod formula;
mod html;
mod html_document;
mod markdown;
mod markup;
mod tex;
mod tex_document;
mod tex_formula;
mod tex_names;

pub use document::{Content, Passage};

pub use markdown::Exchange;

use self::markup::Markup;
use crate::session::report::Story;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Tex,
    /// LaTeX without a preamble.
    TexFragment,
    Dot,
    Html,
    Markdown,
}

impl Format {
    pub fn of_extension(extension: &str) -> Option<Self> {
        match extension.to_lowercase().as_str() {
            "tex" => Some(Self::Tex),
            "dot" | "gv" => Some(Self::Dot),
            "html" | "htm" => Some(Self::Html),
            "md" => Some(Self::Markdown),
            _ => None,
        }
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
    pub fn of_extension(extension: &str) -> Option<Self> {
        match Format::of_extension(extension)? {
            Format::Tex => Some(Self(&tex_document::Tex)),
            Format::Html => Some(Self(&html_document::Html)),
            Format::Markdown => Some(Self(&markdown::Markdown)),
            Format::TexFragment | Format::Dot => None,
        }
    }

    /// Its last line is a seal.
    pub fn write(self, passages: Vec<Passage>) -> String {
        let document = document::compose(self.0, passages);
        let seal = self.0.remark(&seal(&document));
        document + &seal
    }
}

/// Has the text's 64-bit FNV-1a hash, whatever its line ends.
fn seal(text: &str) -> String {
    let bytes = text.bytes().filter(|&byte| byte != b'\r');
    let hash = bytes.fold(0xcbf2_9ce4_8422_2325u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    format!("Made by hopau, which replaces this file unless it has been edited: {hash:016x}")
}

/// Whether this is a [`Document`] as it was written, so that nothing is lost in replacing it.
pub fn is_untouched(file: &str) -> bool {
    let (document, last) = file.split_at(file.trim_end().rfind('\n').map_or(0, |end| end + 1));
    last.contains(&seal(document))
}
