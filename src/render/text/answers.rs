//! Generalizations, and judgements of the user's own.

use crate::english::{count, quote};
use crate::render::Style;
use crate::render::page::{Doc, Page, then, verbatim};
use crate::session::report::*;

const SIDES: [&str; 2] = ["left", "right"];

impl Page {
    pub(super) fn answer(&mut self, lead: &str, answer: &Answer) {
        let look = self.look;
        self.hang(verbatim(Style::Strong, lead), look.term(&answer.term));
        for (side, name) in SIDES.into_iter().enumerate().filter(|_| answer.variables.total() > 0) {
            let members = look.members(&answer.variables, |(variable, values)| {
                look.maps(variable, &values[side])
            });
            self.hang(
                verbatim(Style::Dim, &format!("{:1$}  {name:6} ", "", lead.len())),
                look.set(members),
            );
        }
    }

    pub(super) fn answers(&mut self, set: &AnswerSet) {
        let from = if set.node == 0 { String::new() } else { format!(" from node {}", set.node) };
        let total = set.answers.total();
        let heading = match (set.source, set.stop) {
            (Source::Result, _) => "The generalization:".into(),
            (Source::Lgg, _) => format!("The syntactic lgg{from}:"),
            (Source::Greedy { .. }, _) => format!("The greedy generalization{from}:"),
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
            for (side, bindings) in verdict.substitutions.iter().enumerate() {
                let (text, shown) = match (bindings, &verdict.finding) {
                    (Some(bindings), _) => (
                        format!("It generalizes the {} side, by", SIDES[side]),
                        self.substitution(bindings),
                    ),
                    (None, Finding::NoGeneralization { sides, .. }) => (
                        format!("It does not generalize the {} side,", SIDES[side]),
                        look.term(&sides[side]),
                    ),
                    (None, _) => continue,
                };
                self.mark(bindings.is_some(), &text, Some(shown));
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
                let cause =
                    verdict.stop.map(|stop| format!(": the search was {stop}")).unwrap_or_default();
                self.say(
                    Style::Notice,
                    &format!("Whether it is least general is not known{cause}."),
                );
            }
            Finding::NoGeneralization { stranger: Some(name), .. } => self.say(
                Style::Plain,
                &format!(
                    "The problem has no constant {}. A variable starts with a capital.",
                    quote(name)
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
