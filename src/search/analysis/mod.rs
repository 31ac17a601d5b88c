//! What is found out about a problem before any search.
//!
//! In p(a + b, nil, c * d) ≜ p(a + c, cat(u, v), d * e), Dec applies whatever else is chosen. It makes the
//! *context* p(□, □, □), and leaves three *holes*. Holes that may share a variable are one *part*. Here each
//! is a part of its own, and if `cat` has the unit `nil`, only the second needs the solver for units.
//!
//! The context has only free symbols, and no variable occurs in two parts. So one answer is an instance of
//! another exactly if it is so in each part, and the least answers of the whole are all the ways to take a
//! least one for each part.

mod census;
mod components;
mod context;

pub use self::census::Census;
use self::components::components;
pub use self::context::Context;
use crate::calculus::Goal;
use crate::notation::Name;
use crate::term::{TermId, Terms};
use crate::watch::Timed;

/// What a part needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Solver {
    /// No rule branches, so one walk gives the only least answer.
    Syntactic,
    /// The paper's rules are enough, and no instance is smaller than its pattern.
    Paper,
    /// A unit matters, or a head variable, or associativity at a function type.
    Collapsing,
}

#[derive(Clone, Debug)]
pub struct Part {
    /// The numbers of its holes, ascending.
    pub holes: Vec<usize>,
    /// Their problems.
    pub goals: Vec<Goal>,
    pub solver: Solver,
}

impl Part {
    pub fn size(&self, terms: &Terms) -> usize {
        self.goals.iter().flat_map(|goal| goal.sides).map(|side| terms.size(side) as usize).sum()
    }
}

/// Why a search that has run to its end claims no completeness.
#[derive(Clone, Debug)]
pub enum Caveat {
    /// These two are units at one type.
    TwoUnits([Name; 2]),
    /// There is a unit, and associativity at a function type.
    UnitsAndFunctions,
}

impl Caveat {
    /// For a problem with these terms, in any order.
    pub fn of(terms: &Terms, inputs: impl IntoIterator<Item = TermId>) -> Option<Self> {
        let signature = &terms.signature;
        if let Some(units) = signature.rival_units() {
            return Some(Self::TwoUnits(units.map(|it| signature.get(it.element).name.clone())));
        }
        let is_functional = |term| {
            let head = terms.head(term);
            terms.axioms(head).has_groups() && signature.applier_of(head).is_some()
        };
        let mut subterms = inputs.into_iter().flat_map(|it| terms.subterms(&[it]));
        (signature.has_units() && signature.has_appliers() && subterms.any(is_functional))
            .then_some(Self::UnitsAndFunctions)
    }
}

#[derive(Clone, Debug)]
pub struct Analysis {
    pub context: Context,
    pub parts: Vec<Part>,
    pub caveat: Option<Caveat>,
}

impl Analysis {
    pub fn of(terms: &mut Terms, goals: &[Goal]) -> Timed<Self> {
        let sides = || goals.iter().flat_map(|goal| goal.sides);
        if !terms.can_collapse(sides()) && !sides().any(|side| terms.is_equational(side)) {
            return Ok(Self::whole(terms, goals, Solver::Syntactic));
        }
        // Any two holes may share a head variable, or with two units the variable of 0 ≜ 1.
        if terms.has_dec_h() || terms.signature.rival_units().is_some() {
            return Ok(Self::whole(terms, goals, Solver::Collapsing));
        }
        let mut census = match terms.signature.has_units() {
            true => Census::new(terms, goals)?,
            false => Census::default(),
        };
        let (context, holes) = Context::of(terms, goals, |terms, goal| {
            terms.tick().map(|()| census.ends_context(terms, goal))
        })?;
        // The parts in which nothing branches need not be told apart.
        let mut syntactic = Vec::new();
        let part = |numbers: Vec<usize>, solver| Part {
            goals: numbers.iter().map(|&it| holes[it]).collect(),
            holes: numbers,
            solver,
        };
        let mut parts = Vec::new();
        for numbers in components(terms, &holes) {
            let own = || numbers.iter().map(|&number| holes[number]);
            if own().any(|hole| census.collapses(terms, hole)) {
                parts.push(part(numbers, Solver::Collapsing));
            } else if own().flat_map(|hole| hole.sides).any(|side| terms.is_equational(side)) {
                parts.push(part(numbers, Solver::Paper));
            } else {
                syntactic.extend(numbers);
            }
        }
        syntactic.sort_unstable();
        parts.extend((!syntactic.is_empty()).then(|| part(syntactic, Solver::Syntactic)));
        Ok(Self { context, parts, caveat: Caveat::of(terms, sides()) })
    }

    /// The goals as one part, with no context.
    pub fn whole(terms: &Terms, goals: &[Goal], solver: Solver) -> Self {
        Self {
            context: Context::empty(goals.len()),
            parts: vec![Part { holes: (0..goals.len()).collect(), goals: goals.to_vec(), solver }],
            caveat: Caveat::of(terms, goals.iter().flat_map(|goal| goal.sides)),
        }
    }
}
