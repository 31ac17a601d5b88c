//! Fingerprints: g(a) + X cannot match g(b) + c, since only one has `a` under `g` under `+`.
//!
//! A fingerprint is a multiset of features, hashed to bits, which instantiation can only add to. It
//! keeps the path of each head that it leaves alone, and parts no two of them that are neighbours
//! under an associative symbol. It takes no argument from such a symbol, and makes no equal ones
//! unequal. An [`Index`] finds the members of a set whose fingerprints contain a given one.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::path;
use crate::hash::mix;
use crate::term::{Axioms, Head, TermId, Terms};

const WORDS: usize = 8;
const BITS: usize = 64 * WORDS;

#[derive(Clone, Copy, Debug, Default)]
pub struct Fingerprint([u64; WORDS]);

impl Fingerprint {
    pub const EMPTY: Self = Self([0; WORDS]);
    /// It contains every other.
    pub const FULL: Self = Self([u64::MAX; WORDS]);

    /// Sets the first clear bit of a word from the feature's own on. So a feature counts as often as
    /// it is added, in whatever order.
    #[inline]
    pub fn add(&mut self, feature: u64) {
        let word = &mut self.0[(feature >> 6) as usize % WORDS];
        *word |= word.wrapping_add(1 << (feature % 64));
    }

    /// `stays` tells the variables that are frozen.
    pub fn of(terms: &Terms, term: TermId, stays: impl Fn(Head) -> bool) -> Self {
        let [edge, lambda, argument, repeat, neighbours] = [0, 1, 2, 3, 4];
        let label = |term| match terms.head(term) {
            Head::Lambda(_) => Some(lambda),
            Head::Wildcard => None,
            head @ Head::Var(_) => stays(head).then(|| FxBuildHasher.hash_one(terms.class(term))),
            head => Some(head.code() + 8),
        };
        let mut print = Self::default();
        let mut unvisited = SmallVec::<[(TermId, u64); 32]>::from_slice(&[(term, 0)]);
        while let Some((term, path)) = unvisited.pop() {
            let Some(own) = label(term) else { continue };
            let (head, args, here) = (terms.head(term), terms.args(term), mix(path, own));
            print.add(here);
            let axioms = terms.axioms(head);
            if axioms.associative {
                (2..args.len()).for_each(|_| print.add(mix(here, argument)));
            }
            match axioms {
                _ if matches!(head, Head::Var(_)) => continue,
                Axioms::A => {
                    let mut before = Some(edge);
                    for next in args.iter().map(|&arg| label(arg)).chain([Some(edge)]) {
                        if let Some((before, next)) = before.zip(next) {
                            print.add(mix(mix(mix(here, neighbours), before), next));
                        }
                        before = next;
                    }
                }
                Axioms::C | Axioms::AC => {
                    let known = args.iter().filter(|&&arg| !terms.has_wildcard(arg));
                    let mut classes: SmallVec<[TermId; 16]> =
                        known.map(|&arg| terms.class(arg)).collect();
                    classes.sort_unstable();
                    let repeats = classes.windows(2).filter(|pair| pair[0] == pair[1]);
                    repeats.for_each(|_| print.add(mix(here, repeat)));
                }
                Axioms::FREE => {}
            }
            let inner = |(at, &arg)| (arg, path::inner(terms, path, head, at));
            unvisited.extend(args.iter().enumerate().map(inner));
        }
        print
    }

    pub fn contains(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).all(|(&own, other)| other & !own == 0)
    }

    fn bits(&self) -> impl Iterator<Item = usize> {
        self.0
            .iter()
            .enumerate()
            .flat_map(|(place, &word)| ones(word).map(move |it| 64 * place + it))
    }
}

fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then_some(word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// Fingerprints stored by bit, so that one operation tests 64 members.
#[derive(Debug, Default)]
pub struct Index {
    /// For each bit, the members that have it. All have room for as many members.
    columns: Vec<u64>,
    counts: Vec<u32>,
    len: usize,
}

impl Index {
    pub fn len(&self) -> usize {
        self.len
    }

    fn stride(&self) -> usize {
        self.columns.len() / BITS
    }

    pub fn push(&mut self, print: &Fingerprint) {
        if self.len == 64 * self.stride() {
            // An odd stride spreads the columns over the cache.
            let (old, new) = (self.stride(), 2 * self.stride() + 1);
            let mut wider = vec![0; BITS * new];
            for bit in (0..BITS).filter(|_| old > 0) {
                wider[bit * new..][..old].copy_from_slice(&self.columns[bit * old..][..old]);
            }
            self.columns = wider;
            self.counts.resize(BITS, 0);
        }
        let stride = self.stride();
        for bit in print.bits() {
            self.columns[bit * stride + self.len / 64] |= 1 << (self.len % 64);
            self.counts[bit] += 1;
        }
        self.len += 1;
    }

    /// Those of the first `members` whose fingerprints contain this one, ascending.
    pub fn containing(&self, print: &Fingerprint, members: usize) -> impl Iterator<Item = usize> {
        let stride = self.stride();
        let telling = print
            .bits()
            .filter(|&bit| self.counts.get(bit).is_some_and(|&it| (it as usize) < self.len));
        let mut bits: SmallVec<[(u32, u16); 64]> =
            telling.map(|bit| (self.counts[bit], bit as u16)).collect();
        if members > 256 {
            bits.sort_unstable();
        }
        let found = (0..members.div_ceil(64)).flat_map(move |word| {
            let narrow = |left: u64, &(_, bit): &(u32, u16)| {
                Some(left & self.columns[usize::from(bit) * stride + word]).filter(|&it| it != 0)
            };
            ones(bits.iter().try_fold(u64::MAX, narrow).unwrap_or(0)).map(move |it| 64 * word + it)
        });
        found.take_while(move |&member| member < members)
    }
}
