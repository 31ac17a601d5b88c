//! The solved problems among the arguments of an AC symbol that might merge with another.

use super::Search;
use super::antichain::Candidate;
use super::arrangement::{Items, Sum};
use super::sites::{Place, Region};
use crate::calculus::Form;
use crate::limits::deep;
use crate::term::{Args, Indices, Kind};
use crate::watch::Timed;

/// One argument against one or several, with one order of its variable's arguments.
#[derive(Clone, Debug)]
pub struct Share {
    /// Each is the first of those equal to it, and stands for any of them.
    pub items: Items,
    pub kind: Kind,
    pub variable: Candidate,
    /// It can merge only with another of these arguments, so it is worth nothing alone.
    pub needs_a_twin: bool,
}

/// An argument that stands elsewhere too, with the paths where it does.
type Repeated = (u32, smallvec::SmallVec<[u64; 4]>);

impl Search<'_> {
    /// In the order of their kinds.
    pub(super) fn shares(&mut self, sum: &Sum, places: [Place; 2]) -> Timed<Vec<Share>> {
        let repeated = [0, 1].map(|side| {
            let firsts = sum.firsts(side, 0..sum.len(side));
            let with_paths = firsts.map(|item| {
                (item, self.sites.other_paths(self.terms, side, sum.place(side, item)))
            });
            with_paths.filter(|(_, paths)| !paths.is_empty()).collect::<Vec<Repeated>>()
        });
        let mut found: Vec<Items> = Vec::new();
        for (left, paths) in &repeated[0] {
            self.terms.ticks(repeated[1].len())?;
            for (right, _) in repeated[1].iter().filter(|(_, others)| meet(paths, others)) {
                if Form::of(self.terms, [sum.place(0, *left).term, sum.place(1, *right).term])
                    == Form::Clash
                {
                    self.terms.charge(size_of::<Share>());
                    found.push([left, right].map(|&item| Indices::from_elem(item, 1)));
                }
            }
        }
        for side in [0, 1] {
            let mut grower = Grower {
                sum,
                side,
                parent: places[side],
                repeated: &repeated,
                group: Indices::new(),
                found: &mut found,
            };
            self.grow(&mut grower, 0)?;
        }

        let mut shares = Vec::new();
        for items in found {
            let sides = sum.sides(self.terms, &items);
            let (kind, ..) = self.variable(sum.scope, sides)?;
            let needs_a_twin = !self.sites.arises_apart_from(self.terms, &self.kinds, kind, places);
            for variable in self.clash(sum.scope, sides, Region::Unknown)? {
                shares.push(Share { items: items.clone(), kind, variable, needs_a_twin });
            }
        }
        shares.sort_by_key(|share| share.kind);
        Ok(shares)
    }

    /// Adds repeated arguments from `from` on to the group. A group that stands nowhere else, or meets
    /// no repeated argument there, has no larger one that does.
    fn grow(&mut self, grower: &mut Grower, from: usize) -> Timed<()> {
        let Grower { sum, side, repeated, .. } = *grower;
        for (place, &(item, _)) in repeated[side].iter().enumerate().skip(from) {
            let copies = grower.group.iter().filter(|&&other| other == item).count() as u32;
            if item + copies >= sum.len(side)
                || !sum.are_equal(side, item, item + copies)
                || grower.group.len() + 1 >= sum.len(side) as usize
            {
                continue;
            }
            grower.group.push(item);
            self.terms.ticks(8 * grower.group.len() + repeated[1 - side].len())?;
            let args: Args = grower.group.iter().map(|&item| sum.place(side, item).term).collect();
            let paths = self.sites.other_group_paths(self.terms, side, grower.parent, &args);
            let partners: Indices = repeated[1 - side]
                .iter()
                .filter(|(_, others)| meet(&paths, others))
                .map(|(item, _)| *item)
                .collect();
            for &partner in partners.iter().filter(|_| args.len() > 1) {
                let mut items = [grower.group.clone(), Indices::from_elem(partner, 1)];
                items.rotate_left(side);
                self.terms.charge(2 * size_of::<Share>());
                grower.found.push(items);
            }
            if !partners.is_empty() {
                deep(|| self.grow(grower, place))?;
            }
            grower.group.pop();
        }
        Ok(())
    }
}

struct Grower<'g> {
    sum: &'g Sum,
    side: usize,
    parent: Place,
    repeated: &'g [Vec<Repeated>; 2],
    group: Indices,
    found: &'g mut Vec<Items>,
}

/// Whether two ascending lists of paths have one in common.
fn meet(a: &[u64], b: &[u64]) -> bool {
    let (few, many) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    few.iter().any(|path| many.binary_search(path).is_ok())
}
