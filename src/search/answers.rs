//! The minimal complete set of a state, in its order.

use std::cmp::Reverse;

use super::choice::{Bounds, greedy};
use super::{complete, exhaustive};
use crate::calculus::{Generalization, Solution, State};
use crate::term::matching::Pattern;
use crate::term::{TermId, Terms};
use crate::watch::{Stop, Timed};

/// Work that putting partial results in order may take after a stop.
pub(super) const WIND_UP: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Fast,
    Exhaustive,
}

#[derive(Clone, Debug)]
pub struct Answers {
    /// The most specific first.
    pub found: Vec<(Solution, Generalization)>,
    /// If set, these are generalizations, but neither all nor known to be least.
    pub stop: Option<Stop>,
}

/// The least general generalizations that derivations from `state` end in.
pub fn all(terms: &mut Terms, state: &State, method: Method) -> Answers {
    let goals = state.goals(terms);
    let search = |terms: &mut Terms| match method {
        Method::Fast => match greedy(terms, &goals, Bounds::default()) {
            Ok(first) => complete::search(terms, &goals, first.solution),
            Err(stop) => (Vec::new(), Some(stop)),
        },
        Method::Exhaustive => {
            let mut found = Vec::new();
            let stop = exhaustive::search(terms, state, &goals, &mut found).err();
            (found.into_iter().map(|(solution, _)| solution).collect(), stop)
        }
    };
    let (solutions, mut stop) = terms.scratch(search, |(solutions, _)| {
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
    if found.len() > 1 && (stop.is_some() || !state.steps().is_empty()) {
        let wholes: Vec<TermId> = found.iter().map(|(_, whole)| whole.term).collect();
        let least = match stop {
            None => least(terms, &wholes, true).inspect_err(|&cause| stop = Some(cause)).ok(),
            Some(_) => terms.wind_up(WIND_UP, |terms| least(terms, &wholes, true)),
        };
        let mut least = least.into_iter().flatten();
        found.retain(|_| least.next().unwrap_or(true));
    }
    Answers { found, stop }
}

/// For each pattern, whether none of the others is strictly less general.
pub fn undominated(terms: &mut Terms, patterns: &[TermId]) -> Timed<Vec<bool>> {
    least(terms, patterns, false)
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
