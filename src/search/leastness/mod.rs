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
mod matchers;
mod steps;

use rustc_hash::{FxHashMap, FxHashSet};

use self::allowed::{Certainty, Improvement, allowed};
use self::matchers::Template;
use self::steps::{Examples, Improvements, first_occurrences};
use super::choice::{Bounds, Chooser};
use super::path;
use super::readback::numbered;
use super::shortcut::Shortcut;
use super::walk::Walk;
use crate::calculus::Goal;
use crate::term::matching::{Bodies, Pattern, generalizes};
use crate::term::{Args, Equality, Head, Kinds, TermId, Terms, Var};
use crate::watch::Timed;

/// Frames of each side that are tried before more are listed.
const FIRST_FEW: usize = 8;

/// What listing the matchers of both sides has shown.
enum Finding {
    Applies(Improvement),
    /// No other steps can apply.
    AtMost(FxHashSet<Improvement>),
}

/// Judges tuples of patterns, one for each goal.
pub struct Judge {
    pub goals: Vec<Goal>,
    pub tuple: Head,
    sides: [TermId; 2],
    /// The loose variables of every subterm fit in a mask, as the lists of matchers need.
    is_shallow: bool,
    examples: Option<Examples>,
    /// Kind n has the variable n, in every pattern that the judge makes.
    pub kinds: Kinds,
    /// The steps that the left side allows. It is kept for its memory only.
    on_the_left: FxHashMap<Improvement, Certainty>,
}

impl Judge {
    pub fn new(terms: &mut Terms, goals: &[Goal]) -> Self {
        let tuple = Head::Const(terms.signature.auxiliary());
        let sides = [0, 1].map(|side| {
            let members: Args = goals.iter().map(|goal| goal.sides[side]).collect();
            terms.app(tuple, &members)
        });
        let (kinds, on_the_left) = (Kinds::new(Equality::ModuloTheory), FxHashMap::default());
        let is_shallow =
            path::subterms(terms, sides.into_iter()).all(|(_, it)| terms.mask(it).is_some());
        Self { goals: goals.to_vec(), tuple, sides, is_shallow, examples: None, kinds, on_the_left }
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
        // Mostly there are few matchers. Where listing them takes longer than trying each step would,
        // the steps are tried.
        let mut finding = None;
        if let Some(template) = Template::new(terms, terms.args(pattern), false) {
            let steps = (template.variables() + 4).pow(2);
            let allowance = steps.saturating_mul(4 * terms.size(pattern) as usize);
            finding = terms.within(allowance, |terms| self.list(terms, &template))?.flatten();
        }
        match self.instance(terms, pattern, finding.as_ref())? {
            Some(instance) => self.finish(terms, instance),
            None => Ok(None),
        }
    }

    /// For a generalization with wildcards, whose other variables are below `fresh`.
    pub fn is_least(&mut self, terms: &mut Terms, parts: &[TermId], mut fresh: Var) -> Timed<bool> {
        terms.ticks(parts.iter().map(|&part| terms.size(part) as usize).sum())?;
        let finding = match Template::new(terms, parts, true) {
            Some(template) => self.list(terms, &template)?,
            None => None,
        };
        match finding {
            Some(Finding::Applies(_)) => return Ok(false),
            Some(Finding::AtMost(steps)) if steps.is_empty() => return Ok(true),
            _ => {}
        }
        let tuple = terms.app(self.tuple, parts);
        let pattern = numbered(terms, tuple, &mut fresh);
        Ok(self.instance(terms, pattern, finding.as_ref())?.is_none())
    }

    /// Mostly the first few matchers of a pattern that is not least agree on a step. `None` if they
    /// cannot be listed.
    fn list(&mut self, terms: &mut Terms, template: &Template) -> Timed<Option<Finding>> {
        if !(self.is_shallow && Shortcut::ListedMatchers.is_on()) {
            return Ok(None);
        }
        let side = |side: usize| self.goals.iter().map(move |goal| goal.sides[side]);
        let (on_the_left, mut most) = (&mut self.on_the_left, FIRST_FEW);
        on_the_left.clear();
        loop {
            let mut frames = [0, 0];
            let is_cut = template.each_frame(terms, side(0), &mut |terms, frame| {
                allowed(terms, frame, &mut |step, it| *on_the_left.entry(step).or_default() |= it)?;
                frames[0] += 1;
                Ok(frames[0] >= most)
            })?;
            let (mut certain, mut possible) = (None, FxHashSet::default());
            template.each_frame(terms, side(1), &mut |terms, frame| {
                allowed(terms, frame, &mut |step, is_certain| match on_the_left.get(&step) {
                    Some(true) if is_certain => certain = certain.or(Some(step)),
                    Some(_) => _ = possible.insert(step),
                    None => {}
                })?;
                frames[1] += 1;
                Ok(certain.is_some() || (is_cut && frames[1] >= most))
            })?;
            if certain.is_some() || !is_cut {
                return Ok(Some(certain.map_or(Finding::AtMost(possible), Finding::Applies)));
            }
            most *= 8;
        }
    }

    /// An instance one step away from the pattern that is a generalization too.
    fn instance(
        &mut self,
        terms: &mut Terms,
        pattern: TermId,
        finding: Option<&Finding>,
    ) -> Timed<Option<TermId>> {
        let is_wanted = |step| match finding {
            Some(&Finding::Applies(Improvement::Identify(x, y))) => {
                step == Improvement::Merge(x, y)
            }
            Some(&Finding::Applies(certain)) => step == certain,
            Some(Finding::AtMost(steps)) => steps.contains(&step),
            None => true,
        };
        let examples = self.examples.get_or_insert_with(|| Examples::new(terms, &self.goals));
        let steps = Improvements::new(terms, &self.goals, examples, pattern, finding.is_none());
        let found = steps.find_map(terms, &is_wanted, |terms, instance| {
            let both = generalizes(terms, instance, self.sides[0])?
                && generalizes(terms, instance, self.sides[1])?;
            Ok(both.then_some(instance))
        })?;
        debug_assert!(
            found.is_some() || !matches!(finding, Some(Finding::Applies(_))),
            "a step does not apply"
        );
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
    fn finish(&mut self, terms: &mut Terms, pattern: TermId) -> Timed<Option<TermId>> {
        terms.visit(pattern)?;
        let Ok(compiled) = Pattern::new(terms, pattern, &mut |_| false) else { return Ok(None) };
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
