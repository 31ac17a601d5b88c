//! Finding the sets that lie within a given one. Among {1}, {1, 4} and {2, 3}, those within {1, 2, 4} are
//! found by following 1, then 1 and 4, and then 2. Sets in lexicographic order are their own trie.

use smallvec::SmallVec;

use crate::watch::Timed;

/// Shows `visit` the place of each set that lies within `all`. The sets are distinct and in order, and
/// each is ascending.
pub fn within<T: Ord>(
    sets: &[&[T]],
    all: &[T],
    mut visit: impl FnMut(usize) -> Timed<()>,
) -> Timed<()> {
    // Ranges of sets that agree on a prefix within `all`, with its length and what may follow it.
    let mut unvisited = SmallVec::<[_; 16]>::from_elem((0..sets.len(), 0, all), 1);
    while let Some((mut range, length, rest)) = unvisited.pop() {
        if sets.get(range.start).is_some_and(|set| set.len() == length) {
            visit(range.start)?;
            range.start += 1;
        }
        for (place, next) in rest.iter().enumerate() {
            range.start += sets[range.clone()].partition_point(|set| set[length] < *next);
            if range.is_empty() {
                break;
            }
            if sets[range.start][length] == *next {
                let count = sets[range.clone()].partition_point(|set| set[length] == *next);
                unvisited.push((range.start..range.start + count, length + 1, &rest[place + 1..]));
                range.start += count;
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    #[test]
    fn it_finds_what_trying_every_set_finds() {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut some = |one_in: u8| Vec::from_iter((0..8).filter(|_| rng.u8(..one_in) == 0));
        for count in 0..200 {
            let sets: BTreeSet<Vec<u8>> = (0..count).map(|_| some(3)).collect();
            let (sets, all) = (Vec::from_iter(sets.iter().map(Vec::as_slice)), some(2));
            let mut found = Vec::new();
            let note = |place| {
                found.push(place);
                Ok(())
            };
            super::within(&sets, &all, note).unwrap();
            found.sort_unstable();
            let is_within = |&place: &usize| sets[place].iter().all(|it| all.contains(it));
            assert_eq!(found, Vec::from_iter((0..sets.len()).filter(is_within)));
        }
    }
}
