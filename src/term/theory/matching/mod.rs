//! Higher-order pattern matching modulo the theory.
//!
//! It is hard only where a variable occurs more than once, or where an instance can be smaller than its
//! pattern. Any other part of a pattern is decided on its own, in polynomial time ([`independent`]). The
//! rest is searched ([`backtracking`]).
//!
//! Those two find one matcher. The test for leastness needs all of them, which [`listing`] gives.

mod assignment;
mod backtracking;
mod independent;
pub mod listing;
mod matcher;
mod pattern;
mod words;

pub use assignment::assign;
pub use pattern::{NotPattern, Pattern};
pub use words::PatternWord;

use self::matcher::Matcher;
use crate::term::{Head, TermId, Terms};
use crate::watch::Timed;

/// A value for each variable of a pattern.
pub type Substitution = Vec<(Head, TermId)>;

/// For each variable of a pattern, in their order, its value without the λs for its arguments.
pub type Bodies = smallvec::SmallVec<[TermId; 12]>;

impl Pattern {
    fn matcher<'m>(&'m self, terms: &'m mut Terms) -> Matcher<'m> {
        Matcher { terms, pattern: self, bound: Vec::new(), recording: false, values: Vec::new() }
    }

    /// Whether some instance of the pattern equals `term` modulo the theory. The variables of `term`
    /// are constants here, even those that have the names of the pattern's.
    pub fn matches(&self, terms: &mut Terms, term: TermId) -> Timed<bool> {
        self.matcher(terms).test(0, term)
    }

    /// The values that [`Self::matches`] finds.
    pub fn bodies(&self, terms: &mut Terms, term: TermId) -> Timed<Option<Bodies>> {
        let mut matcher = self.matcher(terms);
        matcher.recording = true;
        matcher.values = vec![None; self.variables.len()];
        Ok(matcher.test(0, term)?.then(|| matcher.values.into_iter().flatten().collect()))
    }

    /// The same as a substitution, for a closed pattern.
    pub fn substitution(&self, terms: &mut Terms, term: TermId) -> Timed<Option<Substitution>> {
        let Some(bodies) = self.bodies(terms, term)? else { return Ok(None) };
        let binders = self.binders_of_variables(terms);
        let values = bodies.iter().zip(binders).map(|(&body, over)| terms.lambdas(&over, body));
        Ok(Some(self.variables.iter().copied().zip(values).collect()))
    }
}

/// Whether `general`, which the rules have made and so is a pattern, generalizes `term`.
pub fn generalizes(terms: &mut Terms, general: TermId, term: TermId) -> Timed<bool> {
    terms.visit(general)?;
    Pattern::new(terms, general, &mut |_| false)
        .map_or(Ok(false), |pattern| pattern.matches(terms, term))
}

/// Whether two patterns are equal up to renaming and the theory.
pub fn equivalent(terms: &mut Terms, a: TermId, b: TermId) -> Timed<bool> {
    if terms.can_collapse([a, b].into_iter()) {
        return Ok(generalizes(terms, a, b)? && generalizes(terms, b, a)?);
    }
    Ok(terms.specificity(&[a]) == terms.specificity(&[b]) && generalizes(terms, a, b)?)
}

/// Whether the pattern `a` is strictly more general than the pattern `b`.
pub fn strictly_generalizes(terms: &mut Terms, a: TermId, b: TermId) -> Timed<bool> {
    if terms.can_collapse([a, b].into_iter()) {
        return Ok(generalizes(terms, a, b)? && !generalizes(terms, b, a)?);
    }
    terms.ticks(terms.size(a) as usize + terms.size(b) as usize)?;
    Ok(terms.specificity(&[a]) < terms.specificity(&[b]) && generalizes(terms, a, b)?)
}
