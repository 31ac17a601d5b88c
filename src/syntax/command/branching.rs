//! What `branches` is asked to list.

use num_bigint::BigUint;

use super::Ident;
use crate::error::Span;

#[derive(Clone, Debug)]
pub struct WhichBranches {
    pub at: Option<Ident>,
    pub by_lgg: bool,
    pub page: Page,
}

#[derive(Clone, Debug)]
pub enum Page {
    First,
    All,
    /// From and to, both included.
    Range(BigUint, BigUint, Span),
}
