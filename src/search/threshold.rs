//! The sizes at which the mechanisms of a search begin to pay. Most tests lower them, so that small problems
//! reach them. One keeps them as they are, and checks that its problems reach each.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Threshold {
    /// Candidates in a set, from which on each is judged alone.
    Judging,
    /// Candidates that await something, from which on a quarter as many show whether judging them pays.
    Sampling,
    /// Work of the judge that pays for a second thread.
    SecondCore,
    /// The size of a candidate from which on comparing it may be deferred.
    Deferring,
    /// Candidates in a set, from which on they are found by their fingerprints.
    Fingerprints,
    /// Candidates in each of two sets, below which it is quicker to make every pair.
    Bunches,
    /// Work in the first turn at finding answers for a search that may be stopped.
    FirstTurn,
    /// Operands a side, below which the paper's solver takes too long to start for the search with units.
    Apart,
    /// Patterns to minimize, from which on each is prepared for many comparisons.
    Preparing,
}

#[cfg(test)]
thread_local! {
    /// If set, the thresholds are not lowered, and it has those that have been reached.
    pub static REACHED: std::cell::RefCell<Option<Vec<Threshold>>> = const { std::cell::RefCell::new(None) };
}

impl Threshold {
    /// Each with its value, and its lowered value.
    pub const TABLE: [(Self, usize, usize); 9] = [
        (Self::Judging, 12, 3),
        (Self::Sampling, 513, 9),
        (Self::SecondCore, 1 << 14, 1 << 10),
        (Self::Deferring, 256, 4),
        (Self::Fingerprints, 12, 2),
        (Self::Bunches, 4, 2),
        (Self::FirstTurn, 1 << 17, 1 << 7),
        (Self::Apart, 4, 2),
        (Self::Preparing, 600, 4),
    ];

    #[inline]
    pub fn value(self) -> usize {
        let (this, value, _lowered) = Self::TABLE[self as usize];
        debug_assert_eq!(this, self);
        #[cfg(test)]
        if REACHED.with_borrow(Option::is_none) {
            return _lowered;
        }
        value
    }

    #[inline]
    pub fn is_reached_by(self, amount: usize) -> bool {
        let is_reached = amount >= self.value();
        is_reached.then(|| self.note_reached());
        is_reached
    }

    /// Only tests take note.
    #[inline]
    pub fn note_reached(self) {
        #[cfg(test)]
        REACHED.with_borrow_mut(|reached| {
            reached.iter_mut().filter(|it| !it.contains(&self)).for_each(|it| it.push(self))
        });
    }
}
