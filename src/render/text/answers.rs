//! Generalizations, and judgements of the user's own.

use std::iter::once;

use crate::english::{count, digits, quote};
use crate::notation::Notation;
use crate::render::Style;
use crate::render::page::{Doc, Page, fill, then, verbatim};
use crate::search::Caveat;
use crate::session::report::*;
use crate::term::Role;

/// `check` shows how a term generalizes each of so many terms of a problem, and no more.
const MATCHES_SHOWN: usize = 6;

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

    fn substitution(&self, bindings: &[Binding]) -> Doc {
        self.look.set(bindings.iter().map(|binding| self.look.binding(binding)))
    }

    pub(super) fn comparison(&mut self, comparison: &Comparison) {
        let look = self.look;
        let relation = comparison.relation();
        let link = match relation {
            "equivalent" => "to",
            "incomparable" => "with",
            _ => "than",
        };
        let [first, second] = comparison.terms.each_ref().map(|term| look.term(term));
        self.indented(
            0,
            first
                .append(then(verbatim(Style::Strong, &format!("is {relation} {link}"))))
                .append(then(second)),
        );
        for (bindings, lead) in
            comparison.substitutions.iter().zip(["  first to second  ", "  second to first  "])
        {
            if let Some(bindings) = bindings {
                self.hang(verbatim(Style::Dim, lead), self.substitution(bindings));
            }
        }
    }

    fn mark(&mut self, passed: bool, text: &str, term: Option<Doc>) {
        let sign = if passed {
            self.look.sign(Style::Good, "  ✓ ")
        } else {
            self.look.sign(Style::Bad, "  ✗ ")
        };
        self.hang(
            sign,
            self.look.prose(Style::Plain, text).append(term.map(|term| then(term).nest(2))),
        );
    }

    pub(super) fn verdicts(&mut self, verdicts: &[Verdict]) {
        for verdict in verdicts {
            if self.is_stopped() {
                return;
            }
            self.blank();
            self.verdict(verdict);
        }
        verdicts.last().into_iter().for_each(|last| self.tally(last));
    }

    fn verdict(&mut self, verdict: &Verdict) {
        let look = self.look;
        self.indented(2, look.term(&verdict.term));
        if let Finding::NoPattern(variable) = &verdict.finding {
            self.mark(false, &format!("It is not a pattern: the arguments of `{variable}` are not distinct bound variables."), None);
        } else {
            self.mark(true, "It is a pattern.", None);
            let inputs = verdict.substitutions.len();
            let missed = if let Finding::NoGeneralization { missed, .. } = &verdict.finding {
                &missed.head[..]
            } else {
                &[]
            };
            for (index, bindings) in verdict.substitutions.iter().enumerate() {
                let input = || input_phrase(index, inputs);
                if let Some(bindings) = bindings.as_ref().filter(|_| inputs <= MATCHES_SHOWN) {
                    self.mark(
                        true,
                        &format!("It generalizes {}, by", input()),
                        Some(self.substitution(bindings)),
                    );
                } else if let Some((_, term)) = missed.iter().find(|it| it.0 == index) {
                    self.mark(
                        false,
                        &format!("It does not generalize {},", input()),
                        Some(look.term(term)),
                    );
                }
            }
            if inputs > MATCHES_SHOWN {
                let matched = verdict.substitutions.iter().flatten().count();
                self.mark(
                    matched == inputs,
                    &format!(
                        "It generalizes {} of the {}.",
                        digits(matched),
                        count(inputs, "term")
                    ),
                    None,
                );
            }
        }
        if verdict.substitutions.iter().all(Option::is_some) {
            match &verdict.unrefined {
                None => self.mark(
                    true,
                    "It is E-refined: it is no more general than the syntactic lgg.",
                    None,
                ),
                Some(lgg) => self.mark(
                    false,
                    "It is not E-refined: it is more general than the syntactic lgg,",
                    Some(look.term(lgg)),
                ),
            }
        }
        match &verdict.finding {
            Finding::Least { found_before: false } => self.mark(true, "It is least general.", None),
            Finding::Least { found_before: true } => {
                self.mark(true, "It is least general, and one that you have found before.", None)
            }
            Finding::NotLeast(None) => self.mark(
                false,
                "It is not least general. `hint` helps, and `all` shows the answers.",
                None,
            ),
            Finding::NotLeast(better) if verdict.unrefined == *better => {
                self.mark(false, "So it is not least general.", None)
            }
            Finding::NotLeast(Some(better)) => self.mark(
                false,
                "It is not least general: a less general one is",
                Some(look.term(better)),
            ),
            Finding::Undecided => {
                let cause = verdict.stop.map_or(
                    "no search is complete for this problem, and none finds a less general one"
                        .into(),
                    |stop| format!("the search was {stop}"),
                );
                self.say(
                    Style::Notice,
                    &format!("Whether it is least general is not known: {cause}."),
                );
            }
            Finding::NoGeneralization { stranger: Some(name), .. } => self.say(
                Style::Plain,
                &format!(
                    "The problem has no constant {}. A variable starts with {}.",
                    quote(name),
                    if verdict.term.dialect.notation == Notation::Lisp {
                        "`?`"
                    } else {
                        "a capital"
                    }
                ),
            ),
            Finding::NoGeneralization { mismatch: Some(clause), .. } => {
                self.say(Style::Plain, &format!("The match fails here: {clause}."))
            }
            Finding::NoPattern(_) | Finding::NoGeneralization { .. } => {}
        }
    }

    fn tally(&mut self, verdict: &Verdict) {
        match verdict.tally {
            Some((0, _)) if !matches!(verdict.finding, Finding::Least { .. }) => {
                self.say(Style::Plain, "No least general generalization is left to find.")
            }
            Some((0, 1)) => {
                self.say(Style::Good, "You have found the only least general generalization.")
            }
            Some((0, total)) => self.say(
                Style::Good,
                &format!("You have found all {total} least general generalizations."),
            ),
            Some((left, total)) => self.say(
                Style::Plain,
                &format!(
                    "Still to find: {left} of {}.",
                    count(total, "least general generalization")
                ),
            ),
            None => {}
        }
    }
}
