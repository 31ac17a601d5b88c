//! `try`: a step that the user has written out.
//!
//! `try Dec-A {a ≜ a, f(b, c) ≜ d}` names no branch. The written problems say which arguments go
//! together, and so which parameters the rule must have. The kernel then checks that application like
//! any other. No branch is listed, so it does not matter how many there are.
//!
//! A refusal speaks of what was written, and never of what should have been.

mod decomposition;
pub mod reader;
mod single;
mod slip;

use rustc_hash::FxHashSet;

pub use self::decomposition::{Operands, action_that_takes};
use self::reader::{Binders, StepReader};
pub use self::slip::Slip;
use self::slip::{Judged, Refusal};
use super::apply::{refuse_foreign_parameters, rules_named};
use super::report::Moved;
use super::view::{Viewer, name};
use super::work::Work;
use crate::calculus::{Action, Application, Rule, State};
use crate::english::quote;
use crate::error::{Error, Result, Span};
use crate::notation::{Code, Name};
use crate::syntax::command::{WrittenProblem, WrittenStep};
use crate::term::{Declarations, Scope, TermId, Terms, Var};

/// The problems of A among which a wrong step is asked which one it was meant for.
const MOST_GUESSED: usize = 64;

/// Judges a written step as one at the problem of `at`.
struct StepJudge<'j> {
    terms: &'j mut Terms,
    state: &'j State,
    viewer: &'j Viewer,
    reader: &'j StepReader<'j>,
    step: &'j WrittenStep,
    at: Var,
}

impl StepJudge<'_> {
    /// The rule, as it was written.
    fn rule(&self) -> &str {
        &self.step.apply.rule.name
    }

    fn variable(&self) -> Name {
        name(self.terms, self.at)
    }

    fn written(&self, span: Span) -> String {
        quote(span.of(self.reader.text))
    }

    fn shown(&self, scope: Scope, term: TermId) -> String {
        quote(&self.viewer.term(self.terms, scope, term).text())
    }

    /// The binders that a written problem must have, under the names that its label gives them.
    fn relabelled(&self, problem: &WrittenProblem, own: &Binders) -> Judged<Binders> {
        let Some(label) = &problem.label else { return Ok(own.clone()) };
        let (given, variable) = (&label.arguments, quote(&label.variable.name));
        let refuse = |message| Err(Slip::Scope.at(label.variable.span, message));
        let mut seen = FxHashSet::default();
        if let Some(twice) = given.iter().find(|&name| !seen.insert(name)) {
            return refuse(format!("{variable} has {} twice among its arguments", quote(twice)));
        }
        if given.len() < own.names.len()
            && let Some(missing) = own.names.iter().find(|name| !seen.contains(name))
        {
            return refuse(format!("{} is missing from the scope of {variable}", quote(missing)));
        }
        if given.len() > own.names.len()
            && let Some(extra) = given.iter().rfind(|name| !own.names.contains(name))
        {
            let cause = match Binders::all(self.terms, own.scope).names.contains(extra) {
                true => "it occurs on neither side",
                false => "it is not in the scope here",
            };
            return refuse(format!("{variable} does not take {}, since {cause}", quote(extra)));
        }
        Ok(Binders { names: given.clone(), ..own.clone() })
    }

    /// The code of a written side, which is to use no bound variable that its label lacks.
    fn code(&self, problem: &WrittenProblem, span: Span, binders: &Binders) -> Judged<Code> {
        let code = self.reader.code(span, &binders.names)?;
        if let Some(label) = &problem.label {
            let scope = Binders::all(self.terms, binders.scope).names;
            let mut strangers = self.reader.strangers(self.terms, &code).into_iter();
            if let Some(missing) = strangers.find(|name| scope.contains(name)) {
                let (missing, variable) = (quote(&missing), quote(&label.variable.name));
                return Err(Slip::Scope
                    .at(span, format!("{missing} is missing from the scope of {variable}")));
            }
        }
        Ok(code)
    }

    /// The action of one of these rules that gives the written problems. They all have one form.
    fn action(&mut self, rules: &[Rule]) -> Judged<Action> {
        let action = match rules[0] {
            Rule::Abs => self.abstraction(),
            Rule::Sol => self.solving(),
            _ => self.decomposition(rules),
        };
        action.map_err(|refusal| self.blame_the_order_of_a_scope().unwrap_or(refusal))
    }

    /// In `Y(y, x): g(x) ≜ a`, the x is the second variable of the scope, which is hardly meant.
    fn blame_the_order_of_a_scope(&self) -> Option<Refusal> {
        let scope = Binders::all(self.terms, self.state.problem(self.at).scope).names;
        let place = |name| scope.iter().position(|known| known == name);
        let mut labels = self.step.problems.iter().filter_map(|it| it.label.as_ref());
        let label = labels.find(|it| !it.arguments.iter().filter_map(place).is_sorted())?;
        let variable = quote(&label.variable.name);
        let message = format!("{variable} must take its arguments in the order of their binders");
        Some(Slip::Scope.at(label.variable.span, message))
    }
}

impl Work {
    /// Takes the written step, if it is one of the calculus.
    pub(super) fn try_step(
        &mut self,
        viewer: &Viewer,
        declarations: &Declarations,
        step: &WrittenStep,
        text: &str,
    ) -> Result<Moved> {
        self.moving(viewer, |work, _| {
            if step.apply.rule.name.eq_ignore_ascii_case("Round") && step.problems.is_empty() {
                return work.derivation.next_round(&mut work.terms);
            }
            match work.written_application(viewer, declarations, step, text) {
                Ok(application) => work.derivation.apply(&mut work.terms, application),
                Err(Refusal { slip, error }) => Err(match &mut work.practice {
                    Some(practice) if error.stop.is_none() => {
                        practice.count(work.derivation.current(), slip, error)
                    }
                    _ => error,
                }),
            }
        })
    }

    /// The application that the written step describes.
    fn written_application(
        &mut self,
        viewer: &Viewer,
        declarations: &Declarations,
        step: &WrittenStep,
        text: &str,
    ) -> Judged<Application> {
        let rules = rules_named(&step.apply.rule)?;
        let (numbers, subsets) = (step.apply.number.iter(), step.apply.subsets.iter());
        if let Some(span) = numbers.map(|it| it.span).chain(subsets.map(|it| it.1)).next() {
            let error = Error::new("`try` takes the new problems, and no parameters").at(span);
            return Err(error.help("`apply` takes parameters").into());
        }
        refuse_foreign_parameters(rules[0], &step.apply)?;
        let reader = StepReader::new(&self.terms, declarations, text);
        if rules == [Rule::Mer] {
            return self.written_merge(viewer, &reader, step);
        }
        let mut targets: Vec<Var> = match step.apply.at.first() {
            Some(ident) => vec![self.open_variable(ident)?],
            None => self.state().pending().collect(),
        };
        if targets.is_empty() {
            targets.push(self.state().focus().ok_or_else(|| self.no_step())?);
        }
        let mut refusals = Vec::new();
        for at in targets {
            let refusal = match self.require_rule(rules[0], at, &step.apply.rule) {
                Err(error) => Slip::Rule.of(error),
                Ok(()) => {
                    let (terms, state) = (&mut self.terms, self.derivation.state());
                    match (StepJudge { terms, state, viewer, reader: &reader, step, at })
                        .action(&rules)
                    {
                        Ok(action) => return Ok(Application { at, action }),
                        Err(refusal) if refusal.error.stop.is_some() => return Err(refusal),
                        Err(refusal) => refusal,
                    }
                }
            };
            refusals.extend((refusals.len() < MOST_GUESSED).then_some((at, refusal)));
        }
        let meant = refusals.into_iter().min_by_key(|(at, refusal)| {
            (self.foreign_words(viewer, *at, step, text), refusal.slip == Slip::Rule)
        });
        Err(meant.expect("there is a target").1)
    }

    /// How many words of the written problems are not in the problem of `at`.
    fn foreign_words(&self, viewer: &Viewer, at: Var, step: &WrittenStep, text: &str) -> usize {
        let is_sign = |it: char| !it.is_alphanumeric();
        let sides = viewer.aup(&self.terms, self.state(), at).sides.map(|side| side.text());
        let own: FxHashSet<&str> = sides.iter().flat_map(|side| side.split(is_sign)).collect();
        let written = step.problems.iter().flat_map(|problem| problem.sides);
        let words = written.flat_map(|side| side.of(text).split(is_sign));
        words.filter(|word| !word.is_empty() && !own.contains(word)).count()
    }
}
