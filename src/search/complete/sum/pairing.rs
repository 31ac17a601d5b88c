//! The ways to decompose the arguments of one block in pairs.
//!
//! In g(a) + g(b) + ... ≜ g(b) + g(c) + ..., one *pairing* is g(b) + g(_), and another is g(b), which
//! leaves an argument of each side over. They are found by subsets and not by permutations: the first
//! left argument pairs with some right one or with none, and the rest is shared. Wildcards see only
//! the supports of the leftovers, so pairings that leave the same supports are minimized together.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::arguments::{Block, Counts, Sum};
use super::dominance::Twins;
use super::leftovers::Leftovers;
use super::repeated::Repeated;
use crate::limits::deep;
use crate::search::complete::candidate::Candidate;
use crate::search::complete::minimize::minimize;
use crate::search::complete::product::product;
use crate::search::complete::workspace::{Frozen, SolveFn, Workspace};
use crate::term::Kind;
use crate::watch::Timed;

/// Pairings that leave the same supports.
#[derive(Clone, Debug)]
pub struct Pairings {
    pub leftovers: Leftovers,
    pub twins: Twins,
    /// The sums of the candidates for their pairs.
    pub sums: Vec<Candidate>,
}

/// Sums by what they leave, the fullest first.
#[derive(Default)]
pub struct Collector(BTreeMap<(u32, Leftovers, Twins), Vec<Candidate>>);

impl Collector {
    pub fn leaving(&mut self, leftovers: Leftovers, twins: Twins) -> &mut Vec<Candidate> {
        self.0.entry((leftovers.count(0), leftovers, twins)).or_default()
    }

    pub fn least(self, space: &mut Workspace, frozen: Frozen) -> Timed<Vec<Pairings>> {
        let nonempty = self.0.into_iter().filter(|(_, sums)| !sums.is_empty());
        let least = |((_, leftovers, twins), sums)| {
            Ok(Pairings { leftovers, twins, sums: minimize(space, frozen, None, sums)? })
        };
        nonempty.map(least).collect()
    }
}

/// The candidates for all pairs of arguments with one head, and the pairings that are made of them.
#[derive(Default)]
pub struct Pairs {
    candidates: FxHashMap<[usize; 2], Vec<Candidate>>,
    /// The pairs that have each kind in a candidate.
    holders: FxHashMap<Kind, Vec<[usize; 2]>>,
    repeated: FxHashSet<Kind>,
}

/// The pairings that are known, by their block and the counts of its arguments.
pub type Memo = FxHashMap<(usize, Counts), Rc<[Pairings]>>;

impl Pairs {
    pub fn new(
        space: &mut Workspace,
        solve: SolveFn,
        sum: &Sum,
        repeated: &[Repeated],
    ) -> Timed<Self> {
        let repeated = repeated.iter().map(|it| it.kind).collect();
        let mut pairs = Self { repeated, ..Self::default() };
        for [left, right] in &sum.blocks {
            for pair in left.clone().flat_map(|i| right.clone().map(move |j| [i, j])) {
                let places = [0, 1].map(|side| sum.arguments[side][pair[side]].place);
                let candidates = solve(space, sum.scope, places)?;
                for kind in candidates.iter().flat_map(Candidate::kinds) {
                    let holders = pairs.holders.entry(kind).or_default();
                    holders.extend((holders.last() != Some(&pair)).then_some(pair));
                }
                space.terms.hold(&candidates)?;
                pairs.candidates.insert(pair, candidates);
            }
        }
        Ok(pairs)
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.holders.contains_key(&kind)
    }

    /// Whether the kind can arise within the sum, apart from so many arguments of the block.
    fn arises_apart_from(&self, sum: &Sum, block: &Block, counts: &Counts, kind: Kind) -> bool {
        let has_copy_apart = |side: usize, argument: usize| {
            !block[side].contains(&argument)
                || counts[side][argument - block[side].start] < sum.counts[side][argument]
        };
        let mut holders = self.holders.get(&kind).into_iter().flatten();
        self.repeated.contains(&kind)
            || holders.any(|pair| (0..2).all(|side| has_copy_apart(side, pair[side])))
    }

    /// The pairings among so many of each argument of the block with this number.
    pub fn pairings(
        &self,
        space: &mut Workspace,
        sum: &Sum,
        memo: &mut Memo,
        key: (usize, Counts),
    ) -> Timed<Rc<[Pairings]>> {
        if let Some(known) = memo.get(&key) {
            return Ok(known.clone());
        }
        let (number, block, counts) = (key.0, &sum.blocks[key.0], &key.1);
        let also = &|kind| self.arises_apart_from(sum, block, counts, kind);
        let (frozen, mut found) = (Frozen::new(sum.region, also), Collector::default());
        let mut add = |leftovers: Leftovers, fill: &mut dyn FnMut(&mut _) -> Timed<()>| {
            let twins = Twins::among(&leftovers);
            fill(found.leaving(leftovers, twins))
        };
        if let Some(first) = counts[0].iter().position(|&count| count > 0) {
            let mut rest = counts.clone();
            rest[0][first] -= 1;
            for partner in (0..counts[1].len()).filter(|&partner| counts[1][partner] > 0) {
                rest[1][partner] -= 1;
                let others = deep(|| self.pairings(space, sum, memo, (number, rest.clone())))?;
                rest[1][partner] += 1;
                let pair = &self.candidates[&[block[0].start + first, block[1].start + partner]];
                for Pairings { leftovers, sums, .. } in others.iter() {
                    add(leftovers.clone(), &mut |to| {
                        product(space, sum.head, [pair, sums], frozen, to)
                    })?;
                }
            }
            // Equal arguments are paired before any of them is left over.
            rest[0][first] = 0;
            let others = deep(|| self.pairings(space, sum, memo, (number, rest)))?;
            for Pairings { leftovers, sums, .. } in others.iter() {
                let mut leftovers = leftovers.clone();
                sum.leave(&mut leftovers, 0, block[0].start + first, &counts[0][first..=first]);
                add(leftovers, &mut |to: &mut Vec<Candidate>| {
                    to.extend(sums.iter().filter(|it| space.can_wait(it, frozen)).cloned());
                    space.terms.hold(sums)
                })?;
            }
        } else {
            let mut leftovers = Leftovers::default();
            sum.leave(&mut leftovers, 1, block[1].start, &counts[1]);
            found.leaving(leftovers, Twins::default()).push(space.nothing());
        }
        let least: Rc<[Pairings]> = found.least(space, frozen)?.into();
        space.terms.hold(&least)?;
        counts.iter().try_for_each(|counts| space.terms.hold(counts))?;
        memo.insert(key, least.clone());
        Ok(least)
    }
}
