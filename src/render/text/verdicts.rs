//! Judgements of the user's own terms.

use crate::english::{count, digits, list, quote};
use crate::notation::Notation;
use crate::render::page::{Doc, Printout, then, verbatim};
use crate::render::{Look, Style};
use crate::session::report::*;

/// `check` shows how a term generalizes each of so many terms of a problem, and no more.
const MATCHES_SHOWN: usize = 6;

/// What `check` has found wrong, in a clause.
pub fn fault(verdict: &Verdict) -> Option<String> {
    let shown = |term| format!("`{}`", Look::PLAIN.flat(&Look::PLAIN.term(term)).0);
    Some(match &verdict.finding {
        Finding::Least { .. } | Finding::Undecided
            if let Some(clause) = verdict.misapplied().next() =>
        {
            clause.clone()
        }
        Finding::IllTyped { cause, .. } => cause.clone(),
        Finding::Least { found_before: false } => return None,
        Finding::Least { found_before: true } => "it is equivalent to an earlier answer".into(),
        Finding::NoPattern(variable) => format!(
            "it is not a pattern, since the arguments of `{variable}` are not distinct bound variables"
        ),
        Finding::NoGeneralization { missed, stranger, mismatch } => {
            let sides = match (verdict.substitutions.len(), missed.total()) {
                (2, 2) => "either side".into(),
                (inputs, _) => list(missed.shown().map(|it| input_phrase(it.0, inputs)), "or"),
            };
            let why =
                stranger.as_ref().map(|name| format!(", and the problem has no constant `{name}`"));
            let why = why.or_else(|| mismatch.as_ref().map(|clause| format!(": {clause}")));
            format!("it does not generalize {sides}{}", why.unwrap_or_default())
        }
        Finding::Loses(name) => format!("it does not keep {}", quote(name)),
        Finding::NotLeast(None) => "it is not least general".into(),
        Finding::NotLeast(Some(better)) => {
            format!("it is not least general, since {} is less general", shown(better))
        }
        Finding::Undecided => {
            let why = verdict.stop.map(|stop| format!(", since the search was {stop}"));
            format!("it is a generalization, but not known to be least{}", why.unwrap_or_default())
        }
    })
}

fn sentence(clause: &str) -> String {
    let mut letters = clause.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

impl Printout {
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
        if let Finding::IllTyped { number, cause } = &verdict.finding {
            return self.mark(
                false,
                &format!("Term {number} of the list does not fit: {cause}."),
                None,
            );
        }
        self.indented(2, look.term(&verdict.term));
        if let Finding::NoPattern(variable) = &verdict.finding {
            self.mark(false, &format!("It is not a pattern: the arguments of `{variable}` are not distinct bound variables."), None);
        } else {
            if verdict.audience == Audience::Anyone {
                self.mark(true, "It is a pattern.", None);
            }
            let inputs = verdict.substitutions.len();
            let missed = if let Finding::NoGeneralization { missed, .. } = &verdict.finding {
                &missed.head[..]
            } else {
                &[]
            };
            for (index, bindings) in verdict.substitutions.iter().enumerate() {
                let input = || input_phrase(index, inputs);
                let written = verdict.applied.get(index).map(Result::as_ref);
                if let Some(Err(clause)) = written {
                    self.mark(false, &sentence(clause), None);
                } else if let Some(bindings) = written
                    .and_then(Result::ok)
                    .or(bindings.as_ref())
                    .filter(|_| inputs <= MATCHES_SHOWN)
                {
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
        let is_ranked = !matches!(verdict.finding, Finding::Loses(_));
        if is_ranked && verdict.substitutions.iter().all(Option::is_some) {
            match &verdict.unrefined {
                Some(_) if let Audience::Student { has_axioms: true, .. } = verdict.audience => {
                    self.mark(false, "Even with no axioms, more could be kept.", None)
                }
                _ if verdict.audience != Audience::Anyone => {}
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
            Finding::Loses(name) => self.mark(
                false,
                &format!("It does not keep {}, as `keep` asks.", quote(name)),
                None,
            ),
            Finding::NotLeast(None) => self.mark(
                false,
                &format!(
                    "It is not least general: {}. `hint` helps.",
                    verdict.clue.as_deref().unwrap_or("the terms have more in common")
                ),
                None,
            ),
            Finding::NotLeast(better)
                if verdict.unrefined == *better && verdict.audience == Audience::Anyone =>
            {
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
            Finding::IllTyped { .. } | Finding::NoPattern(_) | Finding::NoGeneralization { .. } => {
            }
        }
    }

    fn tally(&mut self, verdict: &Verdict) {
        match verdict.tally {
            Some((_, 0)) => self.say(Style::Plain, "No generalization keeps all that `keep` asks for."),
            Some((0, _)) if !matches!(verdict.finding, Finding::Least { .. }) => {
                self.say(Style::Plain, "No least general generalization is left to find.")
            }
            Some((0, _)) if let Audience::Student { has_seen_an_answer: true, .. } = verdict.audience => {
                self.say(Style::Plain, "None is left to find. But an answer was shown to you, so this does not count as solved.")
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
