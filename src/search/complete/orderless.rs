//! Dec-C with three arguments or more.
//!
//! In f(a, b, c, d) ≜ f(p, q, r, s), two of the 24 orders give p and q to a and b, and leave the same
//! two arguments to c and d. So the left arguments get their partners one at a time, and the candidates
//! that leave the same are minimized together. That makes 2ⁿ sets in the place of n! orders.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::candidate::Candidate;
use super::minimize::minimize;
use super::place::{Place, Region};
use super::workspace::{Frozen, SolveFn, Workspace};
use crate::term::{Args, Kind, Scope};
use crate::watch::Timed;

pub fn orderless(
    space: &mut Workspace,
    solve: SolveFn,
    scope: Scope,
    places: [Place; 2],
) -> Timed<Vec<Candidate>> {
    let (f, region) = (space.terms.head(places[0].term), Region::of(space.terms, places));
    let [left, mut right] = places.map(|place| place.children(space.terms));
    let class = |place: &Place| space.terms.class(place.term);
    right.sort_by_key(class);
    let (partners, copies): (Vec<Place>, Vec<usize>) =
        right.chunk_by(|a, b| class(a) == class(b)).map(|equal| (equal[0], equal.len())).unzip();

    // For each kind and each partner, the last left argument that makes the kind with that partner.
    let (mut sets, mut lasts) = (Vec::new(), FxHashMap::<Kind, Vec<usize>>::default());
    for (number, &place) in left.iter().enumerate() {
        for (index, &partner) in partners.iter().enumerate() {
            let set = solve(space, scope, [place, partner])?;
            for kind in set.iter().flat_map(Candidate::kinds) {
                lasts.entry(kind).or_insert_with(|| vec![0; partners.len()])[index] = number;
            }
            sets.push(set);
        }
    }

    // The candidates for the first arguments, by the partners that they leave.
    let nothing = Candidate::of(&space.kinds, space.terms.app(f, &[]), 1, &[]);
    let mut begun = BTreeMap::from([(copies, vec![nothing])]);
    for (number, sets) in sets.chunks(partners.len()).enumerate() {
        let can_come = |unused: &[usize], kind| {
            lasts[&kind].iter().zip(unused).any(|(&last, &copies)| last > number && copies > 0)
        };
        let mut longer = BTreeMap::<Vec<usize>, Vec<Candidate>>::new();
        for (unused, candidates) in &begun {
            for (index, set) in sets.iter().enumerate().filter(|&(index, _)| unused[index] > 0) {
                let mut unused = unused.clone();
                unused[index] -= 1;
                space.terms.hold(&unused)?;
                let found = longer.entry(unused.clone()).or_default();
                let also = |kind| can_come(&unused, kind);
                for (first, next) in
                    candidates.iter().flat_map(|it| set.iter().map(move |next| (it, next)))
                {
                    let pair =
                        space.apply(space.tuple, &[first, next], Frozen::new(region, &also))?;
                    let Some(pair) = pair else { continue };
                    let mut args = Args::from_slice(space.terms.args(first.term));
                    args.push(space.terms.class(next.term));
                    args.sort_unstable();
                    found.push(pair.with_term(space.terms.app(f, &args)));
                }
            }
        }
        // With one argument a candidate is no term, and its set is minimal already.
        for (unused, found) in longer.iter_mut().filter(|_| number > 0) {
            let also = |kind| can_come(unused, kind);
            *found = minimize(space, Frozen::new(region, &also), None, std::mem::take(found))?;
        }
        begun = longer;
    }
    Ok(begun.into_values().flatten().collect())
}
