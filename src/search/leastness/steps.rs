//! The instances of a pattern that are one step away from it. For p(X(x), Y(x)) these are
//! p(h(Z(x)), Y(x)) for a rigid head h, p(X(x), X(x)) and p(Z, Y(x)), and likewise for Y.

use rustc_hash::{FxHashMap, FxHashSet};

use super::allowed::Improvement;
use crate::calculus::Goal;
use crate::search::combinations::find_order;
use crate::term::invariants::{Path, path};
use crate::term::{Args, Head, Indices, Scope, TermId, Terms, Var};
use crate::watch::Timed;

/// A variable of a pattern, where it first occurs.
pub struct FirstOccurrence {
    pub head: Head,
    pub scope: Scope,
    pub arguments: Indices,
    path: Path,
    /// The head above it, and the number of that subterm in prefix order.
    parent: (Head, usize),
    is_only: bool,
}

/// For a tuple with a pattern for each goal.
pub fn first_occurrences(terms: &mut Terms, goals: &[Goal], tuple: TermId) -> Vec<FirstOccurrence> {
    let (mut found, mut numbers) = (Vec::<FirstOccurrence>::new(), FxHashMap::default());
    let roots = terms.args(tuple).iter().zip(goals).enumerate().rev();
    let top = (terms.head(tuple), 0);
    let mut unvisited: Vec<_> =
        roots.map(|(number, (&part, goal))| (part, goal.scope, path::root(number), top)).collect();
    let mut visited = 0;
    while let Some((term, mut scope, path, parent)) = unvisited.pop() {
        visited += 1;
        let head = terms.head(term);
        if head.is_variable() {
            let number = *numbers.entry(head).or_insert(found.len());
            if let Some(first) = found.get_mut(number) {
                first.is_only = false;
            } else {
                let arguments = terms.arguments_of(term);
                found.push(FirstOccurrence { head, scope, arguments, path, parent, is_only: true });
            }
            continue;
        }
        if let Head::Lambda(binder) = head {
            scope = terms.scopes.extend(scope, binder);
        }
        let args = terms.args(term).iter().enumerate().rev();
        unvisited.extend(
            args.filter(|&(_, &arg)| terms.has_variable(arg)).map(|(at, &arg)| {
                (arg, scope, path::inner(terms, path, head, at), (head, visited))
            }),
        );
    }
    found
}

/// At each path, a subterm with each rigid head that both sides have there.
pub struct Examples(FxHashMap<Path, Vec<TermId>>);

impl Examples {
    pub fn new(terms: &Terms, goals: &[Goal]) -> Self {
        let side = |side: usize| path::subterms(terms, goals.iter().map(move |it| it.sides[side]));
        let mut on_the_right: FxHashSet<_> =
            side(1).map(|(path, term)| (path, terms.head(term))).collect();
        let mut examples = FxHashMap::<_, Vec<_>>::default();
        for (path, term) in side(0) {
            if terms.head(term).is_rigid() && on_the_right.remove(&(path, terms.head(term))) {
                examples.entry(path).or_default().push(term);
            }
        }
        Self(examples)
    }
}

pub struct Improvements<'s> {
    pattern: TermId,
    variables: Vec<FirstOccurrence>,
    examples: &'s Examples,
    /// No variable of the pattern is this or a later one.
    fresh: Var,
}

impl<'s> Improvements<'s> {
    /// Variables that occur once, in one sum and with the same arguments, are interchangeable, and a step
    /// takes two at most. The others are left out if that is `up_to_symmetry`.
    pub fn new(
        terms: &mut Terms,
        goals: &[Goal],
        examples: &'s Examples,
        pattern: TermId,
        up_to_symmetry: bool,
    ) -> Self {
        let mut variables = first_occurrences(terms, goals, pattern);
        let after = |it: &FirstOccurrence| if let Head::Var(var) = it.head { var.0 + 1 } else { 0 };
        let fresh = Var(variables.iter().map(after).max().unwrap_or(0));
        let mut peers = FxHashMap::<_, usize>::default();
        variables.retain(|it| {
            !(up_to_symmetry && it.is_only && terms.axioms(it.parent.0).can_reorder()) || {
                let count = peers.entry((it.parent.1, it.arguments.clone())).or_default();
                *count += 1;
                *count <= 2
            }
        });
        Self { pattern, variables, examples, fresh }
    }

    /// The first outcome that `test` has for the instance of a wanted step.
    pub fn find_map<R>(
        &self,
        terms: &mut Terms,
        is_wanted: &dyn Fn(Improvement<Head>) -> bool,
        mut test: impl FnMut(&mut Terms, TermId) -> Timed<Option<R>>,
    ) -> Timed<Option<R>> {
        for (place, variable) in self.variables.iter().enumerate() {
            let &FirstOccurrence { head, scope, ref arguments, .. } = variable;
            let mut test = |terms: &mut Terms, value| {
                let body = terms.abstracted(value, arguments);
                let instance = terms.instance(self.pattern, |it| (it == head).then_some(body));
                test(terms, instance)
            };
            let mut values = self.decompositions(terms, variable, is_wanted);
            for dropped in 0..arguments.len() {
                if is_wanted(Improvement::Drop(head, dropped as u32)) {
                    let mut fewer = arguments.clone();
                    fewer.remove(dropped);
                    values.push(terms.variable(self.fresh, scope, &fewer));
                }
            }
            for value in values {
                if let Some(found) = test(terms, value)? {
                    return Ok(Some(found));
                }
            }
            terms.ticks(place)?;
            for other in &self.variables[..place] {
                if other.arguments.len() == arguments.len()
                    && is_wanted(Improvement::Merge(head, other.head))
                    && let Some(found) = merges(terms, [variable, other], &mut test)?
                {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }

    /// h(Y1(xs), ..., Yn(xs)) for each head h that both values of X(xs) might have.
    fn decompositions(
        &self,
        terms: &mut Terms,
        variable: &FirstOccurrence,
        is_wanted: &dyn Fn(Improvement<Head>) -> bool,
    ) -> Vec<TermId> {
        let FirstOccurrence { head: name, scope, ref arguments, path, parent: (parent, _), .. } =
            *variable;
        let mut found = Vec::new();
        if terms.axioms(parent).has_groups() && is_wanted(Improvement::Decompose(name, parent)) {
            let halves = [0, 1].map(|n| terms.variable(Var(self.fresh.0 + n), scope, arguments));
            found.push(terms.app(parent, &halves));
        }
        for &example in self.examples.0.get(&path).into_iter().flatten() {
            let head = terms.head(example);
            let in_body = match head {
                Head::Bound(index) => {
                    (0..).zip(arguments).find(|it| *it.1 == index).map(|it| Head::Bound(it.0))
                }
                _ => Some(head),
            };
            if !in_body.is_some_and(|head| is_wanted(Improvement::Decompose(name, head))) {
                continue;
            }
            let mut args = Args::from_slice(terms.args(example));
            args.truncate(terms.axioms(head).parameters(args.len() as u32) as usize);
            for (arg, number) in args.iter_mut().zip(self.fresh.0..) {
                *arg = most_general(terms, Var(number), scope, arguments, *arg);
            }
            found.push(terms.app(head, &args));
        }
        found
    }
}

/// λys. Y(`arguments`, ys), at the type of `example`.
fn most_general(
    terms: &mut Terms,
    var: Var,
    mut scope: Scope,
    arguments: &[u32],
    mut example: TermId,
) -> TermId {
    let mut binders = Vec::new();
    while let Head::Lambda(binder) = terms.head(example) {
        binders.push(binder);
        (scope, example) = (terms.scopes.extend(scope, binder), terms.args(example)[0]);
    }
    let count = binders.len() as u32;
    let all: Indices =
        arguments.iter().map(|index| index + count).chain((0..count).rev()).collect();
    let body = terms.variable(var, scope, &all);
    terms.lambdas(&binders, body)
}

/// Tests `other` in the place of `variable`, with each order of the arguments that preserves types.
fn merges<R>(
    terms: &mut Terms,
    both @ [variable, other]: [&FirstOccurrence; 2],
    test: &mut impl FnMut(&mut Terms, TermId) -> Timed<Option<R>>,
) -> Timed<Option<R>> {
    let [given, wanted] = both.map(|FirstOccurrence { scope, arguments, .. }| {
        let ty = |&index| terms.scopes.ty(terms.scopes.get(*scope, index));
        Vec::from_iter(arguments.iter().map(ty))
    });
    find_order(&given, &wanted, |order| {
        terms.ticks(1 + order.len())?;
        let arguments: Indices = order.iter().map(|&from| variable.arguments[from]).collect();
        let value = terms.applied_to_bound(other.head, variable.scope, &arguments);
        test(terms, value)
    })
}
