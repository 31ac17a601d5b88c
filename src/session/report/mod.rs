//! What a command has to say. It is plain data, which `render` sets in each format.

mod answers;
mod branches;
mod choices;
mod derivations;
mod help;
mod moves;
mod picture;
mod schemas;
mod states;
mod verdicts;

pub use answers::*;
pub use branches::*;
pub use choices::*;
pub use derivations::*;
pub use help::*;
pub use moves::*;
pub use picture::*;
pub use schemas::*;
pub use states::*;
pub use verdicts::*;

use crate::search::determinate::DeterminateSet;
use crate::syntax::Name;
use crate::watch::Stop;

#[derive(Clone, Debug)]
pub enum Report {
    /// A sentence or two, or nothing.
    Note(String),
    /// Names, each with a value or a description.
    Table(Vec<(String, String)>),
    Posed(Box<Posed>),
    State(StateView),
    Rules(Abridged<Applicable>),
    Moved(Box<Moved>),
    Coached(Coaching),
    Branches(BranchList),
    Tree(Tree),
    Trace(Trace),
    Proof(Proof),
    Drawn(Picture),
    Answers(AnswerSet),
    Classified(Vec<FragmentView>),
    Determinate {
        written: DeterminateSet,
        /// The two sequences, if they are the current problem's.
        heads: Option<[Abridged<Name>; 2]>,
    },
    Compared(Comparison),
    Schemas(Box<SchemaList>),
    /// One for each term.
    Checked(Vec<Verdict>),
    Help(Help),
}

impl Report {
    /// Why the command did not run to its end.
    pub fn stop(&self) -> Option<Stop> {
        match self {
            Self::Moved(moved) => moved.stop,
            Self::Schemas(list) => list.stop,
            Self::Answers(answers) => answers.stop,
            Self::Checked(verdicts) => verdicts.iter().find_map(|verdict| verdict.stop),
            _ => None,
        }
    }

    /// Whether it holds so much that it is not worth keeping for a transcript.
    pub fn is_large(&self) -> bool {
        let symbols = match self {
            Self::Answers(set) => set.symbols(),
            Self::Branches(list) => list.shown.iter().map(|branch| branch.lgg.size() + 32).sum(),
            Self::Moved(moved) => 200 * moved.transitions.shown().count(),
            Self::Trace(chain) => 200 * chain.links.shown().count(),
            _ => 0usize,
        };
        symbols > 20_000
    }

    /// The same, with its steps to be shown one to a line.
    pub fn briefly(mut self) -> Self {
        match &mut self {
            Self::Moved(moved) => moved.is_brief = true,
            Self::Trace(chain) => chain.is_brief = true,
            _ => {}
        }
        self
    }

    /// Whether this is a `check` that found fault.
    pub fn is_rejection(&self) -> bool {
        let is_wrong = |it: &Verdict| {
            !matches!(it.finding, Finding::Least { .. } | Finding::Undecided)
                || it.misapplied().next().is_some()
        };
        matches!(self, Self::Checked(verdicts) if verdicts.iter().any(is_wrong))
    }

    /// After a `check`, how many least general generalizations are still to find.
    pub fn remaining(&self) -> Option<usize> {
        let Self::Checked(verdicts) = self else { return None };
        Some(verdicts.last()?.tally?.0)
    }
}

/// A list with its middle left out, or its end if there is no tail.
#[derive(Clone, Debug)]
pub struct Abridged<T> {
    pub head: Vec<T>,
    pub omitted: usize,
    pub tail: Vec<T>,
}

impl<T> From<Vec<T>> for Abridged<T> {
    fn from(head: Vec<T>) -> Self {
        Self { head, omitted: 0, tail: Vec::new() }
    }
}

impl<T> Abridged<T> {
    pub fn total(&self) -> usize {
        self.head.len() + self.omitted + self.tail.len()
    }

    pub fn shown(&self) -> impl Iterator<Item = &T> {
        self.head.iter().chain(&self.tail)
    }

    /// The members that are shown, and in their place the number of those that are not.
    pub fn rows(&self) -> impl Iterator<Item = Result<&T, usize>> {
        let gap = (self.omitted > 0).then_some(Err(self.omitted));
        self.head.iter().map(Ok).chain(gap).chain(self.tail.iter().map(Ok))
    }
}
