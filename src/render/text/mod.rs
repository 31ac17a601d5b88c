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
use crate::watch::{Stop, Watch};

pub fn report(look: Look, report: &Report) -> String {
    stoppable_report(look, report, None).0
}

/// Setting a large report whole takes long. With the text comes the stop that has cut it short.
pub fn stoppable_report(
    look: Look,
    report: &Report,
    watch: Option<Watch>,
) -> (String, Option<Stop>) {
    let mut page = Page { watch, ..Page::new(look) };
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
    if let Some(stop) = page.stop {
        page.say(Style::Notice, &format!("The rest of this reply is not shown: {stop}."));
    } else if elided {
        page.say(Style::Dim, "Parts are left out; `set elide off` shows them.");
    }
    (page.out, page.stop)
}

/// The comments of a script, as paragraphs. A line that is indented keeps its shape, and an item
/// of a list begins a line.
pub fn narration(look: Look, comments: &[String]) -> String {
    let mut page = Page::new(look);
    let is_prose = |line: &String| !line.is_empty() && !line.starts_with(' ');
    let is_item = |line: &String| {
        let mark = line.split(' ').next().unwrap_or_default();
        ["-", "*", "•"].contains(&mark)
            || mark.strip_suffix(['.', ')']).is_some_and(|number| number.parse::<u8>().is_ok())
    };
    for paragraph in comments.chunk_by(|a, b| is_prose(a) && is_prose(b) && !is_item(b)) {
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
