//! An upper bound that spares the search. In g(a) + b + c ≜ g(d) + b + e, no generalization can keep
//! the `a` or the `c`. So each is at least as general as g(X) + b + Y, which is one itself, and thus
//! the only least one.
//!
//! Call a head *dead* on one side if it is a free variable, or a constant that nowhere has the same
//! path as on the other side. No generalization keeps an occurrence of it, so in rσ = t each
//! subterm with a dead head lies within a value of σ. Replace each outermost such subterm by a
//! variable for its class, both in t and in σ: that gives a term t' with rσ' = t' for *every*
//! generalization r.
//!
//! That also holds where instances can collapse. But there a path says nothing, so a dead head must be missing
//! from the whole other side, and must be none that comes and goes.
//!
//! The replacement must be well defined on classes, so a subterm whose bound variables Mer could
//! permute is not accepted.

use rustc_hash::FxHashSet;

use crate::calculus::{Goal, Solution};
use crate::search::shortcut::Shortcut;
use crate::term::invariants::path;
use crate::term::{Equality, Head, Kinds, Terms};
use crate::watch::Timed;

/// Whether this solution of the goals is that t', for either side.
pub fn is_attained(
    terms: &mut Terms,
    goals: &[Goal],
    first: &Solution,
    can_collapse: bool,
) -> Timed<bool> {
    if terms.has_dec_h() || !Shortcut::UpperBound.is_on() {
        return Ok(false);
    }
    let heads = |side: usize| {
        let subterms = path::subterms(terms, goals.iter().map(move |goal| goal.sides[side]));
        subterms.map(|(path, term)| (if can_collapse { 0 } else { path }, terms.head(term)))
    };
    let on_the_left: FxHashSet<_> = heads(0).collect();
    let alive: FxHashSet<Head> =
        heads(1).filter(|it| on_the_left.contains(it)).map(|(_, head)| head).collect();
    'sides: for side in [0, 1] {
        let mut classes = Kinds::new(Equality::ModuloTheory);
        for (number, (_, clash)) in first.store.iter().enumerate() {
            let value = clash.sides[side];
            let is_dead = match terms.head(value) {
                head @ Head::Const(_) => !alive.contains(&head) && terms.rigid_weight(head, 2) > 0,
                head => matches!(head, Head::Free(_)),
            };
            let (class, loose) = classes.classify(terms, clash.scope, [value; 2])?;
            let is_asymmetric = loose.len() < 2 || !terms.has_commutative(value);
            let is_new = class.index() == number;
            if !(is_dead && is_asymmetric && is_new && loose.len() == clash.parameters.len()) {
                continue 'sides;
            }
        }
        return Ok(true);
    }
    Ok(false)
}
