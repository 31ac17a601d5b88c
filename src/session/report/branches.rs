//! Branches, as a reply lists them.

use num_bigint::BigUint;

use super::{Abridged, Aup, Label};
use crate::term::{Expr, Role};

#[derive(Clone, Debug)]
pub struct BranchView {
    /// Counted from 1.
    pub number: BigUint,
    pub label: Label,
    pub command: String,
    pub made: Abridged<Aup>,
    pub lgg: Expr,
    /// No other one shown has a less general lgg.
    pub best: bool,
    /// Nor has any that is not shown.
    pub is_starred: bool,
    /// Whether a least general generalization of the posed problem lies behind it, if that is known.
    pub least: Option<bool>,
}

impl BranchView {
    /// An exercise has a gap in its place, since it is often the answer.
    pub fn has_lgg(&self) -> bool {
        self.lgg.nodes.first().is_some_and(|node| node.role != Role::Gap)
    }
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

impl BranchList {
    /// The one to suggest: of those that are shown, a dead end only if all are.
    pub fn recommended(&self) -> Option<&BranchView> {
        let merit = |branch: &&BranchView| {
            (branch.least == Some(true), branch.least != Some(false), branch.best)
        };
        self.shown.iter().rev().max_by_key(merit).filter(|it| it.best || it.least == Some(true))
    }
}

/// Which of the branches are listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    InOrder,
    /// Those that fit an `apply`.
    Fitting {
        has_more: bool,
    },
    /// The best first, after the `passed` best, among the first `ranked` branches.
    Best {
        passed: usize,
        ranked: usize,
    },
    /// Those that lead to a least answer. If `is_settled`, no others do than those that were `found`.
    Least {
        found: usize,
        has_more: bool,
        is_settled: bool,
    },
}
