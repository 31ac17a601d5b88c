//! `practice`: the user is asked for each step in turn, and is told in the end what went wrong how often.

use std::collections::BTreeMap;

use super::explain::describe;
use super::report::{Aup, Coaching, Moved};
use super::view::{Viewer, name};
use super::withholding::Stepper;
use super::work::Work;
use super::written::Slip;
use crate::calculus::{Action, Application, Branches, NodeId, Rule};
use crate::english::{commas, count};
use crate::error::{Error, Result};
use crate::term::Var;
use crate::watch::Timed;

/// After so many wrong tries at one step, a refusal points to `hint`.
const TRIES_BEFORE_A_POINTER: usize = 2;

#[derive(Clone, Debug, Default)]
pub struct Practice {
    written: usize,
    /// Steps that other commands have made, or that a hint has spelled out.
    given: usize,
    hints: usize,
    slips: BTreeMap<Slip, usize>,
    attempt: Tries,
}

/// How it is going with the step from one node.
#[derive(Clone, Copy, Debug, Default)]
struct Tries {
    node: NodeId,
    hints: usize,
    wrong_tries: usize,
    is_spelled_out: bool,
}

impl Practice {
    fn at(&mut self, node: NodeId) -> &mut Tries {
        if self.attempt.node != node {
            self.attempt = Tries { node, ..Tries::default() };
        }
        &mut self.attempt
    }

    /// Counts a wrong try at this node, and gives its error back.
    pub fn count(&mut self, node: NodeId, slip: Slip, error: Error) -> Error {
        *self.slips.entry(slip).or_default() += 1;
        self.at(node).wrong_tries += 1;
        match self.attempt.wrong_tries {
            TRIES_BEFORE_A_POINTER.. => error.help("`hint` says more about this step"),
            _ => error,
        }
    }

    fn summary(&self) -> String {
        let (steps, tries) = (self.written + self.given, self.slips.values().sum::<usize>());
        let mut summary = format!(
            "You wrote {} of {} yourself, with {} and {}.",
            self.written,
            count(steps, "step"),
            count(tries, "mistake"),
            count(self.hints, "hint")
        );
        let mut slips: Vec<_> = self.slips.iter().collect();
        slips.sort_by_key(|&(_, times)| std::cmp::Reverse(times));
        let each = slips.into_iter().map(|(slip, times)| match times {
            1 => format!("{} once", clause(*slip)),
            2 => format!("{} twice", clause(*slip)),
            _ => format!("{} {times} times", clause(*slip)),
        });
        if tries > 0 {
            summary += &format!(" What went wrong: {}.", each.collect::<Vec<_>>().join("; "));
        }
        summary
    }
}

/// What has gone wrong, as a clause.
fn clause(slip: Slip) -> &'static str {
    match slip {
        Slip::Rule => "the rule did not apply",
        Slip::Side => "a side was not one that the rule gives",
        Slip::Lost => "something was lost",
        Slip::Repeated => "something was repeated",
        Slip::EmptyGroup => "a group was empty",
        Slip::Order => "the order was changed",
        Slip::Grouping => "the arguments were grouped wrongly",
        Slip::Scope => "the bound variables were wrong",
        Slip::Unreadable => "the step could not be read",
    }
}

/// What a rule does, in words that fit any problem.
fn effect(rule: Rule) -> &'static str {
    match rule {
        Rule::Dec => "keeps the head, and pairs the arguments by their positions",
        Rule::Abs => "takes one binder off each side, and uses one name for both variables",
        Rule::Sol => "gives up on the problem, and moves it to the store as it is",
        Rule::Mer => "keeps one of the two, which is the one to write",
        Rule::DecA(_) => {
            "puts the first argument of one side against the first few of the other, and the rest against the rest"
        }
        Rule::DecC => "pairs each argument on the left with one on the right, in any order",
        Rule::DecAC(_) => {
            "puts one argument of one side against some of the other, and the rest against the rest"
        }
        Rule::DecU => "cuts each side in two, and the unit stands for a part that is empty",
        Rule::DecH => "puts a variable for the two heads, and pairs the arguments",
    }
}

/// Its name without the side.
fn family(rule: Rule) -> &'static str {
    rule.name().trim_end_matches("-L").trim_end_matches("-R")
}

fn sides(problem: &Aup) -> String {
    format!("{} ≜ {}", problem.sides[0].text(), problem.sides[1].text())
}

impl Work {
    /// `practice`, or if not `is_wanted`, `practice off`.
    pub(super) fn practise(&mut self, viewer: &Viewer, is_wanted: bool) -> Result<Coaching> {
        if !is_wanted {
            let practice = self.practice.take().ok_or_else(|| {
                Error::new("no practice is under way").help("`practice` begins one")
            })?;
            return Ok(Coaching::from(practice.summary()));
        }
        if self.derivation.is_finished() {
            return Err(Error::new("the derivation is finished, so no step is left to write")
                .help("`goto 0` goes back to the start"));
        }
        self.practice.get_or_insert_default();
        let question = self.question(viewer);
        let how =
            "Write each step as `try RULE {NEW PROBLEMS}`. `hint` helps, and `practice off` stops.";
        Ok(Coaching { text: format!("{how} {}", question.text), ..question })
    }

    fn question(&self, viewer: &Viewer) -> Coaching {
        let state = self.state();
        let view = |var| viewer.aup(&self.terms, state, var);
        let (text, problems) = match state.pending().next() {
            Some(var) => ("What is the step for this problem?", vec![view(var)].into()),
            None if state.is_finished() => {
                ("The next round has more steps to write.", Vec::new().into())
            }
            None => (
                "A is empty. What is the step for this store?",
                viewer.first(state.store(), 1, view),
            ),
        };
        Coaching { text: text.into(), problems }
    }

    /// Counts the steps of a move from the node `start`, and asks for the next one or sums up.
    pub(super) fn coach(
        &mut self,
        viewer: &Viewer,
        start: NodeId,
        moved: &mut Moved,
        stepper: Stepper,
    ) {
        let Some(practice) = &mut self.practice else { return };
        let rounds = moved.transitions.shown().filter(|it| it.binding.is_none()).count();
        let steps = moved.transitions.total() - rounds;
        match stepper {
            Stepper::Nobody => {}
            Stepper::Student if !practice.at(start).is_spelled_out => practice.written += steps,
            _ => practice.given += steps,
        }
        if !self.derivation.is_finished() {
            moved.coaching = Some(self.question(viewer));
            return;
        }
        let summary = practice.summary();
        self.practice = None;
        let outcome = match self.is_at_an_answer() {
            _ if self.theory.is_empty() => "",
            Some(true) => " The result is least general.",
            Some(false) => {
                " The result is not least general, so some choice could have been better."
            }
            None => "",
        };
        let handing_in = if self.is_exercise { " `check` hands an answer in." } else { "" };
        moved.coaching = Some(Coaching::from(summary + outcome + handing_in));
    }

    /// The step that hints lead to: the first branch, unless that gives up where a unit allows more.
    fn example(&mut self, at: Var) -> Timed<Application> {
        let (terms, state) = (&mut self.terms, self.derivation.state());
        let branches = Branches::at(terms, state, at)?;
        let passes_sol = branches.is_choice() && self.rules_at(at).contains(&Rule::Sol);
        let example = branches.nth(&mut self.terms, &u8::from(passes_sol).into())?;
        Ok(example.expect("a rule applies"))
    }

    /// The command that writes out the step, with or without its terms.
    fn spelled_out(
        &mut self,
        viewer: &Viewer,
        application: Application,
        has_terms: bool,
    ) -> Result<String> {
        let (rule, stays) = match application.action {
            Action::Mer { into, .. } => (Rule::Mer, Some(into)),
            ref action => (action.rule(), None),
        };
        let problems = self.derivation.preview(&mut self.terms, application, |terms, state| {
            let made = state.steps().last().into_iter().flat_map(|step| step.made()).chain(stays);
            let shown = |var| match has_terms {
                true => sides(&viewer.aup(terms, state, var)),
                false => "_ ≜ _".into(),
            };
            Ok(commas(made.map(shown)))
        })?;
        Ok(format!("`try {} {{{problems}}}`", family(rule)))
    }

    /// The next hint at the step that is asked for, if one is. Each says more than the last.
    pub(super) fn hint_at_the_step(&mut self, viewer: &Viewer) -> Result<Option<String>> {
        let (node, focus) = (self.derivation.current(), self.state().focus());
        let Some((practice, at)) = self.practice.as_mut().zip(focus) else { return Ok(None) };
        let level = practice.at(node).hints;
        let example = self.example(at)?;
        let (terms, state, rule) = (&self.terms, self.state(), example.action.rule());
        let hint = match level {
            0 if let Some(partner) = state.partner(at) => format!(
                "Compare the problems of {} and {}. Another `hint` names the rule.",
                name(terms, partner),
                name(terms, at)
            ),
            0 => format!(
                "Look at the top of the two sides: {}. Another `hint` names the rule.",
                describe(terms, state, at)
            ),
            1 => {
                format!("{} applies. It {}. Another `hint` says more.", family(rule), effect(rule))
            }
            2 => format!(
                "The step has the form {}. Another `hint` fills it in{}.",
                self.spelled_out(viewer, example, false)?,
                if self.is_exercise {
                    ", and then this problem no longer counts as solved"
                } else {
                    ""
                }
            ),
            _ => format!("One right step is {}.", self.spelled_out(viewer, example, true)?),
        };
        self.is_given_away |= self.is_exercise && level > 2;
        if let Some(practice) = &mut self.practice {
            practice.hints += 1;
            practice.attempt.hints += 1;
            practice.attempt.is_spelled_out = level > 2;
        }
        Ok(Some(hint))
    }
}
