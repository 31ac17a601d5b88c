//! What every least answer has at its top. In λx. p(g(a), b + c) ≜ λx. p(g(b), c + d), that is
//! λx. p(g(□), □), with the holes a ≜ b and b + c ≜ c + d.

use crate::calculus::{Form, Goal};
use crate::term::{Args, Axioms, Head, TermId, Terms};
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

    /// The context, and its holes from left to right. It goes as far as Dec and Abs do, unless it `ends_at` a
    /// problem that Dec applies to.
    pub fn of(
        terms: &mut Terms,
        goals: &[Goal],
        mut ends_at: impl FnMut(&mut Terms, Goal) -> Timed<bool>,
    ) -> Timed<(Self, Vec<Goal>)> {
        let (mut pieces, mut holes) = (Vec::new(), Vec::new());
        let mut unvisited: Vec<Goal> = goals.iter().rev().copied().collect();
        while let Some(goal @ Goal { mut scope, sides, .. }) = unvisited.pop() {
            let is_hole = match Form::of(terms, sides) {
                Form::Abstractions => false,
                Form::Decomposable(Axioms::FREE) => ends_at(terms, goal)?,
                _ => true,
            };
            if is_hole {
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

    /// How many rigid symbols it has.
    pub fn rigid(&self) -> usize {
        self.0.iter().filter(|it| matches!(it, Piece::Symbol(head, _) if head.is_rigid())).count()
    }

    /// For each hole, how many symbols of the context come before it.
    pub fn symbols_before(&self) -> impl Iterator<Item = u32> {
        let holes = self.0.iter().zip(0..).filter(|(piece, _)| matches!(piece, Piece::Hole));
        holes.zip(0..).map(|((_, at), earlier)| at - earlier)
    }

    /// A term for each goal, with these fillers in the holes.
    pub fn fill(&self, terms: &mut Terms, fillers: &[TermId]) -> Args {
        let (mut made, mut fillers) = (Args::new(), fillers.iter());
        for &piece in self.0.iter().rev() {
            let term = match piece {
                Piece::Hole => *fillers.next_back().expect("there is a filler for each hole"),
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
