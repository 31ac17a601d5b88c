//! Variables that always stand together. In p(X + Y + c, X + Y) every X has a Y beside it, so the two can
//! exchange arguments, and the pattern still matches.
//!
//! - If X is a ≜ b and Y is c ≜ a, an exchange makes X a ≜ a. So the answer is not least. Nor is it if one
//!   has a group on the left and the other on the right, since an exchange gives one of them both.
//! - If X is a ≜ b and Y is c ≜ d, then a ≜ d and c ≜ b give the same answer, and one way is enough.
//!
//! All sums of the problem must keep the same way. So each argument has a fixed number, its *weight*, and
//! the derivations of one answer are ranked. The best have the fewest arguments in their repeated variables,
//! then the greatest sum of squares of those counts, and then the greatest sum of products of a variable's
//! left and right weight. Some derivation is ranked highest, and no exchange improves on it. So a choice of
//! variables that an exchange would improve can be dropped.

use smallvec::SmallVec;

use crate::term::{Head, TermId, Terms};

/// In the place of the loose variables of an argument that cannot change hands.
const FIXED: u64 = 1 << 32;

#[derive(Clone, Copy, Debug)]
struct Held {
    head: Head,
    /// Its loose variables as bits.
    needs: u64,
    /// A number that is the same wherever it stands.
    weight: i64,
}

/// The arguments of a sum that one variable stands for.
#[derive(Clone, Debug)]
pub struct Holding {
    members: [SmallVec<[Held; 2]>; 2],
    /// The bound variables that it takes, as bits.
    takes: u64,
}

impl Holding {
    /// Each argument comes with its weight. Only closed ones can change hands, unless the variable
    /// `is_literal`: it takes the same bound variables in the same order wherever it occurs.
    pub fn new(terms: &Terms, sides: [&[(TermId, u32)]; 2], is_literal: bool) -> Self {
        let member = |&(term, weight): &(TermId, u32)| {
            let mask = terms.mask(term).filter(|&mask| mask == 0 || is_literal);
            Held {
                head: terms.head(term),
                needs: mask.map_or(FIXED, u64::from),
                weight: weight.into(),
            }
        };
        let members = sides.map(|side| side.iter().map(member).collect::<SmallVec<[Held; 2]>>());
        let takes = members.iter().flatten().fold(0, |takes, member| takes | member.needs);
        Self { members, takes: takes & !FIXED }
    }

    fn accepts(&self, member: &Held) -> bool {
        member.needs & !self.takes == 0
    }

    fn weight(&self, side: usize) -> i64 {
        self.members[side].iter().map(|member| member.weight).sum()
    }

    /// Whether an exchange with a variable that always stands beside it gives a better derivation.
    pub fn gains_from(&self, other: &Self) -> bool {
        (0..2).any(|side| self.gains_by_swap(other, side))
            || [[self, other], [other, self]]
                .into_iter()
                .any(|[x, y]| x.gains_by_gift(y) || x.can_isolate_twins(y))
    }

    fn gains_by_swap(&self, other: &Self, side: usize) -> bool {
        let lead = self.weight(1 - side) - other.weight(1 - side);
        let mut given = self.members[side].iter().filter(|it| other.accepts(it));
        given.any(|given| {
            let mut taken = other.members[side].iter().filter(|it| self.accepts(it));
            taken.any(|taken| (taken.weight - given.weight) * lead > 0)
        })
    }

    /// A member of its group goes to a group that is no smaller, or to one on the other side.
    fn gains_by_gift(&self, other: &Self) -> bool {
        self.members.iter().enumerate().filter(|(_, group)| group.len() > 1).any(|(side, group)| {
            (other.members[side].len() >= group.len() || other.members[1 - side].len() > 1)
                && group.iter().any(|member| other.accepts(member))
        })
    }

    /// It can be left with just two arguments that have one rigid head.
    fn can_isolate_twins(&self, other: &Self) -> bool {
        let can_be_alone = |side: usize| {
            let own = &self.members[side];
            let can_leave = move |kept: Option<usize>| {
                own.iter().enumerate().all(|(at, it)| Some(at) == kept || other.accepts(it))
            };
            let kept = own.iter().enumerate().filter(move |&(at, _)| can_leave(Some(at)));
            let taken =
                other.members[side].iter().filter(move |it| self.accepts(it) && can_leave(None));
            kept.map(|(_, it)| it).chain(taken).map(|it| it.head)
        };
        can_be_alone(0).any(|head| head.is_rigid() && can_be_alone(1).any(|it| it == head))
    }
}
