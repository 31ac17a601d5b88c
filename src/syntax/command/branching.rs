//! What `branches` is asked to list.

use num_bigint::BigUint;

use super::Ident;
use crate::error::Span;

#[derive(Clone, Debug)]
pub struct WhichBranches {
    pub at: Option<Ident>,
    pub order: Order,
    pub page: Excerpt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    ByNumber,
    /// Those that lead to a least answer first, and otherwise by their syntactic lggs.
    Best,
    /// Only those that lead to a least answer.
    Least,
}

#[derive(Clone, Debug)]
pub enum Excerpt {
    First,
    All,
    /// From and to, both included.
    Range(BigUint, BigUint, Span),
}
