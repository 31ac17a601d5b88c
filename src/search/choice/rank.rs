//! Ranking candidates by the specificity of their syntactic lggs.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::reason::Reason;
use crate::calculus::Form;
use crate::limits::deep;
use crate::search::walk::generalize_syntactically;
use crate::term::{Head, Scope, TermId, Terms};
use crate::watch::Timed;

/// Counts for smaller terms are quicker to redo than to look up.
const WORTH_KEEPING: u32 = 24;

#[derive(Debug, Default)]
pub struct Ranker {
    rigid: FxHashMap<[TermId; 2], usize>,
}

/// Keeps the members with the greatest key.
fn keep_greatest<K: Ord + Copy>(
    members: &mut Vec<usize>,
    key: impl FnMut(&usize) -> Timed<K>,
) -> Timed<()> {
    let keys: Vec<K> = members.iter().map(key).collect::<Timed<_>>()?;
    let greatest = keys.iter().max();
    let mut remaining = keys.iter();
    members.retain(|_| remaining.next() == greatest);
    Ok(())
}

impl Ranker {
    /// The number of rigid symbols in the syntactic lgg, without making it.
    pub fn rigid(&mut self, terms: &Terms, sides @ [t, s]: [TermId; 2]) -> usize {
        if Form::of(terms, sides) == Form::Clash {
            return 0;
        }
        let large = terms.size(t).min(terms.size(s)) > WORTH_KEEPING;
        if large && let Some(&known) = self.rigid.get(&sides) {
            return known;
        }
        let (left, right) = (terms.args(t), terms.args(s));
        let arity = left.len().min(right.len());
        // Where the lengths differ, the last pair has a group in it, and is solved.
        let pairs = left.iter().zip(right).take(arity - usize::from(left.len() != right.len()));
        let sum = || pairs.map(|(&t, &s)| self.rigid(terms, [t, s])).sum::<usize>();
        let count =
            terms.rigid_weight(terms.head(t), arity) + if large { deep(sum) } else { sum() };
        if large {
            self.rigid.insert(sides, count);
        }
        count
    }

    /// The candidates with the highest specificity, the most promising first, and why that one is.
    /// The count of rigid symbols is cheap and mostly decides, so only its ties get their lggs made.
    pub fn best(
        &mut self,
        terms: &mut Terms,
        scope: Scope,
        candidates: &[Vec<[TermId; 2]>],
    ) -> Timed<(Vec<usize>, Reason)> {
        let mut best: Vec<usize> = (0..candidates.len()).collect();
        if best.len() == 1 {
            return Ok((best, Reason::OnlyCandidate));
        }
        keep_greatest(&mut best, |&candidate| {
            let problems = &candidates[candidate];
            terms.ticks(problems.len())?;
            // All candidates keep a symbol between each two of their problems.
            Ok(problems.len()
                + problems.iter().map(|&sides| self.rigid(terms, sides)).sum::<usize>())
        })?;
        if best.len() == 1 {
            return Ok((best, Reason::MostRigid));
        }
        let mut scores = vec![Default::default(); candidates.len()];
        for &candidate in &best {
            let lgg = generalize_syntactically(terms, scope, &candidates[candidate])?;
            scores[candidate] = terms.specificity(&lgg.parts);
        }
        keep_greatest(&mut best, |&candidate| Ok(scores[candidate].variables))?;
        if best.len() == 1 {
            return Ok((best, Reason::FewestVariables));
        }
        keep_greatest(&mut best, |&candidate| Ok(scores[candidate].arities))?;
        if best.len() == 1 {
            return Ok((best, Reason::SmallestArities));
        }
        let alike = |candidate: usize| {
            candidates[candidate].iter().map(|&sides| common_symbols(terms, sides)).sum::<usize>()
        };
        let mut ranked: Vec<_> =
            best.into_iter().map(|candidate| (Reverse(alike(candidate)), candidate)).collect();
        ranked.sort_unstable();
        let reason = if ranked[0].0 == ranked[1].0 { Reason::First } else { Reason::MostAlike };
        Ok((ranked.into_iter().map(|(_, candidate)| candidate).collect(), reason))
    }
}

/// The size of the intersection of the symbols in two terms, if they can be decomposed. It sees the
/// likeness that the written order of commutative arguments hides from the syntactic lgg.
fn common_symbols(terms: &Terms, sides: [TermId; 2]) -> usize {
    if Form::of(terms, sides) == Form::Clash {
        return 0;
    }
    in_common(terms, sides, usize::MAX, |term| terms.head(term).is_rigid().into())
}

/// The weight that two terms have in common, head by head, among their first so many subterms.
pub fn in_common(
    terms: &Terms,
    sides: [TermId; 2],
    most: usize,
    weight: impl Fn(TermId) -> usize,
) -> usize {
    let mut weights = FxHashMap::<Head, [usize; 2]>::default();
    for side in [0, 1] {
        for term in terms.subterms(&[sides[side]]).take(most) {
            weights.entry(terms.head(term)).or_default()[side] += weight(term);
        }
    }
    weights.into_values().map(|[left, right]| left.min(right)).sum()
}
