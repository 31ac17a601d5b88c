//! The ways to go on from one problem, in a fixed order, with an exact count.
//!
//! Applications that leave the same two problems, in either order where the symbol is commutative,
//! are one branch.

use num_bigint::BigUint;

use super::splits::Splits;
use super::{Action, Application, Form, Hand, State};
use crate::syntax::command::Axioms;
use crate::term::{Bijections, Terms, Var};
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
    count: BigUint,
}

impl Branches {
    /// The branches at a problem of A, or the merges of a problem of S with the oldest that fits.
    pub fn at(terms: &mut Terms, state: &State, at: Var) -> Timed<Self> {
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
        Ok(Self::new(at, ways))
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
        Self { at, ways, count }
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

    /// The rank of the branch that a decomposition describes. It has passed [`State::check`].
    pub fn rank(&self, action: &Action) -> BigUint {
        match (&self.ways, action) {
            (Ways::Associative { n, .. }, &Action::DecA { hand: Hand::Right, k: k @ 2.. }) => {
                (n + k - 3).into()
            }
            (Ways::Associative { .. }, Action::DecA { k, .. }) => (k - 1).into(),
            (Ways::Commutative, Action::DecC { i }) => (i - 1).into(),
            (Ways::Splits(splits), Action::DecAC { hand, subset, k }) => {
                splits.rank(*hand, subset, *k)
            }
            _ => BigUint::ZERO,
        }
    }
}
