//! Reports as text for a terminal.

mod answers;
mod choices;
mod fragments;
mod help;
mod schemas;
mod states;
mod trees;
mod verdicts;

pub use answers::caveat;
pub use choices::reason;
pub use fragments::fragment_bound;
pub use help::greeting;
pub use schemas::skipped;
pub use states::theory;
pub use verdicts::fault;

use super::page::{Printout, verbatim};
use super::prose::{Paragraph, paragraphs, unstyled};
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
    let mut page = Printout { watch, ..Printout::new(look) };
    match report {
        Report::Note(text) if text.is_empty() => {}
        Report::Note(text) => page.say(Style::Plain, text),
        Report::Table(rows) => page.table(rows),
        Report::Posed(posed) => page.posed(posed),
        Report::State(state) => page.state(state),
        Report::Rules(rules) => page.rules(rules),
        Report::Moved(moved) => page.moved(moved),
        Report::Coached(coaching) => page.coaching(coaching),
        Report::Branches(list) => page.branches(list),
        Report::Tree(tree) => page.tree(tree),
        Report::Trace(chain) => page.trace(chain),
        Report::Proof(proof) => page.proof(proof),
        Report::Drawn(picture) => page.picture(picture),
        Report::Answers(answers) => page.answers(answers),
        Report::Classified(fragments) => page.fragments(fragments),
        Report::Determinate { written, heads } => {
            heads.iter().for_each(|heads| page.heads(heads));
            page.determinate(written)
        }
        Report::Schemas(list) => page.schemas(list),
        Report::Compared(comparison) => page.comparison(comparison),
        Report::Checked(verdicts) => page.verdicts(verdicts),
        Report::Help(help) => page.help(help),
    }
    let elided = !matches!(
        report,
        Report::Help(_) | Report::Note(_) | Report::Table(_) | Report::Schemas(_)
    ) && page.out.contains(&look.spell("…"));
    if let Some(stop) = page.stop {
        page.say(Style::Notice, &format!("The rest of this reply is not shown: {stop}."));
    } else if elided {
        page.say(Style::Dim, "Parts are left out; `set elide off` shows them.");
    }
    (page.out, page.stop)
}

/// The comments of a script, as paragraphs and lists.
pub fn narration(look: Look, comments: &[String]) -> String {
    let mut page = Printout::new(look);
    for block in comments.split(String::is_empty) {
        page.blank();
        for paragraph in paragraphs(block) {
            match paragraph {
                Paragraph::Heading(title) => page.say(Style::Strong, &unstyled(&title)),
                Paragraph::Text(text) => page.say(Style::Plain, &unstyled(&text)),
                Paragraph::List(items) => items.iter().for_each(|(number, text)| {
                    let mark = number.map_or("- ".into(), |number| format!("{number}. "));
                    let text = look.prose(Style::Plain, &unstyled(text));
                    page.hang(verbatim(Style::Plain, &mark), text);
                }),
                Paragraph::Verbatim(lines) => {
                    lines.iter().for_each(|line| page.indented(0, look.sign(Style::Plain, line)));
                }
            }
        }
    }
    page.out
}

/// A sentence or two that is not the report of a command.
pub fn remark(look: Look, style: Style, text: &str) -> String {
    let mut page = Printout::new(look);
    page.say(style, text);
    page.out
}

impl Printout {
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
