//! Recognizing an answer that no other can beat.
//!
//! Call a head *dead* on one side if it is a free variable, or a constant that nowhere has the same
//! path as on the other side. No generalization keeps an occurrence of it, so in rσ = t each
//! subterm with a dead head lies within a value of σ. Replace each outermost such subterm by a
//! variable for its kind, both in t and in σ: that gives a term t' with rσ' = t' for *every*
//! generalization r. So if t' is a generalization itself, it is the only least one.
//!
//! The replacement must be well defined on classes, so a subterm whose bound variables Mer could
//! permute is not accepted.

use rustc_hash::FxHashSet;

use super::sites::Sites;
use crate::calculus::Solution;
use crate::term::{Equality, Head, Kinds, Terms};
use crate::watch::Timed;

/// Whether the solution is that t', for the left side or for the right.
pub fn is_attained(terms: &mut Terms, sites: &Sites, solution: &Solution) -> Timed<bool> {
    let on_the_left: FxHashSet<(Head, u64)> = sites.heads(terms, 0).collect();
    let alive: FxHashSet<Head> = sites
        .heads(terms, 1)
        .filter(|site| on_the_left.contains(site))
        .map(|(head, _)| head)
        .collect();
    'sides: for side in [0, 1] {
        let mut kinds = Kinds::new(Equality::ModuloTheory);
        for (number, (_, clash)) in solution.store.iter().enumerate() {
            let value = clash.sides[side];
            let dead = match terms.head(value) {
                head @ Head::Const(_) => !alive.contains(&head),
                head => matches!(head, Head::Free(_)),
            };
            let (kind, loose) = kinds.classify(terms, clash.scope, [value; 2])?;
            let rigid = loose.len() < 2 || !terms.has_commutative(value);
            if !(dead && rigid && kind as usize == number && loose.len() == clash.parameters.len())
            {
                continue 'sides;
            }
        }
        return Ok(true);
    }
    Ok(false)
}
