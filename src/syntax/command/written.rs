//! What a student writes in braces. The terms are given by their places.

use super::{Apply, Ident};
use crate::error::Span;
use crate::notation::Name;

/// `RULE [at X] {PROBLEM, ...}`
#[derive(Clone, Debug)]
pub struct WrittenStep {
    /// The rule and its place.
    pub apply: Apply,
    pub problems: Vec<WrittenProblem>,
    /// Of the braces.
    pub span: Span,
}

/// `[Y(x, y):] t ≜ s`
#[derive(Clone, Debug)]
pub struct WrittenProblem {
    pub label: Option<AppliedVariable>,
    /// One may be empty.
    pub sides: [Span; 2],
}

/// `Y(x, y)`
#[derive(Clone, Debug)]
pub struct AppliedVariable {
    pub variable: Ident,
    pub arguments: Vec<Name>,
}

/// `{X ↦ t, Y(x) ↦ s}`
#[derive(Clone, Debug)]
pub struct WrittenSubstitution {
    pub bindings: Vec<(AppliedVariable, Span)>,
    pub span: Span,
}

impl WrittenProblem {
    pub fn span(&self) -> Span {
        self.sides[0].to(self.sides[1])
    }
}
