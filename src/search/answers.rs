//! The minimal complete set of a state, in its order.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::antichain::{Scrutiny, minimize};
use super::choice::{Bounds, Chooser, greedy};
use super::shortest::{derivable, shortened};
use super::{collapsing, complete, exhaustive, path};
use crate::calculus::{Generalization, Goal, Solution, State};
use crate::notation::Name;
use crate::term::matching::{Pattern, equivalent, generalizes};
use crate::term::{TermId, Terms};
use crate::watch::{Stop, Timed};

/// Work that putting partial results in order may take after a stop.
const WIND_UP: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Fast,
    Exhaustive,
}

/// Why a search that has run to its end claims no completeness.
#[derive(Clone, Debug)]
pub enum Caveat {
    /// These two are units at one type.
    TwoUnits([Name; 2]),
    /// There is a unit, and associativity at a function type.
    UnitsAndFunctions,
}

#[derive(Clone, Debug)]
pub struct Answers {
    /// The most specific first.
    pub found: Vec<(Solution, Generalization)>,
    /// Whether these are proven to be least for the problem as it was posed.
    pub are_least: bool,
    /// If set, these are generalizations, but not all.
    pub stop: Option<Stop>,
    pub caveat: Option<Caveat>,
}

/// The least general generalizations that derivations from `state` end in.
pub fn all(terms: &mut Terms, state: &State, method: Method) -> Answers {
    let goals = state.goals(terms);
    let search = |terms: &mut Terms| {
        let (mut least, mut others) = (Vec::new(), Vec::new());
        let outcome = match method {
            Method::Fast => greedy(terms, &goals, Bounds::default()).and_then(|first| {
                others.push(first.solution);
                match terms.can_collapse(goals.iter().flat_map(|goal| goal.sides)) {
                    true => collapsing::search(terms, &goals, &mut least),
                    false => complete::search(terms, &goals, &others[0], &mut least),
                }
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
    let has_chosen = state.has_chosen(terms);
    let compose = |solution| {
        let generalization = state.generalization(terms, &solution);
        // The collapsing search has shortened each part, though not the whole.
        let is_short = method == Method::Fast && are_least && !has_chosen;
        (solution, if is_short { generalization } else { briefly(terms, generalization) })
    };
    let mut found: Vec<_> = solutions.into_iter().map(compose).collect();
    if found.len() > 1 {
        found.sort_by_cached_key(|(_, whole)| Reverse(terms.specificity(&[whole.term])));
    }

    // The search compares goal by goal. A symbol with axioms above the goals can make more of its
    // answers comparable.
    if found.len() > 1 && has_chosen {
        let wholes: Vec<TermId> = found.iter().map(|(_, whole)| whole.term).collect();
        let least = match stop {
            None => minimal(terms, &wholes).inspect_err(|&cause| stop = Some(cause)).ok(),
            Some(_) => terms.wind_up(WIND_UP, |terms| minimal(terms, &wholes)),
        };
        let mut least = least.into_iter().flatten();
        found.retain(|_| least.next().unwrap_or(true));
    }
    let caveat = caveat(terms, &goals);
    Answers { found, are_least: are_least && !has_chosen && caveat.is_none(), stop, caveat }
}

/// Why the answers of [`all`] may not be a minimal complete set, if that is so.
fn caveat(terms: &Terms, goals: &[Goal]) -> Option<Caveat> {
    let signature = &terms.signature;
    let is_functional = |(_, term)| {
        let head = terms.head(term);
        terms.axioms(head).associative && signature.applier_of(head).is_some()
    };
    let mut subterms = goals.iter().flat_map(|goal| path::subterms(terms, goal.sides.into_iter()));
    match signature.rival_units() {
        Some(units) => {
            Some(Caveat::TwoUnits(units.map(|it| signature.get(it.element).name.clone())))
        }
        None => (signature.has_units() && signature.has_appliers() && subterms.any(is_functional))
            .then_some(Caveat::UnitsAndFunctions),
    }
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
    if caveat(terms, &goals).is_none() {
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
    if terms.signature.has_units() {
        let kept = minimize(terms, patterns.to_vec(), &mut |_, _| false, Scrutiny::Full)?;
        let mut firsts: FxHashSet<TermId> = kept.iter().copied().collect();
        let is_least = |pattern: &TermId| {
            let is_first = firsts.remove(pattern);
            kept.iter()
                .filter(|_| !once)
                .try_fold(is_first, |is, &it| Ok(is || equivalent(terms, *pattern, it)?))
        };
        return patterns.iter().map(is_least).collect();
    }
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
