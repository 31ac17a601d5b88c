//! Fingerprints where instances can collapse. With a unit of f, the pattern f(X, g(a)) has the instance g(a). So
//! f is no feature of it, and is no part of the path to its `a`.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::{Fingerprint, path};
use crate::hash::mix;
use crate::term::{Axioms, Head, TermId, Terms};

/// The most operands of a sequence whose order goes into a fingerprint.
const MOST_ORDERED: usize = 24;

/// What instantiation can only add to: each rigid symbol and each variable that stays, with the heads
/// above it that cannot vanish. In a sequence with a unit, also which of them come before which, and which
/// are neighbours.
pub struct Features {
    pub print: Fingerprint,
    /// The rigid ones as a hash. It is the same for an instance that has no more of them.
    pub rigid: u64,
    /// A sequence was too long for its pairs to be listed.
    pub is_cut: bool,
}

impl Features {
    /// They rule nothing out. With head variables any rigid symbol may stand for another.
    pub const NONE: Self = Self { print: Fingerprint::EMPTY, rigid: 0, is_cut: true };

    pub fn of(terms: &Terms, pattern: TermId, stays: &mut dyn FnMut(Head) -> bool) -> Self {
        let mut features = Self { print: Fingerprint::default(), rigid: 0, is_cut: false };
        // With each subterm its path, the last head on that, and whether it is below an applier.
        let mut unvisited = SmallVec::<[_; 32]>::from_slice(&[(pattern, 0, None, false)]);
        while let Some((term, path, parent, is_applied)) = unvisited.pop() {
            let (head, signature) = (terms.head(term), &terms.signature);
            if head.is_variable() {
                if stays(head) {
                    let label =
                        if is_applied { head.code() } else { terms.class(term).number().into() };
                    features.print.add(mix(path, FxBuildHasher.hash_one(label)));
                }
                continue;
            }
            let (is_associative, has_unit) =
                (terms.axioms(head).associative, signature.unit_of(head).is_some());
            let is_applied = is_applied || signature.is_applier(head);
            let can_vanish =
                signature.is_unit(head) || signature.is_applier(head) || has_unit || is_associative;
            if !can_vanish && (matches!(head, Head::Const(_)) || (head.is_rigid() && !is_applied)) {
                features.print.add(mix(path, head.code()));
                features.rigid = features.rigid.wrapping_add(mix(path, head.code()));
            }
            if has_unit && !is_applied && terms.axioms(head) == Axioms::A {
                features.add_order(terms, mix(path, head.code()), terms.args(term), stays);
            }
            let is_passed = is_applied || has_unit || (is_associative && parent == Some(head));
            unvisited.extend(terms.args(term).iter().enumerate().map(
                |(at, &arg)| match is_passed {
                    true => (arg, path, parent, is_applied),
                    false => (arg, path::inner(terms, path, head, at), Some(head), false),
                },
            ));
        }
        features
    }

    fn add_order(
        &mut self,
        terms: &Terms,
        path: u64,
        operands: &[TermId],
        stays: &mut dyn FnMut(Head) -> bool,
    ) {
        let (mut earlier, mut is_neighbour) = (SmallVec::<[u64; MOST_ORDERED]>::new(), false);
        for &operand in operands {
            let label = match terms.head(operand) {
                head if head.is_variable() => {
                    stays(head).then(|| mix(terms.class(operand).number().into(), 1))
                }
                head => terms.signature.unit_of(head).is_none().then(|| mix(head.code(), 2)),
            };
            if let Some(label) = label {
                if earlier.len() == MOST_ORDERED {
                    self.is_cut = true;
                    return;
                }
                earlier.iter().for_each(|&other| self.print.add(mix(mix(path, other), label)));
                if let Some(&last) = earlier.last().filter(|_| is_neighbour) {
                    self.print.add(mix(mix(!path, last), label));
                }
                earlier.push(label);
            }
            is_neighbour = label.is_some();
        }
    }
}
