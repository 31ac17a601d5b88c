//! The pairs of candidates for two parts that are worth putting together.
//!
//! In p(a + b, c + d) ≜ p(a + b, c + d), with other places where a ≜ b can arise, each part keeps
//! candidates for the sake of variables that the other *might* have. In one pair (r, s) it is known
//! which it has, and most pairs are never made:
//!
//! - Each half must have what the other awaits, unless that can still come from outside.
//! - If an earlier r' of the same set subsumes r while only the variables of s and those from outside
//!   are frozen, then (r', s) subsumes (r, s). That depends on s only through the variables that it
//!   shares with r, so it is decided once for each set of those.

use super::candidate::Candidate;
use super::factor::{Bunch, Half, Offer, Shared, Standings};
use super::subsets;
use super::workspace::{Frozen, Workspace};
use crate::hash::mix;
use crate::search::threshold::Threshold;
use crate::term::Head;
use crate::watch::Timed;

/// Adds `head(r, s)` to `found` for the useful pairs. Each set is in the order of `minimize`.
pub fn product(
    space: &mut Workspace,
    head: Head,
    sets: [&[Candidate]; 2],
    frozen: Frozen,
    found: &mut Vec<Candidate>,
) -> Timed<()> {
    let mut join = |space: &mut Workspace, r: &Candidate, s: &Candidate| {
        space.apply(head, &[r, s], frozen).map(|pair| found.extend(pair))
    };
    let standings = Threshold::Bunches
        .is_reached_by(sets[0].len().min(sets[1].len()))
        .then(|| Standings::new(space, sets, frozen));
    let Some(standings) = standings.filter(|it| !it.are_all_frozen()) else {
        return sets[0].iter().try_for_each(|r| sets[1].iter().try_for_each(|s| join(space, r, s)));
    };
    space.ticks(16 * (sets[0].len() + sets[1].len()))?;
    let mut factors = [0, 1].map(|side| Half::new(side, sets[side], &standings));

    // The second set's bunches that want the same lie between two starts.
    let (mut starts, mut wanted) = (vec![0], Vec::new());
    for alike in factors[1].bunches.chunk_by(|a, b| a.wants == b.wants) {
        starts.push(starts[wanted.len()] + alike.len());
        wanted.push(alike[0].wants.clone());
    }
    let wanted: Vec<&[Offer]> = wanted.iter().map(|wants| &wants[..]).collect();
    let offered: Vec<u128> = factors[1].bunches.iter().map(|bunch| mask(&bunch.offers)).collect();
    // The smaller set is asked first, since its answers are mostly known.
    let order = if sets[0].len() < sets[1].len() { [0, 1] } else { [1, 0] };
    for i in 0..factors[0].bunches.len() {
        let (wants, offers) =
            (mask(&factors[0].bunches[i].wants), factors[0].bunches[i].offers.clone());
        subsets::within(&wanted, &offers, |alike| {
            space.ticks(offers.len() + (starts[alike + 1] - starts[alike]) / 16)?;
            'pairs: for j in
                (starts[alike]..starts[alike + 1]).filter(|&j| wants & !offered[j] == 0)
            {
                space.ticks(2)?;
                let Some(shared) = shared(&factors[0].bunches[i], &factors[1].bunches[j]) else {
                    continue;
                };
                let mut useful = [0..0, 0..0];
                for side in order {
                    useful[side] = factors[side].select(space, [i, j][side], shared[side])?;
                    if useful[side].is_empty() {
                        continue 'pairs;
                    }
                }
                let [left, right] = [0, 1].map(|side| &factors[side].useful[useful[side].clone()]);
                left.iter().try_for_each(|r| right.iter().try_for_each(|s| join(space, r, s)))?;
            }
            Ok(())
        })?;
    }
    Ok(())
}

/// Offers as bits, by their hashes.
fn mask(offers: &[Offer]) -> u128 {
    offers.iter().fold(0, |all, &offer| all | 1 << (mix(offer.code(), 0) % 128))
}

/// What two bunches both offer, as each numbers it, if the second offers all that the first wants.
fn shared(first: &Bunch, second: &Bunch) -> Option<[Shared; 2]> {
    if !first.wants.iter().all(|want| second.offers.contains(want)) {
        return None;
    }
    let (mut shared, mut j) = ([0; 2], 0);
    for (i, offer) in first.offers.iter().enumerate() {
        j += second.offers[j..].iter().take_while(|&other| other < offer).count();
        if second.offers.get(j) == Some(offer) {
            shared[0] |= Shared::unbounded_shl(1, i as u32);
            shared[1] |= Shared::unbounded_shl(1, j as u32);
        }
    }
    Some(shared)
}
