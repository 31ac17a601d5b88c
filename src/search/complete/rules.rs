//! The candidates for two subterms, by the rule that applies to them.

use super::candidate::Candidate;
use super::judging::Subject;
use super::minimize::minimize;
use super::orderless::orderless;
use super::place::{Hole, Place, Region};
use super::product::product;
use super::sequence::sequence;
use super::sum::sum;
use super::tuple::Tuples;
use super::workspace::Workspace;
use crate::calculus::Form;
use crate::limits::deep;
use crate::search::analysis::Context;
use crate::term::{Arrangement, Scope};
use crate::watch::Timed;

pub fn solve(space: &mut Workspace, scope: Scope, places: [Place; 2]) -> Timed<Vec<Candidate>> {
    let (sides, region) = (places.map(|place| place.term), Region::of(space.terms, places));
    let mut found = deep(|| match Form::of(space.terms, sides) {
        Form::Clash | Form::Alike(_) => space.solved(scope, sides, region),
        Form::Abstractions | Form::Decomposable(_) => match space.terms.arrangement(sides[0]) {
            Arrangement::InPlace => context(space, scope, places),
            Arrangement::Sequence => sequence(space, solve, scope, places),
            Arrangement::Pair => commutative(space, scope, places),
            Arrangement::Orderless => orderless(space, solve, scope, places),
            Arrangement::Sum => sum(space, solve, scope, places),
        },
    })?;
    space.drop_losing(sides, &mut found)?;
    debug_assert!(!found.is_empty(), "every problem has a generalization");
    debug_assert!(
        found.iter().flat_map(Candidate::awaited).all(|it| space.is_frozen(it.kind(), region)),
        "a candidate waits in vain"
    );
    Ok(found)
}

/// Dec and Abs, as far as they go.
fn context(space: &mut Workspace, scope: Scope, places: [Place; 2]) -> Timed<Vec<Candidate>> {
    let (context, goals) =
        Context::of(space.terms, &[Hole { scope, places }.goal()], |_, _| Ok(false))?;
    let (holes, rigid) =
        (Hole::all(space.terms, &context, &goals, places.map(|it| it.at)), context.rigid());
    let tuples = Tuples::new(space, solve, &holes, Region::of(space.terms, places))?;
    let filled = |tuple: &Candidate| {
        space.ticks(holes.len() + rigid)?;
        let term = context.fill(space.terms, &tuples.fillers(space.terms, tuple.term))[0];
        Ok(Candidate::of(&space.kinds, term, rigid, &[tuple]))
    };
    tuples.candidates.iter().map(filled).collect()
}

/// Dec-C.
fn commutative(space: &mut Workspace, scope: Scope, places: [Place; 2]) -> Timed<Vec<Candidate>> {
    let (head, region) = (space.terms.head(places[0].term), Region::of(space.terms, places));
    let [t, s] = places.map(|place| place.children(space.terms));
    let class = |place: Place| space.terms.class(place.term);
    let has_twins = class(t[0]) == class(t[1]) || class(s[0]) == class(s[1]);
    let mut found = Vec::new();
    for i in 0..if has_twins { 1 } else { 2 } {
        let halves = [solve(space, scope, [t[0], s[i]])?, solve(space, scope, [t[1], s[1 - i]])?];
        product(space, head, [&halves[0], &halves[1]], region.into(), &mut found)?;
    }
    minimize(space, region, Some(&Subject::of(&Hole { scope, places }.goal())), found)
}
