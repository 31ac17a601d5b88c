//! Multiplying out. With a unit, each `a` of p(a, a, b, b) ≜ p(a, a, b, b) keeps two candidates, a and
//! L + R, for the sake of the other. So does each `b`, and the whole is p(A, A, B, B) with two placeholders.
//!
//! The placeholders that can share a variable are multiplied out together, and apart from the others.
//! Of the four pairs for (A, A), that leaves (a, a) before it meets any pair for (B, B).
//!
//! A candidate can also be dropped before it is multiplied out. Giving the variables behind its
//! placeholders their left values takes each placeholder to its left side, whatever it stands for. If an
//! earlier answer is an instance of what that leaves, it is an instance of every product. So for the right.

use rustc_hash::FxHashMap;

use super::workspace::{Alternatives, Set, Workspace};
use crate::limits::deep;
use crate::search::antichain::{Scrutiny, minimize};
use crate::search::combinations::each_row;
use crate::search::shortcut::Shortcut;
use crate::search::union_find::UnionFind;
use crate::term::matching::Pattern;
use crate::term::{Args, Head, Kind, TermId, Terms, Var};
use crate::watch::Timed;

/// What a candidate stands for, but for some that are subsumed while these variables are frozen.
pub fn multiply(
    space: &mut Workspace,
    candidate: TermId,
    is_frozen: &dyn Fn(Kind) -> bool,
) -> Timed<Vec<TermId>> {
    space.terms.visit(candidate)?;
    let (mut own, placeholders) = space.contents(candidate);
    own.sort_unstable();
    let mut partition = UnionFind::new(placeholders.len());
    let mut first_with = FxHashMap::default();
    for (place, &number) in placeholders.iter().enumerate() {
        for &kind in space.alternatives[number].kinds.iter() {
            partition.unite(*first_with.entry(kind).or_insert(place), place);
        }
    }
    let mut places: Vec<_> = (0..placeholders.len()).map(|it| (partition.find(it), it)).collect();
    places.sort_unstable();

    let mut factors = Vec::new();
    for component in places.chunk_by(|a, b| a.0 == b.0) {
        let sets = component.iter().map(|&(_, place)| deep(|| members(space, placeholders[place])));
        let sets: Vec<Set> = sets.collect::<Timed<_>>()?;
        let tuple = space.tuple;
        let mut tuples = map_rows(space.terms, &sets, |terms, row| terms.app(tuple, row))?;
        if sets.len() > 1 && Shortcut::PartsAlone.is_on() {
            let stays = &mut |_: &Terms, var: Var| {
                is_frozen(Kind::of(var)) || own.binary_search(&Kind::of(var)).is_ok()
            };
            tuples = minimize(space.terms, tuples, stays, Scrutiny::Brief)?;
        }
        factors.push(Set::from(tuples));
    }
    let mut fillers = vec![TermId::NONE; places.len()];
    map_rows(space.terms, &factors, |terms, tuples| {
        let row = tuples.iter().flat_map(|&tuple| terms.args(tuple));
        places.iter().zip(row).for_each(|(&(_, place), &filler)| fillers[place] = filler);
        let filled = fill(terms, candidate, &mut fillers.iter().copied());
        terms.flatten(filled)
    })
}

/// The alternatives with this number, multiplied out.
fn members(space: &mut Workspace, number: usize) -> Timed<Set> {
    if let Some(known) = space.multiplied.get(&number) {
        return Ok(known.clone());
    }
    let Alternatives { sides, members, kinds } = space.alternatives[number].clone();
    let (frozen, mut all) = (space.frozen(&[sides], &kinds)?, Vec::new());
    // The most specific product of each member so far.
    let mut bounds = Vec::new();
    for &member in members.iter() {
        if frozen.is_empty() && is_bounded(space, member, &bounds)? {
            continue;
        }
        let products = multiply(space, member, &|kind| frozen.contains(&kind))?;
        bounds.extend(products.iter().max_by_key(|&&product| space.terms.specificity(&[product])));
        all.extend(products);
    }
    Ok(space.multiplied.entry(number).or_insert(all.into()).clone())
}

/// Whether one of the bounds is an instance of all that the candidate stands for.
fn is_bounded(space: &mut Workspace, candidate: TermId, bounds: &[TermId]) -> Timed<bool> {
    let (_, placeholders) = space.contents(candidate);
    let Workspace { terms, kinds, alternatives, .. } = space;
    let behind = || placeholders.iter().map(|&number| &alternatives[number]);
    for side in (0..2).filter(|_| !placeholders.is_empty() && Shortcut::Bounds.is_on()) {
        let hidden = behind().flat_map(|it| it.kinds.iter());
        let bodies: FxHashMap<Head, TermId> = hidden
            .map(|&kind| (Head::Var(kind.var()), kinds.members[kind.index()].body(terms, side)))
            .collect();
        let filled = fill(terms, candidate, &mut behind().map(|it| it.sides[side]));
        let instance = terms.instance(filled, |head| bodies.get(&head).copied());
        let instance = terms.flatten(instance);
        terms.visit(instance)?;
        let Ok(pattern) = Pattern::new(terms, instance, &mut |head| head == Head::Wildcard) else {
            continue;
        };
        for &bound in bounds {
            if pattern.matches(terms, bound)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// What `make` makes of each way to take one member of each set.
fn map_rows(
    terms: &mut Terms,
    sets: &[Set],
    mut make: impl FnMut(&mut Terms, &[TermId]) -> TermId,
) -> Timed<Vec<TermId>> {
    let mut all = Vec::new();
    each_row(sets, |row| {
        let made = make(terms, &row.iter().copied().copied().collect::<Args>());
        all.push(made);
        terms.charge(size_of::<TermId>());
        terms.visit(made)
    })?;
    Ok(all)
}

/// The candidate with the next fillers for its placeholders.
fn fill(
    terms: &mut Terms,
    candidate: TermId,
    fillers: &mut impl Iterator<Item = TermId>,
) -> TermId {
    match terms.head(candidate) {
        _ if !terms.has_wildcard(candidate) => candidate,
        Head::Wildcard => fillers.next().expect("there is a filler for each placeholder"),
        head => {
            let args = terms.map_args(candidate, |terms, arg| fill(terms, arg, fillers));
            terms.app(head, &args)
        }
    }
}
