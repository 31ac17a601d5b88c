//! The arguments of an AC symbol that have one head, and the ways to decompose them in pairs.
//!
//! Within the problem, a variable of a matching can stand again only in a share, or in an answer for
//! two arguments that the matching does not touch. Those answers are all known, so just their
//! variables are frozen.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Search;
use super::antichain::Frozen;
use super::arrangement::{Items, Sum};
use super::matching::Matching;
use super::pool::CLOSED;
use super::shares::Share;
use super::waste::Outlook;
use crate::limits::deep;
use crate::term::{Indices, Kind};
use crate::watch::Timed;

/// The answers for the arguments of one problem. The first of equal arguments stands for all.
#[derive(Debug, Default)]
pub struct Pairs {
    answers: FxHashMap<[u32; 2], Vec<Matching>>,
    /// The pairs that have each kind in an answer.
    holders: FxHashMap<Kind, Vec<[u32; 2]>>,
    kinds_of_shares: FxHashSet<Kind>,
}

impl Pairs {
    /// Whether the kind can arise within the problem, apart from these arguments.
    fn arises_apart_from(&self, sum: &Sum, items: &Items, kind: Kind) -> bool {
        let has_copy_apart = |side: usize, first: u32| {
            let taken =
                items[side].iter().filter(|&&item| sum.are_equal(side, item, first)).count();
            let next = first + taken as u32;
            next < sum.len(side) && sum.are_equal(side, first, next)
        };
        let mut holders = self.holders.get(&kind).into_iter().flatten();
        self.kinds_of_shares.contains(&kind)
            || holders.any(|pair| (0..2).all(|side| has_copy_apart(side, pair[side])))
    }
}

/// The matchings that have been worked out, by their arguments.
pub type Known = FxHashMap<Items, Rc<[Matching]>>;

impl Search<'_> {
    pub(super) fn pairs(&mut self, sum: &Sum, shares: &[Share]) -> Timed<Pairs> {
        let kinds_of_shares = shares.iter().map(|share| share.kind).collect();
        let mut pairs = Pairs { kinds_of_shares, ..Pairs::default() };
        for [left, right] in &sum.blocks {
            let partners = |i| sum.firsts(1, right.clone()).map(move |j| [i, j]);
            for pair in sum.firsts(0, left.clone()).flat_map(partners) {
                let places = [0, 1].map(|side| sum.place(side, pair[side]));
                let answers = self.solve(sum.scope, places)?;
                for answer in &answers {
                    for (kind, _) in self.variables(answer.term)? {
                        let holders = pairs.holders.entry(kind).or_default();
                        holders.extend((holders.last() != Some(&pair)).then_some(pair));
                    }
                }
                self.terms.charge(64 + answers.len() * size_of::<Matching>());
                let single = |answer| Matching::of_pair(places[0].at, answer);
                pairs.answers.insert(pair, answers.iter().map(single).collect());
            }
        }
        Ok(pairs)
    }

    /// The matchings among these arguments of one block. They are found by subsets and not by
    /// permutations: the first left argument pairs with some right one or with none, and the rest is
    /// shared.
    pub(super) fn matchings(
        &mut self,
        sum: &Sum,
        pairs: &Pairs,
        known: &mut Known,
        items: &Items,
    ) -> Timed<Rc<[Matching]>> {
        if items.iter().any(Indices::is_empty) {
            return Ok([Matching::of_none(items.clone())].into());
        }
        if let Some(matchings) = known.get(items) {
            return Ok(matchings.clone());
        }
        let frozen =
            Frozen { region: sum.region, also: &|kind| pairs.arises_apart_from(sum, items, kind) };
        let first = items[0][0];
        let mut rest = [Indices::from_slice(&items[0][1..]), items[1].clone()];
        let mut found = deep(|| self.matchings(sum, pairs, known, &rest))?.to_vec();
        found.iter_mut().for_each(|matching| matching.unmatched[0].push(first));
        // Of equal arguments only the last is tried, so that equal rests are the same rests.
        for (place, &partner) in items[1].iter().enumerate() {
            if items[1].get(place + 1).is_some_and(|&next| sum.are_equal(1, partner, next)) {
                continue;
            }
            rest[1] = items[1].clone();
            rest[1].remove(place);
            let answers = &pairs.answers[&[sum.first_equal(0, first), sum.first_equal(1, partner)]];
            let others = deep(|| self.matchings(sum, pairs, known, &rest))?;
            self.unite(sum, [answers, &others], frozen, |_| true, &mut found)?;
        }
        let mut least = self.least_matchings(sum, found, frozen)?;
        for matching in &mut least {
            matching.wastes = (0..2).all(|side| {
                matching.unmatched[side].iter().any(|&item| sum.sort(side, item) == CLOSED)
            });
        }
        self.terms.charge(128 + 4 * (items[0].len() + items[1].len()));
        self.terms.ticks(items[0].len() + items[1].len())?;
        Ok(known.entry(items.clone()).or_insert(least.into()).clone())
    }

    /// Makes one set of the blocks that have a real choice of answers, one block at a time. As they
    /// come together, a variable thaws unless a later block, another set or a taken share has it.
    pub(super) fn join_blocks(
        &mut self,
        sum: &Sum,
        sets: &mut Vec<Rc<[Matching]>>,
        taken: &[&Share],
        outlook: Outlook,
    ) -> Timed<()> {
        let is_hopeful = |matchings: &[&Matching]| !outlook.with(sum, matchings).is_hopeless();
        let has_choice = |set: &Rc<[Matching]>| {
            let hopeful = set.iter().filter(|&matching| is_hopeful(&[matching]));
            let mut answers = hopeful.filter_map(|matching| matching.sum.as_ref());
            answers.any(|answer| self.terms.has_variable(answer.term)) && answers.next().is_some()
        };
        let (open, mut others): (Vec<_>, Vec<_>) = sets.drain(..).partition(has_choice);
        if open.is_empty() {
            *sets = others;
            return Ok(());
        }
        let mut last_in: FxHashMap<Kind, usize> = FxHashMap::default();
        for (number, set) in open.iter().chain(&others).enumerate() {
            for answer in set.iter().filter_map(|matching| matching.sum.as_ref()) {
                last_in
                    .extend(self.variables(answer.term)?.iter().map(|&(kind, _)| (kind, number)));
            }
        }
        last_in.extend(taken.iter().map(|share| (share.kind, usize::MAX)));

        let mut joined = vec![Matching::default()];
        for (number, set) in open.iter().enumerate() {
            let also = &|kind| last_in.get(&kind).is_some_and(|&last| last > number);
            let (frozen, mut found) = (Frozen { region: sum.region, also }, Vec::new());
            self.unite(sum, [set, &joined], frozen, |pair| is_hopeful(&pair), &mut found)?;
            joined = self.least_matchings(sum, found, frozen)?;
        }
        others.insert(0, joined.into());
        *sets = others;
        Ok(())
    }
}
