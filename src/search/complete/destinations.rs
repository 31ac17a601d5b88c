//! Where an awaited variable has to go. In p(a + b + c, a + b) ≜ p(d + e + c, d + e), the variables for
//! a ≜ d and for a ≜ e can each occur again, but only in the second sum. That has one `a`, so a
//! candidate that awaits both waits in vain.

use smallvec::SmallVec;

/// Arguments of one shape, in one sum of one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Supply {
    pub side: usize,
    /// The position of the first.
    pub at: u32,
    pub count: usize,
}

/// What is known of the other occurrences of a variable.
#[derive(Clone, Debug, Default)]
pub struct Destination {
    /// For each side, the position of the sum that has all of them as arguments, if there is one.
    pub sums: [Option<u32>; 2],
    /// What one of them takes from those sums, once for each argument.
    pub takes: SmallVec<[Supply; 4]>,
    /// Its arguments stand there as in the first problem of its kind, with no bound variable renamed.
    pub is_literal: bool,
}

/// Whether there is enough for all that some variables take.
pub fn suffices(taken: &mut [Supply]) -> bool {
    taken.sort_unstable();
    taken.chunk_by(|a, b| a == b).all(|same| same.len() <= same[0].count)
}
