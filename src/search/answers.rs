//! The minimal complete set of a state, in its order.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::analysis::{Analysis, Caveat, Part, Solver};
use super::antichain::{Scrutiny, minimize};
use super::best::{can_keep, descend, first_solutions};
use super::choice::{Bounds, Chooser};
use super::product::{Factors, Members};
use super::rounds::Found;
use super::shortest::{derivable, shortened, shortened_solution};
use super::{collapsing, complete, exhaustive};
use crate::calculus::{Generalization, Goal, Solution, State};
use crate::term::matching::{equivalent, generalizes};
use crate::term::{TermId, Terms};
use crate::watch::{Stop, Timed};

/// Work that putting partial results in order may take after a stop.
const WIND_UP: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Fast,
    /// As `Fast`, but a problem with a unit is one part. Exercises are drawn by the work that this takes.
    Whole,
    Exhaustive,
}

/// What a search for all answers has found: a list, or [`Members`].
#[derive(Clone, Debug)]
pub struct Answers<F = Vec<Found>> {
    /// The most specific first.
    pub found: F,
    /// Whether these are proven to be least for the problem as it was posed.
    pub are_least: bool,
    /// If set, these are generalizations, but not all.
    pub stop: Option<Stop>,
    pub caveat: Option<Caveat>,
}

impl<F> Answers<F> {
    pub fn is_complete(&self) -> bool {
        self.stop.is_none() && self.caveat.is_none()
    }

    pub fn map<G>(self, change: impl FnOnce(F) -> G) -> Answers<G> {
        let Self { found, are_least, stop, caveat } = self;
        Answers { found: change(found), are_least, stop, caveat }
    }
}

impl Answers<Members> {
    /// The answers multiplied out. If they are too many for that, it has the first few and a stop.
    pub fn listed(self, terms: &mut Terms) -> Answers {
        let mut stop = self.stop;
        let listed = self.map(|members| match members {
            Members::Listed(found) => found,
            product => {
                let (found, cause) = product.list(terms);
                stop = stop.or(cause);
                found.into_owned()
            }
        });
        Answers { stop, ..listed }
    }
}

/// The least general generalizations that derivations from `state` end in.
pub fn all(terms: &mut Terms, state: &State, method: Method) -> Answers<Members> {
    let goals = state.goals(terms);
    let has_chosen = state.has_chosen(terms);
    let found = match method {
        Method::Whole if terms.signature.has_units() => {
            by_parts(terms, Analysis::whole(terms, &goals, Solver::Collapsing), method)
        }
        Method::Fast | Method::Whole => {
            Analysis::of(terms, &goals).and_then(|it| by_parts(terms, it, method))
        }
        Method::Exhaustive => Ok(exhaustively(terms, state, &goals)),
    };
    let Answers { found: factors, are_least, stop, caveat } = match found {
        Ok(found) => found,
        Err(stop) => {
            let found = Members::Listed(Vec::new());
            return Answers { found, are_least: false, stop: Some(stop), caveat: None };
        }
    };
    // The collapsing search has shortened each part, though not the whole.
    let is_short = method != Method::Exhaustive && are_least && !has_chosen && !terms.has_dec_h();
    let are_least = are_least && !has_chosen && caveat.is_none();
    let answers = Answers { found: Members::new(terms, state, factors), are_least, stop, caveat };
    if is_short {
        return answers;
    }
    let mut answers = answers.listed(terms);
    let Answers { found, stop, .. } = &mut answers;
    *found = found.drain(..).map(|(solution, whole)| (solution, briefly(terms, whole))).collect();
    found.sort_by_cached_key(|(_, whole)| Reverse(terms.specificity(&[whole.term])));

    // The search compares goal by goal. A symbol with axioms above the goals can make more of its
    // answers comparable. So can head variables, which it takes for constants.
    if found.len() > 1 && (has_chosen || terms.has_dec_h()) {
        let wholes: Vec<TermId> = found.iter().map(|(_, whole)| whole.term).collect();
        let least = match stop {
            None => minimal(terms, &wholes).inspect_err(|&cause| *stop = Some(cause)).ok(),
            Some(_) => terms.wind_up(WIND_UP, |terms| minimal(terms, &wholes)),
        };
        let mut least = least.into_iter().flatten();
        found.retain(|_| least.next().unwrap_or(true));
    }
    answers.map(Members::Listed)
}

fn exhaustively(terms: &mut Terms, state: &State, goals: &[Goal]) -> Answers<Factors> {
    let Analysis { context, parts, caveat } = Analysis::whole(terms, goals, Solver::Collapsing);
    let (mut solutions, outcome) = collected(terms, |terms, solutions| {
        let mut found = Vec::new();
        let outcome = exhaustive::search(terms, state, goals, &mut found);
        solutions.extend(found.into_iter().map(|(solution, _)| solution));
        outcome
    });
    solutions.retain(|solution| solution.keeps(terms));
    let found = Factors::new(terms, context, parts, vec![solutions]);
    Answers { found, are_least: outcome.is_ok(), stop: outcome.err(), caveat }
}

/// Gives each part to its solver. After a stop, the part in hand has the answers that are proven by then, and
/// each other part has one.
fn by_parts(terms: &mut Terms, analysis: Analysis, method: Method) -> Timed<Answers<Factors>> {
    let Analysis { context, parts, caveat } = analysis;
    let mut sets: Vec<Vec<Solution>> =
        first_solutions(terms, &parts)?.into_iter().map(|first| vec![first]).collect();
    // The small parts first, since one may have no answer that keeps the kept constants.
    let mut order: Vec<usize> = (0..parts.len()).collect();
    order.sort_by_cached_key(|&number| parts[number].size(terms));
    let (mut stop, mut unproven) = (None, Vec::new());
    for number in order {
        if stop.is_some() {
            unproven.push(number);
            continue;
        }
        let (part, first) = (&parts[number], &sets[number][0]);
        let (least, outcome) = collected(terms, |terms, least| {
            solve(terms, part, (method, caveat.is_some()), first, least)
        });
        stop = outcome.err();
        if least.is_empty() && stop.is_some() {
            unproven.push(number);
        } else {
            sets[number] = least;
        }
        if sets[number].is_empty() {
            break;
        }
        if stop.is_some() {
            let others = sets.iter_mut().enumerate().filter(|(other, _)| *other != number);
            others.for_each(|(_, set)| set.truncate(1));
        }
    }
    let prove = |terms: &mut Terms| {
        unproven.iter().try_for_each(|&it| descend(terms, &parts[it], &mut sets[it][0]))
    };
    let are_least = terms.wind_up(WIND_UP, prove).is_some();
    unproven.iter().for_each(|&number| sets[number].retain(|it| it.keeps(terms)));
    Ok(Answers { found: Factors::new(terms, context, parts, sets), are_least, stop, caveat })
}

/// Adds the least solutions of a part to `least`: all of them, or after a stop some.
fn solve(
    terms: &mut Terms,
    Part { goals, solver, .. }: &Part,
    (method, is_bounded): (Method, bool),
    first: &Solution,
    least: &mut Vec<Solution>,
) -> Timed<()> {
    let only_first = |terms: &Terms| Vec::from_iter(first.keeps(terms).then(|| first.clone()));
    *least = match solver {
        Solver::Syntactic => only_first(terms),
        Solver::Paper if !can_keep(terms, goals)? => Vec::new(),
        Solver::Paper => return complete::search(terms, goals, first, least),
        Solver::Collapsing
            if method == Method::Fast && complete::is_attained(terms, goals, first, true)? =>
        {
            let short = shortened_solution(terms, first.clone())?;
            Vec::from_iter(short.keeps(terms).then_some(short))
        }
        Solver::Collapsing if is_bounded => {
            collapsing::bounded_search(terms, goals, None)?.unwrap_or_else(|| only_first(terms))
        }
        Solver::Collapsing => collapsing::search(terms, goals)?,
    };
    Ok(())
}

/// The solutions that `search` adds to a list, even if it is stopped. All other terms that it makes are freed.
pub fn collected<R>(
    terms: &mut Terms,
    search: impl FnOnce(&mut Terms, &mut Vec<Solution>) -> R,
) -> (Vec<Solution>, R) {
    let work = |terms: &mut Terms| {
        let mut solutions = Vec::new();
        let outcome = search(terms, &mut solutions);
        (solutions, outcome)
    };
    terms.scratch(work, |(all, _)| all.iter_mut().flat_map(Solution::terms_mut).collect())
}

/// What [`follow`](crate::calculus::follow) needs in order to derive an answer from `state`.
///
/// To go on from the variables of a shortened answer gives a short derivation of an instance. That is
/// equivalent if the answer is least, which a [`Caveat`] leaves open.
pub fn derivation_of(terms: &mut Terms, state: &State, solution: &Solution) -> Timed<Solution> {
    let Some(long) = solution.unshortened.as_deref().filter(|_| terms.signature.has_units()) else {
        return Ok(solution.clone());
    };
    let goals = state.goals(terms);
    let short = derivable(terms, &goals, solution, &mut Chooser::new(Bounds::default()))?;
    if Caveat::of(terms, goals.iter().flat_map(|goal| goal.sides)).is_none() {
        return Ok(short);
    }
    let [instance, answer] = [&short, solution].map(|it| it.tuple(terms));
    Ok(if generalizes(terms, instance, answer)? { short } else { long.clone() })
}

/// The answer in a shortest form, if a little work finds one.
pub fn briefly(terms: &mut Terms, answer: Generalization) -> Generalization {
    let is_worthwhile =
        terms.signature.has_units() && (terms.size(answer.term) as usize) < WIND_UP.isqrt();
    let short = is_worthwhile.then(|| terms.wind_up(WIND_UP, |terms| shortened(terms, &answer)));
    short.flatten().unwrap_or(answer)
}

/// For each pattern, whether none of the others is strictly less general.
pub fn undominated(terms: &mut Terms, patterns: &[TermId]) -> Timed<Vec<bool>> {
    least(terms, patterns, false)
}

/// For each pattern, whether it is undominated, and the one that stands for those equivalent to it.
pub fn minimal(terms: &mut Terms, patterns: &[TermId]) -> Timed<Vec<bool>> {
    least(terms, patterns, true)
}

/// If `once`, only the first of equivalent patterns counts as least.
fn least(terms: &mut Terms, patterns: &[TermId], once: bool) -> Timed<Vec<bool>> {
    let kept = minimize(terms, patterns.to_vec(), &mut |_, _| false, Scrutiny::Final)?;
    let mut firsts: FxHashSet<TermId> = kept.iter().copied().collect();
    let is_least = |pattern: &TermId| {
        let is_first = firsts.remove(pattern);
        kept.iter()
            .filter(|_| !once)
            .try_fold(is_first, |is, &it| Ok(is || equivalent(terms, *pattern, it)?))
    };
    patterns.iter().map(is_least).collect()
}
