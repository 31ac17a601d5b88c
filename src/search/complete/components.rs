//! Holes that can share no variable. In λx, y. p(s, s, x) ≜ λx, y. p(s, s, y), with a sum s of constants,
//! the difference x ≜ y cannot arise within s. So the two sums are one *component*, and the last hole is
//! another. The least answers of the whole are all the ways to take a least one for each component.
//!
//! Two holes share a variable only if their left sides have a subterm of the same shape, and their
//! right sides too. In a hole that Sol solves only the whole side counts, or its arguments if they
//! can be a group elsewhere.

use rustc_hash::FxHashMap;

use crate::calculus::{Form, Goal};
use crate::search::path;
use crate::search::shapes::Shapes;
use crate::search::shortcut::Shortcut;
use crate::search::union_find::UnionFind;
use crate::term::Terms;

/// The numbers of the holes in each component.
pub fn components(terms: &Terms, holes: &[Goal]) -> Vec<Vec<usize>> {
    if holes.len() == 1 || !Shortcut::Components.is_on() {
        return vec![(0..holes.len()).collect()];
    }
    let mut shapes = Shapes::default();
    let [mut left, mut right] = [0, 1].map(|side| {
        let mut partition = UnionFind::new(holes.len());
        let mut first_with = FxHashMap::default();
        for (number, hole) in holes.iter().enumerate() {
            let whole = hole.sides[side];
            let mut meet = |term| {
                let first = *first_with.entry(shapes.of(terms, term)).or_insert(number);
                partition.unite(first, number);
            };
            if Form::of(terms, hole.sides) != Form::Clash {
                path::subterms(terms, [whole].into_iter()).for_each(|(_, term)| meet(term));
            } else if terms.axioms(terms.head(whole)).associative {
                terms.args(whole).iter().copied().for_each(meet);
            } else {
                meet(whole);
            }
        }
        partition
    });
    let (mut found, mut numbers) = (Vec::<Vec<usize>>::new(), FxHashMap::default());
    for hole in 0..holes.len() {
        let number = *numbers.entry([left.find(hole), right.find(hole)]).or_insert(found.len());
        found.resize(found.len().max(number + 1), Vec::new());
        found[number].push(hole);
    }
    found
}
