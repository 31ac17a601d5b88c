//! Matching parts that have variables in common, by backtracking.
//!
//! Each function calls `then` for each way that it finds, until `then` succeeds.

use smallvec::SmallVec;

use super::independent::Items;
use super::matcher::{Matcher, Then};
use super::pattern::{Content, Occurrence, PartId};
use crate::limits::deep;
use crate::term::Axioms;
use crate::term::arena::has;
use crate::term::{Head, Indices, TermId};
use crate::watch::Timed;

/// An unbound variable that is choosing its share of the arguments of an AC symbol.
struct Share<'s> {
    head: Head,
    occurrence: &'s Occurrence,
    /// How often this same occurrence stands among the parts.
    copies: usize,
    /// The most items that it can take and still leave one for each other part.
    most: usize,
    /// One item of each class that it can take, with the number that each copy can have.
    offered: SmallVec<[(TermId, usize); 8]>,
}

impl<'m> Matcher<'m> {
    /// Decides a part that shares nothing with the rest, though its children do with one another.
    pub(super) fn untie(&mut self, id: PartId, term: TermId) -> Timed<bool> {
        self.bound.resize(self.pattern.variables.len(), None);
        // A misfit anywhere is found before the search branches. `open` does this for the associative.
        if let Content::Rigid { head, axioms, children } = &self.pattern.part(id).content
            && !axioms.associative
            && self.pattern.part(id).branches
            && !self.quietly(|it| {
                it.test_arguments(*head, *axioms, it.pattern.children(children), term)
            })?
        {
            return Ok(false);
        }
        self.open(id, term, &mut |_| Ok(true))
    }

    fn solve(&mut self, id: PartId, term: TermId, then: Then<'_, 'm>) -> Timed<bool> {
        if self.pattern.part(id).shared {
            return deep(|| self.open(id, term, then));
        }
        Ok(self.try_out(id, term)?
            && deep(|| then(self))?
            && (!self.recording || self.test(id, term)?))
    }

    fn open(&mut self, id: PartId, term: TermId, then: Then<'_, 'm>) -> Timed<bool> {
        self.terms.tick()?;
        let pattern = self.pattern;
        let (head, axioms, parts) = match &pattern.part(id).content {
            Content::Fixed(_) => return Ok(self.test(id, term)? && then(self)?),
            Content::Variable(occurrence) => return self.bind(occurrence, term, then),
            Content::Rigid { head, axioms, children } => {
                (*head, *axioms, pattern.children(children))
            }
        };
        // A symbol with axioms is where the search branches, so the cheap test comes first there.
        let filtered = axioms.associative;
        if !self.has_head(term, head)
            || (filtered && !self.quietly(|it| it.test_arguments(head, axioms, parts, term))?)
        {
            return Ok(false);
        }
        let mut items = Items::from_slice(self.terms.args(term));
        match axioms {
            Axioms::FREE => {
                let mut pairs: SmallVec<[_; 4]> = parts.iter().copied().zip(items).collect();
                pairs.sort_by_key(|&(part, _)| {
                    pattern.part(part).shared && pattern.part(part).branches
                });
                self.each(&pairs, then)
            }
            Axioms::C if parts.len() == 2 => {
                let twins = self.terms.class(items[0]) == self.terms.class(items[1]);
                let first = usize::from(
                    pattern.part(parts[0]).branches && !pattern.part(parts[1]).branches,
                );
                let order = |turn: usize| {
                    [
                        (parts[first], items[first ^ turn]),
                        (parts[1 - first], items[(1 - first) ^ turn]),
                    ]
                };
                Ok(self.each(&order(0), then)? || (!twins && self.each(&order(1), then)?))
            }
            Axioms::A => self.sequence(head, parts, &items, then),
            Axioms::C | Axioms::AC => match self.cancel_fixed(head, parts, &mut items) {
                Some(parts) => self.multiset(head, &parts, &items, then),
                None => Ok(false),
            },
        }
    }

    fn each(&mut self, pairs: &[(PartId, TermId)], then: Then<'_, 'm>) -> Timed<bool> {
        match pairs {
            [] => then(self),
            [(part, term), rest @ ..] => {
                self.solve(*part, *term, &mut |matcher| matcher.each(rest, then))
            }
        }
    }

    fn bind(&mut self, occurrence: &Occurrence, term: TermId, then: Then<'_, 'm>) -> Timed<bool> {
        // A wildcard stands nowhere else, so no variable that occurs twice can take it.
        let is_unique = self.pattern.has_wildcards && self.terms.has(term, has::FREE);
        if is_unique || !occurrence.can_take(self.terms, term) {
            return Ok(false);
        }
        let body = self.terms.abstracted(term, &occurrence.arguments);
        let (variable, class) = (occurrence.variable as usize, self.terms.class(body));
        if let Some(bound) = self.bound[variable] {
            return Ok(bound == class && deep(|| then(self))?);
        }
        self.bound[variable] = Some(class);
        let found = deep(|| then(self));
        self.bound[variable] = None;
        if self.recording && found == Ok(true) {
            self.record(occurrence, term);
        }
        found
    }

    /// What an occurrence stands for, if the search has bound its variable.
    #[inline]
    pub(super) fn value(&mut self, occurrence: &Occurrence) -> Option<TermId> {
        let body = (*self.bound.get(occurrence.variable as usize)?)?;
        Some(if occurrence.arguments.is_empty() {
            body
        } else {
            self.terms.applied(body, &occurrence.arguments)
        })
    }

    /// The classes of the arguments that a bound variable stands for under `head`.
    #[inline]
    pub(super) fn known_items(&mut self, head: Head, part: PartId) -> Option<Items> {
        let Content::Variable(occurrence) = &self.pattern.part(part).content else { return None };
        let value = self.value(occurrence)?;
        Some(self.terms.operands(head, &value).iter().map(|&item| self.terms.class(item)).collect())
    }

    /// The arguments of an associative symbol: independent parts up to the first shared one, that
    /// one, and the rest.
    fn sequence(
        &mut self,
        head: Head,
        parts: &[PartId],
        items: &[TermId],
        then: Then<'_, 'm>,
    ) -> Timed<bool> {
        let pattern = self.pattern;
        let (before, after) =
            parts.split_at(parts.iter().take_while(|&&part| !pattern.part(part).shared).count());
        self.run(head, before, after.len(), items, &mut |matcher, items| {
            let [part, later @ ..] = after else { return then(matcher) };
            if let Some(known) = matcher.known_items(head, *part) {
                let classes = items.iter().take(known.len()).map(|&item| matcher.terms.class(item));
                return Ok(classes.eq(known.iter().copied())
                    && deep(|| matcher.sequence(head, later, &items[known.len()..], then))?);
            }
            let most = if matches!(pattern.part(*part).content, Content::Variable(_)) {
                items.len() - later.len()
            } else {
                1
            };
            for length in if later.is_empty() { items.len() } else { 1 }..=most {
                matcher.terms.ticks(length)?;
                let term = matcher.terms.group(head, &items[..length]);
                let rest = &items[length..];
                // A binding that the rest cannot live with is refuted at once, not after every way to
                // match what lies between.
                let mut go_on = |matcher: &mut Self| {
                    let is_hopeful =
                        matcher.quietly(|it| it.run(head, later, 0, rest, &mut |_, _| Ok(true)))?;
                    Ok(is_hopeful && matcher.sequence(head, later, rest, then)?)
                };
                if matcher.solve(*part, term, &mut go_on)? {
                    return Ok(true);
                }
            }
            Ok(false)
        })
    }

    /// The arguments of an AC symbol. The shared part with the least freedom goes first, and the
    /// independent ones take what is left.
    fn multiset(
        &mut self,
        head: Head,
        parts: &[PartId],
        items: &Items,
        then: Then<'_, 'm>,
    ) -> Timed<bool> {
        self.terms.ticks(items.len() + 1)?;
        if items.len() < parts.len() {
            return Ok(false);
        }
        let pattern = self.pattern;
        let freedom = |&place: &usize| match &pattern.part(parts[place]).content {
            Content::Variable(occurrence) => {
                2 * usize::from(self.bound[occurrence.variable as usize].is_none())
            }
            _ => 1,
        };
        let Some(place) =
            (0..parts.len()).filter(|&place| pattern.part(parts[place]).shared).min_by_key(freedom)
        else {
            return Ok(self.quietly(|matcher| matcher.bag(head, parts, items.clone()))?
                && then(self)?
                && (!self.recording || self.bag(head, parts, items.clone())?));
        };
        let mut others = Indices::from_slice(parts);
        let part = others.remove(place);
        let mut rest = items.clone();
        if let Some(known) = self.known_items(head, part) {
            return Ok(self.take_out(known, &mut rest)
                && deep(|| self.multiset(head, &others, &rest, then))?);
        }
        let mut sorted = items.clone();
        sorted.sort_by_key(|&item| self.terms.class(item));
        let classes = sorted.chunk_by(|&a, &b| self.terms.class(a) == self.terms.class(b));
        let mut offered: SmallVec<[(TermId, usize); 8]> =
            classes.map(|equal| (equal[0], equal.len())).collect();

        if let Content::Variable(occurrence) = &pattern.part(part).content {
            let is_copy = |&&other: &&PartId| matches!(&pattern.part(other).content, Content::Variable(it) if (it.variable, &it.arguments) == (occurrence.variable, &occurrence.arguments));
            let copies = parts.iter().filter(is_copy).count();
            offered.iter_mut().for_each(|(_, count)| *count /= copies);
            offered.retain(|&mut (item, count)| count > 0 && occurrence.can_take(self.terms, item));
            let share = Share {
                head,
                occurrence,
                copies,
                most: 1 + (items.len() - parts.len()) / copies,
                offered,
            };
            let all = share.copies == parts.len();
            for size in if all { share.most } else { 1 }..=share.most {
                if self.share(&share, 0, size, &mut Items::new(), &mut |matcher| {
                    matcher.multiset(head, parts, items, then)
                })? {
                    return Ok(true);
                }
            }
            return Ok(false);
        }
        for (item, _) in offered {
            let mut go_on = |matcher: &mut Self| {
                let mut rest = items.clone();
                matcher.take_out(Items::from_elem(matcher.terms.class(item), 1), &mut rest);
                matcher.multiset(head, &others, &rest, then)
            };
            if self.solve(part, item, &mut go_on)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Binds the variable to `taken` and `missing` more items, of the classes from `from` on.
    fn share(
        &mut self,
        share: &Share,
        from: usize,
        missing: usize,
        taken: &mut Items,
        then: Then<'_, 'm>,
    ) -> Timed<bool> {
        self.terms.ticks(share.offered.len() + 1)?;
        if missing == 0 {
            let term = self.terms.group(share.head, taken);
            return self.bind(share.occurrence, term, then);
        }
        let mut available: usize = share.offered[from..].iter().map(|(_, count)| count).sum();
        for (class, &(item, count)) in share.offered.iter().enumerate().skip(from) {
            available -= count;
            for times in missing.saturating_sub(available).max(1)..=count.min(missing) {
                taken.insert_many(taken.len(), std::iter::repeat_n(item, times));
                if deep(|| self.share(share, class + 1, missing - times, taken, then))? {
                    return Ok(true);
                }
                taken.truncate(taken.len() - times);
            }
        }
        Ok(false)
    }
}
