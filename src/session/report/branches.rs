//! Branches, as a reply lists them.

use num_bigint::BigUint;

use super::{Aup, Label, Listing};
use crate::term::Expr;

#[derive(Clone, Debug)]
pub struct BranchView {
    /// Counted from 1.
    pub number: BigUint,
    pub label: Label,
    pub command: String,
    pub made: Listing<Aup>,
    pub lgg: Expr,
    /// No other one shown has a less general lgg.
    pub best: bool,
    /// Nor has any that is not shown.
    pub is_starred: bool,
    /// Whether a least general generalization of the posed problem lies behind it, if that is known.
    pub least: Option<bool>,
}

#[derive(Clone, Debug)]
pub struct BranchList {
    pub problem: Aup,
    pub total: BigUint,
    pub shown: Vec<BranchView>,
    /// What follows the number in the `pick` that takes one, if `pick` can.
    pub pick_suffix: Option<String>,
    pub selection: Selection,
}

/// Which of the branches are listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    InOrder,
    /// Those that fit an `apply`.
    Fitting {
        has_more: bool,
    },
    /// By their syntactic lggs, after the `passed` best, among the first `ranked` branches.
    Best {
        passed: usize,
        ranked: usize,
    },
}
