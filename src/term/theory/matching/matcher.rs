//! What the ways of matching share while they match one pattern.

use super::pattern::Pattern;
use crate::term::{TermId, Terms};
use crate::watch::Timed;

pub struct Matcher<'m> {
    pub terms: &'m mut Terms,
    pub pattern: &'m Pattern,
    /// The bodies that the search has given to repeated variables, as classes.
    pub bound: Vec<Option<TermId>>,
    /// Whether the match in hand is known to succeed, and its values are wanted.
    pub recording: bool,
    pub values: Vec<Option<TermId>>,
}

/// The rest of a search.
pub type Then<'t, 'm> = &'t mut dyn FnMut(&mut Matcher<'m>) -> Timed<bool>;
