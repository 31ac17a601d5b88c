//! Answers for a part of the problem.
//!
//! In p(a + b, a) ≜ p(a + b, b), the first part has the candidates a + b and X + _. Here X is the
//! variable of the kind a ≜ b, which the second part has too. The *wildcard* _ is a variable that
//! occurs nowhere else, so that its values do not matter.
//!
//! X + _ is kept only for answers in which X occurs again: for the others, the search makes
//! candidates with a wildcard in its place. So X + _ *awaits* X, and is dropped as soon as X can no
//! longer come.
//!
//! Likewise, if X is a + b ≜ c and every X has a wildcard beside it, the wildcards can take the b. The
//! same answer is then found with a ≜ c. So X + _ awaits an occurrence of X that *pins* its group.

use std::cmp::Reverse;

use smallvec::SmallVec;

use crate::hash::mix;
use crate::search::shortcut::Shortcut;
use crate::term::{Kind, Kinds, Specificity, TermId};

/// A variable of a candidate, with what the candidate awaits of it: any of [`AGAIN`] and [`PINNED`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Use(u32);

impl Use {
    pub fn new(kind: Kind, awaits: u8) -> Self {
        Self(kind.0 << 3 | u32::from(awaits))
    }

    pub fn kind(self) -> Kind {
        Kind(self.0 >> 3)
    }

    pub fn awaits(self) -> u8 {
        self.0 as u8 & 7
    }

    /// A number that no other use has.
    pub fn code(self) -> u64 {
        self.0.into()
    }

    /// It no longer awaits anything but these.
    pub fn keep_awaiting(&mut self, what: u8) {
        *self = Self::new(self.kind(), self.awaits() & what);
    }
}

/// Any other occurrence.
pub const AGAIN: u8 = 1;
/// For each side: an occurrence where no wildcard could take part of the variable's value. For the variable
/// of a + b ≜ c, the one in g(X) is such an occurrence, and the one in X + _ is not.
pub const PINNED: [u8; 2] = [2, 4];

/// The kinds that a candidate [bars](super::barring), as bits.
pub type Barred = u64;

#[derive(Clone, Debug)]
pub struct Candidate {
    pub term: TermId,
    rigid: u32,
    wildcards: u32,
    /// The sum of the arities of all its variables.
    arities: u32,
    /// Its variables but for the wildcards, ascending.
    pub uses: SmallVec<[Use; 10]>,
    pub barred: Barred,
    /// The last comparison that its largest part has survived.
    pub survived: LastComparison,
    /// Some part of it was kept unchecked, and it has not been checked since.
    pub is_deferred: bool,
}

/// When a candidate was last compared with the others of its set: its size then, and how many were kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct LastComparison {
    pub size: u32,
    pub kept: u32,
}

impl Candidate {
    /// With no variable, and no symbol counted yet.
    pub fn bare(term: TermId) -> Self {
        let (uses, barred, survived, is_deferred) = Default::default();
        Self { term, rigid: 0, wildcards: 0, arities: 0, uses, barred, survived, is_deferred }
    }

    pub fn wildcard(term: TermId, arity: usize) -> Self {
        Self { wildcards: 1, arities: arity as u32, ..Self::bare(term) }
    }

    pub fn variable(term: TermId, kind: Kind, arity: usize) -> Self {
        let uses = SmallVec::from_elem(Use::new(kind, 0), 1);
        Self { uses, arities: arity as u32, ..Self::bare(term) }
    }

    pub fn with_term(self, term: TermId) -> Self {
        Self { term, ..self }
    }

    pub fn awaiting(mut self, what: u8) -> Self {
        self.uses
            .iter_mut()
            .filter(|_| Shortcut::Awaiting.is_on())
            .for_each(|it| *it = Use::new(it.kind(), what));
        self
    }

    /// The candidate for `term`, which is made of the parts and so many more rigid symbols.
    pub fn of(kinds: &Kinds, term: TermId, rigid: usize, parts: &[&Self]) -> Self {
        let mut whole = Self { rigid: rigid as u32, ..Self::bare(term) };
        for part in parts {
            whole.rigid += part.rigid;
            whole.wildcards += part.wildcards;
            whole.arities += part.arities;
            whole.barred |= part.barred;
            whole.survived = whole.survived.max(part.survived);
            whole.is_deferred |= part.is_deferred;
            whole.uses.extend_from_slice(&part.uses);
        }
        whole.uses.sort_unstable();
        whole.uses.dedup_by(|again, first| {
            if again.kind() == first.kind() {
                first.keep_awaiting(again.awaits() & !AGAIN);
                whole.arities -= kinds.members[first.kind().index()].parameters.len() as u32;
            }
            again.kind() == first.kind()
        });
        whole
    }

    pub fn specificity(&self) -> Specificity {
        Specificity {
            rigid: self.rigid as usize,
            variables: Reverse(self.wildcards as usize + self.uses.len()),
            arities: Reverse(self.arities as usize),
        }
    }

    pub fn has_wildcard(&self) -> bool {
        self.wildcards > 0
    }

    pub fn kinds(&self) -> impl Iterator<Item = Kind> {
        self.uses.iter().map(|it| it.kind())
    }

    /// For kinds that are ascending.
    pub fn has_all(&self, kinds: &[Kind]) -> bool {
        let mut own = self.kinds();
        kinds.iter().all(|&kind| own.find(|&it| it >= kind) == Some(kind))
    }

    pub fn awaited(&self) -> impl Iterator<Item = Use> + Clone {
        self.uses.iter().copied().filter(|it| it.awaits() != 0)
    }

    /// 0 if it awaits nothing.
    pub fn awaited_hash(&self) -> u64 {
        self.awaited().fold(0, |hash, it| mix(hash, it.code()))
    }
}
