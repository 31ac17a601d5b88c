//! The choice function at a commutative symbol, with R_C and R_AC^(k,l).

use std::cmp::Reverse;
use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Chooser, PairsSoFar, Proposal, Reason};
use crate::search::heads::{Alignment, Heads, Multisets};
use crate::term::{Indices, TermId, Terms};
use crate::watch::Timed;

/// A head with more alignments than this has them ranked one left argument at a time.
const RANKED_TOGETHER: usize = 36;
/// How many right arguments that one is then compared with.
const MOST_PARTNERS: usize = 1024;

/// The arguments of an AC symbol that are not paired yet.
struct Unpaired {
    paired: [Vec<bool>; 2],
    counts: [usize; 2],
    has_unit: bool,
}

impl Unpaired {
    /// Whether a pair can be taken off them.
    fn can_split(&self) -> bool {
        self.has_unit || self.counts.iter().all(|&count| count > 1)
    }

    fn take(&mut self, draft: &mut PairsSoFar, alignment: Alignment) {
        for side in [0, 1] {
            self.paired[side][alignment[side]] = true;
            self.counts[side] -= 1;
        }
        draft.push(alignment);
    }
}

impl Chooser {
    /// R_C gives every alignment. Those on one diagonal belong to one branch of Dec-C.
    pub(super) fn commutative(&mut self, terms: &mut Terms, draft: &mut PairsSoFar) -> Timed<()> {
        let branch = |i: usize| [[0, i], [1, 1 - i]];
        let problems = |i: usize| branch(i).map(|alignment| draft.args(terms, alignment)).to_vec();
        let aligns = |&alignment: &Alignment| {
            let [t, s] = draft.args(terms, alignment).map(|arg| terms.inner_head(arg));
            (t == s && t.is_rigid()) || (terms.has_dec_h() && terms.are_alike([t, s]))
        };
        let alignments = |i: usize| branch(i).into_iter().filter(aligns).collect::<Vec<_>>();
        let found: Vec<_> = (0..2)
            .map(|i| (i, alignments(i)))
            .filter(|(_, alignments)| !alignments.is_empty())
            .collect();
        let scored: Vec<_> = found.iter().map(|&(i, _)| problems(i)).collect();
        let (i, outcome) = match found.is_empty() {
            true => (self.freedom.pick(2), (None, Reason::NothingToAlign)),
            false => {
                let (winner, reason) = self.decide(terms, draft.scope, &scored)?;
                (found[winner].0, (Some(winner), reason))
            }
        };
        branch(i).into_iter().for_each(|alignment| draft.push(alignment));
        let candidate =
            |((_, alignments), problems)| Proposal { alignments, problems: Ok(problems) };
        self.record(&draft.pairs, outcome, || {
            found.into_iter().zip(scored).map(candidate).collect()
        });
        Ok(())
    }

    /// With three arguments or more, the orders are too many to rank. They are paired as under AC, where
    /// equally many a side leave no group. One step then makes all the pairs.
    pub(super) fn orderless(&mut self, terms: &mut Terms, draft: &mut PairsSoFar) -> Timed<()> {
        let is_recorded = self.recording;
        self.associative_commutative(terms, draft)?;
        if let Some(decision) = self.recorded.as_mut().filter(|_| is_recorded) {
            decision.pairs.clone_from(&draft.pairs);
        }
        Ok(())
    }

    /// R_AC gives every pair of equal heads. Pairs of different heads do not compete, so they are
    /// decided head by head, and a head that occurs once a side is taken without scoring.
    pub(super) fn associative_commutative(
        &mut self,
        terms: &mut Terms,
        draft: &mut PairsSoFar,
    ) -> Timed<()> {
        let heads = Heads::of(terms, draft.sides);
        let lengths = heads.lengths();
        terms.ticks(lengths[0] + lengths[1])?;
        let has_unit = terms.unit_head(draft.sides).is_some();
        let mut unpaired = Unpaired {
            paired: lengths.map(|length| vec![false; length]),
            counts: lengths,
            has_unit,
        };
        let start = self.until_distinct(&heads, draft, &mut unpaired);

        // Symbols are numbered as they occur on the left, so this is the order of the heads too.
        let by_head = [0, 1].map(|side| {
            let mut positions: Vec<(u32, u32)> =
                heads.sequences[side].iter().copied().zip(0..).skip(start).collect();
            positions.sort_unstable();
            positions
        });
        let [left, right] =
            by_head.each_ref().map(|positions| positions.chunk_by(|a, b| a.0 == b.0));
        let mut right = right.peekable();
        for block in left {
            while right.next_if(|other| other[0].0 < block[0].0).is_some() {}
            let Some(other) =
                right.next_if(|other| other[0].0 == block[0].0).filter(|_| unpaired.can_split())
            else {
                continue;
            };
            match (block, other) {
                (&[(_, i)], &[(_, j)]) if !self.recording => {
                    unpaired.take(draft, [i as usize, j as usize])
                }
                _ => {
                    let positions = [block, other].map(|block| {
                        block.iter().map(|&(_, position)| position as usize).collect()
                    });
                    self.one_head(terms, draft, &mut unpaired, positions)?;
                }
            }
        }
        if has_unit {
            let rest =
                |paired: Vec<bool>| (0..).zip(paired).filter(|it| !it.1).map(|it| it.0).collect();
            draft.push_gap(unpaired.paired.map(rest));
            self.record(&draft.pairs, (None, Reason::OnlyGaps), Vec::new);
            return Ok(());
        }
        self.unaligned(terms, draft, &unpaired);
        self.record(&draft.pairs[..1], (None, Reason::NothingToAlign), Vec::new);
        Ok(())
    }

    /// With a bound set, takes syntactic steps until the rest is (k,l)-distinct. Gives their number.
    fn until_distinct(
        &mut self,
        heads: &Heads,
        draft: &mut PairsSoFar,
        unpaired: &mut Unpaired,
    ) -> usize {
        if self.bounds == Default::default() || unpaired.has_unit {
            return 0;
        }
        let bounds = self.bounds;
        let within = |(k, l)| {
            bounds.k.is_none_or(|bound| k <= bound) && bounds.l.is_none_or(|bound| l <= bound)
        };
        let mut multisets = Multisets::new(heads);
        while unpaired.can_split() && !multisets.distinctness().is_some_and(within) {
            let position = draft.pairs.len();
            (0..2).for_each(|side| multisets.remove(side, heads.sequences[side][position]));
            unpaired.take(draft, [position; 2]);
            self.record(&draft.pairs, (None, Reason::NotDistinct), Vec::new);
        }
        draft.pairs.len()
    }

    /// Aligns the arguments at these positions, which all have one head. As in the paper's
    /// dec(P, a), an alignment is scored by the syntactic lgg of its own pair.
    fn one_head(
        &mut self,
        terms: &mut Terms,
        draft: &mut PairsSoFar,
        unpaired: &mut Unpaired,
        mut positions: [VecDeque<usize>; 2],
    ) -> Timed<()> {
        if positions[0].len() * positions[1].len() > RANKED_TOGETHER {
            self.equal_ones(terms, draft, unpaired, &mut positions);
        }
        while unpaired.can_split() && positions.iter().all(|side| !side.is_empty()) {
            let [left, right] = &positions;
            let mut places: Vec<Alignment> = Vec::new();
            if left.len() * right.len() <= RANKED_TOGETHER {
                places.extend((0..left.len()).flat_map(|i| (0..right.len()).map(move |j| [i, j])));
            } else {
                places.extend((0..right.len().min(MOST_PARTNERS)).map(|j| [0, j]));
                terms.ticks(places.len())?;
                places.sort_by_cached_key(|&[i, j]| {
                    Reverse(self.ranker.rigid(terms, draft.args(terms, [left[i], right[j]])))
                });
                places.truncate(8);
            }
            let choices: Vec<Alignment> =
                places.iter().map(|&[i, j]| [left[i], right[j]]).collect();
            let scored: Vec<_> =
                choices.iter().map(|&choice| vec![draft.args(terms, choice)]).collect();
            let (winner, reason) = self.decide(terms, draft.scope, &scored)?;
            unpaired.take(draft, choices[winner]);
            (0..2).for_each(|side| _ = positions[side].remove(places[winner][side]));
            let candidate =
                |(choice, problems)| Proposal { alignments: vec![choice], problems: Ok(problems) };
            self.record(&draft.pairs, (Some(winner), reason), || {
                choices.into_iter().zip(scored).map(candidate).collect()
            });
        }
        Ok(())
    }

    /// Aligns equal arguments, found by hashing. Neither could have a more specific lgg with another.
    fn equal_ones(
        &mut self,
        terms: &Terms,
        draft: &mut PairsSoFar,
        unpaired: &mut Unpaired,
        positions: &mut [VecDeque<usize>; 2],
    ) {
        let [left, right] = draft.sides.map(|side| terms.args(side));
        let mut by_class = FxHashMap::<TermId, Indices>::default();
        positions[1]
            .iter()
            .rev()
            .for_each(|&j| by_class.entry(terms.class(right[j])).or_default().push(j as u32));
        for &i in &positions[0] {
            if unpaired.can_split()
                && let Some(j) = by_class.get_mut(&terms.class(left[i])).and_then(Indices::pop)
            {
                let choice = [i, j as usize];
                unpaired.take(draft, choice);
                let candidate = || {
                    vec![Proposal {
                        alignments: vec![choice],
                        problems: Ok(vec![draft.args(terms, choice)]),
                    }]
                };
                self.record(&draft.pairs, (Some(0), Reason::EqualArguments), candidate);
            }
        }
        (0..2)
            .for_each(|side| positions[side].retain(|&position| !unpaired.paired[side][position]));
    }

    /// Makes as many pairs of what is left as the shorter side has. Repeated arguments go first on
    /// both sides, so that they meet and Mer can follow.
    fn unaligned(&mut self, terms: &Terms, draft: &mut PairsSoFar, unpaired: &Unpaired) {
        let mut rest = [0, 1].map(|side| {
            let class =
                |position: u32| terms.class(terms.args(draft.sides[side])[position as usize]);
            let mut rest: Vec<u32> = (0..)
                .zip(&unpaired.paired[side])
                .filter(|(_, paired)| !**paired)
                .map(|(position, _)| position)
                .collect();
            let mut sorted: Vec<_> =
                rest.iter().map(|&position| (class(position), position)).collect();
            sorted.sort_unstable();
            let mut repeated: Vec<_> =
                sorted.chunk_by(|a, b| a.0 == b.0).filter(|equal| equal.len() > 1).collect();
            if !repeated.is_empty() {
                repeated.sort_by_key(|equal| (Reverse(equal.len()), equal[0].1));
                let order: FxHashMap<TermId, usize> =
                    repeated.iter().map(|equal| equal[0].0).zip(0..).collect();
                rest.sort_by_cached_key(|&position| {
                    order.get(&class(position)).copied().unwrap_or(usize::MAX)
                });
            }
            rest
        });
        let longer = usize::from(rest[1].len() >= rest[0].len());
        let (count, first) = (rest[1 - longer].len(), draft.pairs.len());
        for place in 0..count {
            let other =
                place + self.freedom.pick(if count > 1 { rest[longer].len() - place } else { 1 });
            rest[longer].swap(place, other);
            draft.push([0, 1].map(|side| rest[side][place] as usize));
        }
        for &extra in &rest[longer][count..] {
            draft.pairs[first + count - 1 - self.freedom.pick(count)][longer].push(extra);
        }
        draft.pairs[first..].iter_mut().for_each(|pair| pair[longer].sort_unstable());
    }
}
