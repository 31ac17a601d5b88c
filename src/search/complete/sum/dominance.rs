//! Dominance: in g(a) + c ≜ g(b) + d, the answer _ + _ is strictly more general than g(_) + _. So two
//! closed arguments with one head are left to wildcards only where those cannot spare them.
//!
//! The wildcards with open arguments need at most one closed companion for each of those. With more
//! closed leftovers than that on both sides, one of each side is spare, and as they are interchangeable
//! these can be the two with one head. If there are two leftovers a side, taking those out leaves no
//! group empty, and decomposing them instantiates a wildcard. So it does if they are all that is left.
//! The answer is then not least, whatever stands around it.
//!
//! That much is seen while arguments are still being paired. Once the leftovers are known, any two with
//! one head are tried. In λx. g(x) + a ≜ λx. g(b) + c, the layout _(x) + _ generalizes g(_(x)) + _, which
//! has that pair decomposed and a layout for the others. So it is not least.

use smallvec::SmallVec;

use super::leftovers::{CLOSED, Layout, Leftovers, Support, Supports, with};
use crate::search::shortcut::Shortcut;
use crate::term::Terms;
use crate::watch::Timed;

/// Any of the pairs will do, and more than this are not kept.
const MOST_TWINS: usize = 16;

/// The supports of a leftover of each side with the same head, for some such pairs, ascending.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Twins(SmallVec<[[Support; 2]; 4]>);

impl Twins {
    /// Among the leftovers of one block.
    pub fn among(leftovers: &Leftovers) -> Self {
        let [left, right] = [0, 1].map(|side| {
            let open = leftovers.open[side].chunk_by(|a, b| a == b).map(|equal| equal[0]);
            (leftovers.closed[side] > 0).then_some(CLOSED).into_iter().chain(open)
        });
        Self(left.flat_map(|l| right.clone().map(move |r| [l, r])).take(MOST_TWINS).collect())
    }

    pub fn with(&self, other: &Self) -> Self {
        let mut both = self.0.clone();
        for pair in &other.0 {
            if let Err(place) = both.binary_search(pair) {
                both.insert(place, *pair);
            }
        }
        both.truncate(MOST_TWINS);
        Self(both)
    }

    /// The least layouts of the leftovers, but for those in which a wildcard can have just two twins.
    pub fn layouts(
        &self,
        terms: &mut Terms,
        supports: &mut Supports,
        leftovers: &Leftovers,
    ) -> Timed<Vec<Layout>> {
        let mut layouts = supports.layouts(terms, leftovers)?.to_vec();
        for &pair in self.0.iter().filter(|_| Shortcut::Dominance.is_on()) {
            let others = leftovers.without(pair);
            if layouts.is_empty() || (others.count(0) == 0) != (others.count(1) == 0) {
                continue;
            }
            let both =
                supports.of(pair.iter().flat_map(|&it| supports.indices(it)).copied().collect());
            for layout in supports.layouts(terms, &others)?.iter() {
                let better = with(layout, both);
                terms.ticks(layouts.len() * better.len())?;
                layouts.retain(|layout| !supports.generalizes(layout, &better));
            }
        }
        Ok(layouts)
    }
}

/// What is known of the leftovers while the arguments are being paired.
#[derive(Clone, Copy, Debug)]
pub struct Outlook {
    /// How many of each side there are so far, and how many of those are closed.
    all: [u32; 2],
    closed: [u32; 2],
    /// How many open ones there can be in the end.
    pub open_at_most: [u32; 2],
    /// In the end there will be as many of one side as of the other.
    is_even: bool,
    /// A closed one of each side has the same head.
    has_twins: bool,
}

impl Outlook {
    /// Before any of these arguments is paired or left over.
    pub fn new(arguments: &Leftovers) -> Self {
        Self {
            all: [0; 2],
            closed: [0; 2],
            open_at_most: arguments.open.each_ref().map(|open| open.len() as u32),
            is_even: arguments.count(0) == arguments.count(1),
            has_twins: false,
        }
    }

    pub fn with(mut self, more: &Leftovers, twins: &Twins) -> Self {
        for side in [0, 1] {
            self.all[side] += more.count(side);
            self.closed[side] += more.closed[side];
        }
        Self { has_twins: self.has_twins || twins.0.first() == Some(&[CLOSED; 2]), ..self }
    }

    pub fn is_dominated(&self) -> bool {
        let has_spare = |side: usize| {
            self.closed[side] > self.open_at_most[1 - side] && (self.is_even || self.all[side] >= 2)
        };
        self.has_twins && has_spare(0) && has_spare(1) && Shortcut::Dominance.is_on()
    }
}
