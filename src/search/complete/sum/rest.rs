//! The candidates for a sum in which no variable that is a direct argument occurs again.
//!
//! For g(a) + h(a) + c ≜ g(b) + h(b) + d that is g(X) + h(X) + _: a pairing for each block, and a layout
//! of wildcards for what they leave over.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::arguments::{Counts, Sum};
use super::dominance::{Outlook, Twins};
use super::leftovers::{Leftovers, Supports};
use super::pairing::{Collector, Memo, Pairings, Pairs};
use crate::calculus::Goal;
use crate::limits::deep;
use crate::search::combinations::each_row;
use crate::search::complete::candidate::Candidate;
use crate::search::complete::judging::Subject;
use crate::search::complete::minimize::minimize;
use crate::search::complete::product::product;
use crate::search::complete::workspace::{Frozen, Workspace};
use crate::term::{Indices, Kind};
use crate::watch::Timed;

pub struct Rests<'r> {
    sum: &'r Sum,
    pairs: &'r Pairs,
    pairings: Memo,
    supports: Supports,
    /// The least sums of wildcards.
    layouts: FxHashMap<(Leftovers, Twins), Rc<[Candidate]>>,
}

/// A choice of one pairing from each of some sets.
struct Combination<'c> {
    sets: &'c [Rc<[Pairings]>],
    /// The sums that leave what has been chosen of each.
    chosen: Vec<&'c [Candidate]>,
    frozen: Frozen<'c>,
    found: Vec<Candidate>,
}

impl<'r> Rests<'r> {
    pub fn new(sum: &'r Sum, pairs: &'r Pairs, supports: Supports) -> Self {
        Self { sum, pairs, pairings: Memo::default(), supports, layouts: FxHashMap::default() }
    }

    /// The candidates for so many of each argument.
    pub fn solve(
        &mut self,
        space: &mut Workspace,
        counts: &Counts,
        frozen: Frozen,
    ) -> Timed<Vec<Candidate>> {
        let sum = self.sum;
        space.ticks(counts[0].len() + counts[1].len())?;
        let (mut all, mut strays) = (Leftovers::default(), Leftovers::default());
        (0..2).for_each(|side| sum.leave(&mut all, side, 0, &counts[side]));
        if (all.count(0) == 0) != (all.count(1) == 0) {
            return Ok(Vec::new());
        }
        let (mut unblocked, mut sets) = (counts.clone(), Vec::new());
        for (number, block) in sum.blocks.iter().enumerate() {
            let within = [0, 1].map(|side| &counts[side][block[side].clone()]);
            if within.iter().all(|counts| counts.iter().any(|&count| count > 0)) {
                let key = (number, within.map(Into::into));
                sets.push(self.pairs.pairings(space, sum, &mut self.pairings, key)?);
                (0..2).for_each(|side| unblocked[side][block[side].clone()].fill(0));
            }
        }
        (0..2).for_each(|side| sum.leave(&mut strays, side, 0, &unblocked[side]));
        let outlook = Outlook::new(&all).with(&strays, &Twins::default());
        self.join_blocks(space, &mut sets, outlook, frozen)?;
        let mut choice = Combination { sets: &sets, chosen: Vec::new(), frozen, found: Vec::new() };
        self.choose(space, &mut choice, (strays, Twins::default()), outlook)?;
        if choice.found.len() < 2 {
            return Ok(choice.found);
        }
        let goal = Goal::new(sum.scope, sum.sides_of(space.terms, counts));
        minimize(space, frozen, Some(&Subject::of(&goal)), choice.found)
    }

    /// Makes one set of the blocks that have a choice among sums with variables, one block at a time. A
    /// variable thaws when no later block has it.
    fn join_blocks(
        &mut self,
        space: &mut Workspace,
        sets: &mut Vec<Rc<[Pairings]>>,
        outlook: Outlook,
        frozen: Frozen,
    ) -> Timed<()> {
        let is_useful =
            |leftovers: &Leftovers, twins: &Twins| !outlook.with(leftovers, twins).is_dominated();
        let has_choice = |set: &Rc<[Pairings]>| {
            let useful = set.iter().filter(|it| is_useful(&it.leftovers, &it.twins));
            let mut sums = useful.flat_map(|it| &it.sums).filter(|it| !space.is_nothing(it));
            sums.any(|it| space.terms.has_variable(it.term)) && sums.next().is_some()
        };
        let (open, others): (Vec<_>, Vec<_>) = sets.drain(..).partition(has_choice);
        *sets = others;
        let Some(mut joined) = open.first().cloned() else { return Ok(()) };
        let mut last_with = FxHashMap::<Kind, usize>::default();
        for (number, set) in open.iter().chain(&*sets).enumerate().skip(1) {
            let kinds = set.iter().flat_map(|it| &it.sums).flat_map(Candidate::kinds);
            last_with.extend(kinds.map(|kind| (kind, number)));
        }
        for (number, set) in open.iter().enumerate().skip(1) {
            let is_later = |kind| last_with.get(&kind).is_some_and(|&last| last > number);
            let frozen = Frozen { also: &|kind| is_later(kind) || (frozen.also)(kind), ..frozen };
            let mut found = Collector::default();
            for (first, next) in joined.iter().flat_map(|it| set.iter().map(move |next| (it, next)))
            {
                space.ticks(1)?;
                let leftovers = first.leftovers.with(&next.leftovers);
                let twins = first.twins.with(&next.twins);
                if is_useful(&leftovers, &twins) {
                    let to = found.leaving(leftovers, twins);
                    product(space, self.sum.head, [&first.sums, &next.sums], frozen, to)?;
                }
            }
            joined = found.least(space, frozen)?.into();
        }
        sets.insert(0, joined);
        Ok(())
    }

    /// Tries what each pairing of the next set leaves, and after the last each layout.
    fn choose<'c>(
        &mut self,
        space: &mut Workspace,
        choice: &mut Combination<'c>,
        left: (Leftovers, Twins),
        mut outlook: Outlook,
    ) -> Timed<()> {
        space.ticks(4)?;
        let (leftovers, twins) = &left;
        if let Some(set) = choice.sets.get(choice.chosen.len()) {
            for more in set.iter() {
                let outlook = outlook.with(&more.leftovers, &more.twins);
                if !outlook.is_dominated() {
                    let left = (leftovers.with(&more.leftovers), twins.with(&more.twins));
                    choice.chosen.push(&more.sums);
                    deep(|| self.choose(space, choice, left, outlook))?;
                    choice.chosen.pop();
                }
            }
            return Ok(());
        }
        outlook.open_at_most = leftovers.open.each_ref().map(|open| open.len() as u32);
        if (leftovers.count(0) == 0) != (leftovers.count(1) == 0) || outlook.is_dominated() {
            return Ok(());
        }
        let layouts = self.wildcards(space, left)?;
        let sets: Vec<&[Candidate]> = choice.chosen.iter().copied().chain([&layouts[..]]).collect();
        each_row(&sets, |parts| {
            space.apply(self.sum.head, parts, choice.frozen).map(|sum| choice.found.extend(sum))
        })
    }

    fn wildcards(
        &mut self,
        space: &mut Workspace,
        left: (Leftovers, Twins),
    ) -> Timed<Rc<[Candidate]>> {
        if let Some(known) = self.layouts.get(&left) {
            return Ok(known.clone());
        }
        let (sum, mut sums) = (self.sum, Vec::new());
        space.terms.hold(std::slice::from_ref(&left))?;
        for layout in left.1.layouts(space.terms, &mut self.supports, &left.0)? {
            let wildcard = |&support| {
                let own = self.supports.indices(support).iter();
                space.wildcard(sum.scope, &own.chain(&sum.everywhere).copied().collect::<Indices>())
            };
            let wildcards: Vec<Candidate> = layout.iter().map(wildcard).collect();
            sums.extend(space.apply(sum.head, &Vec::from_iter(&wildcards), sum.region.into())?);
        }
        Ok(self.layouts.entry(left).or_insert(sums.into()).clone())
    }
}
