//! Subsumption: g(a) + _ makes _ + _ needless, and X + _ too unless X is frozen.
//!
//! A candidate r is *subsumed* by r' if rθ = r' for a θ that leaves the frozen variables alone.
//! Whatever stands around r has none of the variables that θ moves, so θ takes the whole answer with
//! r to the one with r'. If θ is no renaming, the answer with r is not least. If it is one, r' can
//! stand in for r, provided that it awaits the same. So only those are compared that do.
//!
//! A candidate for whole subterms that has no frozen variable is needless if it is not least for them.
//! Where it would have to be matched with many others, the [`Judge`] decides that sooner.
//!
//! A needless candidate does no harm before the root. So in a deep term, where each level adds a little
//! to the same few candidates, they are not compared at every level. That is *deferred* until they have
//! grown by an eighth, or in number.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::candidate::{Candidate, Comparison};
use super::workspace::{Frozen, Workspace};
use crate::calculus::Goal;
use crate::search::fingerprint::{Fingerprint, Index};
use crate::search::leastness::Judge;
use crate::search::readback::numbered;
use crate::search::shortcut::Shortcut;
use crate::search::variants::Variants;
use crate::term::matching::Pattern;
use crate::term::{Head, Kind, TermId, Terms, Var};
use crate::watch::Timed;

/// From this many on, candidates are found by their fingerprints.
const MANY: usize = if cfg!(test) { 2 } else { 12 };
/// Judging a candidate takes about as long as matching it with so many.
const JUDGING: usize = if cfg!(test) { 1 } else { 3 };

/// From this size on, comparing may be deferred.
const LARGE: u32 = if cfg!(test) { 4 } else { 256 };

/// Finds what subsumes a candidate, among the first members of a list that only grows.
#[derive(Default)]
pub struct Subsumers(Index);

/// `frozen` lists the candidate's frozen variables, ascending.
fn stays(frozen: &[Kind]) -> impl Fn(Head) -> bool {
    |head| matches!(head, Head::Var(var) if frozen.binary_search(&var.0).is_ok())
}

impl Subsumers {
    /// The members that might subsume the candidate.
    fn suspects(
        &mut self,
        terms: &mut Terms,
        members: &[Candidate],
        candidate: &Candidate,
        frozen: &[Kind],
    ) -> Timed<SmallVec<[usize; 16]>> {
        if frozen.len() == candidate.uses.len() && !candidate.has_wildcard() {
            return Ok(SmallVec::new());
        }
        let has_frozen = |&member: &usize| frozen.iter().all(|&kind| members[member].has(kind));
        if members.len() < MANY || !Shortcut::Fingerprints.is_on() {
            terms.ticks(members.len())?;
            return Ok((0..members.len()).filter(has_frozen).collect());
        }
        for member in members.iter().skip(self.0.len()) {
            terms.visit(member.term)?;
            self.0.push(&Fingerprint::of(terms, member.term, |_| true));
        }
        let print = Fingerprint::of(terms, candidate.term, stays(frozen));
        let found: SmallVec<_> =
            self.0.containing(&print, members.len()).filter(has_frozen).collect();
        terms
            .ticks(terms.size(candidate.term) as usize + (found.len() + members.len() / 16) / 16)?;
        Ok(found)
    }

    pub fn any(
        &mut self,
        terms: &mut Terms,
        members: &[Candidate],
        candidate: &Candidate,
        frozen: &[Kind],
    ) -> Timed<bool> {
        let suspects = self.suspects(terms, members, candidate, frozen)?;
        matches_any(terms, candidate, frozen, suspects.iter().map(|&it| members[it].term))
    }
}

fn matches_any(
    terms: &mut Terms,
    candidate: &Candidate,
    frozen: &[Kind],
    mut others: impl ExactSizeIterator<Item = TermId>,
) -> Timed<bool> {
    if others.len() == 0 {
        return Ok(false);
    }
    terms.visit(candidate.term)?;
    let Ok(pattern) = Pattern::with_wildcards(terms, candidate.term, &mut stays(frozen)) else {
        return Ok(false);
    };
    others
        .find_map(|other| pattern.matches(terms, other).map(|it| it.then_some(true)).transpose())
        .unwrap_or(Ok(false))
}

/// The subterms that some candidates generalize.
pub struct Subject<'s> {
    pub goals: &'s [Goal],
    /// What a candidate has for each goal.
    pub parts: &'s dyn Fn(&Terms, TermId) -> Vec<TermId>,
}

impl<'s> Subject<'s> {
    pub fn of(goal: &'s Goal) -> Self {
        Self { goals: std::slice::from_ref(goal), parts: &|_, whole| vec![whole] }
    }
}

/// Decides on candidates without matching them with the kept ones.
struct Referee<'r> {
    subject: &'r Subject<'r>,
    judge: Judge,
    /// The first so many of the kept ones.
    variants: (Variants, usize),
}

impl Referee<'_> {
    fn pattern(&self, space: &mut Workspace, candidate: &Candidate) -> TermId {
        let parts = (self.subject.parts)(space.terms, candidate.term);
        let tuple = space.terms.app(self.judge.tuple, &parts);
        numbered(space.terms, tuple, &mut Var(space.kinds.members.len() as u32))
    }

    /// `None` if matching it with so many suspects would be quicker.
    fn is_needless(
        &mut self,
        space: &mut Workspace,
        kept: &[Candidate],
        candidate: &Candidate,
        suspects: usize,
    ) -> Timed<Option<bool>> {
        let parts = (self.subject.parts)(space.terms, candidate.term);
        let fresh = Var(space.kinds.members.len() as u32);
        let allowance = 16 * suspects * space.terms.size(candidate.term) as usize;
        let is_least =
            space.terms.within(allowance, |terms| self.judge.is_least(terms, &parts, fresh))?;
        if is_least != Some(true) {
            return Ok(is_least.map(|_| true));
        }
        for member in &kept[self.variants.1..] {
            let member = self.pattern(space, member);
            self.variants.0.add(space.terms, member)?;
        }
        self.variants.1 = kept.len();
        let pattern = self.pattern(space, candidate);
        self.variants.0.contains(space.terms, pattern).map(Some)
    }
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
                both.for_each(|(first, again)| first.awaits &= again.awaits);
            }
        }
    }
    kept
}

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
    let frozen = frozen.into();
    let mut candidates = distinct(space.terms, candidates);
    space.ticks(candidates.len())?;
    // In this order each needs comparing with the kept ones only.
    candidates.sort_by_cached_key(|candidate| {
        let fixed = candidate.kinds().filter(|&kind| space.is_frozen(kind, frozen)).count();
        (candidate.awaited_hash(), Reverse((candidate.specificity(), fixed)))
    });
    let (mut kept, mut fixed) = (Vec::<Candidate>::new(), Vec::new());
    let (mut start, mut subsumers, mut referee) = (0, Subsumers::default(), None);
    for candidate in candidates {
        space.ticks(1 + candidate.uses.len())?;
        if kept.last().is_none_or(|last| !last.awaited().eq(candidate.awaited())) {
            (start, subsumers) = (kept.len(), Subsumers::default());
            kept.push(candidate);
            continue;
        }
        if is_recent(space.terms, &candidate) && kept.len() < candidate.survived.kept as usize {
            space.has_deferred = true;
            kept.push(candidate);
            continue;
        }
        fixed.clear();
        fixed.extend(candidate.kinds().filter(|&kind| space.is_frozen(kind, frozen)));
        let suspects = subsumers.suspects(space.terms, &kept[start..], &candidate, &fixed)?;
        let mut is_needless = None;
        if let Some(subject) = subject
            && fixed.is_empty()
            && suspects.len() >= JUDGING
            && Shortcut::Judging.is_on()
        {
            let referee = referee.get_or_insert_with(|| Referee {
                subject,
                judge: Judge::new(space.terms, subject.goals),
                variants: Default::default(),
            });
            is_needless = referee.is_needless(space, &kept, &candidate, suspects.len())?;
        }
        let others = suspects.iter().map(|&it| kept[start + it].term);
        if !is_needless.map_or_else(|| matches_any(space.terms, &candidate, &fixed, others), Ok)? {
            kept.push(candidate);
        }
    }
    let count = kept.len() as u32;
    for candidate in kept.iter_mut().filter(|it| !is_recent(space.terms, it)) {
        candidate.survived = Comparison { size: space.terms.size(candidate.term), kept: count };
    }
    Ok(kept)
}

/// Whether a large candidate has hardly grown since it was compared.
fn is_recent(terms: &Terms, candidate: &Candidate) -> bool {
    let size = candidate.survived.size;
    size >= LARGE
        && terms.size(candidate.term) <= size + size / 8 + 2
        && Shortcut::Deferring.is_on()
}
