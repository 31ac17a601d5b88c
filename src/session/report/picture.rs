//! Terms as trees, with what a generalization keeps of them and what its variables stand for.

use super::Abridged;
use crate::term::Role;

#[derive(Clone, Debug)]
pub struct Picture {
    pub generalization: Drawing,
    /// The terms of the problem.
    pub terms: Abridged<Drawing>,
    /// The names of the variables that are drawn.
    pub variables: Vec<String>,
    /// What the trees cannot show, a sentence each.
    pub notes: Vec<String>,
    /// Whether the labels are in Prolog or Lisp.
    pub is_code: bool,
    /// Whether a tree is to be folded where it is too wide or too tall.
    pub may_fold: bool,
}

/// One term.
#[derive(Clone, Debug)]
pub struct Drawing {
    pub title: String,
    /// In prefix order.
    pub vertices: Vec<Vertex>,
}

#[derive(Clone, Debug)]
pub struct Vertex {
    /// A symbol, a row of binders such as `λx, y`, or a variable with its arguments.
    pub label: String,
    pub role: Role,
    pub children: Vec<usize>,
    pub fate: Fate,
    /// Under a commutative symbol, the operands that were paired have the same number.
    pub pairing: Option<usize>,
}

/// What the generalization makes of a vertex. A variable is an index into [`Picture::variables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Kept,
    /// It is this variable, or the symbol that this head variable stands for.
    Variable(usize),
    /// An occurrence of the variable stands for the subterm here, and for those of its siblings
    /// that have the same occurrence.
    Replaced {
        variable: usize,
        occurrence: usize,
    },
    /// It lies within a subterm that is replaced, or in a term that no round has met yet.
    Lost,
}
