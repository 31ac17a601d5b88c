//! Sets of matchings: ways to decompose some arguments of an AC symbol in pairs.
//!
//! The pool sees only sorts, so of two matchings that leave it the same sorts, one that the other
//! replaces is dropped.

use std::collections::BTreeMap;

use super::Search;
use super::antichain::{Candidate, Frozen};
use super::arrangement::{Items, Sum};
use super::pool::Sorts;
use super::sites::Region;
use crate::term::TermId;
use crate::watch::Timed;

/// Some pairs, each with an answer, and the arguments that they leave for the pool.
#[derive(Clone, Debug, Default)]
pub struct Matching {
    /// The sum of the answers.
    pub sum: Option<Candidate>,
    /// The answers, each with the position of its left argument.
    pub answers: Vec<(u32, TermId)>,
    pub unmatched: Items,
    /// It leaves a closed argument of each side with the same head.
    pub wastes: bool,
    /// Which sorts it leaves, as a number that holds within its set.
    class: u32,
}

/// A matching with at least one pair.
struct Nonempty<'m>(&'m Candidate, usize);

impl AsRef<Candidate> for Nonempty<'_> {
    fn as_ref(&self) -> &Candidate {
        self.0
    }
}

fn nonempty(matchings: &[Matching]) -> Vec<Nonempty<'_>> {
    let numbered = matchings.iter().zip(0..);
    numbered.filter_map(|(matching, place)| Some(Nonempty(matching.sum.as_ref()?, place))).collect()
}

impl Matching {
    pub fn of_none(unmatched: Items) -> Self {
        Self { unmatched, ..Self::default() }
    }

    pub fn of_pair(at: u32, answer: &Candidate) -> Self {
        let sum = Some(Candidate::of(answer.term, [answer]));
        Self { sum, answers: vec![(at, answer.term)], ..Self::default() }
    }
}

impl Search<'_> {
    /// Adds each useful union of one matching from each of two sets, which have no argument in common.
    /// Two that `is_hopeful` refuses, for what they leave to the pool, are not joined.
    pub(super) fn unite(
        &mut self,
        sum: &Sum,
        sets: [&[Matching]; 2],
        frozen: Frozen,
        is_hopeful: impl Fn([&Matching; 2]) -> bool,
        found: &mut Vec<Matching>,
    ) -> Timed<()> {
        let classes = |side: usize| sets[side].chunk_by(|a, b| a.class == b.class);
        for both in classes(0).flat_map(|left| classes(1).map(move |right| [left, right])) {
            self.terms.tick()?;
            let [n, m] = both.map(<[Matching]>::len);
            let pairs: Vec<[usize; 2]> = if n.min(m) == 1 {
                (0..n).flat_map(|i| (0..m).map(move |j| [i, j])).collect()
            } else {
                let answers = both.map(nonempty);
                let sets = answers.each_ref().map(|set| (&set[..], Region::Unknown));
                let useful = self.product(sets, frozen)?.into_iter();
                useful.map(|(pair, _)| pair.map(|answer| answer.1)).collect()
            };
            for pair in pairs.into_iter().map(|[i, j]| [&both[0][i], &both[1][j]]) {
                if is_hopeful(pair) {
                    found.push(self.union(sum, pair)?);
                }
            }
        }
        Ok(())
    }

    fn union(&mut self, sum: &Sum, [first, second]: [&Matching; 2]) -> Timed<Matching> {
        let mut both = second.clone();
        both.sum = match (&first.sum, both.sum) {
            (Some(first), Some(second)) => Some(self.join(sum.head, &[first, &second])?),
            (first, second) => second.or_else(|| first.clone()),
        };
        both.answers.extend_from_slice(&first.answers);
        (0..2).for_each(|side| both.unmatched[side].extend_from_slice(&first.unmatched[side]));
        both.wastes |= first.wastes;
        Ok(both)
    }

    /// The fullest first, and those that leave the same sorts together.
    pub(super) fn least_matchings(
        &mut self,
        sum: &Sum,
        mut found: Vec<Matching>,
        frozen: Frozen,
    ) -> Timed<Vec<Matching>> {
        let mut alike = BTreeMap::<(usize, Sorts), Vec<Nonempty>>::new();
        for answer in nonempty(&found) {
            let sorts = sum.sorts(&found[answer.1].unmatched);
            alike.entry((sorts[0].len(), sorts)).or_default().push(answer);
        }
        let mut kept = Vec::new();
        for (group, class) in alike.into_values().zip(1..) {
            kept.extend(self.minimize(frozen, group)?.into_iter().map(|answer| (answer.1, class)));
        }
        kept.extend(
            found.iter().position(|matching| matching.sum.is_none()).map(|place| (place, 0)),
        );
        let take =
            |(place, class): (usize, u32)| Matching { class, ..std::mem::take(&mut found[place]) };
        let least: Vec<Matching> = kept.into_iter().map(take).collect();
        let bytes = |matching: &Matching| size_of::<Matching>() + 12 * matching.answers.len();
        self.terms.charge(least.iter().map(bytes).sum());
        Ok(least)
    }
}
