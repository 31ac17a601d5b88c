//! What a command has to say. It is plain data, which `render` sets in each format.

mod answers;
mod branches;
mod picture;
mod schemas;

use num_bigint::BigUint;

pub use answers::*;
pub use branches::*;
pub use picture::*;
pub use schemas::*;

use crate::calculus::{NodeId, Rule};
use crate::search::choice::Reason;
use crate::search::determinate::Written;
use crate::search::fragments::Parameters;
use crate::syntax::Name;
use crate::syntax::table::Entry;
use crate::term::{Arrangement, Axioms, Expr, Specificity};
use crate::watch::Stop;

#[derive(Clone, Debug)]
pub enum Report {
    /// A sentence or two, or nothing.
    Note(String),
    /// Names, each with a value or a description.
    Table(Vec<(String, String)>),
    Posed(Box<Posed>),
    State(StateView),
    Rules(Listing<Applicable>),
    Moved(Box<Moved>),
    Coached(Coaching),
    Branches(BranchList),
    Tree(Tree),
    Trace(Chain),
    Proof(Proof),
    Drawn(Picture),
    Answers(AnswerSet),
    Classified(Vec<FragmentView>),
    Determinate {
        written: Written,
        /// The two sequences, if they are the current problem's.
        heads: Option<[Listing<Name>; 2]>,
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
pub struct Listing<T> {
    pub head: Vec<T>,
    pub omitted: usize,
    pub tail: Vec<T>,
}

impl<T> From<Vec<T>> for Listing<T> {
    fn from(head: Vec<T>) -> Self {
        Self { head, omitted: 0, tail: Vec::new() }
    }
}

impl<T> Listing<T> {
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

/// X(x⃗): t ≜ s
#[derive(Clone, Debug)]
pub struct Aup {
    pub variable: Expr,
    pub sides: [Expr; 2],
    /// Where it stands for a whole problem of more than two terms: the others.
    pub further: Listing<Expr>,
}

impl Aup {
    /// Its terms, and the number of those that are left out.
    pub fn terms(&self) -> impl Iterator<Item = Result<&Expr, usize>> {
        self.sides.iter().map(Ok).chain(self.further.rows())
    }
}

/// X ↦ t
#[derive(Clone, Debug)]
pub struct Binding {
    pub variable: Name,
    pub value: Expr,
}

/// What a problem assumes of its symbols. As a slice, it is those with axioms.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Theory {
    pub axioms: Vec<(Name, Axioms)>,
    /// Each symbol that has a unit, and that.
    pub units: Vec<[Name; 2]>,
}

impl Theory {
    pub fn is_empty(&self) -> bool {
        self.axioms.is_empty() && self.units.is_empty()
    }
}

impl std::ops::Deref for Theory {
    type Target = [(Name, Axioms)];

    fn deref(&self) -> &Self::Target {
        &self.axioms
    }
}

#[derive(Clone, Debug)]
pub struct Posed {
    pub problem: Aup,
    /// The symbols of the problem that have axioms.
    pub theory: Theory,
    /// The inferred types that are not made of `i` alone.
    pub types: Listing<(Name, String)>,
    pub normalized: bool,
    /// Readings that may not be what was meant, a sentence each.
    pub notes: Vec<String>,
    /// For an exercise: the command that poses it again, and the number of its answers.
    pub exercise: Option<(String, usize)>,
    pub position: Position,
}

/// X0σ, or for a large one a part of it.
#[derive(Clone, Debug)]
pub struct SoFar {
    pub variable: Expr,
    pub instance: Expr,
}

#[derive(Clone, Debug)]
pub struct Snapshot {
    pub pending: Listing<Aup>,
    pub store: Listing<Aup>,
}

#[derive(Clone, Debug)]
pub struct StateView {
    /// The symbols with axioms, where the reader may not have them in mind.
    pub theory: Theory,
    pub node: NodeId,
    pub finished: bool,
    pub round: Option<RoundOf>,
    pub snapshot: Snapshot,
    pub bindings: Listing<Binding>,
    pub so_far: SoFar,
}

#[derive(Clone, Debug)]
pub struct Applicable {
    pub rules: Vec<Rule>,
    pub problem: Aup,
    /// For Mer, the variable that stays.
    pub partner: Option<Name>,
    /// `None` if counting them would take long.
    pub branches: Option<BigUint>,
}

/// For more than two terms: a round, counted from 1, and how many there are.
#[derive(Clone, Copy, Debug)]
pub struct RoundOf(pub usize, pub usize);

/// What makes a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Via {
    Rule(Rule),
    Round,
}

impl Via {
    pub fn name(self) -> &'static str {
        if let Self::Rule(rule) = self { rule.name() } else { "Round" }
    }
}

impl PartialEq<Rule> for Via {
    fn eq(&self, rule: &Rule) -> bool {
        *self == Self::Rule(*rule)
    }
}

impl std::fmt::Display for Via {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

/// A rule with its parameters, or a round with its number.
#[derive(Clone, Debug)]
pub struct Label {
    pub rule: Via,
    /// As `apply` takes them.
    pub parameters: String,
}

#[derive(Clone, Debug)]
pub struct Transition {
    pub node: NodeId,
    pub label: Label,
    /// The command that makes this step.
    pub command: String,
    pub consumed: Aup,
    /// For Mer, the problem that stays.
    pub kept: Option<Aup>,
    pub made: Listing<Aup>,
    /// A round has none. It consumes the problem of the last round, whose result is `so_far`.
    pub binding: Option<Binding>,
    pub so_far: SoFar,
}

impl Transition {
    /// The problem that a rule is applied to, or that a round poses.
    pub fn subject(&self) -> &Aup {
        self.made.head.first().filter(|_| self.binding.is_none()).unwrap_or(&self.consumed)
    }
}

#[derive(Clone, Debug)]
pub struct Position {
    pub node: NodeId,
    pub round: Option<RoundOf>,
    pub ahead: Ahead,
    /// In an exercise and in practice, no reply offers to make a choice.
    pub is_left_to_the_user: bool,
}

#[derive(Clone, Debug)]
pub enum Ahead {
    /// The next step is at this variable. The count is missing if it would take long.
    Step { at: Name, branches: Option<BigUint> },
    /// The round is finished, and another is to come.
    Round,
    /// The result, unless it is large.
    End(Option<Answer>),
}

#[derive(Clone, Debug)]
pub struct Moved {
    /// The decision of `choose`, with the number of transitions that came before it.
    pub decision: Option<(usize, DecisionView)>,
    pub transitions: Listing<Transition>,
    pub is_brief: bool,
    pub note: Option<String>,
    /// Where a jump has led.
    pub state: Option<StateView>,
    /// What was listed in place of a step.
    pub branches: Option<BranchList>,
    pub position: Position,
    pub coaching: Option<Coaching>,
    pub stop: Option<Stop>,
}

/// What `practice` asks for, or how it has gone.
#[derive(Clone, Debug)]
pub struct Coaching {
    pub text: String,
    /// Those that the question is about.
    pub problems: Listing<Aup>,
}

impl From<String> for Coaching {
    fn from(text: String) -> Self {
        Self { text, problems: Vec::new().into() }
    }
}

#[derive(Clone, Debug)]
pub struct CandidateView {
    /// As the paper writes them, `a[i,j]`.
    pub alignments: String,
    /// The syntactic lgg, or why the alignment is infeasible.
    pub lgg: Result<(Expr, Specificity), &'static str>,
    pub won: bool,
}

#[derive(Clone, Debug)]
pub struct DecisionView {
    pub problem: Aup,
    pub arrangement: Arrangement,
    pub rigidity: String,
    pub heads: [Listing<Name>; 2],
    pub candidates: Listing<CandidateView>,
    pub reason: Reason,
}

/// A stretch of the tree without forks or choices.
#[derive(Clone, Debug)]
pub struct Stretch {
    /// The index of the stretch before it.
    pub parent: Option<usize>,
    pub nodes: std::ops::RangeInclusive<NodeId>,
    /// Each step, and for an equational one the terms that it has paired.
    pub labels: Listing<(Label, Option<[Expr; 2]>)>,
    pub on_path: bool,
    pub current: bool,
    /// For a finished leaf: its generalization, and whether that is least, if that is known.
    pub result: Option<(Expr, Option<bool>)>,
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub problem: Aup,
    /// In prefix order. The first is the root.
    pub stretches: Vec<Stretch>,
    pub omitted_nodes: usize,
    /// Whether "least" is judged against all derivations, and not only the explored ones.
    pub absolute: bool,
}

#[derive(Clone, Debug)]
pub struct Link {
    pub transition: Transition,
    pub after: Snapshot,
    /// In an export: the branches that there were, with the number of the one taken.
    pub choice: Option<(BranchList, Option<BigUint>)>,
}

#[derive(Clone, Debug)]
pub struct Chain {
    pub start: Snapshot,
    pub links: Listing<Link>,
    pub is_brief: bool,
    pub so_far: SoFar,
    pub finished: bool,
}

#[derive(Clone, Debug)]
pub enum Judgement {
    Problem(Aup),
    /// Y(y⃗) ∈ S
    Stored(Expr),
    /// So many premises are left out.
    Omitted(usize),
}

#[derive(Clone, Debug)]
pub struct Inference {
    pub conclusion: Judgement,
    /// A problem without one is open.
    pub label: Option<Label>,
    /// Indices into the proof.
    pub premises: Vec<usize>,
}

/// In prefix order.
#[derive(Clone, Debug)]
pub struct Proof(pub Vec<Inference>);

#[derive(Clone, Debug)]
pub struct FragmentView {
    pub axioms: Axioms,
    /// For the problem itself, if its head is of this theory. The inner `None`: in no fragment.
    pub outermost: Option<Option<Parameters>>,
    pub total: Option<Parameters>,
    pub k_witness: [Expr; 2],
    pub l_witness: [Expr; 2],
}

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
        missed: Listing<(usize, Expr)>,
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

/// All that an export shows of the current problem.
#[derive(Clone, Debug)]
pub struct Story {
    /// Those of the last `all` or `best`.
    pub answers: Option<AnswerSet>,
    pub theory: Theory,
    pub chain: Chain,
    pub proof: Proof,
    pub tree: Tree,
    /// The stretches whose results are next to each other in generality: the more general, the less
    /// general, and whether they are equivalent.
    pub order: Vec<(usize, usize, bool)>,
    pub result: Option<Answer>,
    /// Missing if the problem is very large.
    pub picture: Option<Picture>,
}
