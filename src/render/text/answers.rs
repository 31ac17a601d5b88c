//! Generalizations.

use std::iter::once;

use crate::english::{count, quote};
use crate::render::Style;
use crate::render::page::{Doc, Page, fill, verbatim};
use crate::search::Caveat;
use crate::session::report::*;
use crate::term::Role;

/// Why a search claims no completeness, as a clause.
pub fn caveat(caveat: &Caveat) -> String {
    match caveat {
        Caveat::TwoUnits([first, second]) if first == second => format!(
            "{} is the unit of two symbols, and then a minimal complete set need not exist",
            quote(first)
        ),
        Caveat::TwoUnits([first, second]) => format!(
            "{} and {} are units at one type, and then a minimal complete set need not exist",
            quote(first),
            quote(second)
        ),
        Caveat::UnitsAndFunctions => {
            "with a unit, two groups of functions can meet in ways that the rules do not try".into()
        }
    }
}

impl Page {
    pub(super) fn answer(&mut self, lead: &str, answer: &Answer) {
        let look = self.look;
        self.hang(verbatim(Style::Strong, lead), look.term(&answer.term));
        if answer.variables.total() == 0 {
            return;
        }
        if answer.inputs > 2 {
            return self.table_of_values(lead.len() + 2, answer);
        }
        for (side, name) in ["left", "right"].into_iter().enumerate() {
            let members = look.members(&answer.variables, |(variable, values)| {
                look.maps(variable, &values[side])
            });
            self.hang(
                verbatim(Style::Dim, &format!("{:1$}  {name:6} ", "", lead.len())),
                look.set(members),
            );
        }
    }

    /// A row for each variable, and a column for each term. If that is too wide, a row wraps, and each
    /// value has the number of its term.
    fn table_of_values(&mut self, indent: usize, answer: &Answer) {
        let look = self.look;
        let more =
            (answer.columns < answer.inputs).then(|| look.omitted(answer.inputs - answer.columns));
        let name = |name: &str| {
            verbatim(Style::Variable, &answer.term.dialect.spell(Role::Variable, name))
        };
        let headings = (0..answer.columns)
            .map(|index| verbatim(Style::Dim, &input_name(index, answer.inputs)));
        let flat = |cells: &mut dyn Iterator<Item = Doc>| {
            cells.map(|it| look.flat(&it)).collect::<Vec<_>>()
        };
        let mut rows = vec![flat(&mut once(Doc::nil()).chain(headings).chain(more.clone()))];
        rows.extend(answer.variables.shown().map(|(variable, values)| {
            flat(&mut once(name(variable)).chain(values.iter().map(|it| look.term(it))))
        }));
        let width = |column| {
            rows.iter().filter_map(|row| row.get(column)).map(|it: &(String, usize)| it.1).max()
        };
        let widths: Vec<usize> = (0..).map_while(width).collect();
        if indent + widths.iter().map(|width| width + 2).sum::<usize>() <= look.width + 2 {
            for row in &rows {
                let cells = row
                    .iter()
                    .zip(&widths)
                    .map(|((text, own), width)| format!("{text}{:1$}", "", width - own + 2));
                self.out += format!("{:indent$}{}", "", cells.collect::<String>()).trim_end();
                self.out.push('\n');
            }
        } else {
            for ((variable, values), row) in answer.variables.shown().zip(&rows[1..]) {
                let numbered = values.iter().zip(1..).map(|(value, number)| {
                    verbatim(Style::Dim, &format!("{number}: ")).append(look.term(value).nest(2))
                });
                let lead = Doc::text(" ".repeat(indent))
                    .append(name(variable))
                    .append(" ".repeat(widths[0] - row[0].1 + 2));
                self.hang(lead, fill(numbered.chain(more.clone()), ";"));
            }
        }
        if answer.variables.omitted > 0 {
            self.indented(indent, look.omitted(answer.variables.omitted));
        }
    }

    pub(super) fn answers(&mut self, set: &AnswerSet) {
        let from = if set.node == 0 { String::new() } else { format!(" from node {}", set.node) };
        let total = set.answers.total();
        let heading = match (set.source, set.stop) {
            (Source::Result, _) => "The generalization:".into(),
            (Source::Lgg, _) => format!("The syntactic lgg{from}:"),
            (Source::Greedy { .. }, _) => format!("The greedy generalization{from}:"),
            (Source::All, None) if let Some(cause) = &set.caveat => format!(
                "A bounded search{from} finds {}, none less general than another. The set is not known to be complete: {}.",
                count(total, "generalization"),
                caveat(cause)
            ),
            (Source::All, None) => {
                format!("The minimal complete set{from} has {}:", count(total, "generalization"))
            }
            (Source::All, Some(stop)) if set.answers.shown().any(|it| it.is_least) => format!(
                "Incomplete: {stop}, with {} found. The set is not complete.{}",
                count(total, "generalization"),
                if set.answers.shown().all(|it| it.is_least) {
                    " Each is least general."
                } else {
                    ""
                }
            ),
            (Source::All, Some(stop)) => format!(
                "Incomplete: {stop}, with {} found. The set is not complete, and they are not known to be least.",
                count(total, "generalization")
            ),
        };
        self.say(if set.stop.is_some() { Style::Notice } else { Style::Strong }, &heading);
        let width = set.answers.head.len().to_string().len();
        for (row, number) in set.answers.rows().zip(1..) {
            if self.is_stopped() {
                return;
            }
            match row {
                Ok(answer) if set.source == Source::All => {
                    self.answer(&format!("  {number:>width$}. "), answer)
                }
                Ok(answer) => self.answer("  ", answer),
                Err(omitted) => self.indented(2, self.look.omitted(omitted)),
            }
        }
        if set.source == (Source::Greedy { syntactic_won: true }) {
            self.say(Style::Plain, "The syntactic derivation ends better than the choice function's, so this is its result.");
        }
        if set.is_after_choice && set.source != Source::Result {
            self.say(
                Style::Dim,
                "The choices made so far stand. For the whole problem, `goto 0` first.",
            );
        }
    }
}
