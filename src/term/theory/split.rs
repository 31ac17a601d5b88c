//! How a term splits under a symbol f: the pairs (t1, t2) with t = f(t1, t2) modulo the theory.
//!
//! The term f(a, b, c) has the *operands* a, b and c. A split gives some of them to t1 and the others
//! to t2, each as a *group*. If f is associative, the splits are (a, f(b, c)) and (f(a, b), c). If it is
//! commutative too, t1 can be any other group, such as f(a, c).
//!
//! A group is empty only if f has a unit e, and then it is e. So e has no operands, and a term with
//! another head is its own only operand: a splits into (a, e) and (e, a).
//!
//! The kernel, the searches and matching all ask here.

use smallvec::{SmallVec, smallvec};

use crate::term::{Args, Head, Indices, Scope, TermId, Terms};

impl Terms {
    /// f(operands), where f(t) stands for t and f() for the unit.
    #[inline]
    pub fn group(&mut self, f: Head, operands: &[TermId]) -> TermId {
        match operands {
            [only] => *only,
            [] if let Some(unit) = self.signature.unit_of(f) => self.app(unit, &[]),
            _ => self.app(f, operands),
        }
    }

    /// The inverse of [`Self::group`].
    #[inline]
    pub fn ungroup<'t>(&'t self, f: Head, term: &'t TermId) -> &'t [TermId] {
        match self.head(*term) {
            head if head == f || Some(head) == self.signature.unit_of(f) => self.args(*term),
            _ => std::slice::from_ref(term),
        }
    }

    /// What a term adds to the operands of f if it stands under f: itself, unless it is flattened there.
    #[inline]
    pub fn operands<'t>(&'t self, f: Head, term: &'t TermId) -> &'t [TermId] {
        if self.axioms(f).associative { self.ungroup(f, term) } else { std::slice::from_ref(term) }
    }

    /// The symbols with a unit at the type of the term.
    pub fn unit_symbols(&self, scope: Scope, term: TermId) -> SmallVec<[Head; 2]> {
        let ty = match self.head(term) {
            head if !self.signature.has_units() || self.signature.applier_of(head).is_some() => {
                None
            }
            Head::Const(symbol) | Head::Free(symbol) => Some(self.signature.get(symbol).ty),
            Head::Bound(index) => Some(self.scopes.ty(self.scopes.get(scope, index))),
            Head::Var(_) | Head::Lambda(_) | Head::Wildcard => None,
        };
        let units = self
            .signature
            .units()
            .iter()
            .filter(|it| Some(it.ty) == ty.map(|ty| self.types.result(ty)));
        units.map(|unit| Head::Const(unit.symbol)).collect()
    }

    /// The first head of the two that has a unit.
    #[inline]
    pub fn unit_head(&self, sides: [TermId; 2]) -> Option<Head> {
        let heads = self.signature.has_units().then(|| sides.map(|side| self.head(side)))?;
        heads.into_iter().find(|&head| self.signature.unit_of(head).is_some())
    }

    /// Whether t1 can be the group at these ascending positions, counted from 1, among so many operands.
    pub fn can_split(&self, f: Head, operands: usize, positions: &[u32]) -> bool {
        let is_in_place = match self.axioms(f).commutative {
            true => positions.iter().all(|&position| position > 0),
            false => positions.iter().copied().eq(1..=positions.len() as u32),
        };
        let is_proper = (1..operands).contains(&positions.len());
        is_in_place
            && positions.last().is_none_or(|&last| last as usize <= operands)
            && (is_proper || self.signature.unit_of(f).is_some())
    }

    /// The splits that [`Self::can_split`] allows, in which t1 has at most so many operands. Of those that
    /// are equal modulo the theory, one is given.
    pub fn splits(&self, f: Head, operands: &[TermId], most: usize) -> Splits {
        let commutative = self.axioms(f).commutative;
        let mut splits = Splits {
            operands: SmallVec::new(),
            digits: SmallVec::new(),
            most,
            allows_empty: self.signature.unit_of(f).is_some(),
            is_done: false,
        };
        // Without commutativity there is one digit, the length of t1.
        let mut digits = SmallVec::<[_; 8]>::new();
        for &operand in operands {
            let key = commutative.then(|| self.class(operand));
            let place =
                digits.binary_search_by_key(&key, |&(key, _)| key).unwrap_or_else(|place| {
                    digits.insert(place, (key, splits.digits.len()));
                    splits.digits.push((0, 0));
                    place
                });
            let digit = digits[place].1;
            splits.operands.push((operand, digit, splits.digits[digit].1));
            splits.digits[digit].1 += 1;
        }
        splits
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
        let is_flat = axioms.associative || groups.iter().any(|it| self.ungroup(f, it).is_empty());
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
        let mut take_all = |group: &TermId| match is_flat {
            true => self.ungroup(f, group).iter().map(&mut take).collect(),
            false => take(group).map(|position| Indices::from_elem(position, 1)),
        };
        groups.iter().map(&mut take_all).collect()
    }
}

/// The operands of t1 and of t2, for each split. It counts, with a digit for each set of operands that are
/// interchangeable.
pub struct Splits {
    /// Each with its digit, and with how many before it have that digit.
    operands: SmallVec<[(TermId, usize, usize); 8]>,
    /// How many t1 takes, and how many there are.
    digits: SmallVec<[(usize, usize); 8]>,
    most: usize,
    allows_empty: bool,
    is_done: bool,
}

impl Iterator for Splits {
    type Item = [Args; 2];

    fn next(&mut self) -> Option<[Args; 2]> {
        while !self.is_done {
            let mut halves = <[Args; 2]>::default();
            for &(operand, digit, before) in &self.operands {
                halves[usize::from(before >= self.digits[digit].0)].push(operand);
            }
            let mut total = halves[0].len();
            self.is_done = !self.digits.iter_mut().any(|(taken, count)| {
                let has_room = taken < count && total < self.most;
                total -= *taken;
                *taken = if has_room { *taken + 1 } else { 0 };
                has_room
            });
            if self.allows_empty || halves.iter().all(|half| !half.is_empty()) {
                return Some(halves);
            }
        }
        None
    }
}
