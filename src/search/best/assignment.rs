//! The heaviest assignment, by the Hungarian method (Kuhn, 1955).

use crate::term::Terms;
use crate::watch::Timed;

/// A column of its own for each row, such that the weights have the greatest sum. There are at least as
/// many columns as rows.
///
/// Each row and each column has a price, and no weight is above the sum of its two prices. Where the two are
/// equal the pair is *tight*, and an assignment of tight pairs is heaviest. Each row in turn gets a path of
/// tight pairs to a free column, and prices change as little as that needs.
pub fn heaviest_assignment(terms: &mut Terms, weights: &[Vec<i64>]) -> Timed<Vec<usize>> {
    let columns = weights.first().map_or(0, Vec::len);
    // A path starts from one further column, which has the new row.
    let start = columns;
    let (mut row_prices, mut prices) = (vec![0; weights.len()], vec![0; columns + 1]);
    let mut rows: Vec<Option<usize>> = vec![None; columns + 1];
    for new in 0..weights.len() {
        rows[start] = Some(new);
        // For each column: how far it is from being tight with a row that is reached, and that row's column.
        let mut nearest = vec![(i64::MAX, start); columns];
        let (mut is_reached, mut at) = (vec![false; columns + 1], start);
        while let Some(row) = rows[at] {
            terms.ticks(1 + columns / 8)?;
            is_reached[at] = true;
            let mut least = (i64::MAX, true, start);
            for column in (0..columns).filter(|&column| !is_reached[column]) {
                let gap = row_prices[row] + prices[column] - weights[row][column];
                if gap < nearest[column].0 {
                    nearest[column] = (gap, at);
                }
                least = least.min((nearest[column].0, rows[column].is_some(), column));
            }
            for column in 0..=columns {
                match rows[column].filter(|_| is_reached[column]) {
                    Some(row) => {
                        row_prices[row] -= least.0;
                        prices[column] += least.0;
                    }
                    None => nearest[column].0 -= least.0,
                }
            }
            at = least.2;
        }
        while at != start {
            let before = nearest[at].1;
            (rows[at], at) = (rows[before], before);
        }
    }
    let mut assigned = vec![0; weights.len()];
    for (column, row) in rows[..columns].iter().enumerate() {
        row.iter().for_each(|&row| assigned[row] = column);
    }
    Ok(assigned)
}
