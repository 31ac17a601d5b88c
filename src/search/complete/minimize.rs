//! Keeping the candidates that are needed. Where it is known what they generalize, each is
//! [judged](super::judging) alone, and only variants are left to be found. The others are
//! [compared](super::subsumption).
//!
//! A needless candidate does no harm before the root. So in a deep term, where each level adds a little
//! to the same few candidates, they are not compared at every level. That is *deferred* until they have
//! grown by an eighth, or in number.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::candidate::{Candidate, LastComparison};
use super::judging::{Ruling, Subject, judge};
use super::subsumption::Subsumers;
use super::workspace::{Frozen, Workspace};
use crate::hash::mix;
use crate::search::shortcut::Shortcut;
use crate::search::threshold::Threshold;
use crate::term::Terms;
use crate::watch::Timed;

/// The candidates that no other subsumes. Those that await the same come together, the most specific
/// first.
pub fn minimize<'f>(
    space: &mut Workspace,
    frozen: impl Into<Frozen<'f>>,
    subject: Option<&Subject>,
    candidates: Vec<Candidate>,
) -> Timed<Vec<Candidate>> {
    if candidates.len() < 2 {
        return Ok(candidates);
    }
    let (frozen, mut candidates) = (frozen.into(), distinct(space.terms, candidates));
    space.ticks(candidates.len())?;
    let mut kinds = FxHashMap::default();
    for kind in candidates.iter().flat_map(Candidate::kinds) {
        kinds.entry(kind).or_insert_with(|| space.is_frozen(kind, frozen));
    }
    let is_frozen = |kind| kinds[&kind];
    let is_judged = Threshold::Judging.is_reached_by(candidates.len())
        && !candidates.iter().all(|it| is_recent(space.terms, it))
        && Shortcut::Judging.is_on();
    let verdicts = subject
        .filter(|_| is_judged)
        .map(|it| judge(space, it, &is_frozen, &candidates))
        .transpose()?;
    let verdict = |place: usize| verdicts.as_ref().map(|verdicts| verdicts[place]);

    // In this order each needs comparing with the kept ones only.
    let key = |place: usize| {
        let candidate = &candidates[place];
        let fixed = candidate.kinds().filter(|&kind| is_frozen(kind)).count();
        (candidate.awaited_hash(), Reverse((candidate.specificity(), fixed)), place)
    };
    let is_left = |&place: &usize| !matches!(verdict(place), Some(Ruling::Needless));
    let mut order: Vec<_> = (0..candidates.len()).filter(is_left).map(key).collect();
    order.sort_unstable();

    let (mut kept, mut fixed) = (Vec::<Candidate>::new(), Vec::new());
    let (mut start, mut subsumers) = (0, Subsumers::default());
    // The kept ones, by the start of their run and the hash of their variants.
    let mut variants = FxHashMap::<u64, SmallVec<[u32; 4]>>::default();
    for (.., place) in order {
        let bare = Candidate::bare(candidates[place].term);
        let mut candidate = std::mem::replace(&mut candidates[place], bare);
        candidate.is_deferred = matches!(verdict(place), Some(Ruling::Deferred));
        space.ticks(1 + candidate.uses.len())?;
        fixed.clear();
        fixed.extend(candidate.kinds().filter(|&kind| is_frozen(kind)));
        let is_subsumed = if kept.last().is_none_or(|last| !last.awaited().eq(candidate.awaited()))
        {
            (start, subsumers) = (kept.len(), Subsumers::default());
            false
        } else if let Some(Ruling::Deferred) = verdict(place) {
            false
        } else if let Some(Ruling::Least(hash)) = verdict(place) {
            let alike =
                variants.get(&mix(hash, start as u64)).into_iter().flatten().map(|&it| it as usize);
            let alike = alike.filter(|&it| it >= start).map(|it| &kept[it]);
            space.comparer.any(space.terms, &candidate, &fixed, alike)?
        } else if is_recent(space.terms, &candidate)
            && kept.len() < candidate.survived.kept as usize
        {
            candidate.is_deferred = true;
            false
        } else {
            subsumers.any(space.terms, &mut space.comparer, &kept[start..], &candidate, &fixed)?
        };
        if !is_subsumed {
            if let Some(Ruling::Least(hash) | Ruling::Undecided(hash)) = verdict(place) {
                variants.entry(mix(hash, start as u64)).or_default().push(kept.len() as u32);
            }
            kept.push(candidate);
        }
    }
    let count = kept.len() as u32;
    for candidate in kept.iter_mut().filter(|it| !is_recent(space.terms, it)) {
        candidate.survived = LastComparison { size: space.terms.size(candidate.term), kept: count };
    }
    Ok(kept)
}

/// One of each class, which awaits what all of them do.
fn distinct(terms: &Terms, candidates: Vec<Candidate>) -> Vec<Candidate> {
    let mut kept: Vec<Candidate> = Vec::with_capacity(candidates.len());
    let mut places = FxHashMap::with_capacity_and_hasher(candidates.len(), Default::default());
    for candidate in candidates {
        match places.entry(terms.class(candidate.term)) {
            Entry::Vacant(place) => {
                place.insert(kept.len());
                kept.push(candidate);
            }
            Entry::Occupied(place) => {
                let both = kept[*place.get()].uses.iter_mut().zip(candidate.uses);
                both.for_each(|(first, again)| first.keep_awaiting(again.awaits()));
            }
        }
    }
    kept
}

/// Whether a large candidate has hardly grown since it was compared.
fn is_recent(terms: &Terms, candidate: &Candidate) -> bool {
    let size = candidate.survived.size;
    Threshold::Deferring.is_reached_by(size as usize)
        && terms.size(candidate.term) <= size + size / 8 + 2
        && Shortcut::Deferring.is_on()
}
