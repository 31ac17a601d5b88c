//! A derivation as a tree, a chain of states or a proof, and all that an export shows.

use num_bigint::BigUint;

use super::{
    Abridged, Answer, AnswerSet, Assumptions, Aup, BranchList, Label, Picture, Snapshot, SoFar,
    Transition,
};
use crate::calculus::NodeId;
use crate::term::Expr;

/// A stretch of the tree without forks or choices.
#[derive(Clone, Debug)]
pub struct Stretch {
    /// The index of the stretch before it.
    pub parent: Option<usize>,
    pub nodes: std::ops::RangeInclusive<NodeId>,
    /// Each step, and for an equational one the terms that it has paired.
    pub labels: Abridged<(Label, Option<[Expr; 2]>)>,
    pub on_path: bool,
    pub current: bool,
    /// For a finished leaf: its generalization, and whether that is least, if that is known.
    pub result: Option<(Expr, Option<bool>)>,
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub problem: Aup,
    /// In prefix order. The first is the root.
    pub stretches: Vec<Stretch>,
    pub omitted_nodes: usize,
    /// Whether "least" is judged against all derivations, and not only the explored ones.
    pub absolute: bool,
}

#[derive(Clone, Debug)]
pub struct Link {
    pub transition: Transition,
    pub after: Snapshot,
    /// In an export: the branches that there were, with the number of the one taken.
    pub choice: Option<(BranchList, Option<BigUint>)>,
}

#[derive(Clone, Debug)]
pub struct Trace {
    pub start: Snapshot,
    pub links: Abridged<Link>,
    pub is_brief: bool,
    pub so_far: SoFar,
    pub finished: bool,
}

#[derive(Clone, Debug)]
pub enum Conclusion {
    Problem(Aup),
    /// Y(y⃗) ∈ S
    Stored(Expr),
    /// So many premises are left out.
    Omitted(usize),
}

#[derive(Clone, Debug)]
pub struct ProofStep {
    pub conclusion: Conclusion,
    /// A problem without one is open.
    pub label: Option<Label>,
    /// Indices into the proof.
    pub premises: Vec<usize>,
}

/// In prefix order.
#[derive(Clone, Debug)]
pub struct Proof(pub Vec<ProofStep>);

/// All that an export shows of the current problem.
#[derive(Clone, Debug)]
pub struct Story {
    /// Those of the last `all` or `best`.
    pub answers: Option<AnswerSet>,
    pub theory: Assumptions,
    pub chain: Trace,
    pub proof: Proof,
    pub tree: Tree,
    /// The stretches whose results are next to each other in generality: the more general, the less
    /// general, and whether they are equivalent.
    pub order: Vec<(usize, usize, bool)>,
    pub result: Option<Answer>,
    /// Missing if the problem is very large.
    pub picture: Option<Picture>,
}
