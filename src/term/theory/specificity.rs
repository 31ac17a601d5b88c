//! A measure that grows under proper instantiation, so that generalizations can be ranked without
//! matching.

use std::cmp::Reverse;
use std::ops::Add;

use rustc_hash::FxHashSet;

use crate::term::{Head, TermId, Terms};

/// Compared lexicographically. A pattern is never strictly more general than one that is no higher.
/// With units that holds only of one that has fewer rigid symbols.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Specificity {
    /// Rigid symbols, where a flattened f with n arguments counts n - 1. Units and their symbols do
    /// not count, since they come and go.
    pub rigid: usize,
    /// Distinct variables. A head variable counts here, and as a rigid symbol too.
    pub variables: Reverse<usize>,
    /// The sum of their arities.
    pub arities: Reverse<usize>,
}

/// For patterns that share no variable.
impl Add for Specificity {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            rigid: self.rigid + other.rigid,
            variables: Reverse(self.variables.0 + other.variables.0),
            arities: Reverse(self.arities.0 + other.arities.0),
        }
    }
}

impl Terms {
    /// What a head with this many arguments adds to [`Specificity::rigid`].
    pub fn rigid_weight(&self, head: Head, arity: usize) -> usize {
        let signature = &self.signature;
        if signature.is_unit(head)
            || signature.unit_of(head).is_some()
            || signature.is_applier(head)
        {
            return 0;
        }
        match (self.axioms(head).associative, signature.applier_of(head)) {
            (false, _) => head.is_rigid().into(),
            // Each group that has been flattened had the bound variables of its η-long form.
            (true, Some(Head::Const(applier))) => {
                let variables = self.types.size(signature.get(applier).ty) as usize / 2 - 1;
                arity - 1 + (arity - 2) * variables
            }
            (true, _) => arity - 1,
        }
    }

    /// The specificity of the patterns taken together.
    pub fn specificity(&self, patterns: &[TermId]) -> Specificity {
        let mut total = Specificity::default();
        let mut seen = FxHashSet::default();
        for term in self.subterms_within(patterns, |it| !self.head(it).is_variable()) {
            let (head, args) = (self.head(term), self.args(term));
            if !head.is_variable() {
                total.rigid += self.rigid_weight(head, args.len());
                total.variables.0 += usize::from(self.is_head_variable(head) && seen.insert(head));
            } else if seen.insert(head) {
                total.variables.0 += 1;
                total.arities.0 += args.len();
            }
        }
        total
    }
}
