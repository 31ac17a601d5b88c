//! What a search finds for the open problems of a state, and the generalization that comes of it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Action, State};
use crate::limits::deep;
use crate::term::{Args, Clash, Head, Kinds, Scope, TermId, Terms, Var};
use crate::watch::Timed;

/// An open problem, as a search sees it.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    pub var: Var,
    pub scope: Scope,
    pub sides: [TermId; 2],
    /// It is in the store, so only Mer applies to it.
    pub is_solved: bool,
}

impl Goal {
    /// A problem that is in no state.
    pub fn new(scope: Scope, sides: [TermId; 2]) -> Self {
        Self { var: Var(0), scope, sides, is_solved: false }
    }
}

/// A generalization for each of [`State::goals`].
#[derive(Clone, Debug)]
pub struct Solution {
    pub parts: Vec<TermId>,
    /// The variables of the parts, numbered as the search liked, with what they generalize.
    pub store: Vec<(Var, Clash)>,
    /// The form that it had before variables were replaced by units. A derivation ends in that form,
    /// but perhaps none in this one.
    pub unshortened: Option<Box<Self>>,
}

impl Solution {
    /// The end of some derivation.
    pub fn new(parts: Vec<TermId>, store: Vec<(Var, Clash)>) -> Self {
        Self { parts, store, unshortened: None }
    }

    /// For parts in which kind n has the variable n. The store has those that occur, in that order.
    pub fn with_kinds(terms: &mut Terms, parts: Vec<TermId>, kinds: &Kinds) -> Timed<Self> {
        let (mut store, mut seen) = (Vec::new(), FxHashSet::default());
        let mut unvisited: Vec<TermId> = parts.iter().rev().copied().collect();
        while let Some(term) = unvisited.pop() {
            terms.tick()?;
            match terms.head(term) {
                Head::Var(var) if seen.insert(var) => {
                    store.push((var, kinds.members[var.index()].clone()))
                }
                _ => unvisited.extend(terms.args(term).iter().rev()),
            }
        }
        terms.hold(&store).map(|()| Self::new(parts, store))
    }

    /// Some other parts, with what its store has for their variables, in the order in which they occur.
    pub fn restricted(&self, terms: &Terms, parts: Vec<TermId>) -> Self {
        let mut clashes: FxHashMap<Var, &Clash> =
            self.store.iter().map(|it| (it.0, &it.1)).collect();
        let entry = |term| {
            let Head::Var(var) = terms.head(term) else { return None };
            Some((var, clashes.remove(&var)?.clone()))
        };
        let store = terms.variable_subterms(&parts).filter_map(entry).collect();
        Self::new(parts, store)
    }

    /// Whether no variable stands for a term with a [kept](Terms::keep) constant in it.
    pub fn keeps(&self, terms: &Terms) -> bool {
        let mut values = self.store.iter().flat_map(|(_, clash)| clash.sides);
        let heads = self.parts.iter().flat_map(|&part| terms.head_variables(part));
        let mut symbols = heads.filter_map(|head| terms.values_of_head(head)).flatten();
        !terms.has_kept()
            || (values.all(|value| terms.kept_in(value) == 0)
                && !symbols.any(|it| terms.is_kept(it)))
    }

    /// The form that a derivation ends in.
    pub fn longest(&self) -> &Self {
        self.unshortened.as_deref().unwrap_or(self)
    }

    /// Its parts as one term, so that they are matched together.
    pub fn tuple(&self, terms: &mut Terms) -> TermId {
        let head = terms.signature.tuple();
        terms.app(head, &self.parts)
    }

    /// Every term that it mentions.
    pub fn terms_mut(&mut self) -> impl Iterator<Item = &mut TermId> {
        let longer = self.unshortened.iter_mut().map(|it| (&mut it.parts, &mut it.store));
        longer.chain([(&mut self.parts, &mut self.store)]).flat_map(|(parts, store)| {
            parts.iter_mut().chain(store.iter_mut().flat_map(|(_, clash)| &mut clash.sides))
        })
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// As it stands in the term.
    pub var: Var,
    /// The variable whose name it is shown under.
    pub alias: Var,
    pub clash: Clash,
}

/// The instance of X0, with the store that gives its two substitutions.
#[derive(Clone, Debug)]
pub struct Generalization {
    pub term: TermId,
    pub variables: Vec<Variable>,
    /// For more than two terms, the rounds before the last. Its left side is made of their results.
    pub earlier: Vec<Round>,
}

#[derive(Clone, Debug)]
pub struct Round {
    pub result: Generalization,
    /// How a search has got there, unless the round was derived already.
    pub solution: Option<Solution>,
}

impl State {
    /// The problems of S, then those of A.
    pub fn goals(&self, terms: &mut Terms) -> Vec<Goal> {
        let goal = |var| Goal {
            var,
            scope: self.problem(var).scope,
            sides: self.problem(var).terms(terms),
            is_solved: self.clash(var).is_some(),
        };
        self.store().chain(self.pending()).map(goal).collect()
    }

    /// For a state with A empty: the solution that leaves S as it is.
    pub fn as_solution(&self, terms: &mut Terms) -> Solution {
        let store: Vec<_> =
            self.store().filter_map(|var| Some((var, self.clash(var)?.clone()))).collect();
        let parts =
            store.iter().map(|(var, clash)| terms.variable(*var, clash.scope, &clash.parameters));
        Solution::new(parts.collect(), store)
    }

    /// For a state with A empty: X0σ as it stands.
    pub fn result(&self, terms: &mut Terms) -> Generalization {
        let solution = self.as_solution(terms);
        self.generalization(terms, &solution)
    }

    /// For a state with A empty: what it has made of the goals of an earlier state.
    pub fn solution_of(&self, terms: &mut Terms, goals: &[Goal]) -> Solution {
        let Solution { parts, store, .. } = self.as_solution(terms);
        let parts = self.store().zip(parts).collect();
        let instance = |goal: &Goal| {
            let composed = self.compose(terms, goal.var, &parts);
            terms.flatten(composed)
        };
        Solution::new(goals.iter().map(instance).collect(), store)
    }

    /// X0σ, with the solution's parts for the open variables. A variable that stands for a problem
    /// of S keeps that one's name, and the others get fresh names.
    pub fn generalization(&self, terms: &mut Terms, solution: &Solution) -> Generalization {
        let parts: FxHashMap<Var, TermId> =
            self.store().chain(self.pending()).zip(solution.parts.iter().copied()).collect();
        let composed = self.compose(terms, Self::ROOT, &parts);
        let composed = self.heads.clone().number(terms, composed);
        let mut aliases = FxHashMap::default();
        for stored in self.store() {
            aliases.entry(terms.head(parts[&stored])).or_insert(stored);
        }
        let mut fresh = self.fresh().0 - 1;
        let variable = |(var, clash): &(Var, Clash)| {
            let alias = aliases.get(&Head::Var(*var)).copied().unwrap_or_else(|| {
                fresh += 1;
                Var(fresh)
            });
            Variable { var: *var, alias, clash: clash.clone() }
        };
        Generalization {
            variables: solution.store.iter().map(variable).collect(),
            term: terms.flatten(composed),
            earlier: Vec::new(),
        }
    }

    fn compose(&self, terms: &mut Terms, var: Var, parts: &FxHashMap<Var, TermId>) -> TermId {
        if self.clash(var).is_some() {
            return self.compose_solved(terms, var, parts);
        }
        let Some(step) = self.binding(var, self.steps().len()) else { return parts[&var] };
        let args: Args =
            deep(|| step.made().map(|made| self.compose(terms, made, parts)).collect());
        match step.application.action {
            Action::Sol => args[0],
            _ => terms.app(step.head, &args),
        }
    }

    fn compose_solved(
        &self,
        terms: &mut Terms,
        solved: Var,
        parts: &FxHashMap<Var, TermId>,
    ) -> TermId {
        let (survivor, arguments) = self.merged(solved, self.steps().len());
        let Some(clash) = self.clash(survivor).filter(|_| survivor != solved) else {
            return parts[&survivor];
        };
        let body = terms.abstracted(parts[&survivor], &clash.parameters);
        terms.applied(body, &arguments)
    }
}
