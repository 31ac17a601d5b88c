//! The arguments of an AC problem, in the order that its search wants them.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Search;
use super::pool::{Sort, Sorts};
use super::sites::{Place, Region};
use crate::term::{Args, Head, Indices, Scope, TermId, Terms};
use crate::watch::Timed;

/// Some arguments of each side, by their numbers in a [`Sum`].
pub type Items = [Indices; 2];

#[derive(Clone, Copy, Debug)]
struct Item {
    place: Place,
    /// Its loose variables, but for those that every variable of the answer takes anyway.
    sort: Sort,
    first_equal: u32,
}

/// An AC problem, with the arguments of one head together, and equal ones next to each other.
pub struct Sum {
    pub head: Head,
    pub scope: Scope,
    pub region: Region,
    items: [Vec<Item>; 2],
    /// The arguments of each rigid head that both sides have.
    pub blocks: Vec<[Range<u32>; 2]>,
}

impl Sum {
    pub fn len(&self, side: usize) -> u32 {
        self.items[side].len() as u32
    }

    pub fn place(&self, side: usize, item: u32) -> Place {
        self.items[side][item as usize].place
    }

    pub fn sort(&self, side: usize, item: u32) -> Sort {
        self.items[side][item as usize].sort
    }

    pub fn first_equal(&self, side: usize, item: u32) -> u32 {
        self.items[side][item as usize].first_equal
    }

    /// The first of each run of equal arguments in the range.
    pub fn firsts(&self, side: usize, range: Range<u32>) -> impl Iterator<Item = u32> {
        range.filter(move |&item| self.first_equal(side, item) == item)
    }

    pub fn are_equal(&self, side: usize, a: u32, b: u32) -> bool {
        self.first_equal(side, a) == self.first_equal(side, b)
    }

    pub fn sorts(&self, items: &Items) -> Sorts {
        let mut sorts: Sorts =
            [0, 1].map(|side| items[side].iter().map(|&item| self.sort(side, item)).collect());
        sorts.iter_mut().for_each(|sorts| sorts.sort_unstable());
        sorts
    }

    /// The problem of these arguments, each side in its written order.
    pub fn sides(&self, terms: &mut Terms, items: &Items) -> [TermId; 2] {
        [0, 1].map(|side| {
            let mut items = items[side].clone();
            items.sort_unstable_by_key(|&item| self.place(side, item).at);
            let args: Args = items.iter().map(|&item| self.place(side, item).term).collect();
            terms.group(self.head, &args)
        })
    }
}

impl Search<'_> {
    pub(super) fn arrange(&mut self, scope: Scope, places: [Place; 2]) -> Timed<Sum> {
        let terms = &*self.terms;
        let children = places.map(|place| place.children(terms));
        let loose = children
            .each_ref()
            .map(|side| side.iter().map(|place| terms.loose(&[place.term])).collect::<Vec<_>>());
        let mut everywhere = Indices::new();
        for side in &loose {
            everywhere.extend(
                side[0]
                    .iter()
                    .copied()
                    .filter(|index| side.iter().all(|other| other.contains(index))),
            );
        }
        let (mut heads, mut classes) = (FxHashMap::default(), FxHashMap::default());
        let mut numbered = [Vec::new(), Vec::new()];
        let items = [0, 1].map(|side| {
            let mut keyed = Vec::new();
            for (&place, loose) in children[side].iter().zip(&loose[side]) {
                let (head_count, class_count) = (heads.len(), classes.len());
                let head = *heads.entry(terms.head(place.term)).or_insert(head_count);
                let class = *classes.entry(terms.class(place.term)).or_insert(class_count);
                let sort = self.pools.sort(
                    loose.iter().copied().filter(|index| !everywhere.contains(index)).collect(),
                );
                keyed.push(((head, class), Item { place, sort, first_equal: 0 }));
            }
            keyed.sort_by_key(|(key, _)| *key);
            for index in 1..keyed.len() {
                keyed[index].1.first_equal = if keyed[index - 1].0 == keyed[index].0 {
                    keyed[index - 1].1.first_equal
                } else {
                    index as u32
                };
            }
            numbered[side] = keyed.iter().map(|((head, _), _)| *head).collect();
            keyed.into_iter().map(|(_, item)| item).collect::<Vec<_>>()
        });
        let with_head = |head: usize| {
            numbered.each_ref().map(|side| {
                side.partition_point(|&other| other < head) as u32
                    ..side.partition_point(|&other| other <= head) as u32
            })
        };
        let is_block = |[left, right]: &[Range<u32>; 2]| {
            !left.is_empty()
                && !right.is_empty()
                && terms.head(items[0][left.start as usize].place.term).is_rigid()
        };
        let blocks = (0..heads.len()).map(with_head).filter(is_block).collect();
        let head = terms.head(places[0].term);
        self.terms.ticks(items[0].len() + items[1].len())?;
        Ok(Sum { head, scope, region: Region::of(self.terms, places), items, blocks })
    }
}
