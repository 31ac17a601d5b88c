//! The ways to go on from one problem, in a fixed order, with an exact count.
//!
//! Applications that leave the same two problems, in either order where the symbol is commutative,
//! are one branch. Where a head has a unit, the paper's rule for it is a case of Dec-U, and is listed so.

use num_bigint::BigUint;

use super::splits::Splits;
use super::unit_splits::UnitSplits;
use super::{Action, Application, Form, Hand, State};
use crate::syntax::command::Axioms;
use crate::term::{Bijections, Head, Indices, Terms, Var};
use crate::watch::Timed;

#[derive(Clone, Debug)]
enum Ways {
    None,
    One(Action),
    /// Dec-A-L for each k, then Dec-A-R from k = 2.
    Associative {
        n: usize,
        m: usize,
    },
    Commutative,
    Splits(Box<Splits>),
    Merges(Var, Box<Bijections>),
}

#[derive(Clone, Debug)]
pub struct Branches {
    pub at: Var,
    ways: Ways,
    /// After those, the branches of Dec-U, for some values of its i.
    with_units: Vec<(usize, UnitSplits)>,
    /// They are those of [`Self::at`], which `pick` takes.
    pub are_usual: bool,
    count: BigUint,
}

impl Branches {
    /// The branches at a problem of A, or the merges of a problem of S with the oldest that fits.
    /// Dec-U is among them only with a symbol that heads a side.
    pub fn at(terms: &mut Terms, state: &State, at: Var) -> Timed<Self> {
        let heads = state.problem(at).sides.each_ref().map(|side| side.head(terms));
        Self::among(terms, state, at, |terms, f| {
            heads.contains(&f) && terms.signature.unit_of(f).is_some()
        })
    }

    /// The same with Dec-U for every symbol with a unit.
    pub fn with_every_unit(terms: &mut Terms, state: &State, at: Var) -> Timed<Self> {
        Self::among(terms, state, at, |terms, f| terms.signature.unit_of(f).is_some())
    }

    /// The same with Dec-U for the symbols that are wanted. For one without a unit, the branches include
    /// some that fail [`State::check`].
    pub fn among(
        terms: &mut Terms,
        state: &State,
        at: Var,
        is_wanted: impl Fn(&Terms, Head) -> bool,
    ) -> Timed<Self> {
        if !state.is_pending(at) {
            return match state.partner(at) {
                Some(partner) => Self::merging(terms, state, at.min(partner), at.max(partner)),
                None => Ok(Self::new(at, Ways::None)),
            };
        }
        let problem = state.problem(at);
        let [n, m] = problem.sides.each_ref().map(|side| side.arity(terms));
        let ways = match problem.form(terms) {
            Form::Abstractions => Ways::One(Action::Abs),
            Form::Clash => Ways::One(Action::Sol),
            Form::Decomposable(_) if problem.unit_head(terms).is_some() => Ways::None,
            Form::Decomposable(Axioms::FREE) => Ways::One(Action::Dec),
            Form::Decomposable(Axioms::A) => Ways::Associative { n, m },
            Form::Decomposable(Axioms::C) => {
                let twins = problem
                    .sides
                    .iter()
                    .any(|side| terms.class(side.arg(terms, 0)) == terms.class(side.arg(terms, 1)));
                if twins { Ways::One(Action::DecC { i: 1 }) } else { Ways::Commutative }
            }
            Form::Decomposable(Axioms::AC) => {
                terms.ticks(n + m)?;
                Ways::Splits(Box::new(Splits::new(terms, problem)))
            }
        };
        let mut branches = Self::new(at, ways);
        for (f, i) in problem.symbols(terms).into_iter().zip(1..) {
            if is_wanted(terms, f) {
                terms.ticks(n + m)?;
                let splits = UnitSplits::new(terms, problem, f);
                branches.are_usual &= problem.sides.iter().any(|side| side.head(terms) == f);
                branches.count += splits.count();
                branches.with_units.push((i, splits));
            }
        }
        Ok(branches)
    }

    /// The ways for Mer to bind `at` to `into`.
    pub fn merging(terms: &mut Terms, state: &State, into: Var, at: Var) -> Timed<Self> {
        let ways = match (state.clash(into), state.clash(at)) {
            (Some(from), Some(to)) if state.can_merge(into, at) => match from.parameters.len()
                as u32
            {
                count @ 0..2 => Ways::One(Action::Mer { into, bijection: (0..count).collect() }),
                _ => Ways::Merges(into, Box::new(Bijections::between(terms, from, to)?)),
            },
            _ => Ways::None,
        };
        Ok(Self::new(at, ways))
    }

    fn new(at: Var, ways: Ways) -> Self {
        let count = match &ways {
            Ways::None => BigUint::ZERO,
            Ways::One(_) => 1u8.into(),
            Ways::Associative { n, m } => (n + m - 3).into(),
            Ways::Commutative => 2u8.into(),
            Ways::Splits(splits) => splits.count(),
            Ways::Merges(_, bijections) => bijections.count(),
        };
        Self { at, ways, with_units: Vec::new(), are_usual: true, count }
    }

    pub fn count(&self) -> &BigUint {
        &self.count
    }

    /// For several ways to merge, the variable that stays.
    pub fn merges_into(&self) -> Option<Var> {
        if let Ways::Merges(into, _) = self.ways { Some(into) } else { None }
    }

    /// Whether this is a branching point.
    pub fn is_choice(&self) -> bool {
        self.count.bits() > 1
    }

    /// The branch with this rank, counted from 0.
    pub fn nth(&self, terms: &mut Terms, rank: &BigUint) -> Timed<Option<Application>> {
        let mut first = self.count.clone();
        for (i, splits) in self.with_units.iter().rev().filter(|_| *rank < self.count) {
            first -= splits.count();
            if *rank >= first {
                let action = Action::DecU { i: *i, subsets: splits.nth(&(rank - first)) };
                return Ok(Some(Application { at: self.at, action }));
            }
        }
        let small = usize::try_from(rank).unwrap_or(usize::MAX);
        let action = match &self.ways {
            _ if *rank >= self.count => None,
            Ways::None => None,
            Ways::One(action) => Some(action.clone()),
            Ways::Associative { n, .. } if small + 1 < *n => {
                Some(Action::DecA { hand: Hand::Left, k: small + 1 })
            }
            Ways::Associative { n, .. } => {
                Some(Action::DecA { hand: Hand::Right, k: small + 3 - n })
            }
            Ways::Commutative => Some(Action::DecC { i: small + 1 }),
            Ways::Splits(splits) => splits.nth(rank),
            Ways::Merges(into, all) => {
                all.nth(terms, rank)?.map(|bijection| Action::Mer { into: *into, bijection })
            }
        };
        Ok(action.map(|action| Application { at: self.at, action }))
    }

    /// The rank of the branch that a decomposition describes, if it is among these. It has passed
    /// [`State::check`].
    pub fn rank(&self, action: &Action) -> Option<BigUint> {
        let with_unit = |i: usize, subsets: &[Indices; 2]| {
            let place = self.with_units.iter().position(|&(other, _)| other == i)?;
            let later: BigUint = self.with_units[place..].iter().map(|(_, it)| it.count()).sum();
            Some(&self.count - later + self.with_units[place].1.rank(subsets))
        };
        Some(match (&self.ways, action) {
            (_, Action::DecU { i, subsets }) => with_unit(*i, subsets)?,
            (Ways::None, _) => {
                let first = || [(); 2].map(|()| Indices::from_elem(1, 1));
                with_unit(1, &action.first_problem().unwrap_or_else(first))?
            }
            (Ways::Associative { n, .. }, &Action::DecA { hand: Hand::Right, k: k @ 2.. }) => {
                (n + k - 3).into()
            }
            (Ways::Associative { .. }, Action::DecA { k, .. }) => (k - 1).into(),
            (Ways::Commutative, Action::DecC { i }) => (i - 1).into(),
            (Ways::Splits(splits), Action::DecAC { hand, subset, k }) => {
                splits.rank(*hand, subset, *k)
            }
            _ => BigUint::ZERO,
        })
    }
}
