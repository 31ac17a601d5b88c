//! Paths. In p(g(a) + b, c) ≜ p(d + g(c), a), the `a` on the left can meet the `c` under `g`, and no
//! other subterm.
//!
//! Two subterms meet in a derivation only if the same heads lead to both, through the same arguments
//! of the free ones. That list is their *path*. It is kept as a hash, so a collision can only make
//! two subterms seem to meet.

use crate::hash::mix;
use crate::term::{Axioms, Head, TermId, Terms};

pub type Path = u64;

/// The path of the root with this number.
pub fn root(number: usize) -> Path {
    mix(number as u64, 1)
}

/// The path of an argument of the term with this path and head.
pub fn inner(terms: &Terms, path: Path, head: Head, position: usize) -> Path {
    match head {
        Head::Lambda(_) => mix(path, 0),
        _ if terms.axioms(head) == Axioms::FREE => mix(mix(path, head.code() + 1), position as u64),
        _ => mix(path, head.code() + 1),
    }
}

/// Every subterm of the roots, with its path, in prefix order.
pub fn subterms(
    terms: &Terms,
    roots: impl ExactSizeIterator<Item = TermId> + DoubleEndedIterator,
) -> impl Iterator<Item = (Path, TermId)> {
    let mut unvisited: Vec<_> = roots.enumerate().rev().map(|(n, term)| (root(n), term)).collect();
    std::iter::from_fn(move || {
        let (path, term) = unvisited.pop()?;
        let args = terms.args(term).iter().enumerate().rev();
        unvisited.extend(args.map(|(at, &arg)| (inner(terms, path, terms.head(term), at), arg)));
        Some((path, term))
    })
}
