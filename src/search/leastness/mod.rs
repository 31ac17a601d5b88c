//! Whether a generalization is least, decided without the others.
//!
//! X + Y generalizes g(a) + c and g(b) + d. One way to match gives X the values g(a) and g(b), and
//! Dec applies to those. So X + Y is not least: g(Z) + Y is less general.
//!
//! In general, r is not least exactly if there are matchers rσ = t and rθ = s under which the problems
//! Xσ ≜ Xθ admit a *step*: two values with one rigid head, two variables that Mer can merge, or an
//! argument that neither value uses. A step gives a strictly less general generalization. Conversely,
//! take one that is, rρ. Then ρ is no renaming, so it has a rigid head, two values with one variable
//! or a dropped argument, and ρ followed by the matchers of rρ is such a pair.
//!
//! This holds modulo A, C and AC, where no instance is smaller than its pattern. It fails with units.

mod allowed;
mod judge;
mod steps;

use rustc_hash::FxHashMap;

use self::allowed::Improvement;
pub use self::judge::{Case, Judge};
use self::steps::{Examples, Improvements, first_occurrences};
use super::choice::{Bounds, Chooser};
use super::shortcut::Shortcut;
use super::walk::Walk;
use crate::calculus::Goal;
use crate::term::matching::listing::{Budget, GaveUp, Tried};
use crate::term::matching::{Bodies, Pattern, generalizes};
use crate::term::{Args, Equality, Head, Kinds, TermId, Terms};
use crate::watch::Timed;

/// A listing cannot be interrupted. Beyond what the size of a pattern calls for, it may take this much.
const LONGEST_LISTING: usize = 1 << 24;

/// Makes generalizations less general. Each is a tuple of patterns, one for each goal.
pub struct Improver {
    pub goals: Vec<Goal>,
    pub tuple: Head,
    sides: [TermId; 2],
    examples: Option<Examples>,
    /// Kind n has the variable n, in every pattern that it makes.
    pub kinds: Kinds,
    judge: Judge,
}

impl Improver {
    pub fn new(terms: &mut Terms, goals: &[Goal]) -> Self {
        let tuple = terms.signature.tuple();
        let sides = [0, 1].map(|side| {
            let members: Args = goals.iter().map(|goal| goal.sides[side]).collect();
            terms.app(tuple, &members)
        });
        let (kinds, judge) = (Kinds::new(Equality::ModuloTheory), Judge::default());
        Self { goals: goals.to_vec(), tuple, sides, examples: None, kinds, judge }
    }

    /// A strictly less general generalization than `pattern`, which is one, unless it is least.
    pub fn improve(&mut self, terms: &mut Terms, pattern: TermId) -> Timed<Option<TermId>> {
        terms.visit(pattern)?;
        if !self.sides.iter().any(|&side| terms.is_equational(side)) {
            let finished = self.finish(terms, pattern)?;
            return Ok(
                finished.filter(|&it| terms.specificity(&[it]) > terms.specificity(&[pattern]))
            );
        }
        let step = match self.judge(terms, pattern)? {
            Ok(None) => return Ok(None),
            Ok(step) => step,
            Err(GaveUp) => None,
        };
        match self.instance(terms, pattern, step)? {
            Some(instance) => self.finish(terms, instance),
            None => Ok(None),
        }
    }

    /// Mostly there are few matchers. The judge gives up where listing them takes longer than trying
    /// each step would, of which there are about as many as pairs of symbols.
    fn judge(
        &mut self,
        terms: &mut Terms,
        pattern: TermId,
    ) -> Timed<Tried<Option<Improvement<Head>>>> {
        let size = terms.size(self.sides[0]) as usize + terms.size(self.sides[1]) as usize;
        let most = size.saturating_pow(3).min(LONGEST_LISTING) + 64 * size;
        let mut allowance = 64 * size;
        while Shortcut::Listing.is_on() {
            let (budget, parts) = (Budget::new(allowance), terms.args(pattern));
            let case = Case { goals: &self.goals, parts, frozen: &|_| None };
            let verdict = self.judge.improvement(terms, &budget, case);
            terms.ticks(budget.spent())?;
            if verdict.is_ok() || !budget.is_exhausted() || allowance == most {
                return Ok(verdict);
            }
            allowance = most.min(allowance.saturating_mul(8));
        }
        Ok(Err(GaveUp))
    }

    /// An instance one step away from the pattern that is a generalization too. `step` is known to apply.
    fn instance(
        &mut self,
        terms: &mut Terms,
        pattern: TermId,
        step: Option<Improvement<Head>>,
    ) -> Timed<Option<TermId>> {
        let is_wanted = |other| match other {
            _ if step.is_none_or(|step| step == other) => true,
            Improvement::Merge(x, y) => step == Some(Improvement::Merge(y, x)),
            _ => false,
        };
        let examples = self.examples.get_or_insert_with(|| Examples::new(terms, &self.goals));
        let steps = Improvements::new(terms, &self.goals, examples, pattern, step.is_none());
        let found = steps.find_map(terms, &is_wanted, |terms, instance| {
            let both = generalizes(terms, instance, self.sides[0])?
                && generalizes(terms, instance, self.sides[1])?;
            Ok(both.then_some(instance))
        })?;
        debug_assert!(found.is_some() || step.is_none(), "a step does not apply");
        Ok(found)
    }

    /// A least generalization that is an instance of `pattern`, or is `pattern`.
    pub fn descend(&mut self, terms: &mut Terms, mut pattern: TermId) -> Timed<TermId> {
        while let Some(better) = self.improve(terms, pattern)? {
            pattern = better;
        }
        Ok(pattern)
    }

    /// If the pattern is a generalization, what the rules make of it under some matchers.
    pub fn finish(&mut self, terms: &mut Terms, pattern: TermId) -> Timed<Option<TermId>> {
        terms.visit(pattern)?;
        let Ok(compiled) = Pattern::new(terms, pattern, &mut Head::is_rigid) else {
            return Ok(None);
        };
        let Some(sigma) = compiled.bodies(terms, self.sides[0])? else { return Ok(None) };
        let Some(theta) = compiled.bodies(terms, self.sides[1])? else { return Ok(None) };
        self.generalize(terms, pattern, [&sigma, &theta]).map(Some)
    }

    /// The pattern with a generalization of its two values for each variable.
    fn generalize(
        &mut self,
        terms: &mut Terms,
        pattern: TermId,
        matchers: [&Bodies; 2],
    ) -> Timed<TermId> {
        terms.visit(pattern)?;
        let (mut bodies, strategy) = (FxHashMap::default(), &mut Chooser::new(Bounds::default()));
        for (number, first) in first_occurrences(terms, &self.goals, pattern).iter().enumerate() {
            let sides = matchers.map(|bodies| terms.applied(bodies[number], &first.arguments));
            let mut walk = Walk { terms, kinds: &mut self.kinds, strategy };
            let part = walk.generalize(first.scope, sides)?;
            bodies.insert(first.head, terms.abstracted(part, &first.arguments));
        }
        Ok(terms.instance(pattern, |head| bodies.get(&head).copied()))
    }
}
