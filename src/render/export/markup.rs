//! What a format must be able to set, so that a document is composed once for all of them.

use super::formula::FormulaPart;
use crate::render::prose::{Inline, Paragraph, spans, styled};
use crate::render::{Look, text};
use crate::session::report::{Label, Picture, Proof, Report};

/// Arguments of type `&str` that are called `set` have been through the markup already.
pub trait Markup {
    fn words(&self, text: &str) -> String;
    fn code(&self, text: &str) -> String;
    /// Mathematics that the script has written in LaTeX.
    fn math(&self, tex: &str) -> String;
    fn emphasis(&self, set: &str) -> String;
    fn strong(&self, set: &str) -> String;
    fn formula(&self, parts: &[FormulaPart]) -> String;
    fn label(&self, label: &Label) -> String;
    /// Between the lines of one item.
    fn line_break(&self) -> &'static str;
    /// Between the versions of two students.
    fn page_break(&self) -> &'static str;

    fn title(&self, set: &str) -> String;
    fn heading(&self, set: &str) -> String;
    fn paragraph(&self, set: &str) -> String;
    /// A formula on lines of its own.
    fn display(&self, set: &str) -> String;
    /// Each item with its number, unless it has a bullet.
    fn list(&self, items: &[(Option<String>, String)]) -> String;
    /// Each rule with what it does.
    fn steps(&self, steps: &[(String, String)]) -> String;
    fn verbatim(&self, text: &str) -> String;
    fn problem(&self, number: usize, worth: Option<&str>, set: &str) -> String;
    fn solution(&self, set: &str) -> String;
    /// `name` is plain text, for the title of a window.
    fn document(&self, name: Option<&str>, set: &str) -> String;
    /// A line that no reader of the finished document sees.
    fn remark(&self, text: &str) -> String;

    fn proof(&self, proof: &Proof) -> String {
        self.verbatim(&text::report(Look::PLAIN, &Report::Proof(proof.clone())))
    }

    fn picture(&self, picture: &Picture) -> String {
        self.verbatim(&text::report(Look::PLAIN, &Report::Drawn(picture.clone())))
    }

    /// The words of a comment, with its code, mathematics and emphasis.
    fn narration(&self, text: &str) -> String {
        let span = |span| match span {
            Inline::Words(words) => self.words(words),
            Inline::Code(code) => self.code(code),
            Inline::Math(tex) => self.math(tex),
            Inline::Emphasis(inner) => self.emphasis(&self.narration(inner)),
            Inline::Strong(inner) => self.strong(&self.narration(inner)),
        };
        styled(text).into_iter().map(span).collect()
    }

    /// Words, with what stands in backticks as code.
    fn text(&self, text: &str) -> String {
        spans(text)
            .map(|(span, is_code)| if is_code { self.code(span) } else { self.words(span) })
            .collect()
    }

    fn prose(&self, paragraph: &Paragraph) -> String {
        match paragraph {
            Paragraph::Heading(title) => self.heading(&self.narration(title)),
            Paragraph::Text(text) => self.paragraph(&self.narration(text)),
            Paragraph::List(items) => {
                let item = |(number, text): &(Option<u8>, String)| {
                    (number.map(|number| number.to_string()), self.narration(text))
                };
                self.list(&items.iter().map(item).collect::<Vec<_>>())
            }
            Paragraph::Verbatim(lines) => self.verbatim(&(lines.join("\n") + "\n")),
        }
    }
}
