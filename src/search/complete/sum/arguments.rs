//! The arguments of an AC problem as multisets: g(a) + b + g(a) + g(c) has g(a) twice, g(c) and b.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::leftovers::{Leftovers, Support, Supports};
use crate::search::complete::candidate::Candidate;
use crate::search::complete::place::{Place, Region};
use crate::term::{Args, Head, Indices, Scope, TermId, Terms};

/// For each side, how often each of its distinct arguments is there.
pub type Counts = [SmallVec<[u32; 8]>; 2];

#[derive(Clone, Copy, Debug)]
pub struct Summand {
    /// The first of those equal to it.
    pub place: Place,
    pub support: Support,
}

/// The arguments of each side that have one rigid head.
pub type Block = [Range<usize>; 2];

/// An AC problem, with the arguments of one head together.
pub struct Sum {
    pub head: Head,
    pub scope: Scope,
    pub places: [Place; 2],
    pub region: Region,
    pub arguments: [Vec<Summand>; 2],
    pub counts: Counts,
    /// One for each head that both sides have.
    pub blocks: Vec<Block>,
    /// The bound variables that all arguments of one side have, so that every variable takes them.
    pub everywhere: Indices,
}

impl Sum {
    pub fn new(terms: &Terms, supports: &mut Supports, scope: Scope, places: [Place; 2]) -> Self {
        let children = places.map(|place| place.children(terms));
        let mut everywhere = Indices::new();
        for side in &children {
            let mut common = terms.loose(&[side[0].term]);
            for loose in side[1..].iter().map(|place| terms.loose(&[place.term])) {
                common.retain(|index| loose.contains(index));
            }
            common.retain(|index| !everywhere.contains(index));
            everywhere.extend(common);
        }

        // Heads and classes are numbered as they occur.
        let (mut heads, mut classes) = (FxHashMap::default(), FxHashMap::default());
        let keyed = children.map(|side| {
            let key = |&place: &Place| {
                let fresh = [heads.len(), classes.len()];
                let head = *heads.entry(terms.head(place.term)).or_insert(fresh[0]);
                ([head, *classes.entry(terms.class(place.term)).or_insert(fresh[1])], place)
            };
            let mut keyed: Vec<_> = side.iter().map(key).collect();
            keyed.sort_by_key(|(key, _)| *key);
            let runs = keyed.chunk_by(|a, b| a.0 == b.0);
            runs.map(|equal| (equal[0].0[0], equal[0].1, equal.len() as u32)).collect::<Vec<_>>()
        });
        let block = |head: usize| -> Block {
            keyed.each_ref().map(|side| {
                side.partition_point(|it| it.0 < head)..side.partition_point(|it| it.0 <= head)
            })
        };
        let is_common = |block: &Block| {
            !block.iter().any(Range::is_empty)
                && terms.head(keyed[0][block[0].start].1.term).is_rigid()
        };
        let mut argument = |&(_, place, _): &(usize, Place, u32)| {
            let mut loose = terms.loose(&[place.term]);
            loose.retain(|index| !everywhere.contains(index));
            Summand { place, support: supports.of(loose) }
        };
        Self {
            head: terms.head(places[0].term),
            scope,
            places,
            region: Region::of(terms, places),
            arguments: keyed.each_ref().map(|side| side.iter().map(&mut argument).collect()),
            counts: keyed.each_ref().map(|side| side.iter().map(|it| it.2).collect()),
            blocks: (0..heads.len()).map(block).filter(is_common).collect(),
            everywhere,
        }
    }

    pub fn term(&self, side: usize, argument: usize) -> TermId {
        self.arguments[side][argument].place.term
    }

    /// Whether a wildcard is an operand of a candidate for some of the arguments.
    pub fn has_wildcard(&self, terms: &Terms, candidate: &Candidate) -> bool {
        let mut operands = terms.ungroup(self.head, &candidate.term).iter();
        operands.any(|&operand| matches!(terms.head(operand), Head::Wildcard))
    }

    /// The problem of these arguments.
    pub fn sides(&self, terms: &mut Terms, members: &[Indices; 2]) -> [TermId; 2] {
        [0, 1].map(|side| {
            let args: Args = members[side].iter().map(|&it| self.term(side, it as usize)).collect();
            terms.group(self.head, &args)
        })
    }

    /// The problem of so many of each argument.
    pub fn sides_of(&self, terms: &mut Terms, counts: &Counts) -> [TermId; 2] {
        let copies =
            |(argument, &count): (u32, &u32)| std::iter::repeat_n(argument, count as usize);
        self.sides(terms, &counts.each_ref().map(|it| (0..).zip(it).flat_map(copies).collect()))
    }

    /// Adds so many of each argument of one side, from the `first` on.
    pub fn leave(&self, leftovers: &mut Leftovers, side: usize, first: usize, counts: &[u32]) {
        for (argument, &count) in self.arguments[side][first..].iter().zip(counts) {
            leftovers.add(side, argument.support, count);
        }
    }
}
