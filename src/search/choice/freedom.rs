//! The choices that the paper leaves open: ties, and the pairing of unaligned arguments.
//!
//! Each has a default. Whether another option is better depends on what Mer can make of it later,
//! so on a small problem the options are tried one at a time, to the end. That work is bounded by a
//! constant, and the paper's bounds hold.

use rustc_hash::FxHashMap;

use crate::term::TermId;

/// Symbols that all the extra walks may visit together.
const LOOK_AHEAD: usize = 40_000;
/// Beyond this many symbols, so few walks are allowed that they are not worth making.
const LARGEST_LOOKED_AHEAD: usize = 600;

/// The n-th free choice made at a pair of terms.
type Point = ([TermId; 2], usize);

/// An option at a point.
#[derive(Clone, Copy, Debug)]
pub struct Alternative(Point, usize);

#[derive(Debug, Default)]
pub struct Freedom {
    looks_ahead: bool,
    here: Option<Point>,
    picks: FxHashMap<Point, usize>,
    passed: Vec<Alternative>,
}

impl Freedom {
    /// How many extra walks a problem of this size gets.
    pub fn allow(&mut self, size: usize) -> usize {
        self.looks_ahead = size <= LARGEST_LOOKED_AHEAD;
        LOOK_AHEAD / size.max(1)
    }

    pub fn enter(&mut self, sides: [TermId; 2]) {
        self.here = self.looks_ahead.then_some((sides, 0));
    }

    /// One of `0..options`. The default is 0.
    pub fn pick(&mut self, options: usize) -> usize {
        let Some(point) = self.here.as_mut().filter(|_| options > 1) else { return 0 };
        point.1 += 1;
        let picked = self.picks.get(point).copied().filter(|&picked| picked < options).unwrap_or(0);
        self.passed.extend(
            (0..options).filter(|&other| other != picked).map(|other| Alternative(*point, other)),
        );
        picked
    }

    /// The options that were passed over since this was last asked, the earliest last.
    pub fn alternatives(&mut self) -> Vec<Alternative> {
        self.passed.drain(..).rev().collect()
    }

    /// Takes this option from now on, and gives the one that it replaces.
    pub fn set(&mut self, Alternative(point, option): Alternative) -> Alternative {
        Alternative(point, self.picks.insert(point, option).unwrap_or(0))
    }
}
