//! A derivation as a file for the classroom.

mod dot;
mod html;
mod markdown;
mod tex;
mod tex_names;

pub use markdown::Exchange;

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
