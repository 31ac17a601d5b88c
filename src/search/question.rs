//! The way into the engine: a question goes in, and its findings come out, as data. The session, the library
//! and `hopau solve` all ask here.

use super::answers::briefly;
use super::choice::Bounds;
use super::rounds::has_axioms;
use super::verdicts::quickly_least;
use super::{Answers, Caveat, Found, Members, Method};
use crate::calculus::{Derivation, NodeId};
use crate::notation::Name;
use crate::term::{TermId, Terms};
use crate::watch::Timed;

#[derive(Clone, Copy, Debug)]
pub enum Question {
    /// For a finished derivation: what it has ended in.
    Result,
    Lgg,
    Greedy(Bounds),
    Best,
    All(Method),
}

/// Where some answers come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    Result,
    Lgg,
    Greedy {
        syntactic_won: bool,
    },
    /// With what is proven of it among the answers from that node.
    Best {
        is_least: bool,
        has_most: bool,
    },
    All,
    Count,
}

/// The answers to a question.
#[derive(Clone, Debug)]
pub struct Findings {
    pub source: Provenance,
    /// Where it was asked.
    pub node: NodeId,
    /// Whether a choice on the way there has ruled out other branches.
    pub is_after_choice: bool,
    /// A kept constant that the only answer has lost. Then just a derivation's result counts.
    pub lost: Option<Name>,
    pub answers: Answers<Members>,
    /// The terms of the problem.
    pub inputs: Vec<TermId>,
}

impl Question {
    /// From the current node. A search for several answers gives what it has if it is stopped.
    pub fn ask(self, terms: &mut Terms, derivation: &Derivation) -> Timed<Findings> {
        let (rounds, inputs, mut lost) = (derivation.rounds(), derivation.inputs(), None);
        let mut only = |terms: &Terms, found: Found| {
            lost = terms.lost_constant(found.1.term, &inputs).cloned();
            let counts = lost.is_none() || matches!(self, Self::Result);
            let found = Members::Listed(Vec::from_iter(counts.then_some(found)));
            Answers { found, are_least: false, stop: None, caveat: None }
        };
        let (source, mut answers) = match self {
            Self::Result => {
                let solution = rounds.state.as_solution(terms);
                let whole = rounds.state.generalization(terms, &solution);
                (Provenance::Result, only(terms, (solution, whole)))
            }
            Self::Lgg => {
                let found = rounds.lgg(terms)?;
                (Provenance::Lgg, only(terms, found))
            }
            Self::Greedy(bounds) => {
                let ((solution, whole), syntactic_won) = rounds.greedy(terms, bounds)?;
                let whole = briefly(terms, whole);
                (Provenance::Greedy { syntactic_won }, only(terms, (solution, whole)))
            }
            Self::Best => {
                let best = rounds.best(terms)?;
                let (found, are_least) =
                    (Members::Listed(Vec::from_iter(best.found)), best.is_least);
                let caveat = Caveat::of(terms, inputs.iter().copied());
                let source = Provenance::Best { is_least: are_least, has_most: best.has_most };
                (source, Answers { found, are_least, stop: best.stop, caveat })
            }
            // Each answer needs the earlier rounds for its substitutions, so a product is multiplied out.
            Self::All(method) if derivation.round() > 0 => {
                (Provenance::All, rounds.all(terms, method).map(Members::Listed))
            }
            Self::All(method) => (Provenance::All, rounds.set(terms, method)),
        };
        let is_after_choice = derivation.states().any(|state| state.has_chosen(terms));
        answers.are_least &= !is_after_choice;
        if let Members::Listed(found) = &mut answers.found {
            found.iter_mut().for_each(|(_, whole)| derivation.complete(terms, whole));
        }
        Ok(Findings { source, node: derivation.current(), is_after_choice, lost, answers, inputs })
    }
}

impl Findings {
    /// For some of its answers, whether each is least for the problem as it was posed. Where the search has
    /// not proven that, a little more work may.
    pub fn are_least(&self, terms: &mut Terms, found: &[Found]) -> Vec<bool> {
        match self.inputs[..] {
            // With no axioms, every finished derivation ends in the one least answer.
            _ if self.answers.are_least || !has_axioms(terms) => vec![true; found.len()],
            [left, right] => {
                let patterns = Vec::from_iter(found.iter().map(|(_, whole)| whole.term));
                quickly_least(terms, [left, right], &patterns)
            }
            _ => vec![false; found.len()],
        }
    }
}
