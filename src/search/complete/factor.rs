//! One of the two sets of a [product](super::product), indexed so that its partners are quick to find.
//!
//! Take p(a + b, a + c) ≜ p(d + e, d + f), where X is the variable of a ≜ d. The first argument has the
//! candidates X + _ and _ + _, and so has the second. Once the two are joined, X can arise nowhere else.
//! So X + _ is worth a pair only with a candidate that has X too: it *wants* an X. It also *offers* one,
//! for a partner that wants it.
//!
//! Whether two candidates fit depends on their wants and offers alone. So those of one set that agree
//! on both are a *bunch*, and partners are sought once for each bunch.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::candidate::{AGAIN, Candidate, PINNED, Use};
use super::subsumption::Subsumers;
use super::workspace::{Frozen, Workspace};
use crate::search::shortcut::Shortcut;
use crate::term::Kind;
use crate::watch::Timed;

/// One thing that a candidate can await of a variable. It is written as the [`Use`] that awaits just that.
pub type Offer = Use;
/// Ascending.
pub type Offers = SmallVec<[Offer; 8]>;

/// The offers of a bunch that its partner makes too, as bits. Any beyond the first 64 count as shared.
pub type Shared = u64;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    /// The variable can still arise outside the pair.
    Frozen,
    /// It cannot. For each set that has it, this is all that some candidate there awaits of it.
    Thawed([Option<u8>; 2]),
}

/// For each variable of the two sets, whether it is still frozen when they are joined.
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
    /// Where they are in [`Half::members`].
    members: Range<usize>,
}

struct BunchMember {
    place: usize,
    /// The first of the candidates that await the same as it does. Only those can subsume it.
    run: usize,
    /// What is known so far: whether an earlier candidate subsumes it, if its partner shares these offers.
    tried: SmallVec<[(Shared, bool); 1]>,
}

pub struct Half<'f> {
    candidates: &'f [Candidate],
    standings: &'f Standings,
    /// In the order of what they want.
    pub bunches: Vec<Bunch>,
    members: Vec<BunchMember>,
    /// For a bunch and what it shares, where its useful candidates are in `useful`.
    known: FxHashMap<(usize, Shared), Range<usize>>,
    pub useful: Vec<&'f Candidate>,
    /// An index of the candidates that await the same, by the first of them.
    subsumers: FxHashMap<usize, Subsumers>,
}

impl<'f> Half<'f> {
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
            members.push(BunchMember { place, run, tried: SmallVec::new() });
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

    /// Whether an earlier candidate subsumes this one, in a pair that shares these variables. A shared
    /// variable must be left alone. So a yes holds for fewer shared variables too, and a no for more.
    fn is_subsumed(
        &mut self,
        space: &mut Workspace,
        bunch: usize,
        member: usize,
        shared: Shared,
    ) -> Timed<bool> {
        let BunchMember { place, run, ref mut tried } = self.members[member];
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
        // With all its variables frozen, minimizing its set has shown that nothing subsumes it.
        let is = run < place && frozen.len() < candidate.uses.len() && {
            let subsumers = self.subsumers.entry(run).or_default();
            subsumers.any(
                space.terms,
                &mut space.comparer,
                &self.candidates[run..place],
                candidate,
                &frozen,
            )?
        };
        tried.push((shared, is));
        Ok(is)
    }
}
