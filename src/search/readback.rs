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
use crate::syntax::command::Axioms;
use crate::term::matching::Pattern;
use crate::term::{Args, Clash, Head, Indices, Kinds, Scope, TermId, Terms, Var};
use crate::watch::Timed;

/// Bytes that a symbol of an answer takes until it has been shown.
const SHOWN_SYMBOL: usize = 48;

/// `parts` has a pattern for each goal. The variable n has the values of kind n, and each occurrence of
/// a [`Head::Free`] is a variable of its own.
pub fn read_back(
    terms: &mut Terms,
    kinds: &Kinds,
    goals: &[Goal],
    parts: &[TermId],
) -> Timed<Solution> {
    let mut reader = Reader {
        terms,
        kinds,
        wildcards: Vec::new(),
        instances: FxHashMap::default(),
        written: FxHashMap::default(),
        store: Vec::new(),
    };
    let mut write = |(goal, &part): (&Goal, &TermId)| {
        let part = reader.name_wildcards(goal, part)?;
        Ok(reader.write(goal.scope, part, goal.sides[0]))
    };
    let parts = goals.iter().zip(parts).map(&mut write).collect::<Timed<Vec<_>>>()?;
    let store = reader.store;
    let shown = parts.iter().chain(store.iter().flat_map(|(_, clash)| &clash.sides));
    terms.charge(SHOWN_SYMBOL * shown.map(|&term| terms.size(term) as usize).sum::<usize>());
    terms.hold(&store)?;
    Ok(Solution::new(parts, store))
}

struct Reader<'r> {
    terms: &'r mut Terms,
    kinds: &'r Kinds,
    /// The bodies of the variables that come after those of the kinds.
    wildcards: Vec<[TermId; 2]>,
    /// What subterms of the pattern stand for on the left.
    instances: FxHashMap<TermId, TermId>,
    /// For each variable so far: its new name, and where its new arguments stand among the old.
    written: FxHashMap<Var, (Var, Indices)>,
    store: Vec<(Var, Clash)>,
}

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
    if !terms.has_free_variable(term) {
        return term;
    }
    let mut head = terms.head(term);
    if let Head::Free(_) = head {
        head = Head::Var(std::mem::replace(next, Var(next.0 + 1)));
    }
    let args = terms.map_args(term, |terms, arg| numbered(terms, arg, next));
    terms.app(head, &args)
}

impl Reader<'_> {
    fn name_wildcards(&mut self, goal: &Goal, part: TermId) -> Timed<TermId> {
        self.terms.visit(part)?;
        if !self.terms.has_free_variable(part) {
            return Ok(part);
        }
        let first = Var((self.kinds.members.len() + self.wildcards.len()) as u32);
        let part = numbered(self.terms, part, &mut first.clone());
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
        let mut placed = self.positions(part, left);
        placed.sort_unstable();
        let write = |&(position, arg): &(usize, TermId)| {
            self.write(scope, arg, self.terms.args(left)[position])
        };
        let args: Args = deep(|| placed.iter().map(write).collect());
        self.terms.app(self.terms.head(left), &args)
    }

    /// Each argument of the part, with the first position of what it generalizes on the left.
    fn positions(&mut self, part: TermId, left: TermId) -> SmallVec<[(usize, TermId); 8]> {
        let (head, args) = (self.terms.head(part), Args::from_slice(self.terms.args(part)));
        if self.terms.axioms(head) == Axioms::FREE {
            return args.into_iter().enumerate().collect();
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
        let first = |group: &Indices| group.iter().copied().min().unwrap_or(0) as usize;
        positions
            .expect("an answer generalizes the left side")
            .iter()
            .map(first)
            .zip(args)
            .collect()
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
