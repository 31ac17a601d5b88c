//! Dropping the answers that others make needless.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::Search;
use super::filters::{Census, Portrait};
use super::sites::Region;
use crate::term::matching::Pattern;
use crate::term::{Args, Head, Indices, Kind, TermId, Terms, Var};
use crate::watch::Timed;

/// The size from which a set is large, and worth the portraits of its members.
pub const LARGE: usize = 12;
/// A smaller answer is quicker to walk than to look up.
const REMEMBERED_SIZE: u32 = 128;

/// The kind and the arity at each occurrence of a variable.
pub type Occurrences = SmallVec<[(Kind, u32); 16]>;

fn portrait(
    terms: &mut Terms,
    term: TermId,
    is_large: bool,
    stays: impl Fn(Head) -> bool,
) -> Timed<Portrait> {
    if !is_large {
        return Ok(Portrait::BLANK);
    }
    terms.ticks(terms.size(term) as usize)?;
    Ok(Portrait::of(terms, term, stays))
}

/// A kept candidate, as what others may be matched with.
pub struct Rival {
    census: Census,
    portrait: Portrait,
    term: TermId,
}

impl Rival {
    pub fn new(terms: &mut Terms, candidate: &Candidate, is_large: bool) -> Timed<Self> {
        let &Candidate { term, census, .. } = candidate;
        Ok(Self { census, portrait: portrait(terms, term, is_large, |_| true)?, term })
    }
}

/// The variables that a replacement must leave alone.
#[derive(Clone, Copy)]
pub struct Frozen<'f> {
    /// Those that can arise outside this,
    pub region: Region,
    /// and these.
    pub also: &'f dyn Fn(Kind) -> bool,
}

impl From<Region> for Frozen<'_> {
    fn from(region: Region) -> Self {
        Self { region, also: &|_| false }
    }
}

/// An answer for a part, with what its parents need to know of it without looking inside.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub term: TermId,
    pub rigid: u32,
    /// It is known that no other candidate of its set can replace it.
    safe: bool,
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

    pub fn known_safe(self, safe: bool) -> Self {
        Self { safe, ..self }
    }

    pub fn count(&mut self, terms: &Terms, head: Head, arity: usize) {
        let weight = terms.rigid_weight(head, arity);
        self.rigid += weight as u32;
        self.census.count(head, weight);
    }
}

/// A candidate as a pattern.
pub struct Probe {
    term: TermId,
    /// Ascending.
    frozen: Indices,
    pattern: Option<Pattern>,
    needs: Census,
    portrait: Portrait,
}

impl Probe {
    /// The place of the first rival that is an instance of it.
    pub fn replacement(&mut self, terms: &mut Terms, rivals: &[Rival]) -> Timed<Option<usize>> {
        terms.ticks(rivals.len() / 4)?;
        for (place, rival) in rivals.iter().enumerate() {
            if self.portrait.is_within(&rival.portrait)
                && self.needs.is_within(&rival.census)
                && self.matches(terms, rival.term)?
            {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    fn matches(&mut self, terms: &mut Terms, term: TermId) -> Timed<bool> {
        if self.pattern.is_none() {
            terms.ticks(terms.size(self.term) as usize)?;
            let is_frozen = &mut |var: Var| self.frozen.binary_search(&var.0).is_ok();
            self.pattern = Pattern::new(terms, self.term, is_frozen).ok();
        }
        self.pattern.as_ref().map_or(Ok(false), |pattern| pattern.matches(terms, term))
    }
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
    fn looseness(&mut self, frozen: Frozen, term: TermId) -> Timed<(usize, u32, usize)> {
        let mut variables = self.variables(term)?;
        variables.sort_unstable();
        variables.dedup();
        let thawed = variables.iter().filter(|&&(kind, _)| !self.is_frozen(kind, frozen)).count();
        Ok((variables.len(), variables.iter().map(|(_, arity)| arity).sum(), thawed))
    }

    pub(super) fn is_frozen<'f>(&mut self, kind: Kind, frozen: impl Into<Frozen<'f>>) -> bool {
        let Frozen { region, also } = frozen.into();
        also(kind) || self.sites.arises_outside(self.terms, &self.kinds, kind, region)
    }

    pub(super) fn probe(
        &mut self,
        candidate: &Candidate,
        which: Frozen,
        is_large: bool,
    ) -> Timed<Probe> {
        let (term, mut frozen) = (candidate.term, Indices::new());
        let mut needs = candidate.census.without_variables();
        for (kind, _) in self.variables(term)? {
            if self.is_frozen(kind, which) {
                needs.count(Head::Var(Var(kind)), 1);
                frozen.push(kind);
            }
        }
        frozen.sort_unstable();
        let stays = |head| !matches!(head, Head::Var(var) if frozen.binary_search(&var.0).is_err());
        let portrait = portrait(self.terms, term, is_large, stays)?;
        Ok(Probe { term, frozen, pattern: None, needs, portrait })
    }

    /// Keeps each candidate that no other is an instance of. An instance is at least as specific, so in
    /// that order each is compared with the kept ones only.
    pub(super) fn minimize<'f, T: AsRef<Candidate>>(
        &mut self,
        frozen: impl Into<Frozen<'f>>,
        mut candidates: Vec<T>,
    ) -> Timed<Vec<T>> {
        if candidates.len() < 2 {
            return Ok(candidates);
        }
        let (frozen, mut seen) = (frozen.into(), FxHashSet::default());
        candidates.retain(|candidate| seen.insert(self.terms.class(candidate.as_ref().term)));
        let mut order: Vec<_> = candidates
            .iter()
            .zip(0..)
            .map(|(one, index)| (Reverse(one.as_ref().rigid), (0, 0, 0), index))
            .collect();
        order.sort_unstable();
        for tied in order.chunk_by_mut(|a, b| a.0 == b.0).filter(|tied| tied.len() > 1) {
            for (_, looseness, index) in tied.iter_mut() {
                *looseness = self.looseness(frozen, candidates[*index as usize].as_ref().term)?;
            }
            tied.sort_unstable();
        }

        let mut kept: Vec<u32> = Vec::new();
        // The kept ones again, with those that have lately replaced others towards the front.
        let mut rivals: Vec<Rival> = Vec::new();
        let is_large = candidates.len() >= LARGE;
        for (_, _, index) in order {
            let candidate = candidates[index as usize].as_ref();
            if !candidate.safe && !rivals.is_empty() {
                let mut probe = self.probe(candidate, frozen, is_large)?;
                if let Some(place) = probe.replacement(self.terms, &rivals)? {
                    rivals.swap(place, place / 2);
                    continue;
                }
            }
            kept.push(index);
            rivals.push(Rival::new(self.terms, candidate, is_large)?);
        }
        let mut candidates: Vec<Option<T>> = candidates.into_iter().map(Some).collect();
        Ok(kept.into_iter().filter_map(|index| candidates[index as usize].take()).collect())
    }
}
