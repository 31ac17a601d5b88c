//! Positions. The subterms of each side are numbered in prefix order, so a subterm is an interval.

use smallvec::SmallVec;

use crate::calculus::Goal;
use crate::search::analysis::Context;
use crate::term::{Scope, TermId, Terms};

/// A subterm of one side of the goals, at its position in prefix order.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub term: TermId,
    pub at: u32,
}

impl Place {
    pub fn end(self, terms: &Terms) -> u32 {
        self.at + terms.size(self.term)
    }

    pub fn children(self, terms: &Terms) -> SmallVec<[Place; 4]> {
        let mut at = self.at + 1;
        let place = |&term| {
            at += terms.size(term);
            Place { term, at: at - terms.size(term) }
        };
        terms.args(self.term).iter().map(place).collect()
    }
}

/// The positions from `starts` up to `ends`, on each side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Region {
    pub starts: [u32; 2],
    pub ends: [u32; 2],
}

impl Region {
    pub const WHOLE: Self = Self { starts: [0; 2], ends: [u32::MAX; 2] };

    pub fn of(terms: &Terms, places: [Place; 2]) -> Self {
        Self { starts: places.map(|place| place.at), ends: places.map(|place| place.end(terms)) }
    }
}

/// A problem, with the places of its sides.
#[derive(Clone, Copy, Debug)]
pub struct Hole {
    pub scope: Scope,
    pub places: [Place; 2],
}

impl Hole {
    /// The holes of a context that begins at these positions.
    pub fn all(terms: &Terms, context: &Context, goals: &[Goal], mut at: [u32; 2]) -> Vec<Self> {
        let hole = |(goal, symbols): (&Goal, u32)| {
            let places =
                [0, 1].map(|side| Place { term: goal.sides[side], at: at[side] + symbols });
            at = [0, 1].map(|side| at[side] + terms.size(goal.sides[side]));
            Self { scope: goal.scope, places }
        };
        goals.iter().zip(context.symbols_before()).map(hole).collect()
    }

    pub fn goal(self) -> Goal {
        Goal::new(self.scope, self.places.map(|place| place.term))
    }
}
