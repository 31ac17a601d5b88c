//! Matching parts that do not constrain one another, in polynomial time.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::assignment::assign;
use super::backtracking::Agenda;
use super::matcher::{Items, Matcher};
use super::pattern::{Content, Occurrence, PartId};
use crate::limits::{self, deep};
use crate::term::{Axioms, Head, Indices, TermId};
use crate::watch::{Stop, Timed};

/// The parts under an associative symbol, against its arguments.
struct Run<'r> {
    head: Head,
    parts: &'r [PartId],
    items: &'r [TermId],
    /// How many more items there are than parts.
    slack: usize,
    /// A bit for each place in the parts and each use of slack that has been tried.
    tried: SmallVec<[u64; 8]>,
}

impl Matcher<'_> {
    /// Whether the part matches the term. For a shared part this is only a necessary condition,
    /// since those of its variables that are not bound yet are taken to occur once.
    #[inline]
    pub(super) fn test(&mut self, id: PartId, term: TermId) -> Timed<bool> {
        let part = self.pattern.part(id);
        match &part.content {
            Content::Fixed(class) => Ok(self.terms.class(term) == *class),
            Content::Variable(occurrence) => {
                if let Some(value) = self.value(occurrence) {
                    return Ok(self.terms.class(value) == self.terms.class(term));
                }
                let fits = occurrence.can_take(self.terms, term);
                if fits && self.recording {
                    self.record(occurrence, term);
                }
                Ok(fits)
            }
            Content::Rigid { head, axioms, children } => {
                let fits = self.has_head(term, *head) && self.terms.size(term) >= part.least_size;
                if !fits && !part.collapses {
                    return Ok(false);
                }
                let parts = self.pattern.children(children);
                deep(|| match *axioms {
                    _ if part.is_hard => Agenda::run(self, id, term),
                    Axioms::FREE => self.in_order(parts, term),
                    _ => self.test_operands(*head, parts, Items::from_slice(self.terms.args(term))),
                })
            }
        }
    }

    /// [`Self::test`] for a match that may yet be abandoned.
    #[inline]
    pub(super) fn try_out(&mut self, id: PartId, term: TermId) -> Timed<bool> {
        self.quietly(|matcher| matcher.test(id, term))
    }

    #[inline]
    pub(super) fn quietly<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let recording = std::mem::take(&mut self.recording);
        let outcome = work(self);
        self.recording = recording;
        outcome
    }

    /// Records the values of a match that has been tried out and is kept.
    pub(super) fn keep(&mut self, id: PartId, head: Head, items: &[TermId]) -> Timed<bool> {
        if !self.recording {
            return Ok(true);
        }
        let term = self.terms.group(head, items);
        self.test(id, term)
    }

    pub(super) fn record(&mut self, occurrence: &Occurrence, term: TermId) {
        self.values[occurrence.variable as usize] =
            Some(self.terms.abstracted(term, &occurrence.arguments));
    }

    pub(super) fn has_head(&self, term: TermId, head: Head) -> bool {
        let found = self.terms.head(term);
        found == head || matches!((found, head), (Head::Lambda(_), Head::Lambda(_)))
    }

    fn in_order(&mut self, parts: &[PartId], term: TermId) -> Timed<bool> {
        self.terms.ticks(parts.len())?;
        for (index, &part) in parts.iter().enumerate() {
            if !self.test(part, self.terms.args(term)[index])? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// [`Self::test`] for f(parts) and f(items), where f has axioms.
    pub(super) fn test_operands(&mut self, f: Head, parts: &[PartId], items: Items) -> Timed<bool> {
        self.terms.ticks(parts.len())?;
        match (self.terms.axioms(f), parts, &items[..]) {
            // A failed order may leave values behind, but the other one then overwrites them all.
            (Axioms::C, &[p, q], &[a, b]) => {
                Ok((self.test(p, a)? && self.test(q, b)?)
                    || (self.test(p, b)? && self.test(q, a)?))
            }
            (Axioms::A, ..) => self.run(f, parts, &items),
            // Under C there are as many parts as items, so no variable can take a group.
            _ => self.bag(f, parts, items),
        }
    }

    fn run(&mut self, head: Head, parts: &[PartId], items: &[TermId]) -> Timed<bool> {
        let Some(slack) = items.len().checked_sub(parts.len()) else { return Ok(false) };
        let words = ((parts.len() + 1) * (slack + 1)).div_ceil(64);
        if words * 8 > limits::MEMORY / 2 {
            return Err(Stop::Memory);
        }
        self.run_from(&mut Run { head, parts, items, slack, tried: smallvec![0; words] }, 0, 0)
    }

    /// `used` is how much slack the parts before `place` have taken.
    fn run_from(&mut self, run: &mut Run, place: usize, used: usize) -> Timed<bool> {
        let bit = place * (run.slack + 1) + used;
        if run.tried[bit / 64] >> (bit % 64) & 1 == 1 {
            return Ok(false);
        }
        run.tried[bit / 64] |= 1 << (bit % 64);
        let items = &run.items[place + used..];
        let Some(&part) = run.parts.get(place) else {
            return Ok(items.is_empty());
        };
        if let Some(known) = self.known_items(run.head, part) {
            let (extra, classes) = (
                known.len() - 1,
                items.iter().take(known.len()).map(|&item| self.terms.class(item)),
            );
            let fits = used + extra <= run.slack && classes.eq(known);
            return Ok(fits && deep(|| self.run_from(run, place + 1, used + extra))?);
        }
        let stretches = matches!(self.pattern.part(part).content, Content::Variable(_));
        let most = if stretches { run.slack - used } else { 0 };
        self.terms.ticks(most + 1)?;
        for extra in 0..=most {
            if !self.try_out(part, items[extra])? {
                break;
            }
            let found = match place % 16 {
                15 => deep(|| self.run_from(run, place + 1, used + extra)),
                _ => self.run_from(run, place + 1, used + extra),
            };
            if found? {
                return self.keep(part, run.head, &items[..=extra]);
            }
        }
        Ok(false)
    }

    /// Takes an item of its class for each fixed part, and gives the other parts.
    pub(super) fn cancel_fixed(
        &mut self,
        head: Head,
        parts: &[PartId],
        items: &mut Items,
    ) -> Option<Indices> {
        let (mut others, mut fixed) = (Indices::new(), Items::new());
        for &part in parts {
            match self.pattern.part(part).content {
                Content::Fixed(class) => fixed.extend_from_slice(self.terms.operands(head, &class)),
                _ => others.push(part),
            }
        }
        self.take_out(fixed, items).then_some(others)
    }

    /// Takes from `items` one of each of the `classes`, if they are all there.
    pub(super) fn take_out(&self, mut classes: Items, items: &mut Items) -> bool {
        classes.sort_unstable();
        // For the first of equal classes: how many of them have been found.
        let mut found: SmallVec<[usize; 16]> = smallvec![0; classes.len()];
        let before = items.len();
        items.retain(|item| {
            let class = self.terms.class(*item);
            let first = classes.partition_point(|&other| other < class);
            let wanted = first < classes.len() && classes.get(first + found[first]) == Some(&class);
            if wanted {
                found[first] += 1;
            }
            !wanted
        });
        before - items.len() == classes.len()
    }

    /// Under an AC symbol: each part needs an item of its own, and each other item a variable that
    /// can take it as well.
    pub(super) fn bag(&mut self, head: Head, parts: &[PartId], mut items: Items) -> Timed<bool> {
        let Some(parts) =
            self.cancel_fixed(head, parts, &mut items).filter(|parts| parts.len() <= items.len())
        else {
            return Ok(false);
        };
        let pattern = self.pattern;
        let variables =
            (0..parts.len()).filter_map(|taker| match &pattern.part(parts[taker]).content {
                Content::Variable(occurrence) => Some((taker, occurrence)),
                _ => None,
            });
        let variables: SmallVec<[_; 8]> = variables.collect();
        let host = |item| {
            variables
                .iter()
                .find(|(_, variable)| variable.can_take(self.terms, item))
                .map(|(taker, _)| *taker)
        };
        let hosts: SmallVec<[Option<usize>; 12]> = items.iter().copied().map(host).collect();
        let needed: SmallVec<[usize; 12]> =
            (0..items.len()).filter(|&item| hosts[item].is_none()).collect();
        if needed.len() > parts.len() - variables.len() {
            return Ok(false);
        }
        let mut known = FxHashMap::default();
        let mut fits = |taker: usize, item: usize| {
            self.terms.tick()?;
            let part = pattern.part(parts[taker]);
            if let Content::Variable(occurrence) = &part.content {
                return Ok(occurrence.can_take(self.terms, items[item]));
            }
            if !part.branches
                || !matches!(part.content, Content::Rigid { head, .. } if self.has_head(items[item], head))
            {
                return self.try_out(parts[taker], items[item]);
            }
            if let Some(&fits) = known.get(&(taker, item)) {
                return Ok(fits);
            }
            self.try_out(parts[taker], items[item])
                .inspect(|&fits| _ = known.insert((taker, item), fits))
        };
        let Some(takers) = assign(parts.len(), items.len(), &needed, &mut fits)? else {
            return Ok(false);
        };
        if self.recording {
            let mut shares = vec![Vec::new(); parts.len()];
            for ((taker, host), &item) in takers.into_iter().zip(hosts).zip(&items) {
                shares[taker.map_or(host.unwrap_or(0), |taker| taker as usize)].push(item);
            }
            for (&part, share) in parts.iter().zip(shares) {
                self.keep(part, head, &share)?;
            }
        }
        Ok(true)
    }
}
