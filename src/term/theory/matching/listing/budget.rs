//! The work that a listing may take.

use std::cell::Cell;

/// The work has run out, or the pattern is of a sort that is not listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GaveUp;

pub type Tried<T> = Result<T, GaveUp>;

/// It counts ticks, which its owner then reports.
#[derive(Debug)]
pub struct Budget {
    spent: Cell<usize>,
    most: usize,
}

impl Budget {
    pub fn new(most: usize) -> Self {
        Self { spent: Cell::new(0), most }
    }

    #[inline]
    pub fn spend(&self, work: usize) -> Tried<()> {
        self.spent.set(self.spent.get() + work);
        if self.is_exhausted() { Err(GaveUp) } else { Ok(()) }
    }

    pub fn spent(&self) -> usize {
        self.spent.get()
    }

    #[inline]
    pub fn is_exhausted(&self) -> bool {
        self.spent.get() > self.most
    }
}
