//! Kinds that a candidate bars. In p(a + b + c, a) ≜ p(d + e + c, d), the first part has the candidate
//! _ + _ + c, and one of its wildcards can stand for a ≜ d. Beside the variable of that kind, Mer would
//! apply. So it would beside a candidate of another part with such a wildcard. Neither pair is made.
//!
//! A candidate *bars* a kind if a wildcard stands for it under matchers that give every other variable
//! the values of its kind. Such matchers of different parts agree. So they are matchers of any answer
//! with those parts, and that is not least.

use super::candidate::{Barred, Candidate};
use crate::term::Kind;

/// The first kinds to be barred get a bit each. The others go unnoticed.
#[derive(Default)]
pub struct Bits {
    of_kind: Vec<Barred>,
    given: u32,
}

impl Bits {
    pub fn give(&mut self, kind: Kind) -> Barred {
        if self.of(kind) == 0 && self.given < Barred::BITS {
            self.of_kind.resize(self.of_kind.len().max(kind as usize + 1), 0);
            self.of_kind[kind as usize] = 1 << self.given;
            self.given += 1;
        }
        self.of(kind)
    }

    /// Whether one of the parts bars a kind that another bars, or that any of them has.
    #[inline]
    pub fn clash(&self, parts: &[&Candidate]) -> bool {
        let add = |all, part: &&Candidate| (all & part.barred == 0).then_some(all | part.barred);
        parts.iter().try_fold(0, add).is_none_or(|all: Barred| {
            all != 0 && parts.iter().flat_map(|it| it.kinds()).any(|kind| self.of(kind) & all != 0)
        })
    }

    #[inline]
    fn of(&self, kind: Kind) -> Barred {
        self.of_kind.get(kind as usize).copied().unwrap_or(0)
    }
}
