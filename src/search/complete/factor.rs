//! One of the two sets of a [product](super::product), sorted by what matters to the other.
//!
//! If X thaws in the pair and the other set has it too, then X + _ *offers* an occurrence of X, and *wants*
//! one if it awaits X. Any other variable is nothing to the other set. So X + Y + _ and X + g(_) can be
//! one *bunch*, whose partners are looked for once.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::candidate::{AGAIN, Candidate, PINNED, Use};
use super::subsumption::Subsumers;
use super::workspace::{Frozen, Workspace};
use crate::search::shortcut::Shortcut;
use crate::term::Kind;
use crate::watch::Timed;

/// An occurrence of a variable, or one that pins it: the use that awaits just that.
pub type Offer = Use;
/// Ascending.
pub type Offers = SmallVec<[Offer; 8]>;

/// Some of the first 64 offers of a bunch, as bits. Any later ones count as included.
pub type Shared = u64;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Frozen,
    /// For each set that has it, all that some candidate there awaits of it.
    Thawed([Option<u8>; 2]),
}

/// What becomes of each variable of two sets in their pairs.
pub struct Standings(FxHashMap<Kind, Standing>);

impl Standings {
    pub fn new(space: &mut Workspace, sets: [&[Candidate]; 2], frozen: Frozen) -> Self {
        let mut standings = FxHashMap::default();
        for (side, set) in sets.into_iter().enumerate() {
            for it in set.iter().flat_map(|candidate| &candidate.uses) {
                let new = || match space.is_frozen(it.kind(), frozen) {
                    true => Standing::Frozen,
                    false => Standing::Thawed([None; 2]),
                };
                if let Standing::Thawed(awaited) = standings.entry(it.kind()).or_insert_with(new) {
                    *awaited[side].get_or_insert(0) |= it.awaits();
                }
            }
        }
        Self(standings)
    }

    pub fn are_all_frozen(&self) -> bool {
        self.0.values().all(|&it| it == Standing::Frozen)
    }

    /// What a candidate of one set wants and offers, unless it awaits what the other set lacks.
    fn trade(&self, side: usize, candidate: &Candidate) -> Option<(Offers, Offers)> {
        let (mut wants, mut offers) = (Offers::new(), Offers::new());
        for it in &candidate.uses {
            let Standing::Thawed(awaited) = self.0[&it.kind()] else { continue };
            let offered = match awaited[1 - side] {
                Some(awaited) => AGAIN | (awaited & !it.awaits()),
                None if it.awaits() == 0 => continue,
                None => return None,
            };
            for what in [AGAIN, PINNED[0], PINNED[1]] {
                wants.extend((it.awaits() & what != 0).then(|| Use::new(it.kind(), what)));
                offers.extend((offered & what != 0).then(|| Use::new(it.kind(), what)));
            }
        }
        Some((wants, offers))
    }
}

pub struct Bunch {
    pub wants: Offers,
    pub offers: Offers,
    /// Where they are in [`Factor::members`].
    members: Range<usize>,
}

struct Member {
    place: usize,
    /// Where its run of candidates that await the same begins.
    run: usize,
    /// Whether it is subsumed when it shares these.
    tried: SmallVec<[(Shared, bool); 1]>,
}

pub struct Factor<'f> {
    candidates: &'f [Candidate],
    standings: &'f Standings,
    /// In the order of what they want.
    pub bunches: Vec<Bunch>,
    members: Vec<Member>,
    /// For a bunch and what it shares, where its useful candidates are in `useful`.
    known: FxHashMap<(usize, Shared), Range<usize>>,
    pub useful: Vec<&'f Candidate>,
    /// By the run.
    subsumers: FxHashMap<usize, Subsumers>,
}

impl<'f> Factor<'f> {
    pub fn new(side: usize, candidates: &'f [Candidate], standings: &'f Standings) -> Self {
        let (mut keyed, mut run) = (Vec::with_capacity(candidates.len()), 0);
        for (place, candidate) in candidates.iter().enumerate() {
            if !candidate.awaited().eq(candidates[run].awaited()) {
                run = place;
            }
            keyed.extend(standings.trade(side, candidate).map(|trade| (trade, place, run)));
        }
        keyed.sort_unstable();
        let (mut bunches, mut members) = (Vec::<Bunch>::new(), Vec::with_capacity(keyed.len()));
        for ((wants, offers), place, run) in keyed {
            match bunches.last_mut().filter(|last| last.wants == wants && last.offers == offers) {
                Some(last) => last.members.end += 1,
                None => {
                    bunches.push(Bunch { wants, offers, members: members.len()..members.len() + 1 })
                }
            }
            members.push(Member { place, run, tried: SmallVec::new() });
        }
        let (known, useful, subsumers) = Default::default();
        Self { candidates, standings, bunches, members, known, useful, subsumers }
    }

    /// The members of the bunch that no earlier candidate subsumes, in a pair that shares these variables.
    pub fn select(
        &mut self,
        space: &mut Workspace,
        bunch: usize,
        shared: Shared,
    ) -> Timed<Range<usize>> {
        if let Some(known) = self.known.get(&(bunch, shared)) {
            return Ok(known.clone());
        }
        let first = self.useful.len();
        for member in self.bunches[bunch].members.clone() {
            if !(Shortcut::HalfSubsumption.is_on()
                && self.is_subsumed(space, bunch, member, shared)?)
            {
                self.useful.push(&self.candidates[self.members[member].place]);
            }
        }
        space.terms.hold(&self.useful[first..])?;
        self.known.insert((bunch, shared), first..self.useful.len());
        Ok(first..self.useful.len())
    }

    /// The more it shares, the fewer subsume it.
    fn is_subsumed(
        &mut self,
        space: &mut Workspace,
        bunch: usize,
        member: usize,
        shared: Shared,
    ) -> Timed<bool> {
        let Member { place, run, ref mut tried } = self.members[member];
        let settles = |&&(other, is): &&(Shared, bool)| {
            if is { shared & !other == 0 } else { other & !shared == 0 }
        };
        space.ticks(1 + tried.len() / 8)?;
        if let Some(&(_, is)) = tried.iter().find(settles) {
            return Ok(is);
        }
        let (candidate, offers) = (&self.candidates[place], &self.bunches[bunch].offers);
        let stays = |&kind: &Kind| match offers.binary_search(&Use::new(kind, AGAIN)) {
            Ok(at) => Shared::checked_shl(1, at as u32).is_none_or(|bit| shared & bit != 0),
            Err(_) => self.standings.0[&kind] == Standing::Frozen,
        };
        let frozen: SmallVec<[Kind; 16]> = candidate.kinds().filter(stays).collect();
        // With all its variables frozen it has been tried before.
        let is = run < place && frozen.len() < candidate.uses.len() && {
            let subsumers = self.subsumers.entry(run).or_default();
            subsumers.any(space, &self.candidates[run..place], candidate, &frozen)?
        };
        tried.push((shared, is));
        Ok(is)
    }
}
