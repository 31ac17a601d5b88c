//! The choice function at a symbol with a unit. The paper has none.
//!
//! In f(a, b, c, d) ≜ f(a, d), the unit lets `a` and `d` both be aligned, with a *gap* between them that
//! has nothing on the right. So no alignment is infeasible, and the best is a heaviest common subsequence.

use std::cmp::Reverse;

use super::rank::in_common;
use super::subsequence::{HORIZON, Subsequences};
use super::{Chooser, PairsSoFar, Proposal, Reason};
use crate::calculus::Pair;
use crate::search::heads::Alignment;
use crate::search::walk::paired;
use crate::term::{Indices, TermId, Terms};
use crate::watch::Timed;

/// How many subterms of a side count towards the symbols that two sides have in common.
const GLANCE: usize = 64;

impl PairsSoFar {
    /// Adds operands that are aligned with none. Sol takes them together unless both sides are groups.
    pub(super) fn push_gap(&mut self, [left, right]: Pair) {
        if left.len() > 1 && right.len() > 1 {
            self.pairs.extend([[left, Indices::new()], [Indices::new(), right]]);
        } else if left.len() + right.len() > 0 {
            self.pairs.push([left, right]);
        }
    }
}

fn between(from: Alignment, to: Alignment) -> Pair {
    [0, 1].map(|side| (from[side] as u32..to[side] as u32).collect())
}

impl Chooser {
    /// For an associative symbol. It aligns up to the horizon, keeps the first half of that, and goes on.
    pub(super) fn with_gaps(&mut self, terms: &mut Terms, draft: &mut PairsSoFar) -> Timed<()> {
        let lengths = draft.sides.map(|side| terms.args(side).len());
        let (mut aligned, mut from) = (Vec::new(), [0, 0]);
        while from[0] < lengths[0] && from[1] < lengths[1] {
            let table = self.ranker.subsequences(terms, draft.sides, from, lengths)?;
            let Subsequences { weights, heaviest, .. } = &*table;
            let ends = table.lengths.map(|count| if count == HORIZON { count / 2 } else { count });
            let (mut i, mut j) = (0, 0);
            while i < ends[0] && j < ends[1] {
                let gain = |[di, dj]: Alignment| heaviest[i + di][j + dj] + di * dj * weights[i][j];
                let mut moves = smallvec::SmallVec::from_buf([[1, 1], [1, 0], [0, 1]]);
                // Where nothing is left to align, both sides move on.
                moves.retain(|&mut it| match it {
                    [1, 1] => gain(it) == heaviest[i][j] && (weights[i][j] > 0 || gain(it) == 0),
                    _ => gain(it) == heaviest[i][j] && gain(it) > 0,
                });
                let [di, dj] = moves[self.freedom.pick(moves.len())];
                aligned.extend((di * dj * weights[i][j] > 0).then_some([from[0] + i, from[1] + j]));
                (i, j) = (i + di, j + dj);
            }
            from = [from[0] + i, from[1] + j];
        }
        let mut from = [0, 0];
        for &alignment in &aligned {
            draft.push_gap(between(from, alignment));
            draft.push(alignment);
            from = alignment.map(|position| position + 1);
        }
        draft.push_gap(between(from, lengths));
        if aligned.is_empty() {
            self.record(&draft.pairs, (None, Reason::OnlyGaps), Vec::new);
        }
        self.record(&draft.pairs, (Some(0), Reason::Heaviest), || {
            let problems = draft.pairs.iter().map(|pair| paired(terms, draft.sides, pair));
            vec![Proposal { alignments: aligned, problems: Ok(problems.collect()) }]
        });
        Ok(())
    }

    /// For a symbol that is not associative, each side has at most two operands. Of the few splits, the one
    /// is taken whose halves keep the most rigid symbols, or else have the most in common.
    pub(super) fn by_halves(&mut self, terms: &mut Terms, draft: &mut PairsSoFar) -> Timed<()> {
        let f = terms.head(draft.sides[0]);
        let lengths = draft.sides.map(|side| terms.args(side).len() as u32);
        let [left, right] = lengths.map(|length| {
            let halves = move |set: u32| {
                [1, 0].map(|bit| (0..length).filter(|at| set >> at & 1 == bit).collect::<Indices>())
            };
            let is_allowed = |[first, _]: &[Indices; 2]| {
                terms.can_split(
                    f,
                    length as usize,
                    &Indices::from_iter(first.iter().map(|at| at + 1)),
                )
            };
            // Splits into two operands come first.
            let sets = [1, 2, 3, 0].into_iter().filter(|set| set >> length == 0);
            sets.map(halves).filter(is_allowed).collect::<Vec<_>>()
        });
        let mut options = Vec::new();
        for ([t1, t2], [s1, s2]) in left.iter().flat_map(|t| right.iter().map(move |s| (t, s))) {
            let pairs = [[t1.clone(), s1.clone()], [t2.clone(), s2.clone()]];
            let is_mirrored = terms.axioms(f).can_reorder() && t1.first() != Some(&0);
            if is_mirrored || pairs.iter().any(|[t, s]| t.is_empty() && s.is_empty()) {
                continue;
            }
            let mut score = [0, 0];
            for problem in pairs.each_ref().map(|pair| paired(terms, draft.sides, pair)) {
                terms.ticks(GLANCE.min(terms.size(problem[0]) as usize))?;
                score = [
                    score[0] + self.ranker.rigid(terms, problem),
                    score[1] + likeness(terms, problem),
                ];
            }
            options.push((Reverse(score), pairs));
        }
        options.sort_by_key(|(score, _)| *score);
        if options.first().is_none_or(|(score, _)| score.0 == [0, 0]) && lengths != [2, 2] {
            draft.push_gap(lengths.map(|length| (0..length).collect()));
        } else {
            let option = self.freedom.pick(options.len());
            draft.pairs.extend(options.swap_remove(option).1);
            self.record(&draft.pairs, (None, Reason::BestHalves), Vec::new);
        }
        Ok(())
    }
}

/// How many rigid symbols the beginnings of two terms have in common.
fn likeness(terms: &Terms, sides: [TermId; 2]) -> usize {
    in_common(terms, sides, GLANCE, |it| terms.rigid_weight(terms.head(it), terms.args(it).len()))
}
