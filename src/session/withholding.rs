//! What an exercise keeps back, and when it has been given away.
//!
//! No reply shows an answer unasked. One that is asked for is shown, and then the exercise no longer
//! counts as solved. Steps can show an answer too: after three of them, `p(g(a), b) ≜ p(g(c), b)` has
//! X0σ = p(g(X), Y), and after one more the answer stands there. That is the student's own work only if
//! the student has written the step.

use super::report::{BranchList, Provenance, Report, Selection};
use super::work::{LastAnswer, Work};
use crate::calculus::Form;
use crate::syntax::command::{Instruction, Move};
use crate::term::matching::equivalent;
use crate::term::{Expr, Printer, Scope, TermId};

/// Work that comparing one term with the answers may take.
const COMPARING: usize = 1_000_000;

/// Who makes the steps of a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stepper {
    /// It makes no new ones.
    Nobody,
    /// They are written out.
    Student,
    /// hopau applies the rules, and leaves the choices to the user.
    Rules,
    /// hopau makes the choices too.
    Search,
}

impl Stepper {
    pub fn of(instruction: &Instruction) -> Self {
        match instruction {
            Instruction::Brief(inner) => Self::of(inner),
            Instruction::Try(_) => Self::Student,
            Instruction::Pair { .. }
            | Instruction::Move(Move::Apply(_) | Move::Step(_) | Move::Next | Move::Pick { .. }) => {
                Self::Rules
            }
            Instruction::Move(Move::Choose { .. } | Move::Auto | Move::Derive(..)) => Self::Search,
            _ => Self::Nobody,
        }
    }
}

impl BranchList {
    /// Whether it was asked for without regard to where the branches lead.
    fn is_plain(&self) -> bool {
        matches!(self.selection, Selection::InOrder | Selection::Fitting { .. })
    }

    /// The syntactic lgg of a branch is often an answer.
    fn withhold_lggs(&mut self, gap: &Expr) {
        for branch in &mut self.shown {
            branch.lgg = gap.clone();
            (branch.best, branch.is_starred, branch.least) = (false, false, None);
        }
    }
}

impl Work {
    /// X0σ, unless a variable in it still stands for a function, as none in an answer does.
    fn pattern_so_far(&mut self) -> Option<TermId> {
        let (terms, state) = (&self.terms, self.state());
        let is_a_function = |var| {
            let problem = state.problem(var);
            problem.form(terms) == Form::Abstractions
                || terms.signature.applier_of(problem.sides[0].head(terms)).is_some()
        };
        let is_a_pattern = !state.pending().any(is_a_function);
        is_a_pattern.then(|| self.so_far().term)
    }

    /// The number of the least general generalization that the pattern is. The outer `None`: that would
    /// take long to tell.
    fn answer_number(&mut self, pattern: TermId) -> Option<Option<usize>> {
        let least = self.least_in_passing().ok()??;
        self.terms.wind_up(COMPARING, |terms| {
            for (number, &answer) in least.iter().enumerate() {
                if equivalent(terms, pattern, answer)? {
                    return Ok(Some(number));
                }
            }
            Ok(None)
        })
    }

    /// Whether X0σ is a least general generalization, if that is quick to tell.
    pub(super) fn is_at_an_answer(&mut self) -> Option<bool> {
        let Some(so_far) = self.pattern_so_far() else { return Some(false) };
        self.answer_number(so_far).map(|number| number.is_some())
    }

    /// Whether the pattern is an answer that `check` has not seen yet, or may be one.
    fn is_still_to_find(&mut self, pattern: TermId) -> bool {
        match (self.answer_number(pattern), &self.least) {
            (Some(Some(number)), Some(least)) => !least[number].1,
            (known, _) => known.is_none() && self.derivation.is_finished(),
        }
    }

    /// Whether an exercise has such an answer as its X0σ.
    pub(super) fn shows_an_answer(&mut self) -> bool {
        self.is_exercise
            && self.pattern_so_far().is_some_and(|so_far| self.is_still_to_find(so_far))
    }

    /// Takes from the reply to a command in an exercise what was not asked for, and notes if the rest
    /// gives an answer away. `was_shown` is [`Self::shows_an_answer`] from before the command.
    pub(super) fn withhold(&mut self, report: &mut Report, stepper: Stepper, was_shown: bool) {
        let mut printer = Printer::new(&self.terms, Scope::EMPTY);
        printer.gap(1);
        let gap = printer.finish();
        drop(printer);
        self.is_given_away |= match report {
            Report::Branches(list) if list.is_plain() => {
                list.withhold_lggs(&gap);
                false
            }
            Report::Branches(_) => true,
            Report::Moved(moved) => {
                moved.branches.iter_mut().for_each(|list| list.withhold_lggs(&gap));
                match stepper {
                    Stepper::Nobody | Stepper::Student => false,
                    Stepper::Rules => !was_shown && self.shows_an_answer(),
                    Stepper::Search => true,
                }
            }
            Report::Answers(set) => match (set.source, self.last_answer.clone()) {
                (Provenance::Result, _) => false,
                // Only their number is told, and no later command is to show them by the way.
                (Provenance::Count, _) => {
                    (self.listed, self.last_answer) = (None, LastAnswer::None);
                    false
                }
                (Provenance::Lgg | Provenance::Greedy { .. }, LastAnswer::Found(found)) => {
                    found.iter().any(|answer| self.is_still_to_find(answer.term))
                }
                _ => true,
            },
            _ => false,
        };
        self.is_exercise &= report.remaining() != Some(0);
    }
}
