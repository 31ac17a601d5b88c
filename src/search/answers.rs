//! The minimal complete set of a state, in its order.

use std::cmp::Reverse;

use super::choice::{Bounds, greedy};
use super::leastness::Judge;
use super::readback::read_back;
use super::{complete, exhaustive};
use crate::calculus::{Generalization, Solution, State};
use crate::term::matching::{Pattern, equivalent};
use crate::term::{TermId, Terms};
use crate::watch::{Stop, Timed};

/// Work that putting partial results in order may take after a stop.
const WIND_UP: usize = 1_000_000;
/// Work that proving some generalizations least may take in passing.
const PROVING: usize = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Fast,
    Exhaustive,
}

#[derive(Clone, Debug)]
pub struct Answers {
    /// The most specific first.
    pub found: Vec<(Solution, Generalization)>,
    /// Whether these are proven to be least for the problem as it was posed.
    pub are_least: bool,
    /// If set, these are generalizations, but not all.
    pub stop: Option<Stop>,
}

/// The least general generalizations that derivations from `state` end in.
pub fn all(terms: &mut Terms, state: &State, method: Method) -> Answers {
    let goals = state.goals(terms);
    let search = |terms: &mut Terms| {
        let (mut least, mut others) = (Vec::new(), Vec::new());
        let outcome = match method {
            Method::Fast => greedy(terms, &goals, Bounds::default()).and_then(|first| {
                others.push(first.solution);
                complete::search(terms, &goals, &others[0], &mut least)
            }),
            Method::Exhaustive => {
                let mut found = Vec::new();
                let outcome = exhaustive::search(terms, state, &goals, &mut found);
                let solutions = found.into_iter().map(|(solution, _)| solution);
                if outcome.is_ok() { &mut least } else { &mut others }.extend(solutions);
                outcome
            }
        };
        let are_least = !least.is_empty();
        (if are_least { least } else { others }, are_least, outcome.err())
    };
    let (solutions, are_least, mut stop) = terms.scratch(search, |(solutions, ..)| {
        solutions.iter_mut().flat_map(Solution::terms_mut).collect()
    });
    let compose = |solution| {
        let generalization = state.generalization(terms, &solution);
        (solution, generalization)
    };
    let mut found: Vec<_> = solutions.into_iter().map(compose).collect();
    if found.len() > 1 {
        found.sort_by_cached_key(|(_, whole)| Reverse(terms.specificity(&[whole.term])));
    }

    // The search compares goal by goal. A symbol with axioms above the goals can make more of its
    // answers comparable.
    if found.len() > 1 && state.has_chosen() {
        let wholes: Vec<TermId> = found.iter().map(|(_, whole)| whole.term).collect();
        let least = match stop {
            None => minimal(terms, &wholes).inspect_err(|&cause| stop = Some(cause)).ok(),
            Some(_) => terms.wind_up(WIND_UP, |terms| minimal(terms, &wholes)),
        };
        let mut least = least.into_iter().flatten();
        found.retain(|_| least.next().unwrap_or(true));
    }
    Answers { found, are_least: are_least && !state.has_chosen(), stop }
}

/// For a generalization of `sides`: a least one that is strictly less general, unless it is least.
pub fn less_general(
    terms: &mut Terms,
    sides: [TermId; 2],
    pattern: TermId,
) -> Timed<Option<Generalization>> {
    let root = State::new(sides);
    let goals = root.goals(terms);
    let mut judge = Judge::new(terms, &goals);
    let tuple = terms.app(judge.tuple, &[pattern]);
    let Some(better) = judge.improve(terms, tuple)? else { return Ok(None) };
    let least = judge.descend(terms, better)?;
    let solution = read_back(terms, &judge.kinds, &goals, &[terms.args(least)[0]])?;
    Ok(Some(root.generalization(terms, &solution)))
}

/// For each generalization of `sides`, whether a little work proves it least.
pub fn quickly_least(terms: &mut Terms, sides: [TermId; 2], patterns: &[TermId]) -> Vec<bool> {
    let goals = State::new(sides).goals(terms);
    let mut judge = Judge::new(terms, &goals);
    let mut proven = Vec::new();
    terms.wind_up(PROVING, |terms| {
        patterns.iter().try_for_each(|&pattern| {
            let tuple = terms.app(judge.tuple, &[pattern]);
            judge.improve(terms, tuple).map(|better| proven.push(better.is_none()))
        })
    });
    proven.resize(patterns.len(), false);
    proven
}

/// Whether some derivation from `state` ends in a least general generalization of `sides`, if so many
/// ticks of work can tell. `known` is the minimal complete set, if the caller has it.
pub fn leads_to_least(
    terms: &mut Terms,
    sides: [TermId; 2],
    known: Option<&[TermId]>,
    state: &State,
    allowance: usize,
) -> Timed<Option<bool>> {
    let goals = State::new(sides).goals(terms);
    let decide = |terms: &mut Terms| {
        let mut judge = Judge::new(terms, &goals);
        let mut is_least = |terms: &mut Terms, answer: TermId| match known {
            Some(known) => {
                known.iter().try_fold(false, |is, &it| Ok(is || equivalent(terms, answer, it)?))
            }
            None => {
                let tuple = terms.app(judge.tuple, &[answer]);
                Ok(judge.improve(terms, tuple)?.is_none())
            }
        };
        let open = state.goals(terms);
        let quick = greedy(terms, &open, Bounds::default())?.solution;
        let quick = state.generalization(terms, &quick).term;
        if is_least(terms, quick)? {
            return Ok(true);
        }
        let Answers { found, stop, .. } = all(terms, state, Method::Fast);
        stop.map_or(Ok(()), Err)?;
        found.iter().try_fold(false, |is, (_, answer)| Ok(is || is_least(terms, answer.term)?))
    };
    terms.within(allowance, decide)
}

/// For each pattern, whether none of the others is strictly less general.
pub fn undominated(terms: &mut Terms, patterns: &[TermId]) -> Timed<Vec<bool>> {
    least(terms, patterns, false)
}

/// For each pattern, whether it is undominated, and the first of those equivalent to it.
pub fn minimal(terms: &mut Terms, patterns: &[TermId]) -> Timed<Vec<bool>> {
    least(terms, patterns, true)
}

/// If `once`, only the first of equivalent patterns counts as least.
fn least(terms: &mut Terms, patterns: &[TermId], once: bool) -> Timed<Vec<bool>> {
    terms.ticks(patterns.iter().map(|&pattern| terms.size(pattern) as usize).sum())?;
    let mut order: Vec<_> =
        patterns.iter().map(|&pattern| Reverse(terms.specificity(&[pattern]))).zip(0..).collect();
    order.sort_unstable();
    let mut is_least = vec![false; patterns.len()];
    // One of each class of least patterns, with its specificity.
    let mut kept = Vec::new();
    'patterns: for (specificity, index) in order {
        let Ok(pattern) = Pattern::new(terms, patterns[index], &mut |_| false) else { continue };
        for &(other_specificity, other) in &kept {
            terms.tick()?;
            if pattern.matches(terms, other)? {
                is_least[index] = !once && other_specificity == specificity;
                continue 'patterns;
            }
        }
        is_least[index] = true;
        kept.push((specificity, patterns[index]));
    }
    Ok(is_least)
}
