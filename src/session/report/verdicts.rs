//! What `compare` and `check` find of the user's own terms.

use super::{Abridged, Binding};
use crate::syntax::Name;
use crate::term::Expr;
use crate::watch::Stop;

#[derive(Clone, Debug)]
pub struct Comparison {
    pub terms: [Expr; 2],
    /// For each term, the substitution that takes it to the other.
    pub substitutions: [Option<Vec<Binding>>; 2],
}

impl Comparison {
    /// What the first term is, next to the second.
    pub fn relation(&self) -> &'static str {
        match self.substitutions {
            [Some(_), Some(_)] => "equivalent",
            [Some(_), None] => "more general",
            [None, Some(_)] => "less general",
            [None, None] => "incomparable",
        }
    }
}

/// A substitution that the user has written, if it takes the pattern to its term. Else a
/// clause that says why it does not.
pub type Applied = Result<Vec<Binding>, String>;

#[derive(Clone, Debug)]
pub struct Verdict {
    pub term: Expr,
    pub finding: Finding,
    /// The substitution that takes it to each term of the problem.
    pub substitutions: Vec<Option<Vec<Binding>>>,
    /// Those that the user has written, if any.
    pub applied: Vec<Applied>,
    /// The syntactic lgg, if the term is strictly more general than that. An exercise does not show it.
    pub unrefined: Option<Expr>,
    pub audience: Audience,
    /// In place of a better term: why a student's is not least, as a clause.
    pub clue: Option<String>,
    /// How many least general generalizations are still to find, and how many there are.
    pub tally: Option<(usize, usize)>,
    pub stop: Option<Stop>,
}

/// Whom a verdict is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    Anyone,
    /// It names only what is at fault, and shows no answer.
    Student {
        /// Whether the problem has axioms.
        has_axioms: bool,
        has_seen_an_answer: bool,
    },
}

impl Verdict {
    /// For a problem of so many terms.
    pub fn new(term: Expr, finding: Finding, inputs: usize) -> Self {
        let (substitutions, applied) = (vec![None; inputs], Vec::new());
        Self {
            term,
            finding,
            substitutions,
            applied,
            unrefined: None,
            audience: Audience::Anyone,
            clue: None,
            tally: None,
            stop: None,
        }
    }

    /// What is wrong with the user's substitutions, a clause each.
    pub fn misapplied(&self) -> impl Iterator<Item = &String> {
        self.applied.iter().filter_map(|it| it.as_ref().err())
    }
}

#[derive(Clone, Debug)]
pub enum Finding {
    /// The term with this number in a list has no type of the problem's, and so none to show.
    IllTyped {
        number: usize,
        cause: String,
    },
    /// This variable is not applied to distinct bound variables.
    NoPattern(Name),
    NoGeneralization {
        /// The first terms of the problem that it does not generalize, each with its index.
        missed: Abridged<(usize, Expr)>,
        /// A constant of the term that the problem does not have.
        stranger: Option<Name>,
        /// Where it fails to match the first side that it does not generalize, as a clause.
        mismatch: Option<String>,
    },
    /// It is a generalization, but a variable takes this constant, which `keep` asks for.
    Loses(Name),
    /// This one is less general. An exercise keeps it back.
    NotLeast(Option<Expr>),
    /// The search was stopped, or none is complete for the problem.
    Undecided,
    Least {
        found_before: bool,
    },
}
