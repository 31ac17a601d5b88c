//! What `help` shows.

use crate::calculus::Rule;
use crate::syntax::table::Entry;

/// A word that replies use, with its meaning.
#[derive(Debug)]
pub struct Notion {
    pub name: &'static str,
    pub meaning: &'static str,
}

#[derive(Clone, Debug)]
pub enum Help {
    Overview,
    Command(&'static Entry),
    Rules(Vec<Rule>),
    Notion(&'static Notion),
}
