//! Pairs of candidates to which Mer would apply, so that they need not be made.
//!
//! In p(a + b + c, a) ≜ p(d + e + c, d), the second argument becomes the variable X of a ≜ d. The first has
//! the candidate _ + _ + c, and one of those wildcards can stand for a ≜ d too. So p(_ + _ + c, X) has the
//! instance p(X + _ + c, X), and is not least. We say that _ + _ + c *bars* the kind a ≜ d.
//!
//! In general, a candidate bars a kind if it matches both sides with a wildcard standing for that kind,
//! and with each named variable standing for its own. Such matchers of different parts never disagree, so
//! together they match any answer that has those parts. If a second part has the variable of that kind, or
//! bars it too, Mer applies under them, and the answer is not least.

use super::candidate::{Barred, Candidate};
use crate::term::Kind;

/// A bit for each of the first 64 kinds that are barred. To overlook a later one costs only time.
#[derive(Default)]
pub struct Bits {
    of_kind: Vec<Barred>,
    given: u32,
}

impl Bits {
    pub fn give(&mut self, kind: Kind) -> Barred {
        if self.of(kind) == 0 && self.given < Barred::BITS {
            self.of_kind.resize(self.of_kind.len().max(kind.index() + 1), 0);
            self.of_kind[kind.index()] = 1 << self.given;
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
        self.of_kind.get(kind.index()).copied().unwrap_or(0)
    }
}
