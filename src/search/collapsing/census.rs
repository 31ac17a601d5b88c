//! Which variables can arise outside a part. In p(a + b, a) ≜ p(c, d), the variable of a ≜ e can arise
//! outside the first argument, since the left side has more of `a` than that argument does. The variable of
//! b ≜ e cannot. This errs only towards "it can".

use rustc_hash::FxHashMap;

use crate::search::path;
use crate::search::shapes::{Shape, Shapes};
use crate::term::{TermId, Terms};
use crate::watch::Timed;

/// How many subterms of each shape some terms have on each side.
#[derive(Default)]
pub struct Counts([FxHashMap<Shape, u32>; 2]);

#[derive(Default)]
pub struct Census {
    shapes: Shapes,
    whole: Counts,
}

impl Census {
    pub fn new(terms: &mut Terms, problems: &[[TermId; 2]]) -> Timed<Self> {
        let mut census = Self::default();
        census.whole = census.count(terms, problems)?;
        Ok(census)
    }

    pub fn count(&mut self, terms: &mut Terms, problems: &[[TermId; 2]]) -> Timed<Counts> {
        let mut counts = Counts::default();
        for (side, counts) in counts.0.iter_mut().enumerate() {
            problems.iter().try_for_each(|sides| terms.visit(sides[side]))?;
            for (_, term) in path::subterms(terms, problems.iter().map(|sides| sides[side])) {
                *counts.entry(self.shapes.of(terms, term)).or_default() += 1;
            }
        }
        Ok(counts)
    }

    /// Whether the solved problem can arise outside a part that has these counts. A unit can arise
    /// anywhere, and a group wherever its operands stand.
    pub fn arises_outside(&mut self, terms: &Terms, sides: [TermId; 2], part: &Counts) -> bool {
        (0..2).all(|side| {
            // A group at a function type is η-long here, and not in the problem.
            let (head, term) = (terms.head(sides[side]), &sides[side]);
            let is_open = terms.signature.has_appliers() && terms.reach(*term) > 0;
            if terms.signature.is_unit(head) || terms.signature.is_applier(head) || is_open {
                return true;
            }
            let is_group = terms.axioms(head).associative;
            let members = if is_group { terms.args(*term) } else { std::slice::from_ref(term) };
            members.iter().all(|&member| {
                let shape = self.shapes.of(terms, member);
                let count = |counts: &Counts| counts.0[side].get(&shape).copied().unwrap_or(0);
                count(&self.whole) > count(part)
            })
        })
    }
}
