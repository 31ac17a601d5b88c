//! What every least answer has at its top. In λx. p(g(a), b + c) ≜ λx. p(g(b), c + d), that is
//! λx. p(g(□), □), with the holes a ≜ b and b + c ≜ c + d.
//!
//! At a type with a unit, g(a) ≜ g(b) also has the generalization L + R, where L stands for g(a) ≜ 0 and R
//! for 0 ≜ g(b). That is more general than g(X), unless L or R occurs again, or has fewer arguments than
//! X. So there the context ends at a subterm that recurs on its side, or has a bound variable.

use super::census::Census;
use crate::calculus::{Form, Goal};
use crate::term::{Axioms, Head, TermId, Terms};
use crate::watch::Timed;

#[derive(Clone, Copy, Debug)]
enum Piece {
    Hole,
    /// With so many arguments.
    Symbol(Head, u32),
}

/// The pieces for each goal in turn, in prefix order.
#[derive(Clone, Debug)]
pub struct Context(Vec<Piece>);

impl Context {
    /// A hole for each of so many goals.
    pub fn empty(goals: usize) -> Self {
        Self(vec![Piece::Hole; goals])
    }

    /// The context, and its holes from left to right.
    pub fn of(terms: &mut Terms, census: &mut Census, goals: &[Goal]) -> Timed<(Self, Vec<Goal>)> {
        let (mut pieces, mut holes) = (Vec::new(), Vec::new());
        let mut unvisited: Vec<Goal> = goals.iter().rev().copied().collect();
        while let Some(goal @ Goal { mut scope, sides, .. }) = unvisited.pop() {
            terms.tick()?;
            let has_no_choice = match Form::of(terms, sides) {
                Form::Abstractions => true,
                Form::Decomposable(Axioms::FREE) if terms.unit_head(sides).is_none() => {
                    terms.unit_symbols(scope, sides[0]).is_empty()
                        || !(0..2).any(|side| census.may_stand_alone(terms, side, sides[side]))
                }
                _ => false,
            };
            if !has_no_choice {
                pieces.push(Piece::Hole);
                holes.push(goal);
                continue;
            }
            let head = terms.head(sides[0]);
            if let Head::Lambda(binder) = head {
                scope = terms.scopes.extend(scope, binder);
            }
            let [left, right] = sides.map(|side| terms.args(side));
            pieces.push(Piece::Symbol(head, left.len() as u32));
            unvisited.extend(left.iter().zip(right).rev().map(|(&t, &s)| Goal::new(scope, [t, s])));
        }
        Ok((Self(pieces), holes))
    }

    /// A term for each goal, with these fillers in the holes.
    pub fn fill(&self, terms: &mut Terms, mut fillers: Vec<TermId>) -> Vec<TermId> {
        let mut made = Vec::new();
        for &piece in self.0.iter().rev() {
            let term = match piece {
                Piece::Hole => fillers.pop().expect("there is a filler for each hole"),
                Piece::Symbol(head, arity) => {
                    let first = made.len() - arity as usize;
                    made[first..].reverse();
                    let term = terms.app(head, &made[first..]);
                    made.truncate(first);
                    term
                }
            };
            made.push(term);
        }
        made.reverse();
        made
    }

    /// The inverse of [`Self::fill`], for generalizations of the goals that have the whole context.
    pub fn fillers(&self, terms: &Terms, patterns: &[TermId]) -> Option<Vec<TermId>> {
        let mut unvisited: Vec<TermId> = patterns.iter().rev().copied().collect();
        let mut fillers = Vec::new();
        for &piece in &self.0 {
            let term = unvisited.pop()?;
            match (piece, terms.head(term)) {
                (Piece::Hole, _) => fillers.push(term),
                (Piece::Symbol(head, _), own) if head == own || matches!(own, Head::Lambda(_)) => {
                    unvisited.extend(terms.args(term).iter().rev())
                }
                _ => return None,
            }
        }
        Some(fillers)
    }
}
