//! Counting work and memory. This is the one place where Ctrl-C, the clock and the limits stop a
//! search.

use crate::limits;
use crate::watch::{Stop, Timed, Watch};

/// Tests stop searches at many more points than a user could.
const TICKS_PER_REPORT: usize = if cfg!(test) { 1 << 4 } else { 1 << 12 };

/// A tick is about the work of visiting one subterm.
#[derive(Clone, Debug, Default)]
pub struct Meter {
    pub watch: Watch,
    reported: u64,
    unreported: usize,
    allowance: Option<usize>,
    winding_up: bool,
    /// Bytes that the running search holds in tables of its own.
    pub held: usize,
}

/// What [`Meter::allow`] has set aside.
pub struct Outer {
    allowance: Option<usize>,
    reported: u64,
    unreported: usize,
    winding_up: bool,
}

impl Meter {
    pub fn new(watch: Watch) -> Self {
        Self { watch, ..Self::default() }
    }

    /// All the ticks so far.
    pub fn work(&self) -> u64 {
        self.reported + self.unreported as u64
    }

    /// Counts work, and says whether it is time to [`Self::report`].
    #[inline]
    pub fn is_due_after(&mut self, work: usize) -> bool {
        self.unreported += work;
        self.unreported >= TICKS_PER_REPORT
    }

    pub fn is_full(&self, bytes_of_terms: usize) -> bool {
        bytes_of_terms + self.held + limits::excess_stack() > limits::MEMORY
    }

    #[cold]
    pub fn report(&mut self, bytes_of_terms: usize) -> Timed<()> {
        let work = std::mem::take(&mut self.unreported);
        self.reported += work as u64;
        if !self.winding_up {
            self.watch.report(work as u64)?;
            if self.is_full(bytes_of_terms) {
                return Err(Stop::Memory);
            }
        }
        if let Some(allowance) = &mut self.allowance {
            *allowance = allowance.checked_sub(work).ok_or(Stop::Allowance)?;
        }
        Ok(())
    }

    /// Begins work with an allowance of its own.
    pub fn allow(&mut self, allowance: usize, is_winding_up: bool) -> Outer {
        let outer = Outer {
            allowance: self.allowance.replace(allowance),
            reported: self.reported,
            unreported: std::mem::take(&mut self.unreported),
            winding_up: self.winding_up,
        };
        self.winding_up |= is_winding_up;
        outer
    }

    /// Ends it. What it has taken counts against the outer allowance too.
    pub fn resume(&mut self, outer: Outer) {
        let taken = (self.reported - outer.reported) as usize;
        self.allowance = outer.allowance.map(|allowance| allowance.saturating_sub(taken));
        self.winding_up = outer.winding_up;
        self.unreported += outer.unreported;
    }
}
