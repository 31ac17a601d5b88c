//! The solved problems among the arguments of an AC symbol whose variables might occur again.
//!
//! In p(a + b + c, a + b) ≜ p(d + e, d), these are a + b ≜ d, a ≜ d and b ≜ d, but none with c or e. An
//! argument or a group must stand a second time on its side, at a path where its partner does too.

use smallvec::SmallVec;

use super::arguments::{Counts, Sum};
use super::exchange::Holding;
use crate::calculus::Form;
use crate::limits::deep;
use crate::search::complete::candidate::{AGAIN, Candidate, PINNED};
use crate::search::complete::workspace::Workspace;
use crate::term::invariants::Path;
use crate::term::{Args, Indices, Kind};
use crate::watch::Timed;

/// One argument against one or several, with one order of its variable's arguments.
#[derive(Clone, Debug)]
pub struct Repeated {
    /// The arguments of each side, ascending.
    members: [Indices; 2],
    /// Those among the first 64, as bits.
    masks: [u64; 2],
    pub kind: Kind,
    pub variable: Candidate,
    /// The variable where it has a wildcard beside it.
    pub beside_wildcard: Candidate,
    /// It has the bound variables of the first problem of its kind, and Mer can give it no other order.
    is_as_first: bool,
}

impl Repeated {
    fn each(&self) -> impl Iterator<Item = (usize, usize, u32)> {
        (0..2).flat_map(|side| {
            let runs = self.members[side].chunk_by(|a, b| a == b);
            runs.map(move |equal| (side, equal[0] as usize, equal.len() as u32))
        })
    }

    /// The arguments among the first 64 of which there are none, as bits.
    pub fn mask_of(counts: &[u32]) -> u64 {
        counts.iter().zip(0..64).fold(0, |all, (&count, at)| all | u64::from(count == 0) << at)
    }

    /// A quick test that it may fit, given [`Self::mask_of`] each side.
    pub fn avoids(&self, gone: [u64; 2]) -> bool {
        self.masks[0] & gone[0] | self.masks[1] & gone[1] == 0
    }

    /// Whether it has one of these arguments on each side, which are given as bits.
    pub fn meets(&self, some: [u64; 2]) -> bool {
        (0..2).all(|side| self.masks[side] & some[side] != 0)
    }

    /// Whether it has no group.
    pub fn is_single(&self) -> bool {
        self.members.iter().all(|side| side.len() == 1)
    }

    /// Whether there are enough of each of its arguments.
    pub fn fits(&self, count: impl Fn(usize, usize) -> u32) -> bool {
        self.each().all(|(side, argument, times)| count(side, argument) >= times)
    }

    /// `is_literal` is as for [`Holding::new`], but of the first problem of the kind.
    pub fn holding(&self, space: &Workspace, sum: &Sum, is_literal: bool) -> Holding {
        let [left, right] = [0, 1].map(|side| {
            let places =
                self.members[side].iter().map(|&it| sum.arguments[side][it as usize].place);
            let weighed = places.map(|it| (it.term, 1 + space.occurrences.first_alike(side, it)));
            weighed.collect::<SmallVec<[_; 4]>>()
        });
        Holding::new(space.terms, [&left, &right], is_literal && self.is_as_first)
    }

    pub fn take_from(&self, counts: &mut Counts) {
        self.each().for_each(|(side, argument, times)| counts[side][argument] -= times);
    }

    pub fn give_back(&self, counts: &mut Counts) {
        self.each().for_each(|(side, argument, times)| counts[side][argument] += times);
    }
}

/// An argument that stands elsewhere too, with the paths where it does, ascending.
type Recurring = (usize, SmallVec<[Path; 4]>);

fn meet(a: &[Path], b: &[Path]) -> bool {
    let (few, many) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    few.iter().any(|path| many.binary_search(path).is_ok())
}

/// In the order of their kinds.
pub fn repeated(space: &mut Workspace, sum: &Sum) -> Timed<Vec<Repeated>> {
    let recurring = [0, 1].map(|side| {
        let paths = sum.arguments[side]
            .iter()
            .map(|argument| space.occurrences.other_paths(space.terms, side, argument.place));
        paths.enumerate().filter(|(_, paths)| !paths.is_empty()).collect::<Vec<Recurring>>()
    });
    let mut finder = Finder { space, sum, recurring: &recurring, found: Vec::new() };
    for (left, paths) in &recurring[0] {
        finder.space.ticks(recurring[1].len())?;
        for (right, _) in recurring[1].iter().filter(|(_, others)| meet(paths, others)) {
            if Form::of(finder.space.terms, [sum.term(0, *left), sum.term(1, *right)])
                == Form::Clash
            {
                finder
                    .add([left, right].map(|&argument| Indices::from_elem(argument as u32, 1)))?;
            }
        }
    }
    (0..2).try_for_each(|side| finder.grow(side, &mut Indices::new(), 0))?;
    finder.found.sort_by_key(|repeated| repeated.kind);
    Ok(finder.found)
}

struct Finder<'f, 'w> {
    space: &'f mut Workspace<'w>,
    sum: &'f Sum,
    recurring: &'f [Vec<Recurring>; 2],
    found: Vec<Repeated>,
}

impl Finder<'_, '_> {
    fn add(&mut self, members: [Indices; 2]) -> Timed<()> {
        let (space, scope) = (&mut *self.space, self.sum.scope);
        let sides = self.sum.sides(space.terms, &members);
        let (kind, arguments) = space.kinds.classify(space.terms, scope, sides)?;
        let known = self.found.len();
        let is_closed =
            |side: usize, &it: &u32| space.terms.reach(self.sum.term(side, it as usize)) == 0;
        let can_spare = |side: usize| {
            members[side].len() > 1 && members[side].iter().any(|it| is_closed(side, it))
        };
        let loosely =
            (0..2).filter(|&side| can_spare(side)).fold(AGAIN, |all, side| all | PINNED[side]);
        let variables = space.variables(scope, kind, &arguments)?;
        let is_as_first =
            variables.len() == 1 && arguments == space.kinds.members[kind.index()].parameters;
        self.found.extend(variables.iter().map(|variable| {
            Repeated {
                members: members.clone(),
                masks: members
                    .each_ref()
                    .map(|side| side.iter().fold(0, |all, &it| all | 1u64.unbounded_shl(it))),
                kind,
                variable: variable.clone().awaiting(AGAIN),
                beside_wildcard: variable.clone().awaiting(loosely),
                is_as_first,
            }
        }));
        space.terms.hold(&self.found[known..])
    }

    /// Adds recurring arguments from `from` on to the group. A group that stands nowhere else, or meets
    /// no recurring argument there, has no larger one that does.
    fn grow(&mut self, side: usize, group: &mut Indices, from: usize) -> Timed<()> {
        let (sum, recurring) = (self.sum, self.recurring);
        if group.len() + 1 >= self.space.terms.args(sum.places[side].term).len() {
            return Ok(());
        }
        for (place, &(argument, _)) in recurring[side].iter().enumerate().skip(from) {
            let copies = group.iter().filter(|&&other| other as usize == argument).count();
            if copies as u32 == sum.counts[side][argument] {
                continue;
            }
            group.push(argument as u32);
            self.space.ticks(8 * group.len() + recurring[1 - side].len())?;
            let args: Args = group.iter().map(|&it| sum.term(side, it as usize)).collect();
            let Workspace { terms, occurrences, .. } = &mut *self.space;
            let paths = occurrences.other_group_paths(terms, side, sum.places[side], &args);
            let mut partners =
                recurring[1 - side].iter().filter(|(_, it)| meet(&paths, it)).peekable();
            if partners.peek().is_some() {
                for &(partner, _) in partners.filter(|_| args.len() > 1) {
                    let mut members = [group.clone(), Indices::from_elem(partner as u32, 1)];
                    members.rotate_left(side);
                    self.add(members)?;
                }
                deep(|| self.grow(side, group, place))?;
            }
            group.pop();
        }
        Ok(())
    }
}
