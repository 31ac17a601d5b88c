//! What the two ways of matching share while they match one pattern.

use smallvec::SmallVec;

use super::pattern::{Content, Occurrence, PartId, Pattern};
use crate::term::{Head, TermId, Terms};

/// The arguments of one term.
pub type Items = SmallVec<[TermId; 16]>;

pub struct Matcher<'m> {
    pub terms: &'m mut Terms,
    pub pattern: &'m Pattern,
    /// The bodies that the search has given to repeated variables, as classes.
    pub bound: Vec<Option<TermId>>,
    /// Whether the match in hand is known to succeed, and its values are wanted.
    pub recording: bool,
    pub values: Vec<Option<TermId>>,
}

impl Matcher<'_> {
    /// What an occurrence stands for, if the search has bound its variable.
    #[inline]
    pub fn value(&mut self, occurrence: &Occurrence) -> Option<TermId> {
        let body = (*self.bound.get(occurrence.variable as usize)?)?;
        Some(if occurrence.arguments.is_empty() {
            body
        } else {
            self.terms.applied(body, &occurrence.arguments)
        })
    }

    /// The classes of the arguments that a bound variable stands for under `head`.
    #[inline]
    pub fn known_items(&mut self, head: Head, part: PartId) -> Option<Items> {
        let Content::Variable(occurrence) = &self.pattern.part(part).content else { return None };
        let value = self.value(occurrence)?;
        Some(self.terms.operands(head, &value).iter().map(|&item| self.terms.class(item)).collect())
    }
}
