//! What is to become of the repeated variables that a sum has taken.
//!
//! In p(a + b + c, a + b + c) ≜ p(a + b + d, a + b + d), a variable of the first sum can occur again
//! only in the second, and only once. So any two of them stand side by side in both sums, and
//! [`exchange`](super::exchange) applies. The same holds of two that can occur nowhere else, and are
//! taken equally often.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::arguments::Sum;
use super::exchange::Holding;
use super::pairing::Pairs;
use super::repeated::Repeated;
use crate::search::complete::workspace::Workspace;
use crate::search::shortcut::Shortcut;
use crate::watch::Timed;

/// Where a variable can occur, other than among the arguments of this sum.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Elsewhere {
    Nowhere,
    /// In one other sum of the same symbol, by its position on one side or both.
    Sum([Option<u32>; 2]),
    Unknown,
}

struct Prospect {
    elsewhere: Elsewhere,
    /// What an occurrence elsewhere takes: places in `Prospects::room`, each with a number.
    takes: SmallVec<[(usize, isize); 4]>,
    holding: Holding,
}

/// A variable with all its copies in this sum.
struct Taken {
    number: usize,
    copies: usize,
    /// The earlier ones that it would gain from an exchange with.
    rivals: SmallVec<[usize; 4]>,
    /// Its copies have the same arguments.
    is_uniform: bool,
}

pub struct Prospects {
    /// For each repeated variable.
    all: Vec<Prospect>,
    /// How many arguments of each shape other sums have left, if each awaited variable comes once.
    room: Vec<isize>,
    taken: Vec<Option<Taken>>,
}

impl Prospects {
    pub fn new(
        space: &mut Workspace,
        sum: &Sum,
        pairs: &Pairs,
        repeated: &[Repeated],
    ) -> Timed<Self> {
        let (mut room, mut places) = (Vec::new(), FxHashMap::default());
        let prospect = |it: &Repeated| {
            let (mut elsewhere, mut takes, mut is_literal) =
                (Elsewhere::Unknown, SmallVec::new(), true);
            if !pairs.has(it.kind) && !space.is_frozen(it.kind, sum.region) {
                elsewhere = Elsewhere::Nowhere;
            } else if !pairs.has(it.kind) && Shortcut::Destinations.is_on() {
                let mut there = space.destination(it.kind, sum.region.into()).clone();
                there.takes.sort_unstable();
                for same in there.takes.chunk_by(|a, b| a == b) {
                    let place = *places.entry((same[0].side, same[0].at)).or_insert(room.len());
                    room.resize(room.len().max(place + 1), same[0].count as isize);
                    takes.push((place, same.len() as isize));
                }
                let head = |side: usize| {
                    Some(space.occurrences.head_at(space.terms, side, there.sums[side]?))
                };
                if head(0).or(head(1)).is_some() && (0..2).filter_map(head).all(|it| it == sum.head)
                {
                    (elsewhere, is_literal) = (Elsewhere::Sum(there.sums), there.is_literal);
                }
            }
            Prospect { elsewhere, takes, holding: it.holding(space, sum, is_literal) }
        };
        let all: Vec<Prospect> = repeated.iter().map(prospect).collect();
        space.terms.hold(&all)?;
        Ok(Self { all, room, taken: Vec::new() })
    }

    fn reserve(&mut self, taken: &Taken, sign: isize) {
        for &(place, count) in self.all[taken.number].takes.iter().filter(|_| taken.copies == 1) {
            self.room[place] -= sign * count;
        }
    }

    /// Adds a variable with these copies, and says whether the variables can then be in a least answer.
    pub fn push(&mut self, copies: &[usize]) -> bool {
        let Some(&number) = copies.first() else {
            self.taken.push(None);
            return true;
        };
        let is_uniform = copies.iter().all(|&other| other == number);
        let mut last = Taken { number, copies: copies.len(), rivals: SmallVec::new(), is_uniform };
        self.reserve(&last, 1);
        let Prospect { elsewhere, takes, holding } = &self.all[number];
        let can_come = (copies.len() > 1 || *elsewhere != Elsewhere::Nowhere)
            && takes.iter().all(|&(place, _)| self.room[place] >= 0);
        if can_come && is_uniform && *elsewhere != Elsewhere::Unknown && Shortcut::Exchange.is_on()
        {
            let is_rival = |other: &Taken| {
                other.is_uniform
                    && other.copies == last.copies
                    && holding.gains_from(&self.all[other.number].holding)
            };
            let earlier = self.taken.iter().enumerate();
            last.rivals = earlier
                .filter(|(_, it)| it.as_ref().is_some_and(is_rival))
                .map(|(at, _)| at)
                .collect();
        }
        self.taken.push(Some(last));
        let is_beside_a_rival = |it: &Taken| {
            it.rivals
                .iter()
                .filter_map(|&at| self.taken[at].as_ref())
                .any(|other| self.are_side_by_side(it, other))
        };
        can_come && !self.taken.iter().flatten().any(is_beside_a_rival)
    }

    pub fn pop(&mut self) {
        if let Some(Some(last)) = self.taken.pop() {
            self.reserve(&last, -1);
        }
    }

    /// For two with as many copies here.
    fn are_side_by_side(&self, x: &Taken, y: &Taken) -> bool {
        let has_no_room = |it: &Prospect| match it.elsewhere {
            Elsewhere::Nowhere => true,
            Elsewhere::Sum(_) => it.takes.iter().any(|&(place, count)| self.room[place] < count),
            Elsewhere::Unknown => false,
        };
        let [this, that] = [x, y].map(|it| &self.all[it.number]);
        let go_together = match (this.elsewhere, that.elsewhere) {
            (Elsewhere::Sum(a), Elsewhere::Sum(b)) => {
                (0..2).any(|side| a[side].is_some() && a[side] == b[side])
            }
            _ => false,
        };
        has_no_room(this) && has_no_room(that) && (x.copies > 1 || go_together)
    }
}
