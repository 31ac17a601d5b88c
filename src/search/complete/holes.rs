//! The holes of a problem: in λx. p(g(a), b + c) ≜ λx. p(g(b), c + d), Abs and Dec leave the two
//! problems a ≜ b and b + c ≜ c + d, whatever else is chosen. What they make is the *context*.

use super::place::Place;
use crate::calculus::{Form, Goal};
use crate::limits::deep;
use crate::term::{Args, Axioms, Head, Scope, TermId, Terms};

#[derive(Clone, Copy, Debug)]
pub struct Hole {
    pub scope: Scope,
    pub places: [Place; 2],
}

impl Hole {
    pub fn goal(self) -> Goal {
        Goal::new(self.scope, self.places.map(|place| place.term))
    }
}

fn is_context(terms: &Terms, sides: [TermId; 2]) -> bool {
    matches!(Form::of(terms, sides), Form::Abstractions | Form::Decomposable(Axioms::FREE))
}

/// The holes from left to right, and the number of rigid symbols in the context.
pub fn holes(terms: &mut Terms, root: Hole) -> (Vec<Hole>, usize) {
    let (mut found, mut rigid, mut unvisited) = (Vec::new(), 0, vec![root]);
    while let Some(Hole { mut scope, places }) = unvisited.pop() {
        if !is_context(terms, places.map(|place| place.term)) {
            found.push(Hole { scope, places });
            continue;
        }
        match terms.head(places[0].term) {
            Head::Lambda(binder) => scope = terms.scopes.extend(scope, binder),
            _ => rigid += 1,
        }
        let [left, right] = places.map(|place| place.children(terms));
        let inner = left.into_iter().zip(right).rev();
        unvisited.extend(inner.map(|places| Hole { scope, places: places.into() }));
    }
    (found, rigid)
}

/// The context of `sides` with the next fillers in its holes.
pub fn fill(
    terms: &mut Terms,
    sides: [TermId; 2],
    fillers: &mut impl Iterator<Item = TermId>,
) -> TermId {
    if !is_context(terms, sides) {
        return fillers.next().expect("there is a filler for each hole");
    }
    let mut args = Args::new();
    for position in 0..terms.args(sides[0]).len() {
        let inner = sides.map(|side| terms.args(side)[position]);
        args.push(deep(|| fill(terms, inner, fillers)));
    }
    terms.app(terms.head(sides[0]), &args)
}
