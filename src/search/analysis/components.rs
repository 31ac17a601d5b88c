//! Holes that can share no variable. In λx, y. p(s, s, x) ≜ λx, y. p(s, s, y), with a sum s of constants,
//! the difference x ≜ y cannot arise within s. So the two sums are one part, and the last hole is
//! another.
//!
//! Two holes share a variable only if their left sides have a subterm of the same shape, and their
//! right sides too. In a hole that Sol solves only the whole side counts, or its arguments if they
//! can be a group elsewhere. With a unit one side is enough, since a ≜ b and a ≜ c share the variable of a ≜ e.

use rustc_hash::FxHashMap;

use super::census::at_types_with_units;
use crate::calculus::{Form, Goal};
use crate::search::shortcut::Shortcut;
use crate::search::union_find::UnionFind;
use crate::term::Terms;
use crate::term::invariants::Shapes;

/// The numbers of the holes in each part.
pub fn components(terms: &mut Terms, holes: &[Goal]) -> Vec<Vec<usize>> {
    if holes.len() == 1 || !Shortcut::Components.is_on() {
        return vec![(0..holes.len()).collect()];
    }
    let mut shapes = Shapes::default();
    let [mut left, mut right] = [0, 1].map(|side| {
        let mut partition = UnionFind::new(holes.len());
        let mut first_with = FxHashMap::default();
        for (number, hole) in holes.iter().enumerate() {
            let whole = hole.sides[side];
            let meet = |term| {
                let first = *first_with.entry(shapes.of(terms, term)).or_insert(number);
                partition.unite(first, number);
            };
            let can_collapse = terms.can_collapse(hole.sides.into_iter());
            if can_collapse || Form::of(terms, hole.sides) != Form::Clash {
                terms.subterms(&[whole]).for_each(meet);
            } else {
                terms.members(&whole).iter().copied().for_each(meet);
            }
        }
        partition
    });
    let mut parts = UnionFind::new(holes.len());
    let (mut first_in_both, mut first_with) = (FxHashMap::default(), FxHashMap::default());
    for (number, hole) in holes.iter().enumerate() {
        let classes = [left.find(number), right.find(number)];
        parts.unite(*first_in_both.entry(classes).or_insert(number), number);
        for side in 0..2 {
            for term in at_types_with_units(terms, hole.scope, hole.sides[side]) {
                let shape = shapes.of(terms, term);
                parts.unite(*first_with.entry((side, shape)).or_insert(number), number);
            }
        }
    }
    let mut found = vec![Vec::new(); holes.len()];
    (0..holes.len()).for_each(|number| found[parts.find(number)].push(number));
    found.retain(|part| !part.is_empty());
    found
}
