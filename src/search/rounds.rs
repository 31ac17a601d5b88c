//! The searches for any number of terms: from a state on, and then against each later term in turn.
//!
//! A generalization of t1, t2 and t3 generalizes t3 and some least generalization g of t1 and t2. So
//! the minimal complete set is the least of the answers to g ≜ t3, for every such g. All of them count:
//! under C, f(p(a, b), p(c, d)) ≜ f(p(a, d), p(c, b)) has two, and a third term can favour either.

use std::cmp::Reverse;

use super::analysis::Caveat;
use super::answers::{self, Answers, Method, derivation_of, minimal};
use super::best::{self, Best};
use super::choice::{self, Bounds};
use super::product::Members;
use super::walk::{Syntactic, syntactic, walk};
use crate::calculus::{Derivation, Generalization, Goal, Round, Solution, State, follow};
use crate::term::matching::{equivalent, strictly_generalizes};
use crate::term::{Equality, TermId, Terms};
use crate::watch::{Stop, Timed};

/// Work that comparing the greedy answer with the syntactic one may take.
const COMPARING: usize = 2_000_000;

/// What is left of a problem.
#[derive(Clone, Copy)]
pub struct Rounds<'r> {
    pub state: &'r State,
    /// The terms that no round has met.
    pub later: &'r [TermId],
}

/// How the last round is solved, and what comes of it.
pub type Found = (Solution, Generalization);

impl Derivation {
    pub fn rounds(&self) -> Rounds<'_> {
        Rounds { state: self.state(), later: self.later() }
    }
}

pub(super) fn has_axioms(terms: &Terms) -> bool {
    terms.signature.has_units()
        || terms.signature.inputs().any(|(_, symbol)| symbol.axioms.has_choice())
}

/// The result just as the rules give it, with its arguments in their order and its variables under
/// their names. The next round is searched from that, so that its solution can be followed too.
fn derived(terms: &mut Terms, state: &State, solution: &Solution) -> Timed<Generalization> {
    let mut derivation = Derivation::new(state.clone(), Default::default());
    follow(terms, &mut derivation, solution).map_err(|error| error.stop.unwrap_or(Stop::Memory))?;
    Ok(derivation.state().result(terms))
}

impl Rounds<'_> {
    /// Solves each round in one way. Only if `is_to_follow` must the rules be able to repeat that.
    fn fold(
        self,
        terms: &mut Terms,
        is_to_follow: bool,
        mut solve: impl FnMut(&mut Terms, &[Goal]) -> Timed<Solution>,
    ) -> Timed<Found> {
        let (mut earlier, mut begun) = (Vec::with_capacity(self.later.len()), None);
        loop {
            let state: &State = begun.as_ref().unwrap_or(self.state);
            let goals = state.goals(terms);
            let solution = solve(terms, &goals)?;
            let Some(&next) = self.later.get(earlier.len()) else {
                let whole = Generalization { earlier, ..state.generalization(terms, &solution) };
                return Ok((solution, whole));
            };
            let result = match is_to_follow {
                true => derived(terms, state, &solution)?,
                false => state.generalization(terms, &solution),
            };
            terms.ticks(64)?;
            begun = Some(State::new([result.carried(terms), next]));
            earlier.push(Round { result, solution: Some(solution) });
        }
    }

    /// The syntactic lgg.
    pub fn lgg(self, terms: &mut Terms) -> Timed<Found> {
        self.fold(terms, false, syntactic)
    }

    /// What the choice function ends in, and whether the syntactic derivation was taken in its place.
    /// If that loses a kept constant, it is the [best](Self::best) answer instead, unless there is none.
    pub fn greedy(self, terms: &mut Terms, bounds: Bounds) -> Timed<(Found, bool)> {
        let (chosen, syntactic_won) = self.by_choice(terms, bounds)?;
        let other = if self.keeps(terms, chosen.1.term) { None } else { self.best(terms)?.found };
        Ok(other.map_or((chosen, syntactic_won), |found| (found, false)))
    }

    fn by_choice(self, terms: &mut Terms, bounds: Bounds) -> Timed<(Found, bool)> {
        let is_equational = !self.later.is_empty() && has_axioms(terms);
        let mut syntactic_won = false;
        let chosen = self.fold(terms, is_equational, |terms, goals| {
            let greedy = choice::greedy(terms, goals, bounds)?;
            syntactic_won |= greedy.syntactic_won;
            Ok(greedy.solution)
        })?;
        if !is_equational {
            return Ok((chosen, syntactic_won));
        }
        // A choice that is better in one round can be worse against a later term.
        let plain = self.fold(terms, true, |terms, goals| {
            walk(terms, goals, Equality::ModuloTheory, &mut Syntactic)
        })?;
        let is_worse = terms
            .within(COMPARING, |terms| strictly_generalizes(terms, chosen.1.term, plain.1.term))?;
        Ok(if is_worse == Some(false) { (chosen, false) } else { (plain, true) })
    }

    /// One least general generalization that a derivation ends in, with the most rigid symbols. It says what
    /// an allowance of work has not proven. There is none if none keeps the kept constants.
    pub fn best(self, terms: &mut Terms) -> Timed<Best> {
        let mut best = match self.later {
            [] => best::best(terms, self.state)?,
            _ => {
                let (found, _) = self.by_choice(terms, Bounds::default())?;
                let found = Some(found).filter(|(_, whole)| self.keeps(terms, whole.term));
                Best { found, is_least: !has_axioms(terms), has_most: false, stop: None }
            }
        };
        // A later term can favour any answer of this round, and a symbol with axioms or a head variable above the
        // open problems bears on how their answers compare. Then only the whole set tells.
        if self.state.has_chosen(terms)
            || self.state.has_head_variables()
            || !(self.later.is_empty() || best.is_least)
        {
            let all = |terms: &mut Terms| Ok(self.all(terms, Method::Fast));
            let Some(answers) = terms.within(best::ALLOWANCE, all)? else { return Ok(best) };
            best.is_least = answers.is_complete();
            best.stop = answers.stop.filter(|&stop| stop != Stop::Allowance);
            if answers.stop.is_none() {
                best.found = answers.found.into_iter().next();
            }
        }
        Ok(best)
    }

    /// Whether a generalization of what is left keeps the kept constants.
    fn keeps(self, terms: &mut Terms, pattern: TermId) -> bool {
        let sides = self.state.problem(State::ROOT).terms(terms);
        terms.lost_constant(pattern, &[&sides, self.later].concat()).is_none()
    }

    /// The least general generalizations that derivations end in, as a product where that is possible.
    pub fn set(self, terms: &mut Terms, method: Method) -> Answers<Members> {
        match self.later {
            [] => answers::all(terms, self.state, method),
            _ => self.in_rounds(terms, method).map(Members::Listed),
        }
    }

    /// The same as a list.
    pub fn all(self, terms: &mut Terms, method: Method) -> Answers {
        self.set(terms, method).listed(terms)
    }

    fn in_rounds(self, terms: &mut Terms, method: Method) -> Answers {
        // Without axioms there is one answer. With them, one is at hand in case of a stop.
        let is_least = !has_axioms(terms) && method == Method::Fast;
        let first = if is_least {
            self.lgg(terms)
        } else {
            self.by_choice(terms, Bounds::default()).map(|it| it.0)
        };
        let keeps = first.as_ref().is_ok_and(|(_, whole)| self.keeps(terms, whole.term));
        let only = |first: Timed<Found>, stop| Answers {
            stop: first.as_ref().err().copied().or(stop),
            found: first.into_iter().filter(|_| keeps).collect(),
            are_least: is_least,
            caveat: None,
        };
        if is_least || first.is_err() {
            return only(first, None);
        }
        self.every_way(terms, method).unwrap_or_else(|stop| only(first, Some(stop)))
    }

    fn every_way(self, terms: &mut Terms, method: Method) -> Timed<Answers> {
        let sides = self.state.goals(terms).into_iter().flat_map(|goal| goal.sides);
        let caveat = Caveat::of(terms, sides.chain(self.later.iter().copied()));
        // Each result that has been carried on, with the index of the one before it.
        let mut carried: Vec<(Round, Option<usize>)> = Vec::new();
        let (mut states, mut later) = (vec![(self.state.clone(), None)], self.later.iter());
        loop {
            let (mut found, mut last) = (Vec::new(), None);
            for (index, (state, _)) in states.iter().enumerate() {
                let mut answers = answers::all(terms, state, method).listed(terms);
                found.extend(answers.found.drain(..).map(|one| (one, index)));
                if last.insert(answers).stop.is_some() {
                    break;
                }
            }
            let mut answers = last.expect("every round has a state");
            answers.caveat.clone_from(&caveat);
            if states.len() > 1 {
                found.sort_by_cached_key(|((_, whole), _)| {
                    Reverse(terms.specificity(&[whole.term]))
                });
                answers.are_least = false;
                if answers.stop.is_none() {
                    let wholes: Vec<TermId> =
                        found.iter().map(|((_, whole), _)| whole.term).collect();
                    let mut is_least = minimal(terms, &wholes)?.into_iter();
                    found.retain(|_| is_least.next() == Some(true));
                    answers.are_least = true;
                }
            }
            let Some(&next) = later.next().filter(|_| !found.is_empty()) else {
                answers.are_least &= !self.state.has_chosen(terms) && answers.caveat.is_none();
                for ((solution, mut whole), index) in found {
                    let before =
                        std::iter::successors(states[index].1, |&it: &usize| carried[it].1);
                    whole.earlier = before.map(|it| carried[it].0.clone()).collect();
                    whole.earlier.reverse();
                    answers.found.push((solution, whole));
                }
                return Ok(answers);
            };
            answers.stop.map_or(Ok(()), Err)?;
            let mut begun = Vec::new();
            for ((solution, _), index) in found {
                let solution = derivation_of(terms, &states[index].0, &solution)?;
                let result = derived(terms, &states[index].0, &solution)?;
                begun.push((State::new([result.carried(terms), next]), Some(carried.len())));
                carried.push((Round { result, solution: Some(solution) }, states[index].1));
            }
            states = begun;
        }
    }

    /// Whether some derivation ends in one of these patterns.
    pub fn leads_to(self, terms: &mut Terms, patterns: &[TermId]) -> Timed<bool> {
        let Answers { found, stop, .. } = self.all(terms, Method::Fast);
        stop.map_or(Ok(()), Err)?;
        let mut pairs =
            found.iter().flat_map(|(_, whole)| patterns.iter().map(|&it| (whole.term, it)));
        pairs.try_fold(false, |is, (a, b)| Ok(is || equivalent(terms, a, b)?))
    }
}
