//! The bound variables that a variable takes. If X(x) stands for g(x) + a, then X(y) stands for g(y) + a,
//! and that is checked without making the second term.

use smallvec::SmallVec;

use super::budget::{Budget, GaveUp, Tried};
use crate::limits::deep;
use crate::term::{Head, TermId, Terms};

const MOST_INDICES: usize = 11;

/// De Bruijn indices below 32.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Arguments {
    /// The same as bits.
    mask: u32,
    count: u8,
    indices: [u8; MOST_INDICES],
}

impl Arguments {
    pub fn new(indices: impl IntoIterator<Item = u32>) -> Tried<Self> {
        let mut all = Self::default();
        for index in indices {
            all.mask |= 1u32.checked_shl(index).ok_or(GaveUp)?;
            *all.indices.get_mut(usize::from(all.count)).ok_or(GaveUp)? = index as u8;
            all.count += 1;
        }
        Ok(all)
    }

    pub fn of(terms: &Terms, variable: TermId) -> Tried<Self> {
        Self::new(terms.args(variable).iter().filter_map(|&arg| terms.as_bound(arg)))
    }

    pub fn indices(&self) -> &[u8] {
        &self.indices[..self.count.into()]
    }

    pub fn arity(&self) -> usize {
        self.count.into()
    }

    pub fn mask(&self) -> u32 {
        self.mask
    }

    pub fn position(&self, index: u32) -> Option<usize> {
        self.indices().iter().position(|&it| u32::from(it) == index)
    }

    /// With the argument from `order[n]` in place n.
    pub fn permuted(mut self, order: &[usize]) -> Self {
        let before = self.indices;
        self.indices.iter_mut().zip(order).for_each(|(index, &from)| *index = before[from]);
        self
    }
}

/// From one occurrence of a variable to another. It is applied to classes.
pub struct Renaming<'r> {
    pub terms: &'r Terms,
    pub budget: &'r Budget,
    pub from: &'r Arguments,
    pub to: &'r Arguments,
}

impl Renaming<'_> {
    #[inline]
    pub fn keeps(&self, class: TermId) -> bool {
        self.from == self.to || self.terms.reach(class) == 0
    }

    /// Whether it takes `a` to `b`.
    #[inline]
    pub fn takes(&self, a: TermId, b: TermId) -> Tried<bool> {
        if self.keeps(a) { Ok(a == b) } else { self.takes_below(0, a, b) }
    }

    /// Whether it takes `head(a)` to `head(b)`.
    pub fn takes_all(&self, head: Head, a: &[TermId], b: &[TermId]) -> Tried<bool> {
        if self.from == self.to { Ok(a == b) } else { self.takes_all_below(0, head, a, b) }
    }

    fn takes_below(&self, binders: u32, a: TermId, b: TermId) -> Tried<bool> {
        let terms = self.terms;
        if terms.reach(a) <= binders {
            return Ok(a == b);
        }
        let head = match terms.head(a) {
            Head::Bound(index) if index >= binders => {
                let position = self.from.position(index - binders).ok_or(GaveUp)?;
                Head::Bound(u32::from(self.to.indices[position]) + binders)
            }
            head => head,
        };
        if head != terms.head(b) || terms.size(a) != terms.size(b) {
            return Ok(false);
        }
        let binders = binders + u32::from(matches!(head, Head::Lambda(_)));
        Ok(terms.size(a) == 1
            || deep(|| self.takes_all_below(binders, head, terms.args(a), terms.args(b)))?)
    }

    fn takes_all_below(&self, binders: u32, head: Head, a: &[TermId], b: &[TermId]) -> Tried<bool> {
        if a.len() != b.len() {
            return Ok(false);
        }
        let is_commutative = self.terms.axioms(head).commutative;
        let mut unmatched: SmallVec<[TermId; 8]> = b.iter().rev().copied().collect();
        'arguments: for &arg in a {
            for place in (0..unmatched.len()).rev().take(if is_commutative { a.len() } else { 1 }) {
                self.budget.spend(1)?;
                if self.takes_below(binders, arg, unmatched[place])? {
                    unmatched.swap_remove(place);
                    continue 'arguments;
                }
            }
            return Ok(false);
        }
        Ok(true)
    }
}
