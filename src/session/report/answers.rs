//! Generalizations, as a reply shows them.

use smallvec::SmallVec;

use super::Listing;
use crate::calculus::NodeId;
use crate::search::Caveat;
use crate::syntax::Name;
use crate::term::Expr;
use crate::watch::Stop;

#[derive(Clone, Debug)]
pub struct Answer {
    pub term: Expr,
    /// Each variable with its value in each of the first `columns` terms.
    pub variables: Listing<(Name, SmallVec<[Expr; 2]>)>,
    pub columns: usize,
    /// How many terms the problem has.
    pub inputs: usize,
    /// It is proven to be a least general generalization of the problem as it was posed.
    pub is_least: bool,
}

/// What one of so many terms of a problem is called, such as "left" or "term 3".
pub fn input_name(index: usize, inputs: usize) -> String {
    if inputs == 2 { ["left", "right"][index].into() } else { format!("term {}", index + 1) }
}

/// The same in a sentence: "the left side" or "term 3".
pub fn input_phrase(index: usize, inputs: usize) -> String {
    let name = input_name(index, inputs);
    if inputs == 2 { format!("the {name} side") } else { name }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Result,
    Lgg,
    Greedy { syntactic_won: bool },
    All,
}

#[derive(Clone, Debug)]
pub struct AnswerSet {
    pub source: Source,
    /// The node that it was asked at.
    pub node: NodeId,
    /// Whether a choice on the way there has ruled out other branches.
    pub is_after_choice: bool,
    pub answers: Listing<Answer>,
    pub stop: Option<Stop>,
    pub caveat: Option<Caveat>,
}

impl AnswerSet {
    /// About how many symbols it shows.
    pub fn symbols(&self) -> usize {
        self.answers
            .shown()
            .map(|answer| answer.term.size() + 8 * answer.variables.head.len())
            .sum()
    }
}
