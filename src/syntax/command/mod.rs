//! A command, as it was written.

mod branching;
mod posing;
mod schemas;
mod solving;
mod written;

use num_bigint::BigUint;

pub use branching::*;
pub use posing::Declaration;
pub use schemas::SchemaOptions;
pub use solving::Solving;
pub use written::{AppliedVariable, WrittenProblem, WrittenStep, WrittenSubstitution};

use crate::error::Span;
use crate::notation::{Code, Name, Notation};
use crate::term::Axioms;

/// A name, with its place for error messages.
#[derive(Clone, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Command {
    Session(Instruction),
    Shell(Request),
}

/// A command for the interpreter.
#[derive(Clone, Debug)]
pub enum Instruction {
    Declare(Declaration),
    Problem(Code),
    /// The current problem, under the declarations that hold now.
    PoseAgain,
    /// The number of a schema.
    Examine(usize, Span),
    Exercise(Exercise),
    Move(Move),
    Try(WrittenStep),
    /// On or off.
    Practice(bool),
    Pair {
        terms: [Span; 2],
        at: Option<Ident>,
    },
    Query(Inspection),
    Solve(Solving),
    /// A move or a trace, with its steps shown one to a line.
    Brief(Box<Instruction>),
    Det(Det),
    /// If it is one term, it may come with its substitutions.
    Check(Code, Vec<WrittenSubstitution>),
    Compare(Code),
    Expect(Code),
    Set(Option<(Ident, Ident)>),
    Notation(Option<Notation>),
    Help(Option<Ident>),
}

impl Instruction {
    /// The terms that it has.
    pub fn code_mut(&mut self) -> Option<&mut Code> {
        match self {
            Self::Problem(code)
            | Self::Check(code, _)
            | Self::Compare(code)
            | Self::Expect(code) => Some(code),
            Self::Declare(Declaration::Let(_, code)) => Some(code),
            _ => None,
        }
    }
}

impl From<Instruction> for Command {
    fn from(instruction: Instruction) -> Self {
        Self::Session(instruction)
    }
}

/// A command that can change the current node.
#[derive(Clone, Debug)]
pub enum Move {
    Apply(Apply),
    Step(usize),
    Next,
    Pick { branch: (BigUint, Span), at: Option<Ident> },
    Choose { at: Option<Ident> },
    Auto,
    Derive(BigUint, Span),
    Undo(usize),
    UndoAuto,
    Redo(usize),
    Goto(usize, Span),
}

/// A question about the current problem.
#[derive(Clone, Debug)]
pub enum Inspection {
    State,
    Rules,
    Hint,
    Branches(WhichBranches),
    More,
    Tree,
    Trace,
    Draw(Option<(usize, Span)>),
    Proof { at: Option<Ident> },
    Result,
    Classify,
}

/// A command that reaches beyond the session, to files or to the terminal.
#[derive(Clone, Debug)]
pub enum Request {
    Save(Ident),
    Load(Ident),
    Export { file: Ident, fragment: bool },
    Lesson(Option<(usize, Span)>),
    EndLesson,
    Resume,
    Sessions,
    Schemas(Vec<Ident>, SchemaOptions),
    Quit,
}

/// A rule with whichever of its parameters were given. Positions count from 1.
#[derive(Clone, Debug)]
pub struct Apply {
    pub rule: Ident,
    /// The problem, or the two of Mer.
    pub at: Vec<Ident>,
    pub number: Option<Number>,
    /// One for Dec-AC, and two for Dec-U.
    pub subsets: Vec<(Vec<usize>, Span)>,
    pub bijection: Option<(Bijection, Span)>,
}

/// `k=2`, `i=1`, or a bare number.
#[derive(Clone, Debug)]
pub struct Number {
    pub label: Option<char>,
    pub value: usize,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Bijection {
    Positions(Vec<usize>),
    Names(Vec<(Ident, Ident)>),
}

#[derive(Clone, Debug, Default)]
pub struct Exercise {
    pub theory: Option<Axioms>,
    pub has_unit: bool,
    pub hard: bool,
    pub seed: Option<u64>,
}

/// What is left out is taken from the settings and the current problem.
#[derive(Clone, Debug)]
pub struct Det {
    pub strict: bool,
    pub k: Option<usize>,
    pub sequences: Option<[Vec<Name>; 2]>,
}
