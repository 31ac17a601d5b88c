//! The branches at one problem, compared by their syntactic lggs.

use std::cmp::Reverse;

use super::answers::undominated;
use super::walk::syntactic;
use crate::calculus::{Branches, Derivation, Generalization, State};
use crate::term::{TermId, Terms};
use crate::watch::Timed;

/// Work that making the lggs may take, and that of one branch beside the size of its terms.
const RANKING: usize = 4_000_000;
const PER_BRANCH: usize = 64;
/// Work that comparing lggs by matching may take.
const MATCHING: usize = 2_000_000;

/// Of the first branches, as many as a fixed amount of work allows.
#[derive(Clone, Debug, Default)]
pub struct Ranking {
    /// Their ranks, from the most specific lgg down. Ties keep their order.
    pub order: Vec<usize>,
    /// For each rank, whether it is among the [`best`].
    pub is_best: Vec<bool>,
}

/// What the state ends in if every symbol is taken for free from here on.
pub fn lgg_of(terms: &mut Terms, state: &State) -> Timed<Generalization> {
    let goals = state.goals(terms);
    let solution = syntactic(terms, &goals)?;
    terms.ticks(state.steps().len())?;
    Ok(state.generalization(terms, &solution))
}

/// For each lgg, whether no other is less general. Where that takes too long to tell, it is said of
/// those of the highest specificity alone, which are among them.
pub fn best(terms: &mut Terms, lggs: &[TermId]) -> Timed<Vec<bool>> {
    Ok(terms.within(MATCHING, |terms| undominated(terms, lggs))?.unwrap_or_else(|| {
        let scores: Vec<_> = lggs.iter().map(|&lgg| terms.specificity(&[lgg])).collect();
        let highest = scores.iter().max();
        scores.iter().map(|score| Some(score) == highest).collect()
    }))
}

/// Of the branches at one problem.
pub fn rank(terms: &mut Terms, derivation: &mut Derivation, branches: &Branches) -> Timed<Ranking> {
    if !branches.is_choice() {
        return Ok(Ranking { order: vec![0], is_best: vec![true] });
    }
    let ranking = |terms: &mut Terms| {
        let mut lggs: Vec<TermId> = Vec::new();
        terms.within(RANKING, |terms| {
            while let Some(application) = branches.nth(terms, &lggs.len().into())? {
                let lgg = derivation.preview(terms, application, lgg_of)?.term;
                lggs.push(lgg);
                terms.ticks(PER_BRANCH + 4 * terms.size(lgg) as usize)?;
            }
            Ok(())
        })?;
        let mut order: Vec<usize> = (0..lggs.len()).collect();
        order.sort_by_cached_key(|&rank| Reverse(terms.specificity(&[lggs[rank]])));
        Ok(Ranking { order, is_best: best(terms, &lggs)? })
    };
    terms.scratch(ranking, |_| Vec::new())
}
