//! Solved problems.

use super::types::Type;
use super::{Binder, Head, Indices, Scope, TermId, Terms, TypeId};

/// A problem of the store, Y(y⃗): t ≜ s.
#[derive(Clone, Debug)]
pub struct Clash {
    pub scope: Scope,
    pub sides: [TermId; 2],
    /// y⃗: what is loose in the sides, outermost first.
    pub parameters: Indices,
}

impl Clash {
    pub fn new(terms: &Terms, scope: Scope, sides: [TermId; 2]) -> Self {
        let mut parameters = terms.loose(&sides);
        parameters.sort_unstable_by(|a, b| b.cmp(a));
        Self { scope, sides, parameters }
    }

    pub fn binders(&self, terms: &Terms) -> Vec<Binder> {
        self.parameters.iter().map(|&index| terms.scopes.get(self.scope, index)).collect()
    }

    /// The type of Y.
    pub fn ty(&self, terms: &mut Terms) -> TypeId {
        let mut ty = match terms.head(self.sides[1]) {
            Head::Const(symbol) | Head::Free(symbol) => terms.signature.get(symbol).ty,
            Head::Bound(index) => terms.scopes.ty(terms.scopes.get(self.scope, index)),
            Head::Var(_) | Head::Lambda(_) | Head::Wildcard => {
                unreachable!("a side is of the input, and of a base type")
            }
        };
        while let Type::Arrow(_, to) = *terms.types.get(ty) {
            ty = to;
        }
        let binders = self.binders(terms).into_iter().rev();
        binders.fold(ty, |to, binder| terms.types.intern(Type::Arrow(terms.scopes.ty(binder), to)))
    }

    /// The body of λy⃗.t for side 0, and of λy⃗.s for side 1.
    pub fn body(&self, terms: &mut Terms, side: usize) -> TermId {
        terms.abstracted(self.sides[side], &self.parameters)
    }

    /// What the left or the right substitution gives Y.
    pub fn value(&self, terms: &mut Terms, side: usize) -> TermId {
        let body = self.body(terms, side);
        terms.lambdas(&self.binders(terms), body)
    }
}
