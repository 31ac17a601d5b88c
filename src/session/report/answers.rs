//! Generalizations, as a reply shows them.

use num_bigint::BigUint;
use smallvec::SmallVec;

use super::Abridged;
use crate::calculus::NodeId;
use crate::english::{commas, count};
use crate::search::Caveat;
pub use crate::search::Provenance;
use crate::syntax::Name;
use crate::term::{Axioms, Expr};
use crate::watch::Stop;

#[derive(Clone, Debug)]
pub struct Answer {
    pub term: Expr,
    /// Each variable with its value in each of the first `columns` terms.
    pub variables: Abridged<(Name, SmallVec<[Expr; 2]>)>,
    /// Its head variables, with their axioms. They come first among its variables.
    pub heads: Vec<(Name, Axioms)>,
    pub columns: usize,
    /// How many terms the problem has.
    pub inputs: usize,
    /// It is proven to be a least general generalization of the problem as it was posed.
    pub is_least: bool,
    /// For each of the first terms, where its variables stand there. Only a small answer on the page has these.
    pub places: Vec<Vec<VariablePlace>>,
}

/// A subterm that a variable stands for, or one of several operands.
#[derive(Clone, Debug)]
pub struct VariablePlace {
    pub variable: Name,
    /// From the top of the term.
    pub way: Vec<Descent>,
}

/// An operand of ∘ is shown as g, and not as λx. g(x). So the first two may go through what is not shown.
#[derive(Clone, Copy, Debug)]
pub enum Descent {
    /// Of an abstraction.
    Body,
    /// The f ∘ g of (f ∘ g)(a).
    Core,
    /// Counted from 0.
    Argument(usize),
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

/// A set whose places are independent: each answer is the shape with one alternative at each place.
#[derive(Clone, Debug)]
pub struct Factored {
    pub shape: Expr,
    pub places: Abridged<PlaceView>,
}

#[derive(Clone, Debug)]
pub struct PlaceView {
    /// The variables that stand for it in the shape. Holes that can share a variable are one place.
    pub names: Vec<Name>,
    /// Each has a term for each name.
    pub alternatives: Abridged<Vec<Expr>>,
}

#[derive(Clone, Debug)]
pub struct AnswerSet {
    pub source: Provenance,
    /// The node that it was asked at.
    pub node: NodeId,
    /// Whether a choice on the way there has ruled out other branches.
    pub is_after_choice: bool,
    /// How many answers the set has.
    pub total: BigUint,
    /// How many of them come before those that are shown.
    pub skipped: BigUint,
    /// What it omits is the rest of the set, or as much of that as a `usize` can count.
    pub answers: Abridged<Answer>,
    /// The answers are so many that a screen shows no substitutions.
    pub is_brief: bool,
    /// If set, it says more than `answers`, and can stand in their place.
    pub factored: Option<Factored>,
    /// The constants that answers must keep.
    pub kept: Vec<Name>,
    /// One of them that the only answer has lost. Then just a derivation's result is shown.
    pub lost: Option<Name>,
    /// A sentence on where a head variable would keep more.
    pub on_heads: Option<String>,
    pub stop: Option<Stop>,
    pub caveat: Option<Caveat>,
}

impl AnswerSet {
    /// How many answers come after those that are shown.
    pub fn remaining(&self) -> BigUint {
        &self.total - &self.skipped - self.answers.head.len()
    }

    /// Whether `derive 1` leads to an answer of it.
    pub fn can_be_derived(&self) -> bool {
        matches!(self.source, Provenance::All | Provenance::Best { .. })
            && self.total != BigUint::ZERO
    }

    /// What it is, in a few words.
    pub fn title(&self) -> String {
        let answers = count(&self.total, "answer");
        let title = match self.source {
            Provenance::Result => return "The generalization".into(),
            _ if self.total == BigUint::ZERO && self.stop.is_none() => "No answer found".into(),
            Provenance::Lgg => "The syntactic lgg".into(),
            Provenance::Greedy { .. } => "The greedy generalization".into(),
            Provenance::Best { is_least: true, .. } => "The best generalization".into(),
            Provenance::Best { .. } => "The best generalization found, not proven least".into(),
            _ if self.stop.is_some() => format!("Incomplete: {answers} before the stop"),
            _ if self.caveat.is_some() => format!("Not known to be complete: {answers}"),
            _ if self.is_after_choice => format!("What the choices so far can lead to: {answers}"),
            Provenance::All | Provenance::Count => format!("The minimal complete set: {answers}"),
        };
        if self.kept.is_empty() {
            title
        } else {
            format!("{title}, keeping {}", commas(&self.kept))
        }
    }

    /// About how many symbols it shows.
    pub fn symbols(&self) -> usize {
        self.answers
            .shown()
            .map(|answer| answer.term.size() + 8 * answer.variables.head.len())
            .sum()
    }
}
