//! The ways to go on from one problem, in a fixed order, with an exact count.
//!
//! Applications that leave the same two problems, in either order where the symbol is commutative,
//! are one branch. Where a head has a unit, the paper's rule for it is a case of Dec-U, and is listed so.

use num_bigint::BigUint;

use super::{Action, Application, Form, State};
use crate::term::{Bijections, Cut, Cuts, Head, Terms, Var};
use crate::watch::Timed;

#[derive(Clone, Debug)]
enum Ways {
    None,
    One(Action),
    Cuts(Form, Cuts),
    Merges(Var, Box<Bijections>),
}

#[derive(Clone, Debug)]
pub struct Branches {
    pub at: Var,
    ways: Ways,
    /// After those, the branches of Dec-U, for some values of its i.
    with_units: Vec<(usize, Cuts)>,
    /// They are those of [`Self::at`], which `pick` takes.
    pub are_usual: bool,
    count: BigUint,
}

impl Branches {
    /// The branches at a problem of A, or the merges of a problem of S with the oldest that fits.
    /// Dec-U is among them only with a symbol that heads a side.
    pub fn at(terms: &mut Terms, state: &State, at: Var) -> Timed<Self> {
        let heads = state.problem(at).heads(terms);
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
        let ways = match problem.form(terms) {
            Form::Abstractions => Ways::One(Action::Abs),
            Form::Clash => Ways::One(Action::Sol),
            Form::Decomposable(_) if problem.unit_head(terms).is_some() => Ways::None,
            form @ (Form::Decomposable(axioms) | Form::Alike(axioms)) => {
                let sides = problem.sides.each_ref();
                let lengths = sides.map(|side| side.arity(terms));
                let operands = |terms: &Terms| sides.map(|side| side.args(terms).collect());
                Ways::Cuts(form, Cuts::new(terms, axioms, lengths, operands)?)
            }
        };
        let mut branches = Self::new(at, ways);
        for (f, i) in problem.symbols(terms).into_iter().zip(1..) {
            if is_wanted(terms, f) {
                let operands = problem.sides.each_ref().map(|side| side.operands(terms, f));
                let cuts = Cuts::with_unit(terms, terms.axioms(f), &operands)?;
                branches.are_usual &= problem.sides.iter().any(|side| side.head(terms) == f);
                branches.count += cuts.count();
                branches.with_units.push((i, cuts));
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
            Ways::Cuts(_, cuts) => cuts.count(),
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
        for &(i, ref cuts) in self.with_units.iter().rev().filter(|_| *rank < self.count) {
            first -= cuts.count();
            if *rank >= first
                && let Some(Cut::Halves(subsets)) = cuts.nth(&(rank - &first))
            {
                return Ok(Some(Application { at: self.at, action: Action::DecU { i, subsets } }));
            }
        }
        let action = match &self.ways {
            _ if *rank >= self.count => None,
            Ways::None => None,
            Ways::One(action) => Some(action.clone()),
            Ways::Cuts(form, cuts) => cuts.nth(rank).map(|cut| Action::at(*form, cut)),
            Ways::Merges(into, all) => {
                all.nth(terms, rank)?.map(|bijection| Action::Mer { into: *into, bijection })
            }
        };
        Ok(action.map(|action| Application { at: self.at, action }))
    }

    /// The rank of the branch that a decomposition describes, if it is among these. It has passed
    /// [`State::check`].
    pub fn rank(&self, action: &Action) -> Option<BigUint> {
        let Some(cut) = action.cut() else { return Some(BigUint::ZERO) };
        let i = match (&self.ways, action) {
            (_, Action::DecU { i, .. }) => *i,
            (Ways::Cuts(_, cuts), _) => return Some(cuts.rank(&cut)),
            _ => 1,
        };
        let place = self.with_units.iter().position(|&(other, _)| other == i)?;
        let later: BigUint = self.with_units[place..].iter().map(|(_, it)| it.count()).sum();
        Some(&self.count - later + self.with_units[place].1.rank(&cut))
    }
}
