//! How a term splits under a symbol f: the pairs (t1, t2) with t = f(t1, t2) modulo the theory.
//!
//! The term f(a, b, c) has the *operands* a, b and c. A split gives some of them to t1 and the others
//! to t2, each as a *group*. If f is associative, the splits are (a, f(b, c)) and (f(a, b), c). If it is
//! commutative too, t1 can be any other group, such as f(a, c). No group is empty.
//!
//! The kernel, the searches and matching all ask here.

use smallvec::{SmallVec, smallvec};

use super::{Head, Indices, TermId, Terms};

impl Terms {
    /// f(operands), where f(t) stands for t.
    #[inline]
    pub fn group(&mut self, f: Head, operands: &[TermId]) -> TermId {
        if let [only] = operands { *only } else { self.app(f, operands) }
    }

    /// The inverse of [`Self::group`].
    #[inline]
    pub fn ungroup<'t>(&'t self, f: Head, term: &'t TermId) -> &'t [TermId] {
        if self.head(*term) == f { self.args(*term) } else { std::slice::from_ref(term) }
    }

    /// Whether t1 can be the group at these ascending positions, counted from 1, among so many operands.
    pub fn can_split(&self, f: Head, operands: usize, positions: &[u32]) -> bool {
        let is_in_place = match self.axioms(f).commutative {
            true => positions.iter().all(|&position| (1..=operands).contains(&(position as usize))),
            false => positions.iter().copied().eq(1..=positions.len() as u32),
        };
        is_in_place && (1..operands).contains(&positions.len())
    }

    /// For f(groups) = f(operands) modulo the theory: the positions, counted from 0, of the operands
    /// that each group takes. `None` if the two are not equal.
    pub fn positions(
        &self,
        f: Head,
        operands: &[TermId],
        groups: &[TermId],
    ) -> Option<SmallVec<[Indices; 8]>> {
        let axioms = self.axioms(f);
        // Without commutativity the next position is the only one that may be taken.
        let key = |operand| axioms.commutative.then(|| self.class(operand));
        let mut sorted: SmallVec<[_; 8]> = operands.iter().map(|&it| key(it)).zip(0..).collect();
        sorted.sort_unstable();
        // For the first of those with one key: how many of them have been taken.
        let mut taken: SmallVec<[usize; 8]> = smallvec![0; sorted.len()];
        let mut take = |&member: &TermId| {
            let first = sorted.partition_point(|&(other, _)| other < key(member));
            let next = first + *taken.get(first)?;
            taken[first] += 1;
            sorted
                .get(next)
                .filter(|(other, _)| *other == key(member))
                .map(|&(_, position)| position)
        };
        let mut take_all = |group: &TermId| match axioms.associative {
            true => self.ungroup(f, group).iter().map(&mut take).collect(),
            false => take(group).map(|position| Indices::from_elem(position, 1)),
        };
        groups.iter().map(&mut take_all).collect()
    }
}
