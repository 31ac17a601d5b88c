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
mod destinations;
mod factor;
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

pub use self::bound::is_attained;
use self::minimize::minimize;
use self::occurrences::Occurrences;
use self::place::{Hole, Region};
use self::sampling::Sampler;
use self::tuple::Tuples;
use self::workspace::Workspace;
use super::leastness::Improver;
use super::readback::Readback;
use crate::calculus::{Goal, Solution};
use crate::search::analysis::Context;
use crate::term::{Equality, Kind, Kinds, Terms};
use crate::watch::Timed;

/// Work that writing out the answers of a stopped search may take.
const WRITING_OUT: usize = 10_000_000;

/// Adds the least solutions of the goals to `least`: all of them, or after a stop some. `first` is any
/// solution with everything merged, and the better it is the likelier it spares the search.
pub fn search(
    terms: &mut Terms,
    goals: &[Goal],
    first: &Solution,
    least: &mut Vec<Solution>,
) -> Timed<()> {
    if is_attained(terms, goals, first, false)? {
        least.extend(first.keeps(terms).then(|| first.clone()));
        return Ok(());
    }
    // The variables of the first solution keep their numbers.
    let mut kinds = Kinds::new(Equality::ModuloTheory);
    for (var, clash) in &first.store {
        let (kind, _) = kinds.classify(terms, clash.scope, clash.sides)?;
        debug_assert_eq!(kind, Kind::of(*var), "a variable is not merged");
    }
    let mut improver = Improver::new(terms, goals);
    improver.kinds = kinds.clone();
    let mut sampler = Sampler::new(terms, &first.parts, improver);

    let occurrences = Occurrences::new(terms, goals);
    let holes = Hole::all(terms, &Context::empty(goals.len()), goals, [0, 0]);
    let space = &mut Workspace::new(terms, kinds, occurrences, &mut sampler);
    let outcome = Tuples::new(space, rules::solve, &holes, Region::WHOLE).and_then(|mut tuples| {
        if tuples.candidates.iter().any(|tuple| tuple.is_deferred) {
            let mut all = std::mem::take(&mut tuples.candidates);
            all.iter_mut().for_each(|candidate| candidate.survived = Default::default());
            tuples.candidates = minimize(space, Region::WHOLE, None, all)?;
        }
        let kept: usize = goals.iter().map(|goal| space.terms.kept_in(goal.sides[0])).sum();
        let kept_in = |term| {
            tuples
                .fillers(space.terms, term)
                .iter()
                .map(|&it| space.terms.kept_in(it))
                .sum::<usize>()
        };
        let keeping = tuples.candidates.iter().filter(|it| kept == 0 || kept_in(it.term) == kept);
        let keeping: Vec<_> = keeping.collect();
        let reader = &mut Readback::new(space.terms, &space.kinds, goals);
        keeping.iter().try_for_each(|tuple| {
            let fillers = tuples.fillers(reader.terms, tuple.term);
            least.push(reader.read_back(&fillers)?);
            Ok(())
        })
    });
    if outcome.is_err() && least.len() < sampler.least.len() {
        least.clear();
        terms.wind_up(WRITING_OUT, |terms| {
            let reader = &mut Readback::new(terms, &sampler.improver.kinds, goals);
            sampler.least.iter().try_for_each(|&tuple| {
                let fillers = reader.terms.args(tuple).to_vec();
                least.push(reader.read_back(&fillers)?);
                Ok(())
            })
        });
    }
    least.retain(|solution| solution.keeps(terms));
    outcome
}
