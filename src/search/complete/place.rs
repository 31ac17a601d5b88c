//! Positions. The subterms of each side are numbered in prefix order, so a subterm is an interval.

use smallvec::SmallVec;

use crate::term::{TermId, Terms};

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
        Self::row(terms, self.at + 1, terms.args(self.term).iter().copied())
    }

    /// Terms that follow each other from the position `at` on.
    pub fn row(
        terms: &Terms,
        mut at: u32,
        row: impl Iterator<Item = TermId>,
    ) -> SmallVec<[Place; 4]> {
        let place = |term| {
            at += terms.size(term);
            Place { term, at: at - terms.size(term) }
        };
        row.map(place).collect()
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
