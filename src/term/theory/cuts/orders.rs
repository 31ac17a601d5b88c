//! The branches of Dec-C, counted and numbered without being listed.
//!
//! For f(a, b, c) ≜ f(d, e, g) they are the six orders of the right side. For f(a, a, b) ≜ f(d, e, e)
//! there are two, since all that matters is whether b meets d or e. So a branch is a table, with a *row*
//! for each class of left arguments and a *column* for each class of right ones, that says how often
//! the two meet.
//!
//! Rows of a single argument have a formula, the multinomial coefficient. The others come first, and are
//! filled in one column at a time. That is slow only if both sides repeat many arguments.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::classes;
use crate::limits::deep;
use crate::term::{Args, Indices, Permutation, Terms};
use crate::watch::Timed;

/// A table that is partly filled in. The ways to finish it depend on no more than this.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct PartialTable {
    row: usize,
    /// The arguments of that row that have no partner yet.
    missing: usize,
    /// What is left in the columns that this row has not come to, and in those that it has, ascending.
    ahead: Vec<usize>,
    passed: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Orders {
    rows: Vec<Indices>,
    columns: Vec<Indices>,
    column_at: Vec<usize>,
    /// How many rows have several arguments.
    repeated: usize,
    ways: FxHashMap<PartialTable, BigUint>,
}

impl Orders {
    pub fn new(terms: &mut Terms, [left, right]: &[Args; 2]) -> Timed<Self> {
        let ((mut rows, _), (columns, column_at)) = (classes(terms, left), classes(terms, right));
        rows.sort_by_key(|row| row.len() == 1);
        let repeated = rows.partition_point(|row| row.len() > 1);
        let mut orders = Self { rows, columns, column_at, repeated, ways: FxHashMap::default() };
        orders.count_from(terms, orders.start()).map(|_| orders)
    }

    fn start(&self) -> PartialTable {
        self.begin(0, self.columns.iter().map(Indices::len).collect())
    }

    fn begin(&self, row: usize, mut ahead: Vec<usize>) -> PartialTable {
        ahead.retain(|&left| left > 0);
        ahead.sort_unstable();
        PartialTable {
            row,
            missing: self.rows.get(row).map_or(0, Indices::len),
            ahead,
            passed: Vec::new(),
        }
    }

    /// Each number of partners that the row can take from the fullest column ahead, and where that leads.
    fn next_stages(&self, stage: &PartialTable) -> Vec<(usize, PartialTable)> {
        let Some((&fullest, ahead)) = stage.ahead.split_last() else { return Vec::new() };
        let fewest = stage.missing.saturating_sub(ahead.iter().sum());
        let after = |taken| {
            let mut passed = stage.passed.clone();
            passed.insert(passed.partition_point(|&it| it < fullest - taken), fullest - taken);
            match stage.missing - taken {
                0 => (taken, self.begin(stage.row + 1, [ahead, &passed].concat())),
                missing => {
                    (taken, PartialTable { row: stage.row, missing, ahead: ahead.into(), passed })
                }
            }
        };
        (fewest..=fullest.min(stage.missing)).rev().map(after).collect()
    }

    fn count_from(&mut self, terms: &mut Terms, stage: PartialTable) -> Timed<BigUint> {
        terms.ticks(self.columns.len())?;
        if let Some(known) = self.ways.get(&stage) {
            return Ok(known.clone());
        }
        let mut ways = BigUint::from(stage.row == self.repeated);
        if stage.row == self.repeated {
            let copies = stage.ahead.iter().flat_map(|&count| 1..=count);
            for (copy, total) in copies.zip(1usize..) {
                terms.ticks(1 + ways.bits() as usize / 512)?;
                ways = ways * total / copy;
            }
        } else {
            for (_, next) in self.next_stages(&stage) {
                ways += deep(|| self.count_from(terms, next))?;
            }
        }
        terms.charge(size_of::<(PartialTable, BigUint)>() + size_of_val(&self.columns[..]) / 2);
        self.ways.insert(stage, ways.clone());
        Ok(ways)
    }

    pub fn count(&self) -> BigUint {
        self.ways[&self.start()].clone()
    }

    /// Fills in the table. `accepts` is offered each entry in turn, as its row, its column, its value and
    /// the number of tables that have it, until it accepts one.
    fn fill(&self, mut accepts: impl FnMut(usize, usize, usize, &BigUint) -> bool) -> Permutation {
        let mut left: Vec<&[u32]> = self.columns.iter().map(|column| &column[..]).collect();
        let mut order = Permutation::from_elem(0, self.column_at.len());
        let mut stage = self.start();
        for (row, positions) in self.rows[..self.repeated].iter().enumerate() {
            let mut fullest_first: Vec<usize> = (0..left.len()).collect();
            fullest_first.sort_by_key(|&column| std::cmp::Reverse(left[column].len()));
            let mut partners = Vec::new();
            for column in fullest_first {
                let mut offers = self.next_stages(&stage).into_iter();
                let offer =
                    offers.find(|(taken, next)| accepts(row, column, *taken, &self.ways[next]));
                let Some((taken, next)) = offer else { break };
                partners.extend(left[column].split_off(..taken).unwrap_or_default());
                stage = next;
                if stage.row > row {
                    break;
                }
            }
            partners.sort_unstable();
            positions
                .iter()
                .zip(partners)
                .for_each(|(&at, partner)| order[at as usize - 1] = partner);
        }
        let mut ways = self.ways[&stage].clone();
        for row in self.repeated..self.rows.len() {
            let shares = left.iter().enumerate().filter(|(_, partners)| !partners.is_empty());
            let mut shares =
                shares.map(|(column, it)| (column, &ways * it.len() / (self.rows.len() - row)));
            let Some((column, share)) =
                shares.find(|(column, share)| accepts(row, *column, 1, share))
            else {
                break;
            };
            order[self.rows[row][0] as usize - 1] = left[column][0];
            (left[column], ways) = (&left[column][1..], share);
        }
        order
    }

    /// The branch with this rank, counted from 0.
    pub fn nth(&self, rank: &BigUint) -> Permutation {
        let mut rank = rank.clone();
        self.fill(|_, _, _, tables| {
            let is_among = rank < *tables;
            if !is_among {
                rank -= tables;
            }
            is_among
        })
    }

    /// The inverse of [`Self::nth`], for any order.
    pub fn rank(&self, order: &[u32]) -> BigUint {
        let mut rank = BigUint::ZERO;
        self.fill(|row, column, taken, tables| {
            let meets = |&&at: &&u32| self.column_at[order[at as usize - 1] as usize - 1] == column;
            let is_among = self.rows[row].iter().filter(meets).count() == taken;
            if !is_among {
                rank += tables;
            }
            is_among
        });
        rank
    }
}
