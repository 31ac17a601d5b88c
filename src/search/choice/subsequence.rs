//! A heaviest common subsequence of two sequences of operands. A pair weighs what its syntactic lgg has of
//! rigid symbols. For f(a, g(b), c) ≜ f(g(d), c, a) it has g(b) ≜ g(d) and c ≜ c, and weighs 2.

use super::rank::Ranker;
use crate::search::heads::Alignment;
use crate::term::{TermId, Terms};
use crate::watch::Timed;

/// How many operands of each side it looks at.
pub const HORIZON: usize = 48;

/// Its positions are counted from where it begins.
pub struct Subsequences {
    pub lengths: [usize; 2],
    /// The weight of each pair.
    pub weights: [[usize; HORIZON]; HORIZON],
    /// For each pair, that of a heaviest subsequence from there on.
    pub heaviest: [[usize; HORIZON + 1]; HORIZON + 1],
}

impl Ranker {
    /// For the operands between two alignments, as far as the horizon.
    pub fn subsequences(
        &mut self,
        terms: &mut Terms,
        sides: [TermId; 2],
        from: Alignment,
        to: Alignment,
    ) -> Timed<Box<Subsequences>> {
        let lengths @ [rows, columns] = [0, 1].map(|side| (to[side] - from[side]).min(HORIZON));
        terms.ticks(rows * columns)?;
        let mut table = Box::new(Subsequences {
            lengths,
            weights: [[0; HORIZON]; HORIZON],
            heaviest: [[0; HORIZON + 1]; HORIZON + 1],
        });
        let Subsequences { weights, heaviest, .. } = &mut *table;
        let [left, right] = [0, 1].map(|side| &terms.args(sides[side])[from[side]..]);
        for i in (0..rows).rev() {
            for j in (0..columns).rev() {
                weights[i][j] = self.rigid(terms, [left[i], right[j]]);
                let through = weights[i][j] + heaviest[i + 1][j + 1];
                heaviest[i][j] = through.max(heaviest[i + 1][j]).max(heaviest[i][j + 1]);
            }
        }
        Ok(table)
    }
}
