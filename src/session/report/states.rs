//! A problem, and the state A; S; σ.

use num_bigint::BigUint;

use super::{Abridged, Standpoint};
use crate::calculus::{NodeId, Rule};
use crate::syntax::Name;
use crate::term::{Axioms, Expr};

/// X(x⃗): t ≜ s
#[derive(Clone, Debug)]
pub struct Aup {
    pub variable: Expr,
    pub sides: [Expr; 2],
    /// Where it stands for a whole problem of more than two terms: the others.
    pub further: Abridged<Expr>,
}

impl Aup {
    /// Its terms, and the number of those that are left out.
    pub fn terms(&self) -> impl Iterator<Item = Result<&Expr, usize>> {
        self.sides.iter().map(Ok).chain(self.further.rows())
    }
}

/// X ↦ t
#[derive(Clone, Debug)]
pub struct Binding {
    pub variable: Name,
    pub value: Expr,
}

/// What a problem assumes of its symbols. As a slice, it is those with axioms.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Assumptions {
    pub axioms: Vec<(Name, Axioms)>,
    /// Each symbol that has a unit, and that.
    pub units: Vec<[Name; 2]>,
}

impl Assumptions {
    pub fn is_empty(&self) -> bool {
        self.axioms.is_empty() && self.units.is_empty()
    }
}

impl std::ops::Deref for Assumptions {
    type Target = [(Name, Axioms)];

    fn deref(&self) -> &Self::Target {
        &self.axioms
    }
}

#[derive(Clone, Debug)]
pub struct Posed {
    pub problem: Aup,
    /// The symbols of the problem that have axioms.
    pub theory: Assumptions,
    /// The inferred types that are not made of `i` alone.
    pub types: Abridged<(Name, String)>,
    pub normalized: bool,
    /// Readings that may not be what was meant, a sentence each.
    pub notes: Vec<String>,
    /// For an exercise: the command that poses it again, and the number of its answers.
    pub exercise: Option<(String, usize)>,
    pub position: Standpoint,
}

/// X0σ, or for a large one a part of it.
#[derive(Clone, Debug)]
pub struct SoFar {
    pub variable: Expr,
    pub instance: Expr,
}

#[derive(Clone, Debug)]
pub struct Snapshot {
    pub pending: Abridged<Aup>,
    pub store: Abridged<Aup>,
}

#[derive(Clone, Debug)]
pub struct StateView {
    /// The symbols with axioms, where the reader may not have them in mind.
    pub theory: Assumptions,
    pub node: NodeId,
    pub finished: bool,
    pub round: Option<RoundOf>,
    pub snapshot: Snapshot,
    pub bindings: Abridged<Binding>,
    pub so_far: SoFar,
}

#[derive(Clone, Debug)]
pub struct Applicable {
    pub rules: Vec<Rule>,
    pub problem: Aup,
    /// For Mer, the variable that stays.
    pub partner: Option<Name>,
    /// `None` if counting them would take long.
    pub branches: Option<BigUint>,
}

/// For more than two terms: a round, counted from 1, and how many there are.
#[derive(Clone, Copy, Debug)]
pub struct RoundOf(pub usize, pub usize);
