//! The *shape* of a term is its class with the bound variables blurred: x + g(a) and g(a) + y have one
//! shape. It is kept as a hash. Two solved problems merge only if their sides have the same shapes.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::hash::mix;
use crate::limits::deep;
use crate::term::{Head, TermId, Terms};

pub type Shape = u64;

/// The shapes of open terms, as far as they are known.
#[derive(Debug, Default)]
pub struct Shapes(FxHashMap<TermId, Shape>);

impl Shapes {
    pub fn of(&mut self, terms: &Terms, term: TermId) -> Shape {
        if terms.reach(term) == 0 {
            return FxBuildHasher.hash_one(terms.class(term));
        }
        if let Some(&known) = self.0.get(&term) {
            return known;
        }
        let head = terms.head(term);
        let label =
            if matches!(head, Head::Bound(_) | Head::Lambda(_)) { 0 } else { head.code() + 1 };
        let axioms = terms.axioms(head);
        let add = |sum: u64, (&arg, position): (&TermId, u32)| {
            sum.wrapping_add(mix(self.of(terms, arg), axioms.slot(position).into()))
        };
        let shape = mix(deep(|| terms.args(term).iter().zip(1..).fold(0, add)), label);
        self.0.insert(term, shape);
        shape
    }
}
