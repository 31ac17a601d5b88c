//! Dec-A-L and Dec-A-R. What they leave is a suffix of each side, so there is one set of answers
//! for each pair of suffixes, however many derivations lead to it.

use super::Search;
use super::antichain::Candidate;
use super::sites::{Place, Region};
use crate::term::{Args, Head, Scope};
use crate::watch::Timed;

struct Sequences {
    head: Head,
    scope: Scope,
    items: [Vec<Place>; 2],
}

impl Search<'_> {
    pub(super) fn sequence(&mut self, scope: Scope, places: [Place; 2]) -> Timed<Vec<Candidate>> {
        let items = places.map(|place| place.children(self.terms).into_vec());
        let [n, m] = items.each_ref().map(Vec::len);
        let sequences = Sequences { head: self.terms.head(places[0].term), scope, items };
        let ends = places.map(|place| place.end(self.terms));
        self.terms.charge(n * m * size_of::<Vec<Candidate>>());
        self.terms.ticks(n * m)?;
        let mut suffixes: Vec<Vec<Candidate>> = vec![Vec::new(); n * m];

        // Each step takes something from both sides, so only the whole starts at a first argument.
        let inner = (1..n).rev().flat_map(|i| (1..m).rev().map(move |j| [i, j]));
        for from @ [i, j] in inner.chain([[0, 0]]) {
            if i + 1 == n || j + 1 == m {
                suffixes[i * m + j] = self.group(&sequences, from, [n, m])?;
                continue;
            }
            let mut candidates = Vec::new();
            for to in (j + 1..m).map(|j| [i + 1, j]).chain((i + 2..n).map(|i| [i, j + 1])) {
                for first in self.group(&sequences, from, to)? {
                    for rest in &suffixes[to[0] * m + to[1]] {
                        candidates.push(self.join(sequences.head, &[&first, rest])?);
                    }
                }
            }
            let starts = [0, 1].map(|side| {
                if from[side] == 0 { places[side].at } else { sequences.items[side][from[side]].at }
            });
            suffixes[i * m + j] = self.minimize(Region::Between { starts, ends }, candidates)?;
        }
        Ok(suffixes.swap_remove(0))
    }

    /// The answers for the arguments between two pairs of positions, of which one side has one.
    fn group(
        &mut self,
        sequences: &Sequences,
        from: [usize; 2],
        to: [usize; 2],
    ) -> Timed<Vec<Candidate>> {
        let groups = [0, 1].map(|side| &sequences.items[side][from[side]..to[side]]);
        if let [[t], [s]] = groups {
            return self.solve(sequences.scope, [*t, *s]);
        }
        let sides = groups.map(|group| {
            let args: Args = group.iter().map(|place| place.term).collect();
            self.terms.group(sequences.head, &args)
        });
        let ends = groups.map(|group| group[group.len() - 1].end(self.terms));
        self.clash(
            sequences.scope,
            sides,
            Region::Between { starts: groups.map(|group| group[0].at), ends },
        )
    }
}
