//! From a least pattern to the solution that a derivation would end in.
//!
//! A search may know the answer to a + b ≜ c + a only as `_ + a`. Matching gives the wildcard its
//! values b and c, and the answer is written a + X, in the order of the left side. Any matchers will
//! do: the pattern is least, so no rule applies to what they give.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::calculus::{Goal, Solution};
use crate::limits::deep;
use crate::term::matching::Pattern;
use crate::term::{Args, Clash, Head, Indices, Kinds, Scope, TermId, Terms, Var};
use crate::watch::Timed;

/// Bytes that a symbol of an answer takes until it has been shown.
const BYTES_A_READ_SYMBOL: usize = 48;

/// Reads back many answers to the same goals. Most of their parts recur, and are matched only once.
pub struct Readback<'r> {
    pub terms: &'r mut Terms,
    kinds: &'r Kinds,
    goals: &'r [Goal],
    /// The part for the goal with this number, with variables for its wildcards.
    named: FxHashMap<(usize, TermId), TermId>,
    /// The bodies of those variables, which come after the variables of the kinds.
    wildcards: Vec<[TermId; 2]>,
    /// What subterms of a pattern stand for on the left.
    instances: FxHashMap<TermId, TermId>,
    /// For such a subterm and what it generalizes.
    placings: FxHashMap<[TermId; 2], Placing>,
    /// For each variable of this answer so far: its new name, and where its new arguments stand among the old.
    written: FxHashMap<Var, (Var, Indices)>,
    store: Vec<(Var, Clash)>,
}

/// Arguments, each with the first position of what it generalizes on the left, in that order.
type Placing = SmallVec<[(u32, TermId); 6]>;

fn body(
    terms: &mut Terms,
    (kinds, wildcards): (&Kinds, &[[TermId; 2]]),
    var: Var,
    side: usize,
) -> TermId {
    match kinds.members.get(var.index()) {
        Some(clash) => clash.body(terms, side),
        None => wildcards[var.index() - kinds.members.len()][side],
    }
}

/// The term with variables from `next` on for its wildcards.
fn numbered(terms: &mut Terms, term: TermId, next: &mut Var) -> TermId {
    if !terms.has_wildcard(term) {
        return term;
    }
    let mut head = terms.head(term);
    if head == Head::Wildcard {
        head = Head::Var(std::mem::replace(next, Var(next.0 + 1)));
    }
    let args = terms.map_args(term, |terms, arg| numbered(terms, arg, next));
    terms.app(head, &args)
}

impl<'r> Readback<'r> {
    pub fn new(terms: &'r mut Terms, kinds: &'r Kinds, goals: &'r [Goal]) -> Self {
        let (named, wildcards, instances, placings, written, store) = Default::default();
        Self { terms, kinds, goals, named, wildcards, instances, placings, written, store }
    }

    /// `parts` has a pattern for each goal. The variable n has the values of kind n.
    pub fn read_back(&mut self, parts: &[TermId]) -> Timed<Solution> {
        let write = |(number, &part): (usize, &TermId)| {
            let (part, goal) = (self.name_wildcards(number, part)?, self.goals[number]);
            Ok(self.write(goal.scope, part, goal.sides[0]))
        };
        let parts = parts.iter().enumerate().map(write).collect::<Timed<Vec<_>>>()?;
        self.written.clear();
        let (store, terms) = (std::mem::take(&mut self.store), &mut *self.terms);
        let shown = parts.iter().chain(store.iter().flat_map(|(_, clash)| &clash.sides));
        terms.charge(
            BYTES_A_READ_SYMBOL * shown.map(|&term| terms.size(term) as usize).sum::<usize>(),
        );
        terms.hold(&store)?;
        Ok(Solution::new(parts, store))
    }

    fn name_wildcards(&mut self, number: usize, unnamed: TermId) -> Timed<TermId> {
        self.terms.visit(unnamed)?;
        if !self.terms.has_wildcard(unnamed) {
            return Ok(unnamed);
        }
        if let Some(&known) = self.named.get(&(number, unnamed)) {
            return Ok(known);
        }
        let mut next = Var((self.kinds.members.len() + self.wildcards.len()) as u32);
        let (part, goal) = (numbered(self.terms, unnamed, &mut next), self.goals[number]);
        let [left, right] = [0, 1].map(|side| {
            // With the other variables replaced, matching takes polynomial time.
            let done = &mut FxHashMap::default();
            let linear =
                self.terms.replace_variables(part, done, &mut |terms, head, occurrence| {
                    let Head::Var(var) = head else { return occurrence };
                    let Some(clash) = self.kinds.members.get(var.index()) else {
                        return occurrence;
                    };
                    let body = clash.body(terms, side);
                    terms.applied(body, &terms.arguments_of(occurrence))
                });
            Pattern::new(self.terms, linear, &mut |head| matches!(head, Head::Free(_)))
                .map_or(Ok(None), |pattern| pattern.bodies(self.terms, goal.sides[side]))
        });
        let (left, right) = left?.zip(right?).expect("an answer generalizes both sides");
        self.wildcards.extend(left.into_iter().zip(right).map(<[TermId; 2]>::from));
        self.named.insert((number, unnamed), part);
        Ok(part)
    }

    /// The part in the order, and with the binders, of the subterm that it generalizes on the left.
    fn write(&mut self, mut scope: Scope, part: TermId, left: TermId) -> TermId {
        match (self.terms.head(part), self.terms.head(left)) {
            _ if !self.terms.has_variable(part) => return left,
            (Head::Var(var), _) => return self.variable(scope, var, part),
            (_, Head::Lambda(binder)) => scope = self.terms.scopes.extend(scope, binder),
            _ => {}
        }
        let placed = self.placing(part, left);
        let write = |&(position, arg): &(u32, TermId)| {
            self.write(scope, arg, self.terms.args(left)[position as usize])
        };
        let args: Args = deep(|| placed.iter().map(write).collect());
        self.terms.app(self.terms.head(left), &args)
    }

    fn placing(&mut self, part: TermId, left: TermId) -> Placing {
        let (head, args) = (self.terms.head(part), Args::from_slice(self.terms.args(part)));
        if !self.terms.axioms(head).has_choice() {
            return (0..).zip(args).collect();
        }
        if let Some(known) = self.placings.get(&[part, left]) {
            return known.clone();
        }
        let values = (self.kinds, &self.wildcards[..]);
        let instance = |&arg: &TermId| {
            self.terms.replace_variables(arg, &mut self.instances, &mut |terms, head, term| {
                let Head::Var(var) = head else { return term };
                let body = body(terms, values, var, 0);
                terms.applied(body, &terms.arguments_of(term))
            })
        };
        let groups: Args = args.iter().map(instance).collect();
        let positions = self.terms.positions(head, self.terms.args(left), &groups);
        let positions = positions.expect("an answer generalizes the left side");
        let first = |group: &Indices| group.iter().copied().min().unwrap_or(0);
        let mut placing: Placing = positions.iter().map(first).zip(args).collect();
        placing.sort_unstable();
        self.placings.insert([part, left], placing.clone());
        placing
    }

    /// A variable takes its arguments as Sol gives them at its first occurrence.
    fn variable(&mut self, scope: Scope, var: Var, occurrence: TermId) -> TermId {
        let arguments = self.terms.arguments_of(occurrence);
        let (name, order) = self.written.entry(var).or_insert_with(|| {
            let sides = [0, 1].map(|side| {
                let body = body(self.terms, (self.kinds, &self.wildcards), var, side);
                self.terms.applied(body, &arguments)
            });
            let (name, clash) =
                (Var(self.store.len() as u32), Clash::new(self.terms, scope, sides));
            debug_assert_eq!(clash.parameters.len(), arguments.len(), "an argument is unused");
            self.store.push((name, clash));
            let mut order: Indices = (0..arguments.len() as u32).collect();
            order.sort_unstable_by_key(|&place| Reverse(arguments[place as usize]));
            (name, order)
        });
        let old = self.terms.args(occurrence);
        let args: Args = order.iter().map(|&place| old[place as usize]).collect();
        self.terms.app(Head::Var(*name), &args)
    }
}
