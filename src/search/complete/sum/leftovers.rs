//! The arguments of an AC symbol that end in wildcards.
//!
//! In λx, y. x + a + b ≜ λx, y. c + y + d, the least answers are _(x, y) + _ + _ and _(x) + _(y) + _. All
//! that a wildcard shows is which bound variables it takes. So arguments with the same loose variables,
//! the same *support*, are interchangeable, and the closed ones matter only by their number: a
//! wildcard needs one only where it would have nothing on that side, and any that are left pair off or
//! join whatever wildcard there is.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::limits::deep;
use crate::term::matching::assign;
use crate::term::{Indices, Terms};
use crate::watch::Timed;

/// The number of a set of bound variables.
pub type Support = u32;

pub const CLOSED: Support = 0;

/// So many comparisons are remembered, of layouts up to this length.
const REMEMBERED: usize = 1 << 14;
const SHORT: usize = 16;

/// Supports, ascending.
type Multiset = SmallVec<[Support; 4]>;

/// Some arguments of each side, by their supports.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Leftovers {
    pub closed: [u32; 2],
    pub open: [Multiset; 2],
}

impl Leftovers {
    pub fn add(&mut self, side: usize, support: Support, count: u32) {
        if support == CLOSED {
            self.closed[side] += count;
        } else if count > 0 {
            let place = self.open[side].partition_point(|&other| other <= support);
            self.open[side].insert_many(place, std::iter::repeat_n(support, count as usize));
        }
    }

    pub fn with(&self, other: &Self) -> Self {
        let mut both = self.clone();
        for side in [0, 1] {
            both.closed[side] += other.closed[side];
            other.open[side].iter().for_each(|&support| both.add(side, support, 1));
        }
        both
    }

    /// Without one of each side, which have these supports.
    pub fn without(&self, supports: [Support; 2]) -> Self {
        let mut fewer = self.clone();
        for (side, support) in supports.into_iter().enumerate() {
            match fewer.open[side].binary_search(&support) {
                Ok(place) => _ = fewer.open[side].remove(place),
                Err(_) => fewer.closed[side] -= 1,
            }
        }
        fewer
    }

    pub fn count(&self, side: usize) -> u32 {
        self.closed[side] + self.open[side].len() as u32
    }
}

/// A sum of wildcards, by their supports, ascending.
pub type Layout = Indices;

/// With one more wildcard.
pub fn with(layout: &Layout, support: Support) -> Layout {
    let mut longer = Layout::from_slice(layout);
    longer.insert(layout.partition_point(|&other| other < support), support);
    longer
}

#[derive(Debug)]
pub struct Supports {
    sets: Vec<Indices>,
    numbers: FxHashMap<Indices, Support>,
    layouts: FxHashMap<Leftovers, Rc<[Layout]>>,
    /// Outcomes of [`Self::generalizes`].
    compared: FxHashMap<[Layout; 2], bool>,
}

impl Default for Supports {
    fn default() -> Self {
        let numbers = [(Indices::new(), CLOSED)].into_iter().collect();
        Self {
            sets: vec![Indices::new()],
            numbers,
            layouts: FxHashMap::default(),
            compared: FxHashMap::default(),
        }
    }
}

/// Every sub-multiset, with its complement.
fn halvings(terms: &mut Terms, multiset: &[Support]) -> Timed<Vec<[Multiset; 2]>> {
    let mut found = vec![<[Multiset; 2]>::default()];
    for equal in multiset.chunk_by(|a, b| a == b) {
        terms.reserve::<[Multiset; 2]>(found.len() * equal.len())?;
        let longer = |halves: &[Multiset; 2], taken| {
            let mut halves = halves.clone();
            halves[0].extend_from_slice(&equal[..taken]);
            halves[1].extend_from_slice(&equal[taken..]);
            halves
        };
        found =
            found.iter().flat_map(|it| (0..=equal.len()).map(|taken| longer(it, taken))).collect();
    }
    Ok(found)
}

impl Supports {
    pub fn of(&mut self, mut indices: Indices) -> Support {
        indices.sort_unstable();
        indices.dedup();
        *self.numbers.entry(indices).or_insert_with_key(|new| {
            self.sets.push(new.clone());
            self.sets.len() as Support - 1
        })
    }

    pub fn indices(&self, support: Support) -> &[u32] {
        &self.sets[support as usize]
    }

    fn is_subset(&self, small: Support, large: Support) -> bool {
        small == large
            || small == CLOSED
            || self.indices(small).iter().all(|it| self.indices(large).contains(it))
    }

    /// The least layouts.
    pub fn layouts(&mut self, terms: &mut Terms, leftovers: &Leftovers) -> Timed<Rc<[Layout]>> {
        if let Some(known) = self.layouts.get(leftovers) {
            return Ok(known.clone());
        }
        let Leftovers { closed, open } = leftovers;
        let least = match (0..2).find(|&side| !open[side].is_empty()) {
            None => vec![Layout::from_elem(CLOSED, closed[0].min(closed[1]) as usize)],
            Some(side) => deep(|| self.place_first(terms, leftovers, side))?,
        };
        terms.hold(std::slice::from_ref(leftovers))?;
        least.iter().try_for_each(|layout| terms.hold(layout))?;
        Ok(self.layouts.entry(leftovers.clone()).or_insert(least.into()).clone())
    }

    /// Tries each wildcard that the first open argument of `side` can be in.
    fn place_first(
        &mut self,
        terms: &mut Terms,
        all: &Leftovers,
        side: usize,
    ) -> Timed<Vec<Layout>> {
        let mut least = Vec::new();
        let opposite = halvings(terms, &all.open[1 - side])?;
        for [companions, own_rest] in halvings(terms, &all.open[side][1..])? {
            terms.ticks(opposite.len())?;
            // A group meets a single argument.
            let fitting =
                opposite.iter().filter(|[other, _]| companions.is_empty() || other.len() < 2);
            for [other, other_rest] in fitting {
                let mut rest = Leftovers { closed: all.closed, open: Default::default() };
                (rest.open[side], rest.open[1 - side]) = (own_rest.clone(), other_rest.clone());
                if other.is_empty() {
                    let Some(fewer) = rest.closed[1 - side].checked_sub(1) else { continue };
                    rest.closed[1 - side] = fewer;
                }
                let members = companions.iter().chain(other).chain(&all.open[side][..1]);
                let support = self.of(members.flat_map(|&it| self.indices(it)).copied().collect());
                for layout in self.layouts(terms, &rest)?.iter() {
                    let layout = with(layout, support);
                    terms.ticks((1 + least.len()) * layout.len())?;
                    if !least.iter().any(|known: &Layout| self.generalizes(&layout, known)) {
                        least.retain(|known| !self.generalizes(known, &layout));
                        least.push(layout);
                    }
                }
            }
        }
        Ok(least)
    }

    /// One layout generalizes another if each of its wildcards can take one of the other's for itself,
    /// and each of the other's has one that can take it.
    pub fn generalizes(&mut self, general: &Layout, special: &Layout) -> bool {
        if general.len() > special.len() || general == special {
            return general == special;
        }
        let key = [general, special].map(|it| Layout::from_slice(it));
        if let Some(&known) = self.compared.get(&key) {
            return known;
        }
        let mut fits =
            |taker: usize, item: usize| Ok(self.is_subset(special[item], general[taker]));
        let holds =
            special.iter().all(|&item| general.iter().any(|&taker| self.is_subset(item, taker)))
                && matches!(assign(general.len(), special.len(), &[], &mut fits), Ok(Some(_)));
        if special.len() <= SHORT && self.compared.len() < REMEMBERED {
            self.compared.insert(key, holds);
        }
        holds
    }
}
