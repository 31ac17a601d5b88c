//! The arguments of an AC symbol that have one head, and the ways to decompose them in pairs.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Search;
use super::antichain::Candidate;
use super::pool::Sorts;
use super::sites::Region;
use super::sum::{Items, Sum};
use crate::limits::deep;
use crate::term::{Indices, TermId};
use crate::watch::Timed;

/// Some pairs, each with an answer, and the arguments that they leave for the pool.
#[derive(Clone, Debug)]
pub struct Matching {
    /// The sum of the answers.
    pub sum: Option<Candidate>,
    /// The answers, each with the position of its left argument.
    pub answers: Vec<(u32, TermId)>,
    pub unmatched: Items,
}

/// A matching with at least one pair.
struct Nonempty(Candidate, Matching);

impl AsRef<Candidate> for Nonempty {
    fn as_ref(&self) -> &Candidate {
        &self.0
    }
}

/// What has been worked out for the arguments of one problem.
#[derive(Debug, Default)]
pub struct Matchings {
    of_pairs: FxHashMap<[u32; 2], Rc<[Candidate]>>,
    of_blocks: FxHashMap<Items, Rc<[Matching]>>,
}

impl Search<'_> {
    /// The matchings among these arguments. They are found by subsets and not by permutations: the
    /// first left argument pairs with some right one or with none, and the rest is shared.
    ///
    /// The pool sees only sorts, so of two matchings that leave the same sorts, one that the other
    /// replaces is dropped.
    pub(super) fn matchings(
        &mut self,
        sum: &Sum,
        known: &mut Matchings,
        items: &Items,
    ) -> Timed<Rc<[Matching]>> {
        if items.iter().any(Indices::is_empty) {
            return Ok(
                [Matching { sum: None, answers: Vec::new(), unmatched: items.clone() }].into()
            );
        }
        if let Some(matchings) = known.of_blocks.get(items) {
            return Ok(matchings.clone());
        }
        let first = items[0][0];
        let mut rest = [Indices::from_slice(&items[0][1..]), items[1].clone()];
        let mut found = Vec::new();
        for mut matching in deep(|| self.matchings(sum, known, &rest))?.iter().cloned() {
            matching.unmatched[0].push(first);
            found.push(matching);
        }
        // Of equal arguments only the last is tried, so that equal rests are the same rests.
        for (place, &partner) in items[1].iter().enumerate() {
            if items[1].get(place + 1).is_some_and(|&next| sum.are_equal(1, partner, next)) {
                continue;
            }
            rest[1] = items[1].clone();
            rest[1].remove(place);
            let answers = self.answers_of_pair(sum, known, [first, partner])?;
            for matching in deep(|| self.matchings(sum, known, &rest))?.iter() {
                for answer in answers.iter() {
                    let mut longer = matching.clone();
                    longer.answers.push((sum.place(0, first).at, answer.term));
                    longer.sum = Some(match &matching.sum {
                        Some(others) => self.join(sum.head, &[answer, others])?,
                        None => Candidate::of(answer.term, [answer]),
                    });
                    found.push(longer);
                }
            }
        }
        let least: Rc<[Matching]> = self.least_matchings(sum, found)?.into();
        self.terms.charge(
            least.len() * (size_of::<Matching>() + 12 * items[0].len())
                + 128
                + 4 * (items[0].len() + items[1].len()),
        );
        self.terms.ticks(items[0].len() + items[1].len())?;
        known.of_blocks.insert(items.clone(), least.clone());
        Ok(least)
    }

    /// The fullest first.
    fn least_matchings(&mut self, sum: &Sum, found: Vec<Matching>) -> Timed<Vec<Matching>> {
        let mut alike = std::collections::BTreeMap::<(usize, Sorts), Vec<Nonempty>>::new();
        let mut empty = None;
        for matching in found {
            match matching.sum.clone() {
                Some(answers) => {
                    let sorts = sum.sorts(&matching.unmatched);
                    alike
                        .entry((sorts[0].len(), sorts))
                        .or_default()
                        .push(Nonempty(answers, matching));
                }
                None => empty = Some(matching),
            }
        }
        let mut least = Vec::new();
        for group in alike.into_values() {
            least.extend(
                self.minimize(Region::Unknown, group)?
                    .into_iter()
                    .map(|Nonempty(_, matching)| matching),
            );
        }
        least.extend(empty);
        Ok(least)
    }

    fn answers_of_pair(
        &mut self,
        sum: &Sum,
        known: &mut Matchings,
        pair: [u32; 2],
    ) -> Timed<Rc<[Candidate]>> {
        // Equal arguments can change places, so the first of them stands for all.
        let pair = [0, 1].map(|side| sum.first_equal(side, pair[side]));
        if let Some(answers) = known.of_pairs.get(&pair) {
            return Ok(answers.clone());
        }
        let answers: Rc<[Candidate]> =
            self.solve(sum.scope, [0, 1].map(|side| sum.place(side, pair[side])))?.into();
        known.of_pairs.insert(pair, answers.clone());
        Ok(answers)
    }
}
