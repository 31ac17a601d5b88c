//! Dominance: in g(a) + c ≜ g(b) + d, the answer _ + _ is strictly more general than g(_) + _. So two
//! closed arguments with one head are left to wildcards only where those cannot spare them.
//!
//! The wildcards with open arguments need at most one closed companion for each of those. With more
//! closed leftovers than that on both sides, one of each side is spare, and as they are interchangeable
//! these can be the two with one head. If there are two leftovers a side, taking those out leaves no
//! group empty, and decomposing them instantiates a wildcard. So it does if they are all that is left.
//! The answer is then not least, whatever stands around it.

use super::leftovers::Leftovers;
use crate::search::shortcut::Shortcut;

/// What is known of the leftovers while the arguments are being paired.
#[derive(Clone, Copy, Debug)]
pub struct Outlook {
    /// How many of each side there are so far, and how many of those are closed.
    all: [u32; 2],
    closed: [u32; 2],
    /// How many open ones there can be in the end.
    pub open_at_most: [u32; 2],
    /// In the end there will be as many of one side as of the other.
    is_even: bool,
    /// A closed one of each side has the same head.
    has_twins: bool,
}

impl Outlook {
    /// Before any of these arguments is paired or left over.
    pub fn new(arguments: &Leftovers) -> Self {
        Self {
            all: [0; 2],
            closed: [0; 2],
            open_at_most: arguments.open.each_ref().map(|open| open.len() as u32),
            is_even: arguments.count(0) == arguments.count(1),
            has_twins: false,
        }
    }

    pub fn with(mut self, more: &Leftovers, has_twins: bool) -> Self {
        for side in [0, 1] {
            self.all[side] += more.count(side);
            self.closed[side] += more.closed[side];
        }
        Self { has_twins: self.has_twins || has_twins, ..self }
    }

    pub fn is_dominated(&self) -> bool {
        let has_spare = |side: usize| {
            self.closed[side] > self.open_at_most[1 - side] && (self.is_even || self.all[side] >= 2)
        };
        self.has_twins && has_spare(0) && has_spare(1) && Shortcut::Dominance.is_on()
    }
}
