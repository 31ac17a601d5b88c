//! A set of patterns that takes X + g(Y) and g(X) + Y for one member.
//!
//! Patterns that are equal up to renaming and the theory are *variants*. They have the same hash, in
//! which a variable counts only by the places where it occurs. Matching settles the rest.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::colouring::{Bone, hashes, recolour};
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

/// The hash that variants have in common, by two rounds of colour refinement.
pub fn invariant(terms: &Terms, pattern: TermId) -> u64 {
    // Each subterm with its parent and its slot.
    let mut subterms = SmallVec::<[(TermId, u32, u32); 64]>::from_elem((pattern, 0, 0), 1);
    let (mut bones, mut names) =
        (SmallVec::<[Bone; 64]>::new(), SmallVec::<[(u32, u32); 32]>::new());
    while let Some(&(term, parent, slot)) = subterms.get(bones.len()) {
        let (head, at) = (terms.head(term), bones.len() as u32);
        let label = match head {
            _ if !terms.has_variable(term) => mix(terms.class(term).number().into(), 1),
            _ if head.is_variable() => {
                names.extend(if let Head::Var(var) = head { Some((var.0, at)) } else { None });
                terms.mask(term).unwrap_or(0).into()
            }
            _ => {
                let (axioms, args) = (terms.axioms(head), terms.args(term).iter().zip(1..));
                subterms.extend(args.map(|(&arg, position)| (arg, at, axioms.slot(position))));
                if let Head::Lambda(_) = head { u64::MAX } else { mix(head.code(), 0) }
            }
        };
        bones.push(Bone { label, parent, slot, variable: head.is_variable().then_some(at) });
    }
    // A variable is known by its first occurrence.
    names.sort_unstable();
    for same in names.chunk_by(|a, b| a.0 == b.0) {
        same.iter().for_each(|&(_, at)| bones[at as usize].variable = Some(same[0].1));
    }
    let mut colours = SmallVec::<[u64; 64]>::from_elem(0, bones.len());
    (0..2).for_each(|_| _ = recolour(&bones, &mut colours));
    hashes(&bones, &colours)[0]
}
