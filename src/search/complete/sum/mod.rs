//! Dec-AC-L and Dec-AC-R. The order of their steps does not matter, only the pairs that they end in.
//! In X + g(Y) + _ there is one of each of the three sorts, which are chosen in turn:
//!
//! 1. solved problems whose variables occur again ([`mod@repeated`]);
//! 2. arguments with equal heads, which are decomposed ([`pairing`]);
//! 3. solved problems that become wildcards ([`leftovers`]).
//!
//! The last two depend on the first only through the arguments that it leaves, so they are worked out
//! once for each such [`rest`].

mod arguments;
mod bars;
mod dominance;
mod exchange;
mod leftovers;
mod pairing;
mod prospects;
mod repeated;
mod rest;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::arguments::{Counts, Sum};
use self::bars::note_bars;
use self::leftovers::Supports;
use self::pairing::Pairs;
use self::prospects::Prospects;
use self::repeated::{Repeated, repeated};
use self::rest::Rests;
use super::candidate::Candidate;
use super::judging::Subject;
use super::minimize::minimize;
use super::place::{Hole, Place};
use super::workspace::{Frozen, SolveFn, Workspace};
use crate::limits::deep;
use crate::term::{Kind, Scope};
use crate::watch::Timed;

pub fn sum(
    space: &mut Workspace,
    solve: SolveFn,
    scope: Scope,
    places: [Place; 2],
) -> Timed<Vec<Candidate>> {
    let mut supports = Supports::default();
    let sum = &Sum::new(space.terms, &mut supports, scope, places);
    let repeated = &repeated(space, sum)?;
    let pairs = &Pairs::new(space, solve, sum, repeated)?;
    let mut rests = Rests::new(sum, pairs, supports);
    if repeated.is_empty() {
        return rests.solve(space, &sum.counts, sum.region.into());
    }
    let mut enumeration = Enumeration {
        sum,
        repeated,
        rests,
        known: FxHashMap::default(),
        taken: Vec::new(),
        prospects: Prospects::new(space, sum, pairs, repeated)?,
        counts: sum.counts.clone(),
        found: Vec::new(),
    };
    enumeration.extend(space, &Vec::from_iter(0..repeated.len()))?;
    minimize(
        space,
        sum.region,
        Some(&Subject::of(&Hole { scope, places }.goal())),
        enumeration.found,
    )
}

/// Goes through the multisets of repeated variables.
struct Enumeration<'e> {
    sum: &'e Sum,
    repeated: &'e [Repeated],
    rests: Rests<'e>,
    known: FxHashMap<Counts, Vec<Candidate>>,
    /// By their places in `repeated`.
    taken: Vec<usize>,
    prospects: Prospects,
    /// The arguments that they leave.
    counts: Counts,
    found: Vec<Candidate>,
}

impl<'e> Enumeration<'e> {
    /// Tries the taken variables, and then each multiset of the `options` with them.
    fn extend(&mut self, space: &mut Workspace, options: &[usize]) -> Timed<()> {
        let kind = |&at: &usize| self.repeated[at].kind;
        let last = self.taken.last().map(kind);
        let more_copies = options.iter().take_while(|&it| Some(kind(it)) == last).count();
        let copies = self.taken.iter().rev().take_while(|&it| Some(kind(it)) == last).count();
        for place in 0..more_copies {
            if self.repeated[options[place]].fits(|side, it| self.counts[side][it]) {
                self.take(space, &options[place..])?;
            }
        }
        if self.prospects.push(&self.taken[self.taken.len() - copies..]) {
            self.complete(space)?;
            space.ticks(options.len() / 8)?;
            let gone = self.counts.each_ref().map(|counts| Repeated::mask_of(counts));
            let fits = |&at: &usize| {
                self.repeated[at].avoids(gone)
                    && self.repeated[at].fits(|side, it| self.counts[side][it])
            };
            let later: SmallVec<[usize; 16]> =
                options[more_copies..].iter().copied().filter(fits).collect();
            (0..later.len()).try_for_each(|place| self.take(space, &later[place..]))?;
        }
        self.prospects.pop();
        Ok(())
    }

    /// Goes on with the first of the options taken.
    fn take(&mut self, space: &mut Workspace, options: &[usize]) -> Timed<()> {
        space.ticks(2 + self.taken.len())?;
        let first = &self.repeated[options[0]];
        first.take_from(&mut self.counts);
        self.taken.push(options[0]);
        deep(|| self.extend(space, options))?;
        self.taken.pop();
        first.give_back(&mut self.counts);
        Ok(())
    }

    /// Adds each candidate for the rest to the taken variables.
    fn complete(&mut self, space: &mut Workspace) -> Timed<()> {
        let (sum, repeated, counts) = (self.sum, self.repeated, &self.counts);
        if !self.known.contains_key(counts) {
            let is_gone = |side: usize, at: usize| sum.counts[side][at] - counts[side][at];
            let may_be_taken = |kind: Kind| {
                let from = repeated.partition_point(|it| it.kind < kind);
                repeated[from..].iter().take_while(|it| it.kind == kind).any(|it| it.fits(is_gone))
            };
            let frozen = Frozen::new(sum.region, &may_be_taken);
            let mut rests = self.rests.solve(space, counts, frozen)?;
            note_bars(space, (sum, repeated), counts, &mut rests)?;
            counts.iter().try_for_each(|counts| space.terms.hold(counts))?;
            self.known.insert(counts.clone(), rests);
        }
        for rest in &self.known[counts] {
            let has_wildcard = sum.has_wildcard(space.terms, rest);
            let variables = self
                .taken
                .iter()
                .map(|&at| &repeated[at])
                .map(|it| if has_wildcard { &it.beside_wildcard } else { &it.variable });
            let parts: SmallVec<[&Candidate; 8]> = variables.chain([rest]).collect();
            self.found.extend(space.apply(sum.head, &parts, sum.region.into())?);
        }
        Ok(())
    }
}
