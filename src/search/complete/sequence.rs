//! Dec-A-L and Dec-A-R. What they leave is a suffix of each side, so there is one set of answers
//! for each pair of suffixes, however many derivations lead to it.
//!
//! A closed group that can merge with nothing gives the same variable whatever its length, so all
//! that counts is what comes after it. For each pair of suffixes, the answers that can follow a group
//! which begins before them are kept in one minimized set too, and no length is tried on its own. If
//! a longer group does merge, its answer is only the more specific.

use super::Search;
use super::antichain::Candidate;
use super::sites::{Place, Region};
use crate::term::{Args, Head, Scope, TermId};
use crate::watch::Timed;

/// A position in each of the two sequences.
type Cut = [usize; 2];

/// An answer for the suffixes from a cut.
#[derive(Clone, Debug)]
struct Sequel(Candidate, Cut);

impl AsRef<Candidate> for Sequel {
    fn as_ref(&self) -> &Candidate {
        &self.0
    }
}

#[derive(Clone, Debug, Default)]
struct Cell {
    answers: Vec<Candidate>,
    /// For each side: the answers from here, and from any later position on that side.
    sequels: [Vec<Sequel>; 2],
}

struct Table {
    head: Head,
    scope: Scope,
    items: [Vec<Place>; 2],
    is_closed: bool,
    cells: Vec<Cell>,
}

impl Table {
    fn lengths(&self) -> Cut {
        self.items.each_ref().map(Vec::len)
    }

    fn cell(&self, [i, j]: Cut) -> Option<&Cell> {
        let [n, m] = self.lengths();
        (i < n && j < m).then(|| &self.cells[i * m + j])
    }
}

fn further(mut cut: Cut, side: usize, by: usize) -> Cut {
    cut[side] += by;
    cut
}

impl Search<'_> {
    pub(super) fn sequence(&mut self, scope: Scope, places: [Place; 2]) -> Timed<Vec<Candidate>> {
        let items = places.map(|place| place.children(self.terms).into_vec());
        let [n, m] = items.each_ref().map(Vec::len);
        self.terms.charge(n * m * size_of::<Cell>());
        self.terms.ticks(n * m)?;
        let is_closed = places.iter().all(|place| self.terms.reach(place.term) == 0);
        let mut table = Table {
            head: self.terms.head(places[0].term),
            scope,
            items,
            is_closed,
            cells: vec![Cell::default(); n * m],
        };
        let ends = places.map(|place| place.end(self.terms));

        // Each step takes something from both sides, so only the whole starts at a first argument.
        for from @ [i, j] in (1..n).rev().flat_map(|i| (1..m).rev().map(move |j| [i, j])) {
            let region = Region::Between {
                starts: [0, 1].map(|side| table.items[side][from[side]].at),
                ends,
            };
            let answers = self.suffixes(&table, from, region)?;
            for side in (0..2).filter(|_| is_closed) {
                let later =
                    table.cell(further(from, side, 1)).map_or(&[][..], |cell| &cell.sequels[side]);
                // The answers are minimal here, so only a later one can replace one of them, and it
                // would have as many rigid symbols.
                let most = later.iter().map(|sequel| sequel.0.rigid).max();
                let own = answers.iter().map(|answer| (answer, from, Some(answer.rigid) > most));
                let all = own.chain(later.iter().map(|Sequel(rest, to)| (rest, *to, false)));
                let all = all
                    .map(|(answer, to, safe)| Sequel(answer.clone().known_safe(safe), to))
                    .collect();
                table.cells[i * m + j].sequels[side] = self.minimize(region, all)?;
                self.terms.charge(size_of_val(&table.cells[i * m + j].sequels[side][..]));
            }
            table.cells[i * m + j].answers = answers;
        }
        self.suffixes(&table, [0, 0], Region::of(self.terms, places))
    }

    fn suffixes(&mut self, table: &Table, from: Cut, region: Region) -> Timed<Vec<Candidate>> {
        let next = from.map(|position| position + 1);
        if table.cell(next).is_none() {
            return self.group(table, from, table.lengths());
        }
        let mut candidates = Vec::new();
        self.prepend(table, from, next, &mut candidates)?;
        for side in [0, 1] {
            let longer = (1..).map(|extra| further(next, side, extra));
            for to in longer.take_while(|&to| table.cell(to).is_some()) {
                let (sides, own_region) = self.grouped(table, from, to);
                if table.is_closed {
                    // A longer group contains this one, so it stands nowhere else either.
                    if !self.sites.stands_outside(self.terms, side, sides[side], own_region) {
                        break;
                    }
                    let (kind, ..) = self.variable(table.scope, sides)?;
                    if !self.is_frozen(kind, own_region) {
                        continue;
                    }
                }
                self.prepend(table, from, to, &mut candidates)?;
            }
            for Sequel(rest, to) in
                table.cell(further(next, side, 1)).into_iter().flat_map(|cell| &cell.sequels[side])
            {
                let (sides, _) = self.grouped(table, from, *to);
                let (.., first) = self.variable(table.scope, sides)?;
                candidates.push(self.join(table.head, &[&first, rest])?);
            }
        }
        self.minimize(region, candidates)
    }

    /// Adds each answer for the arguments between two cuts, followed by each for the rest.
    fn prepend(
        &mut self,
        table: &Table,
        from: Cut,
        to: Cut,
        candidates: &mut Vec<Candidate>,
    ) -> Timed<()> {
        for first in self.group(table, from, to)? {
            for rest in table.cell(to).into_iter().flat_map(|cell| &cell.answers) {
                candidates.push(self.join(table.head, &[&first, rest])?);
            }
        }
        Ok(())
    }

    /// The answers for the arguments between two cuts, of which one side has one.
    fn group(&mut self, table: &Table, from: Cut, to: Cut) -> Timed<Vec<Candidate>> {
        if to == from.map(|position| position + 1) {
            return self.solve(table.scope, [0, 1].map(|side| table.items[side][from[side]]));
        }
        let (sides, region) = self.grouped(table, from, to);
        self.terms.ticks(to[0] - from[0] + to[1] - from[1])?;
        self.clash(table.scope, sides, region)
    }

    fn grouped(&mut self, table: &Table, from: Cut, to: Cut) -> ([TermId; 2], Region) {
        let groups = [0, 1].map(|side| &table.items[side][from[side]..to[side]]);
        let sides = groups.map(|group| {
            let args: Args = group.iter().map(|place| place.term).collect();
            self.terms.group(table.head, &args)
        });
        let ends = groups.map(|group| group[group.len() - 1].end(self.terms));
        (sides, Region::Between { starts: groups.map(|group| group[0].at), ends })
    }
}
