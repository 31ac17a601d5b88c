//! What a format must be able to set, so that a document is composed once for all of them.

use super::formula::Part;
use crate::render::prose::{Paragraph, spans};
use crate::render::{Look, text};
use crate::session::report::{Label, Proof, Report};

/// Arguments of type `&str` that are called `set` have been through the markup already.
pub trait Markup {
    fn words(&self, text: &str) -> String;
    fn code(&self, text: &str) -> String;
    fn formula(&self, parts: &[Part]) -> String;
    fn label(&self, label: &Label) -> String;
    /// Between the lines of one item.
    fn line_break(&self) -> &'static str;

    fn heading(&self, set: &str) -> String;
    fn paragraph(&self, set: &str) -> String;
    /// A formula on lines of its own.
    fn display(&self, set: &str) -> String;
    /// Each item with its number, unless it has a bullet.
    fn list(&self, items: &[(Option<String>, String)]) -> String;
    /// Each rule with what it does.
    fn steps(&self, steps: &[(String, String)]) -> String;
    fn verbatim(&self, text: &str) -> String;
    fn problem(&self, number: usize, set: &str) -> String;
    fn solution(&self, set: &str) -> String;
    fn document(&self, title: Option<&str>, set: &str) -> String;
    /// A line that no reader of the finished document sees.
    fn remark(&self, text: &str) -> String;

    fn proof(&self, proof: &Proof) -> String {
        self.verbatim(&text::report(Look::PLAIN, &Report::Proof(proof.clone())))
    }

    /// Words, with what stands in backticks as code.
    fn text(&self, text: &str) -> String {
        spans(text)
            .map(|(span, is_code)| if is_code { self.code(span) } else { self.words(span) })
            .collect()
    }

    fn prose(&self, paragraph: &Paragraph) -> String {
        match paragraph {
            Paragraph::Heading(title) => self.heading(&self.text(title)),
            Paragraph::Text(text) => self.paragraph(&self.text(text)),
            Paragraph::List(items) => {
                let item = |(number, text): &(Option<u8>, String)| {
                    (number.map(|number| number.to_string()), self.text(text))
                };
                self.list(&items.iter().map(item).collect::<Vec<_>>())
            }
            Paragraph::Verbatim(lines) => self.verbatim(&(lines.join("\n") + "\n")),
        }
    }
}
