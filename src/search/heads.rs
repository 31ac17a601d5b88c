//! Argument head sequences and multisets, pahs(t, s) and pahm(t, s).

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::term::{TermId, Terms};

/// A singleton alignment a[i, j], with positions counted from 0.
pub type Alignment = [usize; 2];

/// Two sequences of symbols, which are numbered from 0.
#[derive(Clone, Debug)]
pub struct Heads {
    pub sequences: [Vec<u32>; 2],
    pub symbols: usize,
}

impl Heads {
    /// `None` is a symbol that equals no other.
    pub fn new<S: Hash + Eq>(sequences: [impl Iterator<Item = Option<S>>; 2]) -> Self {
        let mut numbers = FxHashMap::default();
        Self::numbered(sequences, |symbol, fresh| *numbers.entry(symbol).or_insert(fresh))
    }

    /// `number` gives a symbol its old number, or the fresh one that it is offered.
    fn numbered<S>(
        sequences: [impl Iterator<Item = Option<S>>; 2],
        mut number: impl FnMut(S, u32) -> u32,
    ) -> Self {
        let mut symbols = 0;
        let mut number = |symbol: Option<S>| {
            let number = symbol.map_or(symbols, |symbol| number(symbol, symbols));
            symbols += u32::from(number == symbols);
            number
        };
        let sequences = sequences.map(|sequence| sequence.map(&mut number).collect());
        Self { sequences, symbols: symbols as usize }
    }

    /// A free variable aligns with nothing, since it is never decomposed. Under Dec-H, constants that are
    /// alike count as one.
    pub fn of(terms: &Terms, sides: [TermId; 2]) -> Self {
        if terms.has_dec_h() {
            let symbol = |&arg| {
                let head = terms.inner_head(arg);
                head.is_rigid().then(|| terms.likeness(head).ok_or(head))
            };
            return Self::new(sides.map(|side| terms.args(side).iter().map(symbol)));
        }
        let codes = sides.map(|side| {
            let code = |&arg| {
                Some(terms.inner_head(arg))
                    .filter(|head| head.is_rigid())
                    .map(|head| head.code() as usize)
            };
            terms.args(side).iter().map(code).collect::<Vec<_>>()
        });
        let (count, greatest) = (
            codes[0].len() + codes[1].len(),
            codes.iter().flatten().flatten().max().copied().unwrap_or(0),
        );
        if greatest > 16 * count {
            return Self::new(codes.map(Vec::into_iter));
        }
        // Where the codes are dense, a table without hashing reads memory in order.
        let mut numbers = vec![u32::MAX; greatest + 1];
        Self::numbered(codes.map(Vec::into_iter), |code, fresh| {
            numbers[code] = numbers[code].min(fresh);
            numbers[code]
        })
    }

    pub fn lengths(&self) -> [usize; 2] {
        self.sequences.each_ref().map(Vec::len)
    }

    pub fn align(&self, [i, j]: Alignment) -> bool {
        self.sequences[0][i] == self.sequences[1][j]
    }
}

/// The two head multisets, and what (k,l)-distinctness asks of them.
#[derive(Clone, Debug)]
pub struct Multisets {
    counts: Vec<[u32; 2]>,
    sizes: [usize; 2],
    /// The size of the intersection.
    matched: usize,
    /// For each n, how many common heads occur n times on the side where they occur more.
    by_multiplicity: Vec<usize>,
    common: usize,
}

impl Multisets {
    pub fn new(heads: &Heads) -> Self {
        let mut counts = vec![[0; 2]; heads.symbols];
        for side in [0, 1] {
            heads.sequences[side].iter().for_each(|&symbol| counts[symbol as usize][side] += 1);
        }
        let mut multisets = Self {
            counts,
            sizes: heads.lengths(),
            matched: 0,
            by_multiplicity: vec![0; 2],
            common: 0,
        };
        (0..heads.symbols).for_each(|symbol| multisets.count(symbol, 1));
        multisets
    }

    fn count(&mut self, symbol: usize, sign: isize) {
        let [left, right] = self.counts[symbol].map(|count| count as usize);
        if left.min(right) > 0 {
            self.by_multiplicity.resize(self.by_multiplicity.len().max(left.max(right) + 1), 0);
            let add = |total: &mut usize, amount: usize| {
                *total = total.wrapping_add_signed(sign * amount as isize)
            };
            add(&mut self.by_multiplicity[left.max(right)], 1);
            add(&mut self.common, 1);
            add(&mut self.matched, left.min(right));
        }
    }

    pub fn remove(&mut self, side: usize, symbol: u32) {
        self.count(symbol as usize, -1);
        self.counts[symbol as usize][side] -= 1;
        self.sizes[side] -= 1;
        self.count(symbol as usize, 1);
        while self.by_multiplicity.len() > 2
            && self.by_multiplicity.pop_if(|heads| *heads == 0).is_some()
        {}
    }

    /// The least k and l for which the pair is (k,l)-distinct, unless just one side has arguments
    /// left over.
    pub fn distinctness(&self) -> Option<(usize, usize)> {
        let balanced = (self.sizes[0] > self.matched) == (self.sizes[1] > self.matched);
        balanced.then_some((self.by_multiplicity.len() - 1, self.common))
    }
}
