//! How variables that occur once can divide a pool. X(x) and Y divide x + a + b so that X has the x, and Y
//! at least one of the others.
//!
//! Each variable needs an item of its own, and each item a variable that can take it. By Hall's theorem
//! the first holds if every set of variables can take as many items as it has members.

use smallvec::SmallVec;

use super::arguments::Arguments;
use super::budget::{Budget, GaveUp, Tried};
use super::template::VariableId;
use crate::term::{Head, TermId, Terms};

/// Takers, as bits.
type Takers = usize;
const MOST_TAKERS: usize = 10;

/// Equal arguments of a sum.
#[derive(Clone, Copy, Debug)]
pub struct EqualOperands {
    pub class: TermId,
    pub count: u32,
}

/// The variables of one orbit in a pool.
#[derive(Clone, Copy, Debug)]
pub struct Taker {
    pub orbit: VariableId,
    pub arguments: Arguments,
    pub count: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Share {
    pub class: TermId,
    count: u32,
    loose: u32,
    takers: Takers,
}

#[derive(Clone, Debug)]
pub struct Division {
    pub head: Head,
    pub takers: SmallVec<[Taker; 4]>,
    pub shares: SmallVec<[Share; 12]>,
    /// For each set, how many more items it can take than it needs.
    slack: SmallVec<[i32; 16]>,
}

/// A taker and a share, by their places.
pub type Gift = (usize, usize);

impl Division {
    pub fn new(head: Head) -> Self {
        Self { head, takers: SmallVec::new(), shares: SmallVec::new(), slack: SmallVec::new() }
    }

    pub fn add_taker(&mut self, orbit: VariableId, arguments: Arguments) {
        match self.takers.iter_mut().rev().take(MOST_TAKERS).find(|it| it.orbit == orbit) {
            Some(taker) => taker.count += 1,
            None => self.takers.push(Taker { orbit, arguments, count: 1 }),
        }
    }

    /// Offers the items to the takers, and says whether those can divide them.
    pub fn offer(
        &mut self,
        terms: &Terms,
        budget: &Budget,
        items: &[EqualOperands],
    ) -> Tried<bool> {
        if self.takers.len() > MOST_TAKERS {
            return Err(GaveUp);
        }
        budget.spend((items.len() << self.takers.len()) / 8)?;
        for &EqualOperands { class, count } in items.iter().filter(|item| item.count > 0) {
            let loose = terms.mask(class).ok_or(GaveUp)?;
            let bit =
                |(at, it): (usize, &Taker)| Takers::from(loose & !it.arguments.mask() == 0) << at;
            let takers = self.takers.iter().enumerate().map(bit).sum();
            if takers == 0 {
                return Ok(false);
            }
            self.shares.push(Share { class, count, loose, takers });
        }
        for set in 0..1 << self.takers.len() {
            let has: u32 =
                self.shares.iter().filter(|it| it.takers & set != 0).map(|it| it.count).sum();
            let members = self.takers.iter().enumerate().filter(|(at, _)| set >> at & 1 == 1);
            let needs: u32 = members.map(|(_, it)| it.count).sum();
            if has < needs {
                return Ok(false);
            }
            self.slack.push((has - needs) as i32);
        }
        Ok(true)
    }

    /// The work of one question.
    pub fn work(&self) -> usize {
        1 + (self.slack.len() + self.shares.len()) / 16
    }

    /// Whether, for each of the gifts at once, a variable of the taker can have just that one item.
    #[inline]
    pub fn allows<const N: usize>(&self, gifts: [Gift; N]) -> bool {
        self.allows_with(gifts, |_| false)
    }

    /// The orbits with a variable that can have just one item of this class.
    pub fn takers_of(&self, class: TermId) -> impl Iterator<Item = VariableId> {
        let share = self.shares.iter().position(|it| it.class == class);
        let can_have = move |taker| share.is_some_and(|share| self.allows([(taker, share)]));
        self.takers.iter().enumerate().filter(move |it| can_have(it.0)).map(|it| it.1.orbit)
    }

    /// Whether a variable of the taker can do without the bound variable with this index.
    pub fn allows_without(&self, taker: usize, index: u8) -> bool {
        let is_taken = |it: &Share| it.takers >> taker & 1 == 1 && it.loose >> index & 1 == 0;
        let mut firsts = self.shares.iter().enumerate().filter(|(_, it)| is_taken(it));
        firsts.any(|(share, _)| self.allows_with([(taker, share)], is_taken))
    }

    /// Whether a variable of the taker can have several items.
    pub fn allows_group(&self, taker: usize) -> bool {
        self.slack.iter().enumerate().all(|(set, &slack)| slack >= (set >> taker & 1) as i32)
    }

    /// The items for which `is_taken` holds need no other variable.
    #[inline]
    fn allows_with<const N: usize>(
        &self,
        gifts: [Gift; N],
        is_taken: impl Fn(&Share) -> bool,
    ) -> bool {
        let to = |taker: usize| gifts.iter().filter(|it| it.0 == taker).count() as u32;
        let of = |share: usize| gifts.iter().filter(|it| it.1 == share).count() as u32;
        let mut served: Takers = 0;
        for (taker, share) in gifts {
            let (Taker { count, .. }, item) = (self.takers[taker], &self.shares[share]);
            if item.takers >> taker & 1 == 0 || to(taker) > count || of(share) > item.count {
                return false;
            }
            served |= Takers::from(to(taker) == count) << taker;
        }
        let has_taker = |(share, it): (usize, &Share)| {
            it.takers & !served != 0 || it.count == of(share) || is_taken(it)
        };
        let has_enough = |(set, &slack): (Takers, &i32)| {
            let loss = |&(taker, share): &Gift| {
                i32::from(self.shares[share].takers & set != 0) - (set >> taker & 1) as i32
            };
            slack >= gifts.iter().map(loss).sum()
        };
        (served == 0 || self.shares.iter().enumerate().all(has_taker))
            && self.slack.iter().enumerate().all(has_enough)
    }
}
