//! Dec-A-L and Dec-A-R. From f(a, b, c, d) ≜ f(a, e, d) they lead to f(c, d) ≜ f(e, d) or f(c, d) ≜ d:
//! what they leave is a suffix of each side. So there is one set of candidates for each pair of
//! suffixes, however many derivations lead to it.
//!
//! *Gaps.* Where no bound variable occurs, a group that can merge with nothing gives the wildcard
//! whatever its length, so all that counts is what comes after it. For each pair of suffixes, the
//! candidates that can follow such a group are kept in one minimized set too, and no length is tried on
//! its own.

use super::candidate::Candidate;
use super::judging::Subject;
use super::minimize::minimize;
use super::place::{Hole, Place, Region};
use super::product::product;
use super::workspace::{SolveFn, Workspace};
use crate::search::shortcut::Shortcut;
use crate::term::{Args, Head, Scope, TermId, Terms};
use crate::watch::Timed;

/// A position in each of the two sequences.
type Offsets = [usize; 2];

fn further(mut cut: Offsets, side: usize, by: usize) -> Offsets {
    cut[side] += by;
    cut
}

#[derive(Clone, Debug, Default)]
struct Suffixes {
    /// For the suffixes from this cut.
    candidates: Vec<Candidate>,
    /// For each side: those from here, and from any later position on that side.
    after_gap: [Vec<Candidate>; 2],
}

struct Table {
    solve: SolveFn,
    head: Head,
    scope: Scope,
    arguments: [Vec<Place>; 2],
    has_gaps: bool,
    cells: Vec<Suffixes>,
}

pub fn sequence(
    space: &mut Workspace,
    solve: SolveFn,
    scope: Scope,
    places: [Place; 2],
) -> Timed<Vec<Candidate>> {
    let arguments = places.map(|place| place.children(space.terms).into_vec());
    let [n, m] = arguments.each_ref().map(Vec::len);
    space.terms.reserve::<Suffixes>(n * m)?;
    let is_closed = places.iter().all(|place| space.terms.reach(place.term) == 0);
    let mut table = Table {
        solve,
        head: space.terms.head(places[0].term),
        scope,
        arguments,
        has_gaps: is_closed && Shortcut::Gaps.is_on(),
        cells: vec![Suffixes::default(); n * m],
    };
    // Each step takes something from both sides, so only the whole starts at a first argument.
    for from @ [i, j] in (1..n).rev().flat_map(|i| (1..m).rev().map(move |j| [i, j])) {
        let region = table.region(space.terms, from, [n, m]);
        let mut candidates = table.suffixes(space, from, region)?;
        if space.terms.has_kept() {
            let suffixes = table.grouped(space.terms, from, [n, m])?;
            space.drop_losing(suffixes, &mut candidates)?;
        }
        let candidates = minimize(space, region, None, candidates)?;
        for side in (0..2).filter(|_| table.has_gaps) {
            let later = table.cell(further(from, side, 1)).map(|cell| &cell.after_gap[side]);
            let all = candidates.iter().chain(later.into_iter().flatten()).cloned().collect();
            let least = minimize(space, region, None, all)?;
            space.terms.hold(&least)?;
            table.cells[i * m + j].after_gap[side] = least;
        }
        table.cells[i * m + j].candidates = candidates;
    }
    let region = Region::of(space.terms, places);
    let candidates = table.suffixes(space, [0, 0], region)?;
    minimize(space, region, Some(&Subject::of(&Hole { scope, places }.goal())), candidates)
}

impl Table {
    fn lengths(&self) -> Offsets {
        self.arguments.each_ref().map(Vec::len)
    }

    fn cell(&self, [i, j]: Offsets) -> Option<&Suffixes> {
        let [n, m] = self.lengths();
        (i < n && j < m).then(|| &self.cells[i * m + j])
    }

    fn region(&self, terms: &Terms, from: Offsets, to: Offsets) -> Region {
        Region {
            starts: [0, 1].map(|side| self.arguments[side][from[side]].at),
            ends: [0, 1].map(|side| self.arguments[side][to[side] - 1].end(terms)),
        }
    }

    fn grouped(&self, terms: &mut Terms, from: Offsets, to: Offsets) -> Timed<[TermId; 2]> {
        terms.ticks(to[0] - from[0] + to[1] - from[1])?;
        Ok([0, 1].map(|side| {
            let group = &self.arguments[side][from[side]..to[side]];
            terms.group(self.head, &group.iter().map(|place| place.term).collect::<Args>())
        }))
    }

    /// The candidates for the arguments between two cuts, of which one side has one.
    fn group(&self, space: &mut Workspace, from: Offsets, to: Offsets) -> Timed<Vec<Candidate>> {
        if to == from.map(|position| position + 1) {
            let places = [0, 1].map(|side| self.arguments[side][from[side]]);
            return (self.solve)(space, self.scope, places);
        }
        let sides = self.grouped(space.terms, from, to)?;
        space.solved(self.scope, sides, self.region(space.terms, from, to))
    }

    fn suffixes(
        &self,
        space: &mut Workspace,
        from: Offsets,
        region: Region,
    ) -> Timed<Vec<Candidate>> {
        let next = from.map(|position| position + 1);
        let Some(rest) = self.cell(next) else { return self.group(space, from, self.lengths()) };
        let mut found = Vec::new();
        let mut prepend = |space: &mut Workspace, firsts: &[Candidate], rests: &[Candidate]| {
            product(space, self.head, [firsts, rests], region.into(), &mut found)
        };
        let firsts = self.group(space, from, next)?;
        prepend(space, &firsts, &rest.candidates)?;
        for side in [0, 1] {
            let cuts = (1..).map(|extra| further(next, side, extra));
            for (to, rest) in cuts.map_while(|to| Some((to, self.cell(to)?))) {
                if self.has_gaps {
                    let group = self.grouped(space.terms, from, to)?[side];
                    let own = self.region(space.terms, from, to);
                    // A longer group contains this one, so it stands nowhere else either.
                    if !space.occurrences.stands_outside(space.terms, side, group, own) {
                        break;
                    }
                }
                let firsts = self.group(space, from, to)?;
                if !(self.has_gaps && firsts[0].has_wildcard()) {
                    prepend(space, &firsts, &rest.candidates)?;
                }
            }
            if let Some(rest) = self.cell(further(next, side, 1)) {
                let gap = space.wildcard(self.scope, &[]);
                prepend(space, &[gap], &rest.after_gap[side])?;
            }
        }
        Ok(found)
    }
}
