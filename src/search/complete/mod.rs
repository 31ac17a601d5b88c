//! The minimal complete set, by dynamic programming over subproblems.
//!
//! Merging never makes an answer more general, so every solved problem gets the variable of its
//! kind at once. An answer to the whole is then put together from answers to its parts.
//!
//! A part's least answers are not enough, because a worse one can share a variable with another
//! place. So the variables of the kinds that can also arise outside the part are *frozen*, and an
//! answer r is dropped only for an r' with rθ = r', where θ leaves the frozen variables alone. That
//! is safe: whatever stands around r has none of the variables that θ moves, so the same θ takes the
//! whole with r to the whole with r'. Every function here keeps this invariant:
//!
//! > For each answer that the rules give for the part, its set has such an r'.
//!
//! At the root nothing is frozen, and the set is the minimal complete one.

mod antichain;
mod arrangement;
mod block;
mod context;
mod filters;
mod hope;
mod matching;
mod pool;
mod product;
mod sequence;
mod shares;
mod sites;
mod sum;
mod waste;

use rustc_hash::FxHashMap;

use self::antichain::{Candidate, Occurrences};
use self::pool::Pools;
use self::sites::{Place, Region, Sites};
use super::answers::WIND_UP;
use super::choice::{Bounds, Chooser};
use super::walk::{Strategy, Walk};
use crate::calculus::{Form, Goal, Pair, Solution};
use crate::limits::deep;
use crate::syntax::command::Axioms;
use crate::term::{
    Args, Bijections, Clash, Equality, Head, Indices, Kind, Kinds, Permutation, Scope, TermId,
    Terms, Var,
};
use crate::watch::{Stop, Timed};

/// How many partial results a stopped search makes whole.
const SALVAGED: usize = 20;

struct Search<'t> {
    terms: &'t mut Terms,
    kinds: Kinds,
    sites: Sites,
    pools: Pools,
    /// The head of tuples of answers.
    tuple: Head,
    /// For each kind, the renamings that take it to itself.
    symmetries: FxHashMap<Kind, Vec<Permutation>>,
    /// The variables of the large answers that have few.
    few_variables: FxHashMap<TermId, Occurrences>,
    /// After a stop: the outermost problem that had answers, and the best of those.
    unfinished: Option<([TermId; 2], Vec<TermId>)>,
}

/// The least solutions of the goals, or after a stop those that were found. `first` is any solution
/// with everything merged, and the better it is the likelier it spares the search.
pub fn search(terms: &mut Terms, goals: &[Goal], first: Solution) -> (Vec<Solution>, Option<Stop>) {
    // With no symbol that has axioms, no rule branches.
    if !goals.iter().flat_map(|goal| goal.sides).any(|side| terms.is_equational(side)) {
        return (vec![first], None);
    }
    let sites = Sites::new(terms, goals);
    match hope::is_attained(terms, &sites, &first) {
        Ok(false) => {}
        outcome => return (vec![first], outcome.err()),
    }
    let tuple = Head::Const(terms.signature.auxiliary());
    let kinds = Kinds::new(Equality::ModuloTheory);
    let mut search = Search {
        terms,
        kinds,
        sites,
        pools: Pools::default(),
        tuple,
        symmetries: FxHashMap::default(),
        few_variables: FxHashMap::default(),
        unfinished: None,
    };
    let found = search.goals(goals).and_then(|found| {
        let mut solutions = Vec::new();
        for parts in found {
            solutions.push(search.solution(goals, parts));
            search.terms.ticks(64)?;
        }
        Ok(solutions)
    });
    match found {
        Ok(solutions) => (solutions, None),
        Err(stop) => (std::iter::once(first).chain(search.salvage(goals)).collect(), Some(stop)),
    }
}

impl Search<'_> {
    /// The answers for two subterms.
    fn solve(&mut self, scope: Scope, places: [Place; 2]) -> Timed<Vec<Candidate>> {
        self.terms.tick()?;
        let sides = places.map(|place| place.term);
        deep(|| match Form::of(self.terms, sides) {
            Form::Clash => self.clash(scope, sides, Region::of(self.terms, places)),
            Form::Abstractions | Form::Decomposable(Axioms::FREE) => self.context(scope, places),
            Form::Decomposable(Axioms::A) => self.sequence(scope, places),
            Form::Decomposable(Axioms::C) => self.commutative(scope, places),
            Form::Decomposable(Axioms::AC) => self.sum(scope, places),
        })
    }

    fn commutative(&mut self, scope: Scope, places: [Place; 2]) -> Timed<Vec<Candidate>> {
        let head = self.terms.head(places[0].term);
        let [left, right] = places.map(|place| place.children(self.terms));
        let twins = [&left, &right]
            .iter()
            .any(|args| self.terms.class(args[0].term) == self.terms.class(args[1].term));
        let mut candidates = Vec::new();
        let region = Region::of(self.terms, places);
        for i in 0..if twins { 1 } else { 2 } {
            let halves = [[left[0], right[i]], [left[1], right[1 - i]]];
            let answers = [self.solve(scope, halves[0])?, self.solve(scope, halves[1])?];
            let sets =
                [0, 1].map(|half| (&answers[half][..], Region::of(self.terms, halves[half])));
            for (pair, _) in self.product(sets, region.into())? {
                candidates.push(self.join(head, &pair)?);
            }
        }
        self.minimize(region, candidates)
    }

    /// The variable of a solved problem, as the first of its kind takes its arguments.
    fn variable(&mut self, scope: Scope, sides: [TermId; 2]) -> Timed<(Kind, Indices, Candidate)> {
        let (kind, arguments) = self.kinds.classify(self.terms, scope, sides)?;
        let term = self.terms.variable(Var(kind), scope, &arguments);
        Ok((kind, arguments, Candidate::variable(term, kind)))
    }

    /// The variable of a solved problem at `region`, with its arguments in each order that Mer can
    /// give them. If it can merge with nothing, those are all equivalent, and one will do.
    fn clash(&mut self, scope: Scope, sides: [TermId; 2], region: Region) -> Timed<Vec<Candidate>> {
        let (kind, arguments, first) = self.variable(scope, sides)?;
        let may_be_symmetric =
            arguments.len() > 1 && sides.iter().any(|&side| self.terms.has_commutative(side));
        if !may_be_symmetric || !self.is_frozen(kind, region) {
            return Ok(vec![first]);
        }
        if !self.symmetries.contains_key(&kind) {
            let member = &self.kinds.members[kind as usize];
            let bijections = Bijections::between(self.terms, member, member)?;
            let mut all = Vec::new();
            while let Some(bijection) = bijections.nth(self.terms, &all.len().into())? {
                self.terms.charge(512 + 16 * bijection.len());
                all.push(bijection);
            }
            self.symmetries.insert(kind, all);
        }
        let permuted = |symmetry: &Permutation| {
            let arguments: Indices =
                symmetry.iter().map(|&place| arguments[place as usize]).collect();
            Candidate::variable(self.terms.variable(Var(kind), scope, &arguments), kind)
        };
        Ok(self.symmetries[&kind].iter().map(permuted).collect())
    }

    /// Each variable takes its arguments as Sol gives them at its first occurrence, wherever the
    /// search happened to meet its kind first.
    fn solution(&mut self, goals: &[Goal], mut parts: Vec<TermId>) -> Solution {
        let mut store = Vec::new();
        // For each variable, where its new arguments stand among the old.
        let mut orders = FxHashMap::<Var, Indices>::default();
        let mut unvisited: Vec<_> =
            goals.iter().map(|goal| goal.scope).zip(parts.iter().copied()).rev().collect();
        while let Some((mut scope, term)) = unvisited.pop() {
            match self.terms.head(term) {
                Head::Var(var) if !orders.contains_key(&var) => {
                    let (member, arguments) =
                        (&self.kinds.members[var.index()], self.terms.arguments_of(term));
                    let sides = [0, 1].map(|side| {
                        let body = member.body(self.terms, side);
                        self.terms.applied(body, &arguments)
                    });
                    store.push((var, Clash::new(self.terms, scope, sides)));
                    let mut order: Indices = (0..arguments.len() as u32).collect();
                    order.sort_unstable_by_key(|&place| {
                        std::cmp::Reverse(arguments[place as usize])
                    });
                    orders.insert(var, order);
                }
                Head::Lambda(binder) => scope = self.terms.scopes.extend(scope, binder),
                _ => {}
            }
            let args =
                self.terms.args(term).iter().rev().filter(|&&arg| self.terms.has_variable(arg));
            unvisited.extend(args.map(|&arg| (scope, arg)));
        }
        if !orders.values().all(|order| order.is_sorted()) {
            let mut reorder = |terms: &mut Terms, var, occurrence| {
                let args: Args = orders[&var]
                    .iter()
                    .map(|&place| terms.args(occurrence)[place as usize])
                    .collect();
                terms.app(Head::Var(var), &args)
            };
            let done = &mut FxHashMap::default();
            parts
                .iter_mut()
                .for_each(|part| *part = self.terms.replace_variables(*part, done, &mut reorder));
        }
        // Each answer will be written out whole, with both substitutions.
        let terms = parts.iter().chain(store.iter().flat_map(|(_, clash)| &clash.sides));
        let symbols: usize = terms.map(|&term| self.terms.size(term) as usize).sum();
        self.terms.charge(8 * size_of_val(&store[..]) + 48 * symbols);
        Solution { parts, store }
    }

    /// Makes whole answers of the partial results, with the choice function for all around them.
    fn salvage(&mut self, goals: &[Goal]) -> Vec<Solution> {
        struct Around(Chooser, [TermId; 2], TermId);
        impl Strategy for Around {
            fn pairs(
                &mut self,
                terms: &mut Terms,
                scope: Scope,
                sides: [TermId; 2],
            ) -> Timed<Option<Vec<Pair>>> {
                self.0.pairs(terms, scope, sides)
            }
            fn known(&self, _: &Terms, sides: [TermId; 2]) -> Option<TermId> {
                (sides == self.1).then_some(self.2)
            }
        }
        let Some((sides, answers)) = self.unfinished.take() else { return Vec::new() };
        let mut whole = |answer| {
            let strategy = &mut Around(Chooser::new(Bounds::default()), sides, answer);
            let parts = self.terms.wind_up(WIND_UP / SALVAGED, |terms| {
                Walk { terms, kinds: &mut self.kinds, strategy }.goals(goals)
            })?;
            Some(self.solution(goals, parts))
        };
        answers.into_iter().take(SALVAGED).map_while(&mut whole).collect()
    }
}
