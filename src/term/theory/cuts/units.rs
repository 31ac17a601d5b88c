//! The branches of Dec-U with one symbol, counted and numbered without being listed.
//!
//! For f(a, b) ≜ a, a branch gives Y1 none, one or both of the left operands, and none or one of the
//! right. That is a number with two digits. The least and the greatest would leave e ≜ e, so there are
//! 3 · 2 - 2 branches. If f is commutative, there is a digit for each class of operands, and a number is
//! the same branch as its complement.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::Positions;
use crate::term::{Args, Axioms, Hand, Indices, Terms};

#[derive(Clone, Debug)]
pub struct WithUnit {
    /// Each has a side, and the positions there, counted from 1, of which it takes the first so many.
    digits: Vec<(usize, Indices)>,
    greatest: BigUint,
    is_commutative: bool,
}

impl WithUnit {
    pub fn new(terms: &Terms, axioms: Axioms, operands: &[Args; 2]) -> Self {
        let is_commutative = axioms.commutative;
        let (mut digits, mut places) = (Vec::<(usize, Indices)>::new(), FxHashMap::default());
        for hand in Hand::BOTH {
            for (&operand, position) in operands[hand.index()].iter().zip(1..) {
                let key = (hand, is_commutative.then(|| terms.class(operand)));
                let place = *places.entry(key).or_insert(digits.len());
                digits.resize(digits.len().max(place + 1), (hand.index(), Indices::new()));
                digits[place].1.push(position);
            }
        }
        // The two sides take turns, so that the first branches have something of each.
        digits.sort_by_key(|(side, positions)| (positions[0], *side));
        let mut radices = FxHashMap::<usize, u32>::default();
        digits
            .iter()
            .for_each(|(_, positions)| *radices.entry(positions.len() + 1).or_default() += 1);
        let powers = radices.into_iter().map(|(radix, times)| BigUint::from(radix).pow(times));
        Self { digits, greatest: powers.product::<BigUint>() - 1u8, is_commutative }
    }

    pub fn count(&self) -> BigUint {
        match self.is_commutative {
            true => &self.greatest / 2u8,
            false => self.greatest.clone().max(1u8.into()) - 1u8,
        }
    }

    /// What Y1 takes of each side in the branch with this rank, counted from 0.
    pub fn nth(&self, rank: &BigUint) -> Positions {
        let (mut number, mut subsets) = (rank + 1u8, Positions::default());
        for (side, positions) in &self.digits {
            if number == BigUint::ZERO {
                break;
            }
            let taken = usize::try_from(&number % (positions.len() + 1)).unwrap_or(0);
            subsets[*side].extend_from_slice(&positions[..taken]);
            number /= positions.len() + 1;
        }
        subsets.iter_mut().for_each(|subset| subset.sort_unstable());
        subsets
    }

    /// The inverse of [`Self::nth`], for any split that leaves no e ≜ e.
    pub fn rank(&self, subsets: &Positions) -> BigUint {
        let number = self.digits.iter().rev().fold(BigUint::ZERO, |number, (side, positions)| {
            let taken = positions.iter().filter(|it| subsets[*side].binary_search(it).is_ok());
            number * (positions.len() + 1) + taken.count()
        });
        let mirrored = &self.greatest - &number;
        (if self.is_commutative { number.min(mirrored) } else { number }) - 1u8
    }
}
