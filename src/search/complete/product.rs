//! The pairs of answers for two neighbouring parts that are worth putting together.
//!
//! Each part's set keeps an answer for the sake of any variable that the other part *might* have. In
//! one pair (r, s) it is known which it has. If rθ = r' for an earlier r' of the same set, and θ leaves
//! alone the variables of s and those that can arise outside both, then θ takes (r, s) to (r', s), and
//! the pair is needless. Each such replacement moves to an earlier answer, so they end in a pair that
//! is kept. Whether r is needless depends on s only through the variables that they share, so it is
//! decided once for each set of those.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Search;
use super::antichain::{Candidate, Frozen, LARGE, Rival};
use super::sites::Region;
use crate::term::{Indices, Kind};
use crate::watch::Timed;

/// Some of the kinds that both sets have, as bits.
type Shared = u128;

/// The answers for one part.
struct Factor<'f, T> {
    answers: &'f [T],
    rivals: Vec<Rival>,
    /// For each answer: what it can share, and whether any of its variables thaws in a pair.
    variables: Vec<(Shared, bool)>,
    needless: FxHashMap<(usize, Shared), bool>,
}

impl Search<'_> {
    /// Each pair with whether no other pair can replace it. The sets are minimal in their own
    /// regions.
    pub(super) fn product<'c, T: AsRef<Candidate>>(
        &mut self,
        sets: [(&'c [T], Region); 2],
        frozen: Frozen,
    ) -> Timed<Vec<([&'c T; 2], bool)>> {
        let mut thawing = [Vec::new(), Vec::new()];
        for ((answers, own), thawing) in sets.into_iter().zip(&mut thawing) {
            for answer in answers {
                let kinds = self.variables(answer.as_ref().term)?.into_iter().map(|(kind, _)| kind);
                let thaws =
                    |&kind: &Kind| self.is_frozen(kind, own) && !self.is_frozen(kind, frozen);
                thawing.push(kinds.filter(thaws).collect::<Indices>());
            }
        }
        let on_the_left: FxHashSet<Kind> = thawing[0].iter().flatten().copied().collect();
        let mut common: Vec<Kind> = thawing[1]
            .iter()
            .flatten()
            .copied()
            .filter(|kind| on_the_left.contains(kind))
            .collect();
        common.sort_unstable();
        common.dedup();
        let bit = |place: usize| (1 as Shared).unbounded_shl(place as u32);
        let mut factors = [0, 1].map(|side| {
            let variables = |kinds: &Indices| {
                let places = kinds.iter().filter_map(|kind| common.binary_search(kind).ok());
                (places.fold(0, |shared, place| shared | bit(place)), !kinds.is_empty())
            };
            Factor {
                answers: sets[side].0,
                rivals: Vec::new(),
                variables: thawing[side].iter().map(variables).collect(),
                needless: FxHashMap::default(),
            }
        });

        let mut pairs = Vec::new();
        let [n, m] = sets.map(|(answers, _)| answers.len());
        'pairs: for pair in (0..n).flat_map(|i| (0..m).map(move |j| [i, j])) {
            self.terms.tick()?;
            let [(left, left_thaws), (right, right_thaws)] =
                [0, 1].map(|side| factors[side].variables[pair[side]]);
            for (factor, index) in factors.iter_mut().zip(pair).filter(|_| n.min(m) > 1) {
                if self.is_needless(factor, index, left & right, &common, frozen)? {
                    continue 'pairs;
                }
            }
            self.terms.charge(24);
            // If no variable thaws, whatever replaced the pair would replace both its halves within
            // their own sets, which are minimal.
            pairs.push(([0, 1].map(|side| &sets[side].0[pair[side]]), !left_thaws && !right_thaws));
        }
        Ok(pairs)
    }

    fn is_needless(
        &mut self,
        factor: &mut Factor<impl AsRef<Candidate>>,
        index: usize,
        shared: Shared,
        common: &[Kind],
        frozen: Frozen,
    ) -> Timed<bool> {
        if index == 0 || !factor.variables[index].1 {
            return Ok(false);
        }
        if let Some(&known) = factor.needless.get(&(index, shared)) {
            return Ok(known);
        }
        let is_large = factor.answers.len() >= LARGE;
        for answer in factor.answers.iter().take(index).skip(factor.rivals.len()) {
            factor.rivals.push(Rival::new(self.terms, answer.as_ref(), is_large)?);
        }
        // A kind that has no bit is taken to be shared.
        let is_shared =
            |place: usize| shared.checked_shr(place as u32).is_none_or(|bits| bits & 1 == 1);
        let also = &|kind| common.binary_search(&kind).is_ok_and(is_shared) || (frozen.also)(kind);
        let mut probe =
            self.probe(factor.answers[index].as_ref(), Frozen { also, ..frozen }, is_large)?;
        let needless = probe.replacement(self.terms, &factor.rivals[..index])?.is_some();
        self.terms.charge(48);
        factor.needless.insert((index, shared), needless);
        Ok(needless)
    }
}
