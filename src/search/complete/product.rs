//! The pairs of candidates for two parts that are worth putting together.
//!
//! In p(a + b, c + d) ≜ p(a + b, c + d), with other places where a ≜ b can arise, each part keeps
//! candidates for the sake of variables that the other *might* have. In one pair (r, s) it is known
//! which it has, and most pairs are never made:
//!
//! - Each half must have what the other awaits, unless that can still come from outside.
//! - If an earlier r' of the same set subsumes r while only the variables of s and those from outside
//!   are frozen, then (r', s) subsumes (r, s). That depends on s only through the variables that it
//!   shares with r, so it is decided once for each set of those.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::candidate::Candidate;
use super::subsumption::Subsumers;
use super::workspace::{Frozen, Workspace};
use crate::hash::mix;
use crate::search::fingerprint::{Fingerprint, Index};
use crate::search::shortcut::Shortcut;
use crate::term::{Head, Kind};
use crate::watch::Timed;

/// Against fewer candidates than this, it is quicker to make every pair.
const FEW: usize = if cfg!(test) { 2 } else { 4 };

/// Kinds, ascending.
type KindSet = SmallVec<[Kind; 8]>;

/// What a candidate has and awaits of the variables that are no longer frozen in the pair.
struct Thawed {
    has: KindSet,
    awaits: KindSet,
    /// The same as bits, by their remainders.
    masks: [u128; 2],
    /// Where its run begins.
    start: usize,
    /// For the sets of them that it has shared so far, whether it is then subsumed.
    subsumed: FxHashMap<KindSet, bool>,
}

fn fingerprint(kinds: &[Kind]) -> Fingerprint {
    let mut print = Fingerprint::default();
    kinds.iter().for_each(|&kind| print.add(mix(kind.into(), 0)));
    print
}

struct Factor<'f> {
    candidates: &'f [Candidate],
    thawed: Vec<Thawed>,
    /// By the place at which a run of candidates that await the same begins.
    subsumers: FxHashMap<usize, Subsumers>,
}

impl<'f> Factor<'f> {
    fn new(space: &mut Workspace, candidates: &'f [Candidate], frozen: Frozen) -> Timed<Self> {
        let mut start = 0;
        let thawed = |(place, candidate): (usize, &Candidate)| {
            if !candidate.awaited().eq(candidates[start].awaited()) {
                start = place;
            }
            let has: KindSet =
                candidate.kinds().filter(|&it| !space.is_frozen(it, frozen)).collect();
            let awaits: KindSet =
                candidate.awaited().map(|it| it.kind()).filter(|it| has.contains(it)).collect();
            let masks =
                [&has, &awaits].map(|set| set.iter().fold(0, |all, it| all | 1 << (it % 128)));
            Thawed { has, awaits, masks, start, subsumed: FxHashMap::default() }
        };
        let thawed: Vec<Thawed> = candidates.iter().enumerate().map(thawed).collect();
        space.ticks(thawed.len())?;
        Ok(Self { candidates, thawed, subsumers: FxHashMap::default() })
    }

    /// Whether an earlier candidate subsumes this one, in any pair whose halves share these variables.
    fn is_subsumed(
        &mut self,
        space: &mut Workspace,
        place: usize,
        shared: &KindSet,
    ) -> Timed<bool> {
        let (candidate, thawed) = (&self.candidates[place], &mut self.thawed[place]);
        // If it shares all that it has, it has been tried with just those frozen.
        if thawed.has.len() == shared.len()
            || thawed.start == place
            || !Shortcut::HalfSubsumption.is_on()
        {
            return Ok(false);
        }
        if let Some(&known) = thawed.subsumed.get(shared) {
            return Ok(known);
        }
        let stays = |kind: &Kind| shared.contains(kind) || !thawed.has.contains(kind);
        let frozen: KindSet = candidate.kinds().filter(stays).collect();
        let (earlier, subsumers) =
            (&self.candidates[thawed.start..place], self.subsumers.entry(thawed.start));
        let found = subsumers.or_default().any(space, earlier, candidate, &frozen)?;
        thawed.subsumed.insert(shared.clone(), found);
        space.terms.hold(shared)?;
        Ok(found)
    }
}

/// Adds `head(r, s)` to `found` for the useful pairs. Each set is in the order of `minimize`.
pub fn product(
    space: &mut Workspace,
    head: Head,
    sets: [&[Candidate]; 2],
    frozen: Frozen,
    found: &mut Vec<Candidate>,
) -> Timed<()> {
    if sets.iter().any(|set| set.len() < FEW) {
        for (first, second) in sets[0].iter().flat_map(|r| sets[1].iter().map(move |s| (r, s))) {
            found.extend(space.apply(head, &[first, second], frozen)?);
        }
        return Ok(());
    }
    let mut left = Factor::new(space, sets[0], frozen)?;
    let mut right = Factor::new(space, sets[1], frozen)?;
    let mut index = Index::default();
    right.thawed.iter().for_each(|thawed| index.push(&fingerprint(&thawed.has)));
    let masks: Vec<_> = right.thawed.iter().map(|thawed| thawed.masks).collect();
    for i in 0..sets[0].len() {
        space.ticks(1 + masks.len() / 256)?;
        let [has, _] = left.thawed[i].masks;
        let wanted = fingerprint(&left.thawed[i].awaits);
        for j in index.containing(&wanted, masks.len()).filter(|&j| masks[j][1] & !has == 0) {
            space.ticks(1)?;
            let (r, s) = (&left.thawed[i], &right.thawed[j]);
            let shared: KindSet = r.has.iter().copied().filter(|it| s.has.contains(it)).collect();
            if r.awaits.iter().chain(&s.awaits).all(|kind| shared.contains(kind))
                && !left.is_subsumed(space, i, &shared)?
                && !right.is_subsumed(space, j, &shared)?
            {
                found.extend(space.apply(head, &[&sets[0][i], &sets[1][j]], frozen)?);
            }
        }
    }
    Ok(())
}
