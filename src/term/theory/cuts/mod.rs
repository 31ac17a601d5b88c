//! The ways in which one step can pair the operands of f(t1, ..., tn) and f(s1, ..., sm). Each is a *cut*.
//!
//! Cuts that leave the same problems, in any order where f is commutative, are one branch. The branches
//! are counted and numbered without being listed.

mod orders;
mod sums;
mod units;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use self::orders::Orders;
use self::sums::Sums;
use self::units::WithUnit;
use super::Axioms;
use crate::term::{Args, Hand, Indices, Permutation, TermId, Terms};
use crate::watch::Timed;

/// Ascending positions of operands on the left and on the right, counted from 1.
pub type Positions = [Indices; 2];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cut {
    /// Each left operand meets the right one at its own position.
    InOrder,
    /// Each left operand meets the right one at the position that it has here, counted from 1.
    Permuted(Permutation),
    /// One problem has the operands at these positions, and a second has the others.
    Halves(Positions),
}

/// The branches at one problem, under one symbol.
#[derive(Clone, Debug)]
pub struct Cuts(Counting);

#[derive(Clone, Debug)]
enum Counting {
    One,
    /// For so many operands a side: each group of the left against s1, then t1 against each longer
    /// group of the right.
    Sequences([usize; 2]),
    Orders(Box<Orders>),
    Sums(Box<Sums>),
    WithUnit(Box<WithUnit>),
}

impl Cuts {
    /// The paper's cuts, for sides with so many operands. Those are asked for only if they matter, so
    /// that a step along a sequence does not cost its length.
    pub fn new(
        terms: &mut Terms,
        axioms: Axioms,
        lengths: [usize; 2],
        operands: impl FnOnce(&Terms) -> [Args; 2],
    ) -> Timed<Self> {
        Ok(Self(match axioms {
            Axioms::FREE => Counting::One,
            Axioms::A => Counting::Sequences(lengths),
            Axioms::C => Counting::Orders(Orders::new(terms, &operands(terms))?.into()),
            Axioms::AC => {
                terms.ticks(lengths[0] + lengths[1])?;
                Counting::Sums(Sums::new(terms, &operands(terms)).into())
            }
        }))
    }

    /// The cuts of Dec-U, where a group can be empty and can meet a group.
    pub fn with_unit(terms: &mut Terms, axioms: Axioms, operands: &[Args; 2]) -> Timed<Self> {
        terms.ticks(operands[0].len() + operands[1].len())?;
        Ok(Self(Counting::WithUnit(WithUnit::new(terms, axioms, operands).into())))
    }

    pub fn count(&self) -> BigUint {
        match &self.0 {
            Counting::One => 1u8.into(),
            Counting::Sequences([n, m]) => (n + m - 3).into(),
            Counting::Orders(orders) => orders.count(),
            Counting::Sums(sums) => sums.count(),
            Counting::WithUnit(cuts) => cuts.count(),
        }
    }

    /// The cut with this rank, which is counted from 0 and is below [`Self::count`].
    pub fn nth(&self, rank: &BigUint) -> Option<Cut> {
        Some(match &self.0 {
            Counting::One => Cut::InOrder,
            Counting::Sequences([n, _]) => {
                let k = usize::try_from(rank).ok()? + 1;
                let lengths = if k < *n { [k, 1] } else { [1, k + 2 - n] };
                Cut::Halves(lengths.map(|length| (1..=length as u32).collect()))
            }
            Counting::Orders(orders) => Cut::Permuted(orders.nth(rank)),
            Counting::Sums(sums) => Cut::Halves(sums.nth(rank)?),
            Counting::WithUnit(cuts) => Cut::Halves(cuts.nth(rank)),
        })
    }

    /// The rank of the branch that a cut describes. The kernel has accepted the cut.
    pub fn rank(&self, cut: &Cut) -> BigUint {
        let only = |position| Indices::from_elem(position, 1);
        match (&self.0, cut) {
            (Counting::Sequences([n, _]), Cut::Halves([t, s])) => {
                if s.len() > 1 { n + s.len() - 3 } else { t.len() - 1 }.into()
            }
            (Counting::Orders(orders), Cut::Permuted(order)) => orders.rank(order),
            (Counting::Sums(sums), Cut::Halves([t, s])) => match s[..] {
                [k] => sums.rank(Hand::Left, t, k as usize),
                _ => sums.rank(Hand::Right, s, t[0] as usize),
            },
            (Counting::WithUnit(cuts), Cut::Halves(positions)) => cuts.rank(positions),
            (Counting::WithUnit(cuts), Cut::Permuted(order)) => {
                cuts.rank(&[only(1), only(order[0])])
            }
            (Counting::WithUnit(cuts), Cut::InOrder) => cuts.rank(&[only(1), only(1)]),
            _ => BigUint::ZERO,
        }
    }
}

/// For a + b + a, the positions of each class, {1, 3} and {2}, and the class at each position.
fn classes(terms: &Terms, operands: &[TermId]) -> (Vec<Indices>, Vec<usize>) {
    let (mut classes, mut class_at) = (Vec::<Indices>::new(), Vec::new());
    let mut numbers = FxHashMap::default();
    for (&operand, position) in operands.iter().zip(1..) {
        let class = *numbers.entry(terms.class(operand)).or_insert(classes.len());
        classes.resize(classes.len().max(class + 1), Indices::new());
        classes[class].push(position);
        class_at.push(class);
    }
    (classes, class_at)
}
