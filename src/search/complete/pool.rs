//! The arguments of an AC symbol that end in variables which merge with nothing.
//!
//! All that such a variable shows is which bound variables it takes. So arguments with the same loose
//! variables, the same *sort*, are interchangeable, and the closed ones matter only by their number:
//! a variable needs one only as a companion, where it would have nothing on that side, and any that
//! are left pair off or join whatever variable there is. If the arguments that are then chosen do
//! merge, or decompose, the answer is only the more specific.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::limits::deep;
use crate::term::matching::assign;
use crate::term::{Indices, Terms};
use crate::watch::Timed;

/// A set of bound variables.
pub type Sort = u32;

pub const CLOSED: Sort = 0;

/// The sorts of some arguments of each side, ascending.
pub type Sorts = [SmallVec<[Sort; 8]>; 2];

/// A way to generalize a pool.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The arguments of each variable that has an open one.
    pub open: Vec<Sorts>,
    /// The sorts of all its variables, with those made of closed arguments alone.
    variables: Indices,
}

#[derive(Debug)]
pub struct Pools {
    sorts: Vec<Indices>,
    numbers: FxHashMap<Indices, Sort>,
    /// By the open sorts, and the numbers of closed arguments.
    layouts: FxHashMap<(Sorts, [usize; 2]), Rc<[Layout]>>,
}

impl Default for Pools {
    fn default() -> Self {
        let numbers = [(Indices::new(), CLOSED)].into_iter().collect();
        Self { sorts: vec![Indices::new()], numbers, layouts: FxHashMap::default() }
    }
}

/// A sub-multiset and its complement.
type Cut = [SmallVec<[Sort; 8]>; 2];

/// Every way to cut an ascending multiset in two.
fn cuts(terms: &mut Terms, multiset: &[Sort]) -> Timed<Vec<Cut>> {
    let mut cuts = vec![Cut::default()];
    for equal in multiset.chunk_by(|a, b| a == b) {
        let mut longer = Vec::new();
        for cut in &cuts {
            for taken in 0..=equal.len() {
                terms.charge(16);
                terms.ticks(multiset.len())?;
                let mut cut = cut.clone();
                cut[0].extend_from_slice(&equal[..taken]);
                cut[1].extend_from_slice(&equal[taken..]);
                longer.push(cut);
            }
        }
        cuts = longer;
    }
    Ok(cuts)
}

impl Pools {
    pub fn sort(&mut self, mut indices: Indices) -> Sort {
        indices.sort_unstable();
        indices.dedup();
        *self.numbers.entry(indices).or_insert_with_key(|new| {
            self.sorts.push(new.clone());
            self.sorts.len() as Sort - 1
        })
    }

    /// The sort as bits, if its variables are near enough.
    pub fn mask(&self, sort: Sort) -> Option<u64> {
        self.sorts[sort as usize]
            .iter()
            .try_fold(0, |mask, &index| Some(mask | 1u64.checked_shl(index)?))
    }

    fn is_subset(&self, small: Sort, large: Sort) -> bool {
        small == large
            || self.sorts[small as usize]
                .iter()
                .all(|index| self.sorts[large as usize].contains(index))
    }

    /// The least layouts for open arguments of these sorts, and so many closed ones.
    pub fn layouts(
        &mut self,
        terms: &mut Terms,
        open: Sorts,
        closed: [usize; 2],
    ) -> Timed<Rc<[Layout]>> {
        let key = (open, closed);
        if let Some(known) = self.layouts.get(&key) {
            return Ok(known.clone());
        }
        let mut least = Vec::new();
        match (0..2).find(|&side| !key.0[side].is_empty()) {
            None => least.push(Layout {
                open: Vec::new(),
                variables: Indices::from_elem(CLOSED, closed[0].min(closed[1])),
            }),
            Some(side) => deep(|| self.extend(terms, &key.0, closed, side, &mut least))?,
        }
        terms.charge(256 + least.iter().map(|layout| 64 + 80 * layout.open.len()).sum::<usize>());
        Ok(self.layouts.entry(key).or_insert(least.into()).clone())
    }

    /// Tries each variable that the first open argument of `side` can be in.
    fn extend(
        &mut self,
        terms: &mut Terms,
        open: &Sorts,
        closed: [usize; 2],
        side: usize,
        least: &mut Vec<Layout>,
    ) -> Timed<()> {
        let others = cuts(terms, &open[1 - side])?;
        for [mut own, own_rest] in cuts(terms, &open[side][1..])? {
            own.insert(0, open[side][0]);
            for [other, other_rest] in
                others.iter().filter(|[other, _]| own.len() == 1 || other.len() < 2)
            {
                let (mut variable, mut rest, mut closed) =
                    ([own.clone(), other.clone()], [own_rest.clone(), other_rest.clone()], closed);
                if other.is_empty() {
                    let Some(fewer) = closed[1 - side].checked_sub(1) else { continue };
                    closed[1 - side] = fewer;
                    variable[1].push(CLOSED);
                }
                variable.rotate_left(side);
                rest.rotate_left(side);
                let sort = self.sort(
                    variable
                        .iter()
                        .flatten()
                        .flat_map(|&sort| self.sorts[sort as usize].clone())
                        .collect(),
                );
                for layout in self.layouts(terms, rest, closed)?.iter() {
                    let mut variables = layout.variables.clone();
                    variables.push(sort);
                    if self.admits(terms, &variables, least)? {
                        least.push(Layout {
                            open: layout.open.iter().chain([&variable]).cloned().collect(),
                            variables,
                        });
                    }
                }
            }
            terms.ticks(others.len())?;
        }
        Ok(())
    }

    /// Whether a sum of variables of these sorts is worth keeping. If so, drops those that it beats.
    fn admits(
        &self,
        terms: &mut Terms,
        variables: &[Sort],
        least: &mut Vec<Layout>,
    ) -> Timed<bool> {
        terms.ticks((1 + least.len()) * variables.len())?;
        if least.iter().any(|known| self.generalizes(variables, &known.variables)) {
            return Ok(false);
        }
        least.retain(|known| !self.generalizes(&known.variables, variables));
        Ok(true)
    }

    /// One sum of distinct variables generalizes another if each of its variables can take one of
    /// the other's for itself, and each of the other's has one that can take it.
    fn generalizes(&self, general: &[Sort], special: &[Sort]) -> bool {
        let mut fits =
            |taker: usize, item: usize| Ok(self.is_subset(special[item], general[taker]));
        general.len() <= special.len()
            && special.iter().all(|&item| general.iter().any(|&taker| self.is_subset(item, taker)))
            && matches!(assign(general.len(), special.len(), &[], &mut fits), Ok(Some(_)))
    }
}
