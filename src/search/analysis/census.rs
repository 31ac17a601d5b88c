//! Which variables can occur twice, with a unit e. In p(a + b, a) ≜ p(c, d), the variable of a ≜ e can arise
//! outside the first argument, since the left side has more of `a` than that argument does. The variable of
//! b ≜ e cannot. This errs only towards "it can".

use rustc_hash::FxHashMap;

use super::Caveat;
use crate::calculus::Goal;
use crate::term::invariants::{Shape, Shapes};
use crate::term::{Head, Scope, TermId, Terms};
use crate::watch::Timed;

/// How many subterms of each shape some terms have on each side.
#[derive(Default)]
pub struct ShapeCounts([FxHashMap<Shape, u32>; 2]);

#[derive(Default)]
pub struct Census {
    shapes: Shapes,
    whole: ShapeCounts,
}

impl Census {
    pub fn new(terms: &mut Terms, goals: &[Goal]) -> Timed<Self> {
        let mut census = Self::default();
        census.whole = census.count(terms, &Vec::from_iter(goals.iter().map(|it| it.sides)))?;
        Ok(census)
    }

    pub fn count(&mut self, terms: &mut Terms, problems: &[[TermId; 2]]) -> Timed<ShapeCounts> {
        let mut counts = ShapeCounts::default();
        for (side, counts) in counts.0.iter_mut().enumerate() {
            problems.iter().try_for_each(|sides| terms.visit(sides[side]))?;
            for term in problems.iter().flat_map(|sides| terms.subterms(&[sides[side]])) {
                *counts.entry(self.shapes.of(terms, term)).or_default() += 1;
            }
        }
        Ok(counts)
    }

    /// Whether a subterm of this side stands there more than once.
    pub fn recurs(&mut self, terms: &Terms, side: usize, term: TermId) -> bool {
        self.whole.0[side].get(&self.shapes.of(terms, term)).is_some_and(|&count| count > 1)
    }

    /// Whether it can pay to give a subterm a variable of its own, against the unit. That variable may occur again,
    /// or take fewer arguments: L(x) + R(y) is less general than X(x, y).
    fn may_stand_alone(&mut self, terms: &Terms, side: usize, term: TermId) -> bool {
        terms.reach(term) > 0 || self.recurs(terms, side, term)
    }

    /// Whether the context ends at a problem that Dec applies to.
    ///
    /// At a type with a unit, g(a) ≜ g(b) also has the generalization L + R, where L stands for g(a) ≜ 0 and
    /// R for 0 ≜ g(b). That is more general than g(X), unless L or R occurs again, or has fewer arguments
    /// than X.
    pub fn ends_context(&mut self, terms: &Terms, Goal { scope, sides, .. }: Goal) -> bool {
        terms.unit_head(sides).is_some()
            || (!terms.unit_symbols(scope, sides[0]).is_empty()
                && (0..2).any(|side| self.may_stand_alone(terms, side, sides[side])))
    }

    /// Whether a problem needs more than the paper's rules.
    ///
    /// a * b ≜ a * c does not, even if + has a unit, as long as no subterm of the unit's type recurs or has a bound
    /// variable. Then each variable of that type occurs once, without arguments. So L + R is no better than X,
    /// and no least answer needs +.
    pub fn collapses(&mut self, terms: &mut Terms, Goal { scope, sides, .. }: Goal) -> bool {
        let has_no_units = !terms.signature.has_units();
        if has_no_units || Caveat::of(terms, sides).is_some() {
            return terms.can_collapse(sides.into_iter());
        }
        (0..2).any(|side| {
            at_types_with_units(terms, scope, sides[side]).into_iter().any(|term| {
                terms.signature.unit_of(terms.head(term)).is_some()
                    || self.may_stand_alone(terms, side, term)
            })
        })
    }

    /// Whether the solved problem can arise outside a part that has these counts. A unit can arise
    /// anywhere, and a group wherever its operands stand.
    pub fn arises_outside(
        &mut self,
        terms: &Terms,
        sides: [TermId; 2],
        part: &ShapeCounts,
    ) -> bool {
        (0..2).all(|side| {
            // A group at a function type is η-long here, and not in the problem.
            let (head, term) = (terms.head(sides[side]), &sides[side]);
            let is_open = terms.signature.has_appliers() && terms.reach(*term) > 0;
            if terms.signature.is_unit(head) || terms.signature.is_applier(head) || is_open {
                return true;
            }
            terms.members(term).iter().all(|&member| {
                let shape = self.shapes.of(terms, member);
                let count = |counts: &ShapeCounts| counts.0[side].get(&shape).copied().unwrap_or(0);
                count(&self.whole) > count(part)
            })
        })
    }
}

/// The subterms that can meet a unit, and so have a variable of their own. A term that is a unit has none.
pub fn at_types_with_units(terms: &mut Terms, scope: Scope, term: TermId) -> Vec<TermId> {
    let (mut found, mut unvisited) = (Vec::new(), Vec::new());
    if terms.signature.has_units() && !terms.signature.is_unit(terms.head(term)) {
        unvisited.push((scope, term));
    }
    while let Some((mut scope, term)) = unvisited.pop() {
        if let Head::Lambda(binder) = terms.head(term) {
            scope = terms.scopes.extend(scope, binder);
        } else if !terms.unit_symbols(scope, term).is_empty() {
            found.push(term);
        }
        unvisited.extend(terms.args(term).iter().map(|&arg| (scope, arg)));
    }
    found
}
