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
    /// Adds a least generalization of a problem that the members generalize too, and says whether it is
    /// new. If it generalizes one of them, that is its variant.
    pub fn insert(&mut self, terms: &mut Terms, pattern: TermId) -> Timed<bool> {
        terms.visit(pattern)?;
        let alike = self.0.entry(invariant(terms, pattern)).or_default();
        for &member in alike.iter() {
            if generalizes(terms, pattern, member)? {
                return Ok(false);
            }
        }
        alike.push(pattern);
        Ok(true)
    }
}

/// A subterm. Its parent comes before it.
struct Coloured {
    term: TermId,
    label: u64,
    hash: u64,
    parent: u32,
    /// Which argument it is, unless order does not matter there.
    position: u32,
    variable: Option<u32>,
}

/// The hash that variants have in common, by two rounds of colour refinement.
pub fn invariant(terms: &Terms, pattern: TermId) -> u64 {
    let node = |term, parent, position| Coloured {
        term,
        label: 0,
        hash: 0,
        parent,
        position,
        variable: None,
    };
    let (mut nodes, mut names) =
        (SmallVec::<[Coloured; 64]>::new(), SmallVec::<[(u32, u32); 32]>::new());
    nodes.push(node(pattern, 0, 0));
    let mut at = 0;
    while let Some(&Coloured { term, .. }) = nodes.get(at as usize) {
        let head = terms.head(term);
        nodes[at as usize].label = match head {
            _ if !terms.has_variable(term) => mix(terms.class(term).number().into(), 1),
            _ if head.is_variable() => {
                names.extend(if let Head::Var(var) = head { Some((var.0, at)) } else { None });
                nodes[at as usize].variable = Some(at);
                terms.mask(term).unwrap_or(0).into()
            }
            _ => {
                let axioms = terms.axioms(head);
                nodes.extend(
                    terms
                        .args(term)
                        .iter()
                        .zip(1..)
                        .map(|(&arg, place)| node(arg, at, axioms.slot(place))),
                );
                if let Head::Lambda(_) = head { u64::MAX } else { mix(head.code(), 0) }
            }
        };
        at += 1;
    }
    // A variable is known by its first node.
    names.sort_unstable();
    for same in names.chunk_by(|a, b| a.0 == b.0) {
        same.iter().for_each(|&(_, at)| nodes[at as usize].variable = Some(same[0].1));
    }
    let (nodes, mut colours) = (&mut nodes[..], SmallVec::<[u64; 64]>::from_elem(0, at as usize));
    for round in 0..3 {
        for node in nodes.iter_mut() {
            node.hash = mix(node.label, node.variable.map_or(0, |it| colours[it as usize]));
        }
        for at in (1..nodes.len()).rev() {
            let (hash, parent) =
                (mix(nodes[at].hash, nodes[at].position.into()), nodes[at].parent as usize);
            (nodes[at].hash, nodes[parent].hash) = (hash, nodes[parent].hash.wrapping_add(hash));
        }
        for at in (1..nodes.len()).filter(|_| round < 2) {
            nodes[at].hash = mix(mix(nodes[nodes[at].parent as usize].hash, 1), nodes[at].hash);
            if let Some(variable) = nodes[at].variable {
                colours[variable as usize] =
                    colours[variable as usize].wrapping_add(nodes[at].hash);
            }
        }
    }
    nodes[0].hash
}
