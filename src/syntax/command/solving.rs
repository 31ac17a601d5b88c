//! The commands that ask for answers.

use num_bigint::BigUint;

use super::{Excerpt, Ident};
use crate::error::Span;

#[derive(Clone, Debug)]
pub enum Solving {
    Lgg,
    Greedy,
    Best,
    All {
        exhaustive: bool,
        page: Excerpt,
    },
    /// `all 2 1 2`
    Show(Choices),
    /// `derive 2 1 2`
    Derive(Choices),
    Count,
    Keep(Vec<Ident>),
}

/// The number of an alternative for each place of a set.
pub type Choices = Vec<(BigUint, Span)>;
