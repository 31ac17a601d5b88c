//! Reports as text for a terminal.

mod answers;
mod choices;
mod fragments;
mod help;
mod states;
mod trees;

pub use choices::reason;
pub use fragments::fragment_bound;
pub use help::greeting;
pub use states::theory;

use super::page::{Page, verbatim};
use super::{Look, Style};
use crate::session::report::Report;

pub fn report(look: Look, report: &Report) -> String {
    let mut page = Page::new(look);
    match report {
        Report::Note(text) if text.is_empty() => {}
        Report::Note(text) => page.say(Style::Plain, text),
        Report::Table(rows) => page.table(rows),
        Report::Posed(posed) => page.posed(posed),
        Report::State(state) => page.state(state),
        Report::Rules(rules) => page.rules(rules),
        Report::Moved(moved) => page.moved(moved),
        Report::Branches(list) => page.branches(list),
        Report::Tree(tree) => page.tree(tree),
        Report::Trace(chain) => page.trace(chain),
        Report::Proof(proof) => page.proof(proof),
        Report::Answers(answers) => page.answers(answers),
        Report::Classified(fragments) => page.fragments(fragments),
        Report::Determinate(written) => page.determinate(written),
        Report::Compared(comparison) => page.comparison(comparison),
        Report::Checked(verdict) => page.verdict(verdict),
        Report::Help(help) => page.help(help),
    }
    let elided = !matches!(report, Report::Help(_) | Report::Note(_) | Report::Table(_))
        && page.out.contains(&look.spell("…"));
    if elided {
        page.say(Style::Dim, "Parts are left out; `set elide off` shows them.");
    }
    page.out
}

/// The comments of a script, as paragraphs. A line that is indented keeps its shape.
pub fn narration(look: Look, comments: &[String]) -> String {
    let mut page = Page::new(look);
    let is_prose = |line: &String| !line.is_empty() && !line.starts_with(' ');
    for paragraph in comments.chunk_by(|a, b| is_prose(a) && is_prose(b)) {
        match paragraph {
            [line] if !is_prose(line) => page.indented(0, look.sign(Style::Plain, line)),
            _ => page.say(Style::Plain, &paragraph.join(" ")),
        }
    }
    page.out
}

/// A sentence or two that is not the report of a command.
pub fn remark(look: Look, style: Style, text: &str) -> String {
    let mut page = Page::new(look);
    page.say(style, text);
    page.out
}

impl Page {
    fn table(&mut self, rows: &[(String, String)]) {
        let width = rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
        for (name, value) in rows {
            self.hang(
                verbatim(Style::Strong, &format!("  {name:width$}  ")),
                self.look.prose(Style::Plain, value),
            );
        }
    }
}
