//! Where else a solved problem can arise.
//!
//! Two subterms meet in a derivation only if the same heads lead to both, through the same
//! arguments of the free ones: they have the same *path*. And two solved problems merge only if their
//! sides have the same *shape*, which is the class with the bound variables blurred. So the kind of
//! t ≜ s arises outside a region only if some path has the shape of t outside it on the left, and
//! that of s outside it on the right. A side with an associative head can also arise as a group of
//! arguments. All this errs only towards "it can", and so do collisions of the hashes.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::calculus::Goal;
use crate::hash::mix;
use crate::limits::deep;
use crate::syntax::command::Axioms;
use crate::term::{Head, Indices, Kind, Kinds, TermId, Terms};

/// A subterm of one side of the goals, at its position in prefix order.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub term: TermId,
    pub at: u32,
}

impl Place {
    pub fn end(self, terms: &Terms) -> u32 {
        self.at + terms.size(self.term)
    }

    pub fn children(self, terms: &Terms) -> SmallVec<[Place; 4]> {
        Self::row(terms, self.at + 1, terms.args(self.term).iter().copied())
    }

    /// Terms that follow each other from the position `at` on.
    pub fn row(
        terms: &Terms,
        mut at: u32,
        row: impl Iterator<Item = TermId>,
    ) -> SmallVec<[Place; 4]> {
        let place = |term| {
            at += terms.size(term);
            Place { term, at: at - terms.size(term) }
        };
        row.map(place).collect()
    }
}

/// The positions from `starts` up to `ends`, on each side.
#[derive(Clone, Copy, Debug)]
pub enum Region {
    Between {
        starts: [u32; 2],
        ends: [u32; 2],
    },
    /// Any one place: whatever can arise twice can arise outside it.
    Unknown,
}

impl Region {
    pub fn of(terms: &Terms, places: [Place; 2]) -> Self {
        Self::Between {
            starts: places.map(|place| place.at),
            ends: places.map(|place| place.end(terms)),
        }
    }
}

/// The occurrences of a shape at one path, on one side.
#[derive(Clone, Copy, Debug)]
struct Extent {
    path: u64,
    /// The least position at which one ends, and the greatest at which one begins.
    first_end: u32,
    last_start: u32,
    count: u32,
}

impl Extent {
    fn new(path: u64, start: u32, end: u32, count: u32) -> Self {
        Self { path, first_end: end, last_start: start, count }
    }

    fn reaches_outside(&self, start: u32, end: u32) -> bool {
        self.first_end <= start || self.last_start >= end
    }
}

/// One for each path, in their order.
fn by_path(mut extents: Vec<Extent>) -> Vec<Extent> {
    extents.sort_unstable_by_key(|extent| extent.path);
    extents.dedup_by(|next, kept| {
        if next.path == kept.path {
            kept.first_end = kept.first_end.min(next.first_end);
            kept.last_start = kept.last_start.max(next.last_start);
            kept.count += next.count;
        }
        next.path == kept.path
    });
    extents
}

#[derive(Clone, Copy, Debug)]
struct Site {
    term: TermId,
    parent: Option<u32>,
    path: u64,
    shape: u64,
}

#[derive(Debug, Default)]
pub struct Sites {
    sites: [Vec<Site>; 2],
    by_shape: [FxHashMap<u64, Indices>; 2],
    open_shapes: FxHashMap<TermId, u64>,
    /// The extents of a term on a side.
    extents: FxHashMap<(usize, TermId), Vec<Extent>>,
    /// For each kind, the extents of its two sides at each path that has both.
    meetings: Vec<Option<SmallVec<[[Extent; 2]; 1]>>>,
}

pub fn inner_path(terms: &Terms, path: u64, head: Head, slot: usize) -> u64 {
    match head {
        Head::Lambda(_) => mix(path, 0),
        _ if terms.axioms(head) == Axioms::FREE => mix(mix(path, head.code() + 1), slot as u64),
        _ => mix(path, head.code() + 1),
    }
}

impl Sites {
    pub fn new(terms: &Terms, goals: &[Goal]) -> Self {
        let mut this = Self::default();
        for side in [0, 1] {
            let roots = goals.iter().enumerate().rev();
            let mut unvisited: Vec<_> = roots
                .map(|(number, goal)| (goal.sides[side], None, mix(number as u64, 1)))
                .collect();
            while let Some((term, parent, path)) = unvisited.pop() {
                let (at, shape) = (this.sites[side].len() as u32, this.shape(terms, term));
                this.sites[side].push(Site { term, parent, path, shape });
                this.by_shape[side].entry(shape).or_default().push(at);
                let args = terms.args(term).iter().enumerate().rev();
                unvisited.extend(args.map(|(slot, &arg)| {
                    (arg, Some(at), inner_path(terms, path, terms.head(term), slot))
                }));
            }
        }
        this
    }

    /// The head and the path of every subterm of one side.
    pub fn heads<'a>(
        &'a self,
        terms: &'a Terms,
        side: usize,
    ) -> impl Iterator<Item = (Head, u64)> + 'a {
        self.sites[side].iter().map(|site| (terms.head(site.term), site.path))
    }

    fn shape(&mut self, terms: &Terms, term: TermId) -> u64 {
        if terms.reach(term) == 0 {
            return FxBuildHasher.hash_one(terms.class(term));
        }
        if let Some(&known) = self.open_shapes.get(&term) {
            return known;
        }
        let head = terms.head(term);
        let label =
            if matches!(head, Head::Bound(_) | Head::Lambda(_)) { 0 } else { head.code() + 1 };
        let ordered = u64::from(!terms.axioms(head).commutative);
        let add = |sum: u64, (&arg, slot): (&TermId, u64)| {
            sum.wrapping_add(mix(self.shape(terms, arg), slot * ordered))
        };
        let shape = mix(deep(|| terms.args(term).iter().zip(1..).fold(0, add)), label);
        self.open_shapes.insert(term, shape);
        shape
    }

    /// Where on one side a term of this shape stands, or can be made by grouping.
    fn extents(&mut self, terms: &Terms, side: usize, term: TermId) -> &[Extent] {
        if !self.extents.contains_key(&(side, term)) {
            let head = terms.head(term);
            let found = if terms.axioms(head).associative {
                self.groups(terms, side, head, terms.args(term), None)
            } else {
                let shape = self.shape(terms, term);
                let extent = |&at: &u32| {
                    let site = self.sites[side][at as usize];
                    Extent::new(site.path, at, at + terms.size(site.term), 1)
                };
                self.by_shape[side].get(&shape).into_iter().flatten().map(extent).collect()
            };
            self.extents.insert((side, term), by_path(found));
        }
        &self.extents[&(side, term)]
    }

    /// Where arguments of these shapes stand together under `head`. At the position `own` they must
    /// stand there twice.
    fn groups(
        &mut self,
        terms: &Terms,
        side: usize,
        head: Head,
        items: &[TermId],
        own: Option<u32>,
    ) -> Vec<Extent> {
        let mut shapes: SmallVec<[u64; 16]> =
            items.iter().map(|&item| self.shape(terms, item)).collect();
        let sites = &self.sites[side];
        let places = |shape: &u64| self.by_shape[side].get(shape).map_or(&[][..], |places| places);
        let parent_of = |at: u32| {
            sites[at as usize]
                .parent
                .filter(|&parent| terms.head(sites[parent as usize].term) == head)
        };
        let mut found = Vec::new();
        // A group meets an argument of the same symbol. All the arguments meet whatever the whole does.
        let mut add = |parent: u32, start, end, count| {
            let path = sites[parent as usize].path;
            found.extend(
                [inner_path(terms, path, head, 0), path]
                    .map(|path| Extent::new(path, start, end, count)),
            );
        };
        if terms.axioms(head).commutative {
            shapes.sort_unstable();
            let rarest =
                shapes.iter().map(places).min_by_key(|places| places.len()).unwrap_or_default();
            let mut parents: Indices = rarest.iter().filter_map(|&at| parent_of(at)).collect();
            parents.sort_unstable();
            parents.dedup();
            for parent in parents {
                let end = parent + terms.size(sites[parent as usize].term);
                let copies = |equal: &[u64]| {
                    let all = places(&equal[0]);
                    let within = &all[all.partition_point(|&at| at < parent)
                        ..all.partition_point(|&at| at < end)];
                    within.iter().filter(|&&at| sites[at as usize].parent == Some(parent)).count()
                        / equal.len()
                };
                let copies = shapes.chunk_by(|a, b| a == b).map(copies).min().unwrap_or(0);
                if copies > usize::from(own == Some(parent)) {
                    // They lie outside every region but those that hold their parent.
                    add(parent, parent, parent + 1, copies as u32);
                }
            }
        } else {
            for &start in places(&shapes[0]) {
                let Some(parent) = parent_of(start) else { continue };
                let next = |at: u32, &shape: &u64| {
                    let site = sites
                        .get(at as usize)
                        .filter(|site| site.parent == Some(parent) && site.shape == shape)?;
                    Some(at + terms.size(site.term))
                };
                if let Some(end) = shapes.iter().try_fold(start, next) {
                    add(parent, start, end, 1);
                }
            }
        }
        found
    }

    fn meet(&mut self, terms: &Terms, sides: [TermId; 2]) -> SmallVec<[[Extent; 2]; 1]> {
        (0..2).for_each(|side| _ = self.extents(terms, side, sides[side]));
        let [left, right] = [0, 1].map(|side| &self.extents[&(side, sides[side])]);
        let partner = |extents: &[Extent], one: &Extent| {
            extents
                .binary_search_by_key(&one.path, |extent| extent.path)
                .ok()
                .map(|index| extents[index])
        };
        match left.len() <= right.len() {
            true => left.iter().filter_map(|one| Some([*one, partner(right, one)?])).collect(),
            false => right.iter().filter_map(|one| Some([partner(left, one)?, *one])).collect(),
        }
    }

    fn meetings(&mut self, terms: &mut Terms, kinds: &Kinds, kind: Kind) -> &[[Extent; 2]] {
        self.meetings.resize(kinds.members.len(), None);
        if self.meetings[kind as usize].is_none() {
            let meetings = self.meet(terms, kinds.members[kind as usize].sides);
            terms.charge(256 + size_of_val(&meetings[..]));
            self.meetings[kind as usize] = Some(meetings);
        }
        self.meetings[kind as usize].as_deref().unwrap_or_default()
    }

    /// Whether a derivation can solve a problem of this kind outside the region.
    pub fn arises_outside(
        &mut self,
        terms: &mut Terms,
        kinds: &Kinds,
        kind: Kind,
        region: Region,
    ) -> bool {
        let meetings = self.meetings(terms, kinds, kind);
        match region {
            Region::Between { starts, ends } => meetings.iter().any(|extents| {
                (0..2).all(|side| extents[side].reaches_outside(starts[side], ends[side]))
            }),
            Region::Unknown => {
                meetings.len() > 1
                    || meetings.iter().any(|extents| extents.iter().all(|extent| extent.count > 1))
            }
        }
    }

    /// Whether it can do so anywhere but among the arguments of the two subterms at `places`.
    pub fn arises_apart_from(
        &mut self,
        terms: &mut Terms,
        kinds: &Kinds,
        kind: Kind,
        places: [Place; 2],
    ) -> bool {
        let path = self.sites[0][places[0].at as usize].path;
        let among = inner_path(terms, path, terms.head(places[0].term), 0);
        self.meetings(terms, kinds, kind)
            .iter()
            .any(|[left, _]| left.path != among && left.path != path)
            || self.arises_outside(terms, kinds, kind, Region::of(terms, places))
    }

    /// Whether a term of this shape stands outside the region, on one side.
    pub fn stands_outside(
        &mut self,
        terms: &Terms,
        side: usize,
        term: TermId,
        region: Region,
    ) -> bool {
        let Region::Between { starts, ends } = region else { return true };
        self.extents(terms, side, term)
            .iter()
            .any(|extent| extent.reaches_outside(starts[side], ends[side]))
    }

    /// The paths at which the subterm at `place` stands again, elsewhere on its side.
    pub fn other_paths(&mut self, terms: &Terms, side: usize, place: Place) -> SmallVec<[u64; 4]> {
        let extents = self.extents(terms, side, place.term).iter();
        extents
            .filter(|extent| extent.reaches_outside(place.at, place.end(terms)))
            .map(|extent| extent.path)
            .collect()
    }

    /// The paths at which these arguments of the AC subterm at `parent` stand together again.
    pub fn other_group_paths(
        &mut self,
        terms: &Terms,
        side: usize,
        parent: Place,
        items: &[TermId],
    ) -> SmallVec<[u64; 4]> {
        let found = self.groups(terms, side, terms.head(parent.term), items, Some(parent.at));
        by_path(found).into_iter().map(|extent| extent.path).collect()
    }
}
