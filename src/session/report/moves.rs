//! Steps, and where they have led.

use num_bigint::BigUint;

use super::{Abridged, Answer, Aup, Binding, BranchList, DecisionView, RoundOf, SoFar, StateView};
use crate::calculus::{NodeId, Rule};
use crate::syntax::Name;
use crate::watch::Stop;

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
    pub made: Abridged<Aup>,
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
pub struct Standpoint {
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
    pub transitions: Abridged<Transition>,
    pub is_brief: bool,
    pub note: Option<String>,
    /// Where a jump has led.
    pub state: Option<StateView>,
    /// What was listed in place of a step.
    pub branches: Option<BranchList>,
    pub position: Standpoint,
    pub coaching: Option<Coaching>,
    pub stop: Option<Stop>,
}

/// What `practice` asks for, or how it has gone.
#[derive(Clone, Debug)]
pub struct Coaching {
    pub text: String,
    /// Those that the question is about.
    pub problems: Abridged<Aup>,
}

impl From<String> for Coaching {
    fn from(text: String) -> Self {
        Self { text, problems: Vec::new().into() }
    }
}
