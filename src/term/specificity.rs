//! A measure that grows under proper instantiation, so that generalizations can be ranked without
//! matching.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::{Head, TermId, Terms};

/// Compared lexicographically. A pattern is never strictly more general than one that is no higher.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Specificity {
    /// Rigid symbols, where a flattened f with n arguments counts n - 1.
    pub rigid: usize,
    /// Distinct free variables.
    pub variables: Reverse<usize>,
    /// The sum of their arities.
    pub arities: Reverse<usize>,
}

impl Terms {
    /// What a head with this many arguments adds to [`Specificity::rigid`].
    pub fn rigid_weight(&self, head: Head, arity: usize) -> usize {
        if self.axioms(head).associative { arity - 1 } else { head.is_rigid().into() }
    }

    /// The specificity of the patterns taken together.
    pub fn specificity(&self, patterns: &[TermId]) -> Specificity {
        let mut total = Specificity::default();
        let mut seen = FxHashSet::default();
        let mut unvisited = patterns.to_vec();
        while let Some(term) = unvisited.pop() {
            let (head, args) = (self.head(term), self.args(term));
            if !matches!(head, Head::Var(_) | Head::Free(_)) {
                total.rigid += self.rigid_weight(head, args.len());
                unvisited.extend(args);
            } else if seen.insert(head) {
                total.variables.0 += 1;
                total.arities.0 += args.len();
            }
        }
        total
    }
}
