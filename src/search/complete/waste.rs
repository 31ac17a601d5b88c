//! Pools that hold two arguments with one head, which had better been decomposed.
//!
//! Each test here shows an answer that has more rigid symbols and is an instance. So whatever is
//! dropped for its sake is covered in the end, even if that answer is dropped in turn.

use super::arrangement::{Items, Sum};
use super::matching::Matching;
use super::pool::{CLOSED, Pools};
use crate::term::Terms;

/// What the pool is sure to hold, or may yet hold, on each side.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outlook {
    pub closed: [usize; 2],
    pub all: [usize; 2],
    pub open_at_most: [usize; 2],
    /// In the end it will hold as many arguments of one side as of the other.
    pub is_even: bool,
    /// It holds a closed argument of each side with the same head.
    wastes: bool,
}

impl Outlook {
    /// With what the matchings leave added to the pool.
    pub fn with(mut self, sum: &Sum, matchings: &[&Matching]) -> Self {
        for Matching { unmatched, wastes, .. } in matchings {
            for (side, items) in unmatched.iter().enumerate() {
                self.closed[side] +=
                    items.iter().filter(|&&item| sum.sort(side, item) == CLOSED).count();
                self.all[side] += items.len();
            }
            self.wastes |= wastes;
        }
        self
    }

    /// Whether every layout of the pool is strictly more general than another answer.
    ///
    /// The variables with open arguments need at most one closed companion for each of those. With
    /// more closed arguments than that on both sides, one of each side is spare, and as they are
    /// interchangeable these can be the wasted two. If the pool has two arguments a side, taking them
    /// out leaves no group empty, and decomposing them instantiates a variable. So it does if they
    /// are all that the pool has.
    pub fn is_hopeless(&self) -> bool {
        self.wastes
            && (0..2).all(|side| {
                self.closed[side] > self.open_at_most[1 - side]
                    && (self.is_even || self.all[side] >= 2)
            })
    }
}

/// Whether two of these solved problems can exchange arguments, so that t and s with one head meet.
///
/// If t is in X and s in Y, the exchange leaves t ≜ s and one problem of all the rest. That is an
/// instance if one of X and Y takes the loose variables of t and s, and the other those of the rest.
pub fn can_exchange(terms: &Terms, pools: &Pools, sum: &Sum, groups: &[Items]) -> bool {
    let loose = |group: &Items, without: Option<(usize, u32)>| {
        let items = (0..2).flat_map(|side| group[side].iter().map(move |&item| (side, item)));
        let mut masks = items
            .filter(|&item| Some(item) != without)
            .map(|(side, item)| pools.mask(sum.sort(side, item)));
        masks.try_fold(0, |all, mask| Some(all | mask?))
    };
    let members = |side: usize| {
        groups.iter().flat_map(move |group| group[side].iter().map(move |&item| (group, item)))
    };
    let head = |side, item| terms.head(sum.place(side, item).term);
    let gains = |(x, t): (&Items, u32), (y, s): (&Items, u32)| {
        let pair = pools.mask(sum.sort(0, t))? | pools.mask(sum.sort(1, s))?;
        let rest = loose(x, Some((0, t)))? | loose(y, Some((1, s)))?;
        let [x, y] = [loose(x, None)?, loose(y, None)?];
        Some((pair & !x == 0 && rest & !y == 0) || (pair & !y == 0 && rest & !x == 0))
    };
    members(0).filter(|&(_, t)| head(0, t).is_rigid()).any(|left| {
        let mut partners = members(1).filter(|right| head(1, right.1) == head(0, left.1));
        partners.any(|right| !std::ptr::eq(left.0, right.0) && gains(left, right) == Some(true))
    })
}
