//! Summaries of an answer that instantiation can only add to. They refute most matches untried.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::sites::inner_path;
use crate::hash::mix;
use crate::syntax::command::Axioms;
use crate::term::{Args, Head, TermId, Terms};

const BUCKETS: usize = 32;

/// How often symbols and variables occur, by hash, up to 255. Instantiation lowers no count of a
/// rigid symbol or a frozen variable. The census of a whole is the sum of those of its parts.
#[derive(Clone, Copy, Debug)]
pub struct Census([u8; 2 * BUCKETS]);

impl Census {
    pub const EMPTY: Self = Self([0; 2 * BUCKETS]);

    fn bucket(head: Head) -> usize {
        match head {
            Head::Var(var) => BUCKETS + mix(var.0.into(), 0) as usize % BUCKETS,
            // Indices shift under the binders that a value brings.
            Head::Bound(_) | Head::Lambda(_) | Head::Free(_) => 0,
            Head::Const(_) => 1 + (head.code() >> 3) as usize % (BUCKETS - 1),
        }
    }

    pub fn without_variables(mut self) -> Self {
        self.0[BUCKETS..].fill(0);
        self
    }

    pub fn count(&mut self, head: Head, times: usize) {
        self.raise(Self::bucket(head), times);
    }

    fn raise(&mut self, bucket: usize, times: usize) {
        self.0[bucket] = self.0[bucket].saturating_add(times.min(255) as u8);
    }

    pub fn add(&mut self, other: &Self) {
        self.0
            .iter_mut()
            .zip(other.0)
            .for_each(|(count, more)| *count = count.saturating_add(more));
    }

    #[inline]
    pub fn is_within(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).fold(0, |excess, (a, b)| excess | a.saturating_sub(*b)) == 0
    }
}

/// What stands where, by hash. Instantiation keeps the path of each head that it leaves alone, and
/// parts no two of them that are neighbours under an associative symbol. It takes no argument from
/// such a symbol, and makes no equal ones unequal. This sees much that a census cannot, but takes a
/// walk over the term.
#[derive(Clone, Copy, Debug)]
pub struct Portrait {
    present: [u64; 8],
    counts: Census,
}

impl Portrait {
    pub const BLANK: Self = Self { present: [0; 8], counts: Census::EMPTY };

    fn add(&mut self, hash: u64, times: usize) {
        self.present[(hash >> 6) as usize % 8] |= u64::from(times > 0) << (hash % 64);
        self.counts.raise((hash >> 9) as usize % (2 * BUCKETS), times);
    }

    /// `stays` tells the variables that are frozen.
    pub fn of(terms: &Terms, term: TermId, stays: impl Fn(Head) -> bool) -> Self {
        const EDGE: u64 = 0;
        let [lambda, width, repeats, neighbours] = [1, 2, 3, 4];
        let label = |term| match terms.head(term) {
            Head::Lambda(_) => Some(lambda),
            head @ Head::Var(_) => stays(head).then(|| FxBuildHasher.hash_one(terms.class(term))),
            head => Some(head.code() + 8),
        };
        let mut portrait = Self::BLANK;
        let mut unvisited = SmallVec::<[(TermId, u64); 16]>::from_slice(&[(term, 0)]);
        while let Some((term, path)) = unvisited.pop() {
            let Some(own) = label(term) else { continue };
            let (head, args, here) = (terms.head(term), terms.args(term), mix(path, own));
            portrait.add(here, 1);
            match terms.axioms(head) {
                _ if matches!(head, Head::Var(_)) => continue,
                Axioms::A => {
                    portrait.add(mix(here, width), args.len());
                    let mut before = Some(EDGE);
                    for next in args.iter().map(|&arg| label(arg)).chain([Some(EDGE)]) {
                        if let Some((before, next)) = before.zip(next) {
                            portrait.add(mix(mix(mix(here, neighbours), before), next), 1);
                        }
                        before = next;
                    }
                }
                Axioms::AC => {
                    let mut classes: Args = args.iter().map(|&arg| terms.class(arg)).collect();
                    classes.sort_unstable();
                    classes.dedup();
                    portrait.add(mix(here, width), args.len());
                    portrait.add(mix(here, repeats), args.len() - classes.len());
                }
                _ => {}
            }
            let inner = |(slot, &arg)| (arg, inner_path(terms, path, head, slot));
            unvisited.extend(args.iter().enumerate().map(inner));
        }
        portrait
    }

    #[inline]
    pub fn is_within(&self, other: &Self) -> bool {
        self.present.iter().zip(&other.present).fold(0, |excess, (a, b)| excess | a & !b) == 0
            && self.counts.is_within(&other.counts)
    }
}
