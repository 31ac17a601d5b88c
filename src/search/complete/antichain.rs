//! Dropping the answers that others make needless.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::Search;
use super::sites::Region;
use crate::hash::mix;
use crate::syntax::command::Axioms;
use crate::term::matching::Pattern;
use crate::term::{Args, Head, Kind, TermId, Terms, Var};
use crate::watch::Timed;

const BUCKETS: usize = 32;
/// A smaller answer is quicker to walk than to look up.
const REMEMBERED_SIZE: u32 = 128;

/// The kind and the arity at each occurrence of a variable.
pub type Occurrences = SmallVec<[(Kind, u32); 16]>;

/// How often symbols and variables occur, by hash, up to 255. Instantiation lowers no count of a
/// rigid symbol or a frozen variable, so most matches are refuted without being tried.
#[derive(Clone, Copy, Debug)]
struct Census([u8; 2 * BUCKETS]);

impl Census {
    const EMPTY: Self = Self([0; 2 * BUCKETS]);

    fn bucket(head: Head) -> usize {
        match head {
            Head::Var(var) => BUCKETS + mix(var.0.into(), 0) as usize % BUCKETS,
            // Indices shift under the binders that a value brings.
            Head::Bound(_) | Head::Lambda(_) | Head::Free(_) => 0,
            Head::Const(_) => 1 + (head.code() >> 3) as usize % (BUCKETS - 1),
        }
    }

    fn count(&mut self, head: Head, times: usize) {
        let count = &mut self.0[Self::bucket(head)];
        *count = count.saturating_add(times.min(255) as u8);
    }

    fn add(&mut self, other: &Self) {
        self.0
            .iter_mut()
            .zip(other.0)
            .for_each(|(count, more)| *count = count.saturating_add(more));
    }

    #[inline]
    fn is_within(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).fold(0, |excess, (a, b)| excess | a.saturating_sub(*b)) == 0
    }
}

/// Which heads stand directly under which, and next to which under an associative symbol, by hash.
/// Instantiation parts no two heads that it leaves alone. This sees the order that a census cannot,
/// but takes a walk over the term, so it is used in large sets only.
#[derive(Clone, Copy, Debug, Default)]
struct Neighbours([u64; 8]);

/// The size from which a set is large.
const LARGE: usize = 12;

impl Neighbours {
    fn of(terms: &Terms, term: TermId, stays: impl Fn(Head) -> bool) -> Self {
        let mut all = Self::default();
        let mut add = |hash: u64| all.0[(hash >> 6) as usize % 8] |= 1 << (hash % 64);
        let label = |term| match terms.head(term) {
            Head::Lambda(_) => Some(1),
            head => stays(head).then(|| head.code() + 8),
        };
        let mut unvisited = Args::from_slice(&[term]);
        while let Some(term) = unvisited.pop() {
            let (head, args) = (terms.head(term), terms.args(term));
            let Some(parent) = label(term).filter(|_| !matches!(head, Head::Var(_))) else {
                continue;
            };
            args.iter().filter_map(|&arg| label(arg)).for_each(|child| add(mix(parent, child)));
            if terms.axioms(head) == Axioms::A {
                let mut before = Some(0);
                for next in args.iter().map(|&arg| label(arg)).chain([Some(0)]) {
                    before.zip(next).inspect(|&(before, next)| add(mix(mix(before, 2), next)));
                    before = next;
                }
            }
            unvisited.extend_from_slice(args);
        }
        all
    }

    #[inline]
    fn is_within(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).fold(0, |excess, (a, b)| excess | a & !b) == 0
    }
}

/// A kept candidate, as what others may be matched with.
struct Rival {
    census: Census,
    neighbours: Neighbours,
    term: TermId,
}

/// An answer for a part, with what its parents need to know of it without looking inside.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub term: TermId,
    pub rigid: u32,
    /// It is known that no other candidate of its set can replace it.
    pub safe: bool,
    census: Census,
}

impl AsRef<Candidate> for Candidate {
    fn as_ref(&self) -> &Candidate {
        self
    }
}

impl Candidate {
    pub fn variable(term: TermId, kind: Kind) -> Self {
        let mut census = Census::EMPTY;
        census.count(Head::Var(Var(kind)), 1);
        Self { term, rigid: 0, safe: false, census }
    }

    /// The candidate for `term`, which has what the parts have. Its own symbols are still to count.
    pub fn of<'c>(term: TermId, parts: impl IntoIterator<Item = &'c Candidate>) -> Self {
        let mut whole = Self { term, rigid: 0, safe: false, census: Census::EMPTY };
        for part in parts {
            whole.rigid += part.rigid;
            whole.census.add(&part.census);
        }
        whole
    }

    pub fn count(&mut self, terms: &Terms, head: Head, arity: usize) {
        let weight = terms.rigid_weight(head, arity);
        self.rigid += weight as u32;
        self.census.count(head, weight);
    }
}

/// A candidate as a pattern.
struct Probe {
    pattern: Option<Pattern>,
    needs: Census,
    neighbours: Neighbours,
}

impl Search<'_> {
    /// The flattened `head(parts)`.
    pub(super) fn join(&mut self, head: Head, parts: &[&Candidate]) -> Timed<Candidate> {
        let mut args = Args::new();
        for part in parts {
            match self.terms.axioms(head).associative {
                true => args.extend_from_slice(self.terms.ungroup(head, &part.term)),
                false => args.push(part.term),
            }
        }
        self.terms.ticks(4 + args.len())?;
        self.terms.charge(size_of::<Candidate>() / 2);
        let mut whole = Candidate::of(self.terms.app(head, &args), parts.iter().copied());
        whole.count(self.terms, head, parts.len());
        Ok(whole)
    }

    /// Each occurrence of a variable, with its arity. A few variables deep in a large answer are
    /// remembered, or each of the levels above would walk down to them again.
    pub(super) fn variables(&mut self, term: TermId) -> Timed<Occurrences> {
        let is_large = |term| self.terms.size(term) > REMEMBERED_SIZE;
        let (mut found, mut visited) = (Occurrences::new(), 0);
        let mut unvisited = SmallVec::<[TermId; 16]>::from_slice(&[term]);
        while let Some(term) = unvisited.pop() {
            visited += 1;
            match self.terms.head(term) {
                Head::Var(var) => found.push((var.0, self.terms.args(term).len() as u32)),
                _ if is_large(term)
                    && let Some(known) = self.few_variables.get(&term) =>
                {
                    found.extend_from_slice(known)
                }
                _ => unvisited.extend(
                    self.terms
                        .args(term)
                        .iter()
                        .copied()
                        .filter(|&arg| self.terms.has_variable(arg)),
                ),
            }
        }
        if is_large(term) && !found.spilled() {
            self.terms.charge(2 * size_of::<Occurrences>());
            self.few_variables.insert(term, found.clone());
        }
        self.terms.ticks(visited + found.len())?;
        Ok(found)
    }

    /// The rest of the candidate's specificity, and then how many of its variables are not frozen.
    fn looseness(&mut self, region: Region, term: TermId) -> Timed<(usize, u32, usize)> {
        let mut variables = self.variables(term)?;
        variables.sort_unstable();
        variables.dedup();
        let thawed = variables.iter().filter(|&&(kind, _)| !self.is_frozen(kind, region)).count();
        Ok((variables.len(), variables.iter().map(|(_, arity)| arity).sum(), thawed))
    }

    fn probe(&mut self, region: Region, candidate: &Candidate, is_large: bool) -> Timed<Probe> {
        self.terms.ticks(if is_large { self.terms.size(candidate.term) as usize } else { 0 })?;
        let mut needs = candidate.census;
        needs.0[BUCKETS..].fill(0);
        for (kind, _) in self.variables(candidate.term)? {
            if self.is_frozen(kind, region) {
                needs.count(Head::Var(Var(kind)), 1);
            }
        }
        let stays =
            |head| !matches!(head, Head::Var(var) if !self.sites.is_known_outside(var.0, region));
        let neighbours = if is_large {
            Neighbours::of(self.terms, candidate.term, stays)
        } else {
            Neighbours::default()
        };
        Ok(Probe { pattern: None, needs, neighbours })
    }

    fn is_replaced(
        &mut self,
        region: Region,
        candidate: &Candidate,
        probe: &mut Probe,
        by: TermId,
    ) -> Timed<bool> {
        if probe.pattern.is_none() {
            self.terms.ticks(self.terms.size(candidate.term) as usize)?;
            let (sites, terms) = (&self.sites, &*self.terms);
            probe.pattern = Pattern::new(terms, candidate.term, &mut |var| {
                sites.is_known_outside(var.0, region)
            })
            .ok();
        }
        probe.pattern.as_ref().map_or(Ok(false), |pattern| pattern.matches(self.terms, by))
    }

    /// Keeps each candidate that no other is an instance of, with the variables frozen that can arise
    /// outside the region. An instance is at least as specific, so in that order each is compared with
    /// the kept ones only.
    pub(super) fn minimize<T: AsRef<Candidate>>(
        &mut self,
        region: Region,
        mut candidates: Vec<T>,
    ) -> Timed<Vec<T>> {
        if candidates.len() < 2 {
            return Ok(candidates);
        }
        let mut seen = FxHashSet::default();
        candidates.retain(|candidate| seen.insert(self.terms.class(candidate.as_ref().term)));
        let mut order: Vec<_> = candidates
            .iter()
            .zip(0..)
            .map(|(one, index)| (Reverse(one.as_ref().rigid), (0, 0, 0), index))
            .collect();
        order.sort_unstable();
        for tied in order.chunk_by_mut(|a, b| a.0 == b.0).filter(|tied| tied.len() > 1) {
            for (_, looseness, index) in tied.iter_mut() {
                *looseness = self.looseness(region, candidates[*index as usize].as_ref().term)?;
            }
            tied.sort_unstable();
        }

        let mut kept: Vec<u32> = Vec::new();
        // The kept ones again, with those that have lately replaced others towards the front.
        let mut rivals: Vec<Rival> = Vec::new();
        let is_large = candidates.len() >= LARGE;
        'candidates: for (_, _, index) in order {
            let candidate = candidates[index as usize].as_ref();
            if !candidate.safe && !rivals.is_empty() {
                let mut probe = self.probe(region, candidate, is_large)?;
                self.terms.ticks(rivals.len() / 4)?;
                for place in 0..rivals.len() {
                    let rival = &rivals[place];
                    if probe.neighbours.is_within(&rival.neighbours)
                        && probe.needs.is_within(&rival.census)
                        && self.is_replaced(region, candidate, &mut probe, rival.term)?
                    {
                        rivals.swap(place, place / 2);
                        continue 'candidates;
                    }
                }
            }
            kept.push(index);
            let neighbours = if is_large {
                Neighbours::of(self.terms, candidate.term, |_| true)
            } else {
                Neighbours::default()
            };
            self.terms.ticks(if is_large {
                self.terms.size(candidate.term) as usize
            } else {
                0
            })?;
            rivals.push(Rival { census: candidate.census, neighbours, term: candidate.term });
        }
        let mut candidates: Vec<Option<T>> = candidates.into_iter().map(Some).collect();
        Ok(kept.into_iter().filter_map(|index| candidates[index as usize].take()).collect())
    }
}
