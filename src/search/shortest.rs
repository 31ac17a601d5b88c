//! The forms of one answer, with units.
//!
//! For a + b + c ≜ a + d, the *finest* form a + L1 + L2 + R has a variable for each operand that meets
//! the unit. It is the most specific, since each can merge with the most others. Where none does, it is
//! equivalent to its *shortest* form a + X, in which no variable can be replaced by a unit without making
//! it more specific. That is the one to show. But Sol does not apply to every problem that its variables
//! stand for, so a derivation ends in a *derivable* form between the two.

use rustc_hash::FxHashMap;

use super::walk::{Strategy, Walk, solve};
use crate::calculus::{Generalization, Goal, Solution};
use crate::limits::deep;
use crate::term::matching::Pattern;
use crate::term::{Args, Clash, Equality, Head, Kinds, Scope, TermId, Terms, Var};
use crate::watch::Timed;

/// The shortest form, with the values of its variables.
///
/// One pass is enough: if X can go after Y has gone, it could have gone before.
fn shorten(terms: &mut Terms, whole: TermId, store: &mut Vec<(Var, Clash)>) -> Timed<TermId> {
    terms.visit(whole)?;
    // Only a variable that is an operand wherever it occurs can go, since a unit elsewhere would stay.
    let mut units = FxHashMap::<Head, Option<Head>>::default();
    for term in terms.subterms(&[whole]) {
        let unit = terms.signature.unit_of(terms.head(term));
        for head in terms.args(term).iter().map(|&arg| terms.head(arg)) {
            let known = units.entry(head).or_insert(unit);
            *known = known.and(unit);
        }
    }
    let (mut short, mut last) = (whole, None);
    for &(var, _) in store.iter().rev() {
        let Some(&Some(unit)) = units.get(&Head::Var(var)) else { continue };
        let unit = terms.app(unit, &[]);
        let shorter = terms.instance(short, |head| (head == Head::Var(var)).then_some(unit));
        terms.visit(short)?;
        if let Ok(pattern) = Pattern::new(terms, shorter, &mut Head::is_rigid)
            && pattern.matches(terms, short)?
        {
            (short, last) = (shorter, Some(pattern));
        }
    }
    let Some(pattern) = last else { return Ok(whole) };
    let bodies = pattern.bodies(terms, whole)?.expect("the two forms are equivalent");
    let old: FxHashMap<Head, &Clash> =
        store.iter().map(|(var, clash)| (Head::Var(*var), clash)).collect();
    let bodies: FxHashMap<Head, TermId> = pattern.variables().iter().copied().zip(bodies).collect();
    let values = |(var, clash): &(Var, Clash)| {
        let body = *bodies.get(&Head::Var(*var))?;
        let sides = [0, 1].map(|side| {
            let part = terms.applied(body, &clash.parameters);
            terms.replace_variables(part, &mut FxHashMap::default(), &mut |terms, head, term| {
                let body = old[&head].body(terms, side);
                terms.applied(body, &terms.arguments_of(term))
            })
        });
        Some((*var, Clash { sides, ..clash.clone() }))
    };
    *store = store.iter().filter_map(values).collect();
    Ok(short)
}

pub fn shortened_solution(terms: &mut Terms, solution: Solution) -> Timed<Solution> {
    let whole = solution.tuple(terms);
    let mut store = solution.store.clone();
    let short = shorten(terms, whole, &mut store)?;
    Ok(Solution { parts: terms.args(short).to_vec(), store, unshortened: Some(solution.into()) })
}

/// The variables that stay keep their names.
pub fn shortened(terms: &mut Terms, answer: &Generalization) -> Timed<Generalization> {
    let mut store = answer.variables.iter().map(|it| (it.var, it.clash.clone())).collect();
    let term = shorten(terms, answer.term, &mut store)?;
    let (mut clashes, mut variables) = (FxHashMap::from_iter(store), answer.variables.clone());
    variables.retain_mut(|it| clashes.remove(&it.var).map(|clash| it.clash = clash).is_some());
    Ok(Generalization { term, variables, earlier: answer.earlier.clone() })
}

/// The solution with what `generalize` gives for the values of each variable. One that stands for a
/// problem of the store stays whole.
fn refined(
    terms: &mut Terms,
    goals: &[Goal],
    solution: &Solution,
    mut generalize: impl FnMut(&mut Terms, &mut Kinds, Scope, [TermId; 2]) -> Timed<TermId>,
) -> Timed<Solution> {
    let stored = goals.iter().zip(&solution.parts).filter(|(goal, _)| goal.is_solved);
    let stored: rustc_hash::FxHashSet<Head> = stored.map(|(_, &part)| terms.head(part)).collect();
    let (mut kinds, mut bodies) = (Kinds::new(Equality::ModuloTheory), FxHashMap::default());
    for &(var, Clash { scope, sides, ref parameters }) in &solution.store {
        let part = match stored.contains(&Head::Var(var)) {
            true => solve(terms, &mut kinds, scope, sides)?,
            false => generalize(terms, &mut kinds, scope, sides)?,
        };
        bodies.insert(Head::Var(var), terms.abstracted(part, parameters));
    }
    let instance = |&part| terms.instance(part, |head| bodies.get(&head).copied());
    let parts = solution.parts.iter().map(instance).collect();
    Solution::with_kinds(terms, parts, &kinds)
}

/// The end of a derivation that is an instance of the solution. For a least one it is equivalent.
pub fn derivable(
    terms: &mut Terms,
    goals: &[Goal],
    solution: &Solution,
    strategy: &mut impl Strategy,
) -> Timed<Solution> {
    refined(terms, goals, solution, |terms, kinds, scope, sides| {
        Walk { terms, kinds, strategy }.generalize(scope, sides)
    })
}

/// Each variable becomes f(L, R), with the operands of its left value before those of its right.
pub fn finest(terms: &mut Terms, goals: &[Goal], solution: &Solution) -> Timed<Solution> {
    refined(terms, goals, solution, |terms, kinds, scope, sides| {
        let first = terms.unit_symbols(scope, sides[0]).first().copied();
        let Some(f) = terms.unit_head(sides).or(first) else {
            return solve(terms, kinds, scope, sides);
        };
        let [left, right] =
            [0, 1].map(|side| against_unit(terms, kinds, f, scope, side, sides[side]));
        let halves = [left?, right?];
        let whole = terms.app(f, &halves);
        Ok(terms.flatten(whole))
    })
}

/// The term, which is on this side, with a variable for each of its operands.
fn against_unit(
    terms: &mut Terms,
    kinds: &mut Kinds,
    f: Head,
    scope: Scope,
    side: usize,
    term: TermId,
) -> Timed<TermId> {
    let operands = Args::from_slice(terms.ungroup(f, &term));
    if operands.len() == 1 {
        let mut sides = [terms.group(f, &[]); 2];
        sides[side] = term;
        return solve(terms, kinds, scope, sides);
    }
    let part = |&operand| deep(|| against_unit(terms, kinds, f, scope, side, operand));
    let parts: Args = operands.iter().map(part).collect::<Timed<_>>()?;
    Ok(terms.group(f, &parts))
}
