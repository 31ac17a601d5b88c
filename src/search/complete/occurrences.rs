//! Where else a solved problem can arise. In p(a + b, g(a)) ≜ p(c + d, g(c)), the problem a ≜ c can
//! arise in both arguments, but b ≜ c in the first only.
//!
//! Two subterms meet only if they have the same path, and two solved problems merge only if their
//! sides have the same shapes. So the kind of t ≜ s arises outside a region only if some path has the
//! shape of t outside it on the left, and that of s outside it on the right. A side with an associative
//! head can also arise as a group of arguments. All this errs only towards "it can".

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::destinations::{Destination, Supply};
use super::place::{Place, Region};
use crate::calculus::Goal;
use crate::term::invariants::{Path, Shape, Shapes, path};
use crate::term::{Arrangement, Head, Indices, Kind, Kinds, TermId, Terms};

#[derive(Clone, Copy, Debug)]
struct Subterm {
    term: TermId,
    parent: Option<u32>,
    path: Path,
    shape: Shape,
}

/// Where a term stands, or can be made by grouping. A group in a sum counts as standing at the
/// position of the sum: outside every region but those that hold the sum.
#[derive(Clone, Copy, Debug)]
struct Whereabouts {
    path: Path,
    start: u32,
    end: u32,
    parent: Option<u32>,
    copies: usize,
}

/// The occurrences of a term at one path.
#[derive(Clone, Copy, Debug)]
struct Extent {
    path: Path,
    /// The least position at which one ends, and the greatest at which one begins.
    first_end: u32,
    last_start: u32,
}

impl Extent {
    fn reaches_outside(&self, start: u32, end: u32) -> bool {
        self.first_end <= start || self.last_start >= end
    }
}

/// All that is known of a term on one side.
struct Record {
    occurrences: Vec<Whereabouts>,
    /// One for each path, in their order.
    extents: Vec<Extent>,
}

impl Record {
    fn new(mut occurrences: Vec<Whereabouts>) -> Self {
        occurrences.sort_unstable_by_key(|it| it.path);
        let extent = |same: &[Whereabouts]| Extent {
            path: same[0].path,
            first_end: same.iter().map(|it| it.end).min().unwrap_or(0),
            last_start: same.iter().map(|it| it.start).max().unwrap_or(0),
        };
        let extents = occurrences.chunk_by(|a, b| a.path == b.path).map(extent).collect();
        Self { occurrences, extents }
    }

    fn at(&self, path: Path) -> Option<Extent> {
        let found = self.extents.binary_search_by_key(&path, |extent| extent.path);
        found.ok().map(|index| self.extents[index])
    }
}

/// The extents of the two sides of a kind, at each path that has both.
type Meetings = SmallVec<[[Extent; 2]; 1]>;

#[derive(Default)]
pub struct Occurrences {
    subterms: [Vec<Subterm>; 2],
    by_shape: [FxHashMap<Shape, Indices>; 2],
    shapes: Shapes,
    records: FxHashMap<(usize, TermId), Rc<Record>>,
    meetings: Vec<Option<Meetings>>,
}

impl Occurrences {
    pub fn new(terms: &Terms, goals: &[Goal]) -> Self {
        let mut this = Self::default();
        for side in [0, 1] {
            let mut ancestors: Vec<(u32, u32)> = Vec::new();
            let all = path::subterms(terms, goals.iter().map(|goal| goal.sides[side]));
            for ((path, term), at) in all.zip(0..) {
                while ancestors.pop_if(|&mut (_, end)| end <= at).is_some() {}
                let (parent, shape) =
                    (ancestors.last().map(|it| it.0), this.shapes.of(terms, term));
                this.subterms[side].push(Subterm { term, parent, path, shape });
                this.by_shape[side].entry(shape).or_default().push(at);
                ancestors.push((at, at + terms.size(term)));
            }
        }
        this
    }

    fn positions(&self, side: usize, shape: Shape) -> &[u32] {
        self.by_shape[side].get(&shape).map_or(&[], |positions| positions)
    }

    /// The positions of the arguments of `parent` that have this shape.
    fn arguments(
        &self,
        terms: &Terms,
        side: usize,
        parent: u32,
        shape: Shape,
    ) -> impl Iterator<Item = u32> {
        let end = parent + terms.size(self.subterms[side][parent as usize].term);
        let all = self.positions(side, shape);
        let within =
            &all[all.partition_point(|&at| at < parent)..all.partition_point(|&at| at < end)];
        within
            .iter()
            .copied()
            .filter(move |&at| self.subterms[side][at as usize].parent == Some(parent))
    }

    /// The first position on its side of a subterm with the shape of this one.
    pub fn first_alike(&self, side: usize, place: Place) -> u32 {
        self.positions(side, self.subterms[side][place.at as usize].shape)[0]
    }

    fn record(&mut self, terms: &mut Terms, side: usize, term: TermId) -> Rc<Record> {
        if let Some(known) = self.records.get(&(side, term)) {
            return known.clone();
        }
        let (head, args) = (terms.head(term), terms.args(term));
        let found = if terms.is_group(term) {
            let mut groups = self.groups(terms, side, head, args);
            // A group of all the arguments stands where their symbol does.
            for group in &mut groups {
                let whole = self.subterms[side][group.parent.unwrap_or(0) as usize];
                if terms.args(whole.term).len() == args.len() {
                    (group.path, group.parent) = (whole.path, whole.parent);
                }
            }
            groups
        } else {
            let shape = self.shapes.of(terms, term);
            let occurrence = |&start: &u32| {
                let Subterm { term, parent, path, .. } = self.subterms[side][start as usize];
                Whereabouts { path, start, end: start + terms.size(term), parent, copies: 1 }
            };
            self.positions(side, shape).iter().map(occurrence).collect()
        };
        terms.charge(4 * size_of::<Record>() + 2 * size_of_val(&found[..]));
        self.records.entry((side, term)).or_insert(Record::new(found).into()).clone()
    }

    /// Where arguments of these shapes stand together under `head`.
    fn groups(
        &mut self,
        terms: &Terms,
        side: usize,
        head: Head,
        members: &[TermId],
    ) -> Vec<Whereabouts> {
        let mut shapes: SmallVec<[Shape; 16]> =
            members.iter().map(|&member| self.shapes.of(terms, member)).collect();
        let subterms = &self.subterms[side];
        let parent_of = |at: u32| {
            let parent = subterms[at as usize].parent;
            parent.filter(|&parent| terms.head(subterms[parent as usize].term) == head)
        };
        let group = |parent: u32, start, end, copies| {
            let path = path::inner(terms, subterms[parent as usize].path, head, 0);
            Whereabouts { path, start, end, parent: Some(parent), copies }
        };
        if !terms.axioms(head).can_reorder() {
            let run = |&start: &u32| {
                let parent = parent_of(start)?;
                let next = |at: u32, &shape: &Shape| {
                    let it = subterms.get(at as usize)?;
                    (it.parent == Some(parent) && it.shape == shape)
                        .then(|| at + terms.size(it.term))
                };
                Some(group(parent, start, shapes.iter().try_fold(start, next)?, 1))
            };
            return self.positions(side, shapes[0]).iter().filter_map(run).collect();
        }
        shapes.sort_unstable();
        let rarest =
            shapes.iter().map(|&shape| self.positions(side, shape)).min_by_key(|it| it.len());
        let mut sums: Indices =
            rarest.into_iter().flatten().filter_map(|&at| parent_of(at)).collect();
        sums.sort_unstable();
        sums.dedup();
        let within = |sum: u32| {
            let copies =
                |same: &[Shape]| self.arguments(terms, side, sum, same[0]).count() / same.len();
            let copies = shapes.chunk_by(|a, b| a == b).map(copies).min()?;
            (copies > 0).then(|| group(sum, sum, sum + 1, copies))
        };
        sums.into_iter().filter_map(within).collect()
    }

    #[inline]
    fn meetings(&mut self, terms: &mut Terms, kinds: &Kinds, kind: Kind) -> &[[Extent; 2]] {
        if self.meetings.get(kind.index()).is_none_or(Option::is_none) {
            self.meet(terms, kinds, kind);
        }
        self.meetings[kind.index()].as_deref().unwrap_or_default()
    }

    fn meet(&mut self, terms: &mut Terms, kinds: &Kinds, kind: Kind) {
        let sides = kinds.members[kind.index()].sides;
        let [left, right] = [0, 1].map(|side| self.record(terms, side, sides[side]));
        let fewer = if left.extents.len() <= right.extents.len() { &left } else { &right };
        let both = |extent: &Extent| Some([left.at(extent.path)?, right.at(extent.path)?]);
        let meetings: Meetings = fewer.extents.iter().filter_map(both).collect();
        terms.charge(4 * size_of::<Meetings>() + size_of_val(&meetings[..]));
        self.meetings.resize(kinds.members.len(), None);
        self.meetings[kind.index()] = Some(meetings);
    }

    /// Whether a derivation can solve a problem of this kind outside the region.
    #[inline]
    pub fn arises_outside(
        &mut self,
        terms: &mut Terms,
        kinds: &Kinds,
        kind: Kind,
        region: Region,
    ) -> bool {
        self.meetings(terms, kinds, kind).iter().any(|extents| {
            (0..2).all(|side| extents[side].reaches_outside(region.starts[side], region.ends[side]))
        })
    }

    /// Where the solved problem can arise outside the region, or within one of `later`.
    pub fn destination(
        &mut self,
        terms: &mut Terms,
        sides: [TermId; 2],
        region: Region,
        later: &[Region],
    ) -> Destination {
        let records = [0, 1].map(|side| self.record(terms, side, sides[side]));
        let mut found = Destination { is_literal: true, ..Destination::default() };
        for side in [0, 1] {
            let is_in = |it: &Whereabouts, region: &Region| {
                it.end > region.starts[side] && it.start < region.ends[side]
            };
            let others = records[side].occurrences.iter().filter(|it| {
                records[1 - side].at(it.path).is_some()
                    && (!is_in(it, &region) || later.iter().any(|region| is_in(it, region)))
            });
            let head_at = |at: u32| terms.head(self.subterms[side][at as usize].term);
            let sum = others.clone().next().and_then(|first| first.parent);
            let Some(sum) = sum.filter(|&sum| {
                terms.arrangement(self.subterms[side][sum as usize].term) == Arrangement::Sum
                    && others.clone().all(|it| it.parent == Some(sum))
            }) else {
                found.is_literal &= terms.reach(sides[side]) == 0;
                continue;
            };
            found.sums[side] = Some(sum);
            for &member in terms.ungroup(head_at(sum), &sides[side]) {
                let shape = self.shapes.of(terms, member);
                let alike: Indices = self.arguments(terms, side, sum, shape).collect();
                let class = |at: &u32| terms.class(self.subterms[side][*at as usize].term);
                found.is_literal &= alike.iter().all(|at| class(at) == terms.class(member));
                found.takes.extend(alike.first().map(|&at| Supply {
                    side,
                    at,
                    count: alike.len(),
                }));
            }
        }
        found
    }

    pub fn head_at(&self, terms: &Terms, side: usize, at: u32) -> Head {
        terms.head(self.subterms[side][at as usize].term)
    }

    /// Whether a term of this shape stands outside the region, on one side.
    pub fn stands_outside(
        &mut self,
        terms: &mut Terms,
        side: usize,
        term: TermId,
        region: Region,
    ) -> bool {
        let record = self.record(terms, side, term);
        record.extents.iter().any(|it| it.reaches_outside(region.starts[side], region.ends[side]))
    }

    /// The paths at which the subterm at `place` stands again, elsewhere on its side.
    pub fn other_paths(
        &mut self,
        terms: &mut Terms,
        side: usize,
        place: Place,
    ) -> SmallVec<[Path; 4]> {
        let (record, end) = (self.record(terms, side, place.term), place.end(terms));
        let others = record.extents.iter().filter(|it| it.reaches_outside(place.at, end));
        others.map(|extent| extent.path).collect()
    }

    /// The paths at which these arguments of the sum at `own` stand together again, as they are or in a
    /// larger group.
    pub fn other_group_paths(
        &mut self,
        terms: &Terms,
        side: usize,
        own: Place,
        members: &[TermId],
    ) -> SmallVec<[Path; 4]> {
        let mut paths = SmallVec::<[Path; 4]>::new();
        for group in self.groups(terms, side, terms.head(own.term), members) {
            if group.copies > usize::from(group.start == own.at) {
                paths.extend([group.path, self.subterms[side][group.start as usize].path]);
            }
        }
        paths.sort_unstable();
        paths
    }
}
