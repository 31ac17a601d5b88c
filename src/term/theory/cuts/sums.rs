//! The branches of Dec-AC, counted and numbered without being listed.
//!
//! A branch cuts both sides in two, and one of the four parts is a single argument. Arguments that
//! are equal modulo the theory are interchangeable, so a part is a sub-multiset. The order is: one
//! argument against one; larger subsets of the left against one; larger subsets of the right.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::{Positions, classes};
use crate::term::{Args, Hand, Indices, TermId, Terms};

/// The arguments of one side. A sub-multiset is a number, with one digit for each class.
#[derive(Clone, Debug)]
struct SumSide {
    /// The positions of each class, counted from 1.
    classes: Vec<Indices>,
    class_at: Vec<usize>,
    /// The number of the whole.
    whole: BigUint,
}

impl SumSide {
    fn new(terms: &Terms, operands: &[TermId]) -> Self {
        let (classes, class_at) = classes(terms, operands);
        let mut radices = FxHashMap::<usize, u32>::default();
        classes.iter().for_each(|class| *radices.entry(class.len() + 1).or_default() += 1);
        let count: BigUint =
            radices.into_iter().map(|(radix, times)| BigUint::from(radix).pow(times)).product();
        Self { classes, class_at, whole: count - 1u8 }
    }

    fn len(&self) -> usize {
        self.class_at.len()
    }

    /// How many numbers up to `number` are of the empty set or a single argument or, if `inner`, of
    /// all but a single argument.
    fn skipped(&self, number: &BigUint, inner: bool) -> usize {
        let mut place = BigUint::from(1u8);
        let singles = self.classes.iter().take_while(|class| {
            let below = place <= *number;
            place *= class.len() + 1;
            below
        });
        let singles = singles.count();
        let mut place = &self.whole + 1u8;
        let all_but_one = self.classes.iter().rev().take_while(|class| {
            place /= class.len() + 1;
            inner && &place + number >= self.whole
        });
        1 + singles + all_but_one.count()
    }

    /// The positions of the sub-multiset with this rank among those not skipped.
    fn subset(&self, rank: &BigUint, inner: bool) -> Indices {
        let mut number = rank.clone();
        while let next = rank + self.skipped(&number, inner)
            && next != number
        {
            number = next;
        }
        let mut subset = Indices::new();
        for class in &self.classes {
            if number == BigUint::ZERO {
                break;
            }
            subset.extend_from_slice(
                &class[..usize::try_from(&number % (class.len() + 1)).unwrap_or(0)],
            );
            number /= class.len() + 1;
        }
        subset.sort_unstable();
        subset
    }

    fn number(&self, subset: &[u32]) -> BigUint {
        let mut digits = vec![0usize; self.classes.len()];
        subset.iter().for_each(|&position| digits[self.class_at[position as usize - 1]] += 1);
        let places = digits.into_iter().zip(&self.classes).rev();
        places.fold(BigUint::ZERO, |number, (digit, class)| number * (class.len() + 1) + digit)
    }

    fn complement(&self, subset: &[u32]) -> Indices {
        (1..=self.len() as u32).filter(|position| subset.binary_search(position).is_err()).collect()
    }
}

/// The branches that put two or more arguments of `hand` against one of the other side.
#[derive(Clone, Debug)]
struct Subsets {
    hand: Hand,
    /// Whether subsets that leave one argument are left out, because they are counted elsewhere.
    inner: bool,
    partners: usize,
    count: BigUint,
}

#[derive(Clone, Debug)]
pub struct Sums {
    sides: [SumSide; 2],
    /// The branches that put one argument against one.
    pairs: usize,
    blocks: Vec<Subsets>,
}

impl Sums {
    pub fn new(terms: &Terms, operands: &[Args; 2]) -> Self {
        let sides = operands.each_ref().map(|side| SumSide::new(terms, side));
        let distinct = sides.each_ref().map(|side| side.classes.len());
        let mut pairs = distinct[0] * distinct[1];
        let mut blocks = Vec::new();
        for hand in Hand::BOTH.into_iter().filter(|hand| sides[hand.index()].len() > 2) {
            let (side, other) = (&sides[hand.index()], &sides[hand.other().index()]);
            // Against two arguments, a subset with the first is its complement with the second.
            let inner = hand == Hand::Right || other.len() == 2;
            let partners = if other.len() == 2 { 1 } else { other.classes.len() };
            let mut subsets = &side.whole - 1u8 - side.classes.len() * (1 + usize::from(inner));
            if other.len() == 2 && other.classes.len() == 1 {
                subsets = (subsets + 1u8) / 2u8;
            }
            blocks.push(Subsets { hand, inner, partners, count: subsets * partners });
        }
        if blocks.is_empty() {
            pairs = distinct[0].min(distinct[1]);
        }
        Self { sides, pairs, blocks }
    }

    pub fn count(&self) -> BigUint {
        self.blocks.iter().map(|block| &block.count).sum::<BigUint>() + self.pairs
    }

    /// The branch with this rank, counted from 0.
    pub fn nth(&self, rank: &BigUint) -> Option<Positions> {
        let first = |hand: Hand, class: usize| {
            Indices::from_elem(self.sides[hand.index()].classes[class][0], 1)
        };
        if let Some(rank) = usize::try_from(rank).ok().filter(|&rank| rank < self.pairs) {
            let partners = self.sides[1].classes.len();
            return Some([first(Hand::Left, rank / partners), first(Hand::Right, rank % partners)]);
        }
        let mut rank = rank - self.pairs;
        for &Subsets { hand, inner, partners, ref count } in &self.blocks {
            if rank < *count {
                let subset = self.sides[hand.index()].subset(&(&rank / partners), inner);
                let single = first(hand.other(), usize::try_from(rank % partners).ok()?);
                return Some(hand.arrange(subset, single));
            }
            rank -= count;
        }
        None
    }

    /// The rank of the branch that these parameters of Dec-AC describe.
    pub fn rank(&self, hand: Hand, subset: &[u32], k: usize) -> BigUint {
        let (side, other) = (&self.sides[hand.index()], &self.sides[hand.other().index()]);
        let partner = other.class_at[k - 1];
        if let [single] = subset {
            let [left, right] = hand.arrange(side.class_at[*single as usize - 1], partner);
            return match self.blocks.is_empty() {
                true => (left ^ right) % self.pairs,
                false => left * self.sides[1].classes.len() + right,
            }
            .into();
        }
        let rest = side.complement(subset);
        let mut number = side.number(subset);
        if other.len() == 2 {
            let mirrored = &side.whole - &number;
            if rest.len() == 1 {
                return self.rank(hand, &rest, 3 - k);
            } else if partner == 1 || (other.classes.len() == 1 && mirrored < number) {
                number = mirrored;
            }
        } else if hand == Hand::Right && rest.len() == 1 {
            return self.rank(Hand::Left, &other.complement(&[k as u32]), rest[0] as usize);
        }
        let mut rank = BigUint::from(self.pairs);
        for block in &self.blocks {
            if block.hand == hand {
                let skipped = side.skipped(&number, block.inner);
                return rank + (number - skipped) * block.partners + partner % block.partners;
            }
            rank += &block.count;
        }
        rank
    }
}
