//! The minimal complete set, by dynamic programming over subproblems.
//!
//! The least answers of the parts are not enough. In p(a + b, a) ≜ p(a + b, b), the first part has the
//! one least answer a + b, and yet p(X + Y, X) is least for the whole. So the variables that can also
//! arise outside a part are *frozen*, and a candidate is dropped only for an instance of it that leaves
//! those alone.
//!
//! Every function here keeps one invariant. It speaks of one derivation at a time, since what may be
//! dropped depends on which variables that derivation really shares:
//!
//! > Take a derivation of a least answer, what it makes of a part, and the variables of that which
//! > also occur outside it. The set of the part has a variant of it, which leaves those variables
//! > alone, and awaits no others.
//!
//! Each candidate is a generalization of its part, though one with wildcards need not be the end of a
//! derivation. At the root nothing is frozen, and the minimized set is the minimal complete one.

mod barring;
mod bound;
mod candidate;
mod components;
mod destinations;
mod factor;
mod holes;
mod judging;
mod minimize;
mod occurrences;
mod orderless;
mod place;
mod product;
mod rules;
mod sampling;
mod sequence;
mod subsets;
mod subsumption;
mod sum;
mod tuple;
mod workspace;

use rustc_hash::FxHashSet;

use self::components::components;
use self::holes::{Hole, fill};
use self::minimize::minimize;
use self::occurrences::Occurrences;
use self::place::{Place, Region};
use self::sampling::Sampler;
use self::tuple::Tuples;
use self::workspace::Workspace;
use super::leastness::Improver;
use super::path;
use super::readback::Reader;
use crate::calculus::{Goal, Solution};
use crate::term::{Clash, Equality, Head, Kinds, TermId, Terms};
use crate::watch::Timed;

/// Work that writing out the answers of a stopped search may take.
const WIND_UP: usize = 10_000_000;

/// Adds the least solutions of the goals to `least`: all of them, or after a stop some. `first` is any
/// solution with everything merged, and the better it is the likelier it spares the search.
pub fn search(
    terms: &mut Terms,
    goals: &[Goal],
    first: &Solution,
    least: &mut Vec<Solution>,
) -> Timed<()> {
    // With no symbol that has axioms, no rule branches.
    let is_equational = goals.iter().flat_map(|goal| goal.sides).any(|it| terms.is_equational(it));
    let outline =
        if is_equational { Outline::new(terms, goals, first)? } else { Outline::default() };
    if outline.open.is_empty() {
        least.push(first.clone());
        return Ok(());
    }
    // The variables of the settled holes keep their numbers.
    let mut kinds = Kinds::new(Equality::ModuloTheory);
    for (var, clash) in &first.store {
        let (kind, _) = kinds.classify(terms, clash.scope, clash.sides)?;
        debug_assert_eq!(kind, var.0, "a variable is not merged");
    }
    let open: Vec<Goal> = outline.open.iter().map(|&hole| outline.holes[hole]).collect();
    let start: Vec<TermId> = outline.open.iter().map(|&hole| outline.fillers[hole]).collect();
    let mut improver = Improver::new(terms, &open);
    improver.kinds = kinds.clone();
    let mut sampler = Sampler::new(terms, &start, improver);

    let occurrences = Occurrences::new(terms, &open);
    let space = &mut Workspace::new(terms, kinds, occurrences, &mut sampler);
    let outcome = Tuples::new(space, rules::solve, &rooted(space.terms, &open), Region::WHOLE)
        .and_then(|mut tuples| {
            if tuples.candidates.iter().any(|tuple| tuple.is_deferred) {
                let mut all = std::mem::take(&mut tuples.candidates);
                all.iter_mut().for_each(|candidate| candidate.survived = Default::default());
                tuples.candidates = minimize(space, Region::WHOLE, None, all)?;
            }
            let reader = &mut Reader::new(space.terms, &space.kinds, &outline.holes);
            tuples.candidates.iter().try_for_each(|tuple| {
                let fillers = tuples.fillers(reader.terms, tuple.term);
                least.push(outline.solution(reader, goals, &fillers)?);
                Ok(())
            })
        });
    if outcome.is_err() && least.len() < sampler.least.len() {
        least.clear();
        terms.wind_up(WIND_UP, |terms| {
            let reader = &mut Reader::new(terms, &sampler.improver.kinds, &outline.holes);
            sampler.least.iter().try_for_each(|&tuple| {
                let fillers = reader.terms.args(tuple).to_vec();
                least.push(outline.solution(reader, goals, &fillers)?);
                Ok(())
            })
        });
    }
    outcome
}

/// The goals, with their sides one after another.
fn rooted(terms: &Terms, goals: &[Goal]) -> Vec<Hole> {
    let [left, right] =
        [0, 1].map(|side| Place::row(terms, 0, goals.iter().map(|it| it.sides[side])));
    let places = left.into_iter().zip(right).map(<[Place; 2]>::from);
    goals.iter().zip(places).map(|(goal, places)| Hole { scope: goal.scope, places }).collect()
}

/// The holes of the goals, and what the first solution has in them.
#[derive(Default)]
struct Outline {
    holes: Vec<Goal>,
    fillers: Vec<TermId>,
    /// The holes for which that is not known to be the only least answer.
    open: Vec<usize>,
}

impl Outline {
    fn new(terms: &mut Terms, goals: &[Goal], first: &Solution) -> Timed<Self> {
        let mut outline = Self::default();
        for ((root, goal), &part) in rooted(terms, goals).into_iter().zip(goals).zip(&first.parts) {
            outline.holes.extend(holes::holes(terms, root).0.into_iter().map(Hole::goal));
            outline.fillers.extend(holes::fillers(terms, goal.sides, part));
        }
        for component in components(terms, &outline.holes) {
            let holes: Vec<Goal> = component.iter().map(|&hole| outline.holes[hole]).collect();
            if holes.iter().flat_map(|hole| hole.sides).any(|side| terms.is_equational(side)) {
                let fillers = component.iter().map(|&hole| outline.fillers[hole]);
                let store = store_of(terms, first, fillers);
                if !bound::is_attained(terms, &holes, &store)? {
                    outline.open.extend(component);
                }
            }
        }
        outline.open.sort_unstable();
        Ok(outline)
    }

    /// The solution with these fillers in the open holes.
    fn solution(&self, reader: &mut Reader, goals: &[Goal], open: &[TermId]) -> Timed<Solution> {
        let mut fillers = self.fillers.clone();
        self.open.iter().zip(open).for_each(|(&hole, &filler)| fillers[hole] = filler);
        let mut solution = reader.read_back(&fillers)?;
        let fillers = &mut solution.parts.into_iter();
        solution.parts = goals.iter().map(|goal| fill(reader.terms, goal.sides, fillers)).collect();
        Ok(solution)
    }
}

/// The solved problems of the variables in some parts of a solution.
fn store_of<'s>(
    terms: &Terms,
    solution: &'s Solution,
    parts: impl ExactSizeIterator<Item = TermId> + DoubleEndedIterator,
) -> Vec<&'s Clash> {
    let mut seen = FxHashSet::default();
    let variable = |(_, term)| match terms.head(term) {
        Head::Var(var) if seen.insert(var) => Some(&solution.store[var.index()].1),
        _ => None,
    };
    path::subterms(terms, parts).filter_map(variable).collect()
}
