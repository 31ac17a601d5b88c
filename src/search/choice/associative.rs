//! The choice function at an associative symbol, with R_A^k and R_A^O(n).

use super::subsequence::{HORIZON, Subsequences};
use super::{Chooser, PairsSoFar, Proposal, Reason};
use crate::calculus::Pair;
use crate::search::determinate::{Determinate, Level};
use crate::search::heads::{Alignment, Heads};
use crate::search::walk::paired;
use crate::term::{TermId, Terms};
use crate::watch::Timed;

/// With more choices than this, R_A^O(n) keeps only those that begin a largest alignment.
const MOST_CHOICES: usize = 12;

/// Why nothing can be made of an alignment under an associative symbol, if that is so.
fn infeasible(alignment: Alignment, from: Alignment, lengths: [usize; 2]) -> Option<&'static str> {
    let first = [0, 1].map(|side| alignment[side] == from[side]);
    let last = [0, 1].map(|side| alignment[side] + 1 == lengths[side]);
    match (first, last) {
        ([true, false], _) => Some("nothing on the left stands before it, and no group is empty"),
        ([false, true], _) => Some("nothing on the right stands before it, and no group is empty"),
        (_, [true, false]) => Some("nothing on the left stands after it, and no group is empty"),
        (_, [false, true]) => Some("nothing on the right stands after it, and no group is empty"),
        _ => None,
    }
}

/// Pairs off the arguments from `from` up to `to`, making as many pairs as the shorter side has.
/// Each extra argument lengthens the group that `slot` says, counted from the last.
fn pair_off(
    pairs: &mut Vec<Pair>,
    from: Alignment,
    to: Alignment,
    mut slot: impl FnMut(usize) -> usize,
) {
    let lengths = [0, 1].map(|side| to[side] - from[side]);
    let count = lengths[0].min(lengths[1]);
    if count == 0 {
        return;
    }
    let longer = usize::from(lengths[1] > count);
    let mut extras = vec![0; count];
    (count..lengths[longer]).for_each(|_| extras[count - 1 - slot(count)] += 1);
    let mut next = from.map(|position| position as u32);
    for extra in extras {
        let start = next;
        next = next.map(|position| position + 1);
        next[longer] += extra;
        pairs.push([0, 1].map(|side| (start[side]..next[side]).collect()));
    }
}

impl Chooser {
    pub(super) fn associative(&mut self, terms: &mut Terms, draft: &mut PairsSoFar) -> Timed<()> {
        let heads = Heads::of(terms, draft.sides);
        let lengths = heads.lengths();
        let mut sets = match self.bounds.k {
            Some(k) => Determinate::new(heads.clone(), k, false),
            None => {
                // Only the inner positions can be aligned with each other.
                let mut inner = heads.clone();
                inner
                    .sequences
                    .iter_mut()
                    .for_each(|sequence| sequence.truncate(sequence.len() - 1));
                Determinate::new(inner, MOST_CHOICES, false)
            }
        };
        let mut from = [0, 0];
        while from[0] + 1 < lengths[0] && from[1] + 1 < lengths[1] {
            terms.tick()?;
            if self.bounds.k.is_none() && heads.align(from) && !self.recording {
                draft.push(from);
                from = from.map(|position| position + 1);
                continue;
            }
            let proposed = match self.bounds.k {
                Some(_) => bounded(terms, &mut sets, from)?,
                None => self.unbounded(terms, draft, &heads, &sets, from)?,
            };
            let mut choices = proposed.clone().unwrap_or_default();
            choices.retain(|&choice| infeasible(choice, from, lengths).is_none());
            let mut scored = Vec::new();
            if choices.len() > 1 || self.recording {
                scored.extend(
                    choices.iter().map(|&choice| carried_out(terms, draft.sides, from, choice)),
                );
            }
            let (winner, reason) = match choices.len() {
                0 => (None, proposed.err().unwrap_or(Reason::NothingToAlign)),
                1 => (Some(0), Reason::OnlyCandidate),
                _ => self
                    .decide(terms, draft.scope, &scored)
                    .map(|(winner, reason)| (Some(winner), reason))?,
            };
            let all_unaligned = reason == Reason::NothingToAlign;
            let to =
                if all_unaligned { lengths } else { winner.map_or(from, |winner| choices[winner]) };
            pair_off(&mut draft.pairs, from, to, |slots| self.freedom.pick(slots));
            if !all_unaligned {
                draft.push(to);
            }
            let own = if all_unaligned { 1 } else { draft.pairs.len() };
            self.record(&draft.pairs[..own], (winner, reason), || {
                candidates(&heads, &choices, scored)
            });
            if all_unaligned {
                return Ok(());
            }
            from = to.map(|position| position + 1);
        }
        pair_off(&mut draft.pairs, from, lengths, |_| 0);
        Ok(())
    }

    /// R_A^O(n): the feasible choices of det with no bound, thinned out where they are many.
    fn unbounded(
        &mut self,
        terms: &mut Terms,
        draft: &PairsSoFar,
        heads: &Heads,
        inner: &Determinate,
        from: Alignment,
    ) -> Timed<Proposed> {
        if heads.align(from) {
            return Ok(Ok(vec![from]));
        }
        let mut after = from.map(|position| position + 1);
        let last = heads.lengths().map(|length| length - 1);
        match inner.window(terms, after)? {
            Level::Choices(choices) => Ok(Ok(choices)),
            Level::Nothing | Level::Uneven | Level::Ambiguous => {
                Ok(if heads.align(last) { Ok(vec![last]) } else { Err(Reason::NothingToAlign) })
            }
            Level::TooMany => {
                while after[0] < last[0] && after[1] < last[1] {
                    let choices = self.best_beginnings(terms, draft, after, last)?;
                    if !choices.is_empty() {
                        return Ok(Ok(choices));
                    }
                    after = after.map(|position| position + HORIZON / 2);
                }
                Ok(inner
                    .nearest(from.map(|position| position + 1))
                    .map(|choice| vec![choice])
                    .ok_or(Reason::NothingToAlign))
            }
        }
    }

    /// The nearest few alignments that begin a heaviest common subsequence within the horizon.
    fn best_beginnings(
        &mut self,
        terms: &mut Terms,
        draft: &PairsSoFar,
        from: Alignment,
        to: Alignment,
    ) -> Timed<Vec<Alignment>> {
        let table = self.ranker.subsequences(terms, draft.sides, from, to)?;
        let Subsequences { lengths: [rows, columns], weights, heaviest } = &*table;
        let begins = |&[i, j]: &Alignment| {
            weights[i][j] > 0 && weights[i][j] + heaviest[i + 1][j + 1] == heaviest[0][0]
        };
        let pairs = (0..*rows).flat_map(|i| (0..*columns).map(move |j| [i, j]));
        let mut beginnings: Vec<Alignment> = pairs.filter(begins).collect();
        beginnings.sort_unstable_by_key(|&[i, j]| (i + j, i));
        Ok(beginnings.into_iter().map(|[i, j]| [from[0] + i, from[1] + j]).take(3).collect())
    }
}

/// The alignments of a rigidity function, or why it has none.
type Proposed = Result<Vec<Alignment>, Reason>;

/// R_A^k: the alignments of the blocks of det.
fn bounded(terms: &mut Terms, sets: &mut Determinate, from: Alignment) -> Timed<Proposed> {
    let choices = match sets.level(terms, from)? {
        Level::Choices(choices) => choices,
        Level::TooMany => return Ok(Err(Reason::TooManyChoices)),
        Level::Ambiguous => return Ok(Err(Reason::Ambiguous)),
        Level::Nothing | Level::Uneven => return Ok(Err(Reason::NothingToAlign)),
    };
    let mut kept = Vec::new();
    for choice in choices {
        kept.extend(sets.keeps(terms, choice)?.then_some(choice));
    }
    Ok(if kept.is_empty() { Err(Reason::Undetermined) } else { Ok(kept) })
}

/// The problems that the syntactic lgg of an alignment is made of: what stands before it paired off,
/// the aligned pair, and the rest in its written order.
fn carried_out(
    terms: &mut Terms,
    sides: [TermId; 2],
    from: Alignment,
    choice: Alignment,
) -> Vec<[TermId; 2]> {
    let lengths = sides.map(|side| terms.args(side).len());
    let mut problems = Vec::new();
    for (from, to) in [(from, choice), (choice, lengths)] {
        let count = (to[0] - from[0]).min(to[1] - from[1]);
        let Some(singles) = count.checked_sub(1) else { continue };
        let [left, right] = [0, 1].map(|side| &terms.args(sides[side])[from[side]..][..singles]);
        problems.extend(left.iter().zip(right).map(|(&t, &s)| [t, s]));
        let last = [0, 1].map(|side| ((from[side] + singles) as u32..to[side] as u32).collect());
        problems.push(paired(terms, sides, &last));
    }
    problems
}

/// For the first decision: the feasible choices, then the pairs of equal heads that are not.
fn candidates(
    heads: &Heads,
    choices: &[Alignment],
    scored: Vec<Vec<[TermId; 2]>>,
) -> Vec<Proposal> {
    let lengths @ [n, m] = heads.lengths();
    let mut border: Vec<Alignment> = (0..n)
        .flat_map(|i| [[i, 0], [i, m - 1]])
        .chain((0..m).flat_map(|j| [[0, j], [n - 1, j]]))
        .collect();
    border.retain(|&alignment| heads.align(alignment));
    border.sort_unstable();
    border.dedup();
    let refused = border
        .into_iter()
        .filter_map(|alignment| Some((alignment, Err(infeasible(alignment, [0, 0], lengths)?))));
    let all =
        choices.iter().copied().zip(scored.into_iter().map(Ok)).chain(refused.take(MOST_CHOICES));
    all.map(|(alignment, problems)| Proposal { alignments: vec![alignment], problems }).collect()
}
