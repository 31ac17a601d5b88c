//! The most rigid symbols that a generalization can have, modulo A, C and AC.
//!
//! That takes no search, because it does not depend on which variables are shared. Under a free symbol it is
//! a sum over the arguments, under A a heaviest alignment, and under C and AC a heaviest assignment. A group
//! meets a single operand and becomes a variable. So a + b + c ≜ a + b gives up one of its two pairs, to
//! take the c.
//!
//! A kept constant outweighs all other symbols together. So if any answer keeps it, the heaviest does.

use rustc_hash::FxHashMap;

use super::assignment::heaviest_assignment;
use crate::calculus::{Form, Pair};
use crate::limits::deep;
use crate::search::choice::{Bounds, Chooser};
use crate::search::heads::Alignment;
use crate::search::walk::{Strategy, paired};
use crate::term::invariants::path;
use crate::term::{Arrangement, Head, Indices, Scope, TermId, Terms};
use crate::watch::Timed;

pub type Weight = i64;

const KEPT: Weight = 1 << 32;
const IMPOSSIBLE: Weight = Weight::MIN / 2;

fn own_weight(terms: &Terms, head: Head, arity: usize) -> Weight {
    terms.rigid_weight(head, arity) as Weight * if terms.is_kept(head) { KEPT } else { 1 }
}

/// The weight of the rigid symbols of some patterns.
pub fn weight(terms: &Terms, patterns: &[TermId]) -> Weight {
    let kept: usize = patterns.iter().map(|&it| terms.kept_in(it)).sum();
    terms.specificity(patterns).rigid as Weight + kept as Weight * (KEPT - 1)
}

/// No generalization of the problems is heavier: a symbol stays only if both sides have it at one path.
pub fn ceiling(terms: &Terms, problems: &[[TermId; 2]]) -> Weight {
    let mut weights = FxHashMap::<_, [Weight; 2]>::default();
    for side in 0..2 {
        for (path, term) in path::subterms(terms, problems.iter().map(|sides| sides[side])) {
            let head = terms.head(term);
            weights.entry((path, head)).or_default()[side] +=
                own_weight(terms, head, terms.args(term).len());
        }
    }
    weights.into_values().map(|[left, right]| left.min(right)).sum()
}

/// As a strategy it makes a heaviest generalization, and follows the choice function where that loses nothing.
pub struct Most {
    known: FxHashMap<[TermId; 2], Weight>,
    chooser: Chooser,
}

/// Some arguments of each side, with one head.
struct WeighedBlock {
    positions: [Vec<usize>; 2],
    /// The side that has fewer. Its arguments are the rows of the weights.
    shorter: usize,
    weights: Vec<Vec<Weight>>,
}

impl WeighedBlock {
    /// The heaviest pairs, with their weight. If `is_short_of_one`, one row gets no partner.
    fn pairs(&self, terms: &mut Terms, is_short_of_one: bool) -> Timed<(Weight, Vec<Alignment>)> {
        let mut weights = self.weights.clone();
        let spare = weights.iter().flatten().max().filter(|_| is_short_of_one).map(|most| most + 1);
        weights.iter_mut().for_each(|row| row.extend(spare));
        let (mut total, mut pairs) = (0, Vec::new());
        for (row, column) in heaviest_assignment(terms, &weights)?.into_iter().enumerate() {
            if let Some(weight) = self.weights[row].get(column) {
                let at = |side| if side == self.shorter { row } else { column };
                pairs.push([0, 1].map(|side| self.positions[side][at(side)]));
                total += weight;
            }
        }
        Ok((total, pairs))
    }
}

impl Most {
    pub fn new() -> Self {
        Self { known: FxHashMap::default(), chooser: Chooser::new(Bounds::default()) }
    }

    /// The weight of a heaviest generalization.
    pub fn of(&mut self, terms: &mut Terms, sides: [TermId; 2]) -> Timed<Weight> {
        terms.tick()?;
        let form = Form::of(terms, sides);
        if form == Form::Clash {
            return Ok(0);
        }
        let classes = sides.map(|side| terms.class(side));
        if let Some(&known) = self.known.get(&classes) {
            return Ok(known);
        }
        let arity = terms.args(sides[0]).len();
        let most = if classes[0] == classes[1] && !terms.has_variable(sides[0]) {
            terms.visit(sides[0])?;
            weight(terms, &sides[..1])
        } else if form.is_equational() {
            deep(|| self.plan(terms, sides))?.0
        } else {
            let mut sum = own_weight(terms, terms.head(sides[0]), arity);
            for position in 0..arity {
                sum += deep(|| self.of_arguments(terms, sides, [position; 2]))?;
            }
            sum
        };
        terms.reserve::<([TermId; 2], Weight)>(2)?;
        self.known.insert(classes, most);
        Ok(most)
    }

    fn of_arguments(
        &mut self,
        terms: &mut Terms,
        sides: [TermId; 2],
        at: Alignment,
    ) -> Timed<Weight> {
        self.of(terms, [0, 1].map(|side| terms.args(sides[side])[at[side]]))
    }

    /// The weight for two terms whose head has axioms, and the pairs that attain it.
    fn plan(&mut self, terms: &mut Terms, sides: [TermId; 2]) -> Timed<(Weight, Vec<Pair>)> {
        match terms.arrangement(sides[0]) {
            Arrangement::Sequence => self.align(terms, sides),
            Arrangement::Pair | Arrangement::Orderless | Arrangement::Sum => {
                self.assign(terms, sides)
            }
            Arrangement::InPlace => unreachable!("a free symbol has no choice"),
        }
    }

    /// For each pair of suffixes, the weight is that of a first pair and of the suffixes after it.
    fn align(&mut self, terms: &mut Terms, sides: [TermId; 2]) -> Timed<(Weight, Vec<Pair>)> {
        /// A weight, and where the pair ends that it comes after.
        type Suffix = (Weight, [u32; 2]);
        let [n, m] = sides.map(|side| terms.args(side).len());
        terms.ticks(n * m)?;
        terms.reserve::<[u32; 2]>(n * m)?;
        let joint = own_weight(terms, terms.head(sides[0]), 2);
        let mut ends = vec![[0; 2]; n * m];
        // The weights of the row below, and in each column the best of the rows below that.
        let mut below = vec![IMPOSSIBLE; m + 1];
        below[m] = -joint;
        let mut further_down: Vec<Suffix> = vec![(IMPOSSIBLE, [0; 2]); m + 1];
        for i in (0..n).rev() {
            let (mut row, mut further_right) = (vec![IMPOSSIBLE; m + 1], (IMPOSSIBLE, [0; 2]));
            for j in (0..m).rev() {
                let next: Suffix = (below[j + 1], [i as u32 + 1, j as u32 + 1]);
                let single = (next.0 + self.of_arguments(terms, sides, [i, j])?, next.1);
                let options = [further_down[j + 1], further_right, single].into_iter();
                let (weight, end) = options.max_by_key(|it| it.0).unwrap_or(single);
                (row[j], ends[i * m + j]) = (weight + joint, end);
                further_right = further_right.max(next);
                further_down[j + 1] = further_down[j + 1].max(next);
            }
            below = row;
        }
        let (mut pairs, mut from) = (Vec::new(), [0, 0]);
        while from[0] < n as u32 {
            let end = ends[from[0] as usize * m + from[1] as usize];
            pairs.push([0, 1].map(|side| (from[side]..end[side]).collect()));
            from = end;
        }
        Ok((below[0], pairs))
    }

    /// Arguments with different heads have nothing in common, so each head is assigned apart.
    fn assign(&mut self, terms: &mut Terms, sides: [TermId; 2]) -> Timed<(Weight, Vec<Pair>)> {
        let lengths = sides.map(|side| terms.args(side).len());
        let count = lengths[0].min(lengths[1]);
        let blocks = self.blocks(terms, sides)?;
        let mut chosen: Vec<_> =
            blocks.iter().map(|block| block.pairs(terms, false)).collect::<Timed<_>>()?;
        let paired: usize = chosen.iter().map(|(_, pairs)| pairs.len()).sum();
        if lengths[0] != lengths[1] && paired == count {
            let fewer = blocks.iter().map(|block| block.pairs(terms, true));
            let fewer = fewer.collect::<Timed<Vec<_>>>()?.into_iter().enumerate();
            if let Some((at, fewer)) = fewer.min_by_key(|(at, fewer)| chosen[*at].0 - fewer.0) {
                chosen[at] = fewer;
            }
        }
        let mut total = own_weight(terms, terms.head(sides[0]), count);
        let (mut pairs, mut is_free) = (Vec::new(), lengths.map(|length| vec![true; length]));
        for (weight, alignments) in chosen {
            total += weight;
            for alignment in alignments {
                (0..2).for_each(|side| is_free[side][alignment[side]] = false);
                pairs.push(alignment.map(|position| Indices::from_elem(position as u32, 1)));
            }
        }
        // The others meet in their order, and the last pair takes the surplus.
        let mut others = is_free.map(|it| (0..).zip(it).filter(|it| it.1).map(|it| it.0));
        while pairs.len() < count {
            let most = if pairs.len() + 1 < count { 1 } else { usize::MAX };
            pairs.push(others.each_mut().map(|others| others.take(most).collect()));
        }
        Ok((total, pairs))
    }

    /// One for each head that both sides have.
    fn blocks(&mut self, terms: &mut Terms, sides: [TermId; 2]) -> Timed<Vec<WeighedBlock>> {
        let (mut by_head, mut numbers) = (Vec::<[Vec<usize>; 2]>::new(), FxHashMap::default());
        for (side, &whole) in sides.iter().enumerate() {
            terms.ticks(terms.args(whole).len())?;
            for (position, &arg) in terms.args(whole).iter().enumerate() {
                let number = *numbers.entry(terms.inner_head(arg)).or_insert(by_head.len());
                by_head.resize(by_head.len().max(number + 1), Default::default());
                by_head[number][side].push(position);
            }
        }
        by_head.retain(|positions| positions.iter().all(|it| !it.is_empty()));
        let block = |positions: [Vec<usize>; 2]| {
            terms.reserve::<Weight>(positions[0].len() * positions[1].len())?;
            let shorter = usize::from(positions[1].len() < positions[0].len());
            let row = |&own: &usize| {
                let at = |&other: &usize| if shorter == 0 { [own, other] } else { [other, own] };
                let others = positions[1 - shorter].iter().map(at);
                others.map(|at| self.of_arguments(terms, sides, at)).collect()
            };
            let weights = positions[shorter].iter().map(row).collect::<Timed<_>>()?;
            Ok(WeighedBlock { positions, shorter, weights })
        };
        by_head.into_iter().map(block).collect()
    }
}

impl Strategy for Most {
    fn pairs(
        &mut self,
        terms: &mut Terms,
        scope: Scope,
        sides: [TermId; 2],
    ) -> Timed<Option<Vec<Pair>>> {
        if let Some(pairs) = self.chooser.pairs(terms, scope, sides)? {
            let mut weight = own_weight(terms, terms.head(sides[0]), pairs.len());
            for pair in &pairs {
                let pair = paired(terms, sides, pair);
                weight += self.of(terms, pair)?;
            }
            if weight == self.of(terms, sides)? {
                return Ok(Some(pairs));
            }
        }
        Ok(Some(self.plan(terms, sides)?.1))
    }

    fn known(&self, terms: &Terms, sides: [TermId; 2]) -> Option<TermId> {
        self.chooser.known(terms, sides)
    }
}
