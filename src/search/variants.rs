//! A set of patterns that takes X + g(Y) and g(X) + Y for one member.
//!
//! Patterns that are equal up to renaming and the theory are *variants*. They have the same hash, in
//! which a variable counts only by the places where it occurs. Matching settles the rest.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::hash::mix;
use crate::term::matching::generalizes;
use crate::term::{Head, TermId, Terms};
use crate::watch::Timed;

#[derive(Debug, Default)]
pub struct Variants(FxHashMap<u64, SmallVec<[TermId; 1]>>);

impl Variants {
    pub fn add(&mut self, terms: &mut Terms, pattern: TermId) -> Timed<()> {
        self.0.entry(invariant(terms, pattern)).or_default().push(pattern);
        terms.visit(pattern)
    }

    /// For a least generalization of a problem that the members generalize too. If it generalizes
    /// one of them, that is its variant.
    pub fn contains(&self, terms: &mut Terms, pattern: TermId) -> Timed<bool> {
        terms.visit(pattern)?;
        let mut alike = self.0.get(&invariant(terms, pattern)).into_iter().flatten();
        alike.try_fold(false, |found, &member| Ok(found || generalizes(terms, pattern, member)?))
    }
}

/// A subterm. Its parent comes before it.
struct Node {
    label: u64,
    parent: usize,
    /// Which argument it is, unless order does not matter there.
    position: u64,
    variable: Option<usize>,
}

/// Three rounds of colour refinement.
fn invariant(terms: &Terms, pattern: TermId) -> u64 {
    let (mut nodes, mut numbers) = (Vec::new(), FxHashMap::default());
    let mut unvisited = vec![(pattern, 0, 0)];
    while let Some((term, parent, position)) = unvisited.pop() {
        let (head, fresh) = (terms.head(term), numbers.len());
        let (label, variable) = match head {
            Head::Var(_) | Head::Free(_) => {
                (terms.mask(term).unwrap_or(0).into(), Some(*numbers.entry(head).or_insert(fresh)))
            }
            Head::Lambda(_) => (u64::MAX, None),
            _ => (mix(head.code(), 0), None),
        };
        if variable.is_none() {
            let ordered = u64::from(!terms.axioms(head).commutative);
            let args = terms.args(term).iter().zip(1..);
            unvisited.extend(args.map(|(&arg, at)| (arg, nodes.len(), at * ordered)));
        }
        nodes.push(Node { label, parent, position, variable });
    }
    let (mut colours, mut hashes) = (vec![0u64; numbers.len()], vec![0; nodes.len()]);
    for _ in 0..3 {
        for (hash, node) in hashes.iter_mut().zip(&nodes) {
            *hash = mix(node.label, node.variable.map_or(0, |variable| colours[variable]));
        }
        for (index, node) in nodes.iter().enumerate().skip(1).rev() {
            hashes[index] = mix(hashes[index], node.position);
            hashes[node.parent] = hashes[node.parent].wrapping_add(hashes[index]);
        }
        for (index, node) in nodes.iter().enumerate().skip(1) {
            hashes[index] = mix(mix(hashes[node.parent], 1), hashes[index]);
            if let Some(variable) = node.variable {
                colours[variable] = colours[variable].wrapping_add(hashes[index]);
            }
        }
    }
    hashes[0]
}
