//! Written steps of Abs, Sol and Mer, which leave one problem.

use num_bigint::BigUint;

use super::StepJudge;
use super::reader::{Binders, StepReader, type_of};
use super::slip::{Judged, Slip};
use crate::calculus::{Action, Application, Branches, Hand};
use crate::english::{count, quote};
use crate::notation::Name;
use crate::session::view::{Viewer, name};
use crate::session::work::Work;
use crate::syntax::command::{WrittenProblem, WrittenStep};
use crate::term::{Clash, Head, TermId, Var};

impl<'j> StepJudge<'j> {
    /// The one problem that is written. `effect` says what the rule does.
    fn only_problem(&self, effect: &str) -> Judged<&'j WrittenProblem> {
        let refuse = |slip: Slip, how_many: String| {
            Err(slip.at(self.step.span, format!("{} {effect}, and {how_many}", self.rule())))
        };
        match &self.step.problems[..] {
            [only] => Ok(only),
            [] => refuse(Slip::Lost, "here none is written".into()),
            all => refuse(Slip::Grouping, format!("not {}", count(all.len(), "problem"))),
        }
    }

    /// The first written side that is not the wanted one, and whether it is the wanted one of the other hand.
    fn wrong_side(
        &mut self,
        problem: &WrittenProblem,
        own: &Binders,
        wanted: [TermId; 2],
    ) -> Judged<Option<(Hand, bool)>> {
        let binders = self.relabelled(problem, own)?;
        let ty = type_of(self.terms, own.scope, wanted[0]);
        for hand in Hand::BOTH {
            let code = self.code(problem, problem.sides[hand.index()], &binders)?;
            let mut is = |hand: Hand| {
                let wanted = wanted[hand.index()];
                let read = self.reader.part(self.terms, (&code, &binders), ty, wanted)?;
                Judged::Ok(read.is_some_and(|it| self.terms.class(it) == self.terms.class(wanted)))
            };
            if !is(hand)? {
                return Ok(Some((hand, is(hand.other())?)));
            }
        }
        Ok(None)
    }

    /// Fails unless the sides are the wanted ones. `origin` says where those come from, up to "the left side".
    fn require_sides(
        &mut self,
        problem: &WrittenProblem,
        (own, wanted): (&Binders, [TermId; 2]),
        origin: &str,
        help: &str,
    ) -> Judged<()> {
        let Some((hand, is_swapped)) = self.wrong_side(problem, own, wanted)? else {
            return Ok(());
        };
        let span = problem.sides[hand.index()];
        let (written, variable) = (self.written(span), self.variable());
        Err(match is_swapped {
            true => Slip::Side
                .at(
                    span,
                    format!(
                        "{written} stands on the {}, but comes from the other side",
                        hand.name()
                    ),
                )
                .help("the two sides never change places"),
            false => Slip::Side
                .at(
                    span,
                    format!("{written} is not {origin}the {} side of {variable}", hand.name()),
                )
                .help(help),
        })
    }

    /// Without a label, the variable that Abs frees may have any name that is new.
    fn name_of_the_freed(&self, problem: &WrittenProblem, own: &Binders) -> Judged<Option<Name>> {
        let outer = &own.names[..own.names.len() - 1];
        let [left, right] = problem.sides.map(|side| {
            self.reader.code(side, outer).map(|code| self.reader.strangers(self.terms, &code))
        });
        match (&left?[..], &right?[..]) {
            ([left], [right]) if left != right => Err(Slip::Scope.at(
                problem.span(),
                format!(
                    "the two sides must have one name for the bound variable, and not {} and {}",
                    quote(left),
                    quote(right)
                ),
            )),
            ([name], [] | [_]) | ([], [name]) => Ok(Some(name.clone())),
            _ => Ok(None),
        }
    }

    pub(super) fn abstraction(&mut self) -> Judged<Action> {
        let problem = self.only_problem("makes one new problem")?;
        let consumed = self.state.problem(self.at);
        let Head::Lambda(binder) = consumed.sides[0].head(self.terms) else {
            unreachable!("Abs applies")
        };
        let inner = self.terms.scopes.extend(consumed.scope, binder);
        let mut own = Binders::all(self.terms, inner);
        if problem.label.is_none()
            && let Some(name) = self.name_of_the_freed(problem, &own)?
        {
            own.names.pop();
            own.names.push(name);
        }
        let bodies = consumed.sides.each_ref().map(|side| side.arg(self.terms, 0));
        let help = "Abs takes one binder off each side, and changes nothing else";
        self.require_sides(problem, (&own, bodies), "what stands under the first binder of ", help)
            .map(|()| Action::Abs)
    }

    pub(super) fn solving(&mut self) -> Judged<Action> {
        let problem = self.only_problem("puts one problem in the store")?;
        let consumed = self.state.problem(self.at);
        let sides = consumed.terms(self.terms);
        let parameters = Clash::new(self.terms, consumed.scope, sides).parameters;
        let own = Binders::new(self.terms, consumed.scope, parameters);
        let help = "Sol moves both sides to the store as they are";
        self.require_sides(problem, (&own, sides), "", help).map(|()| Action::Sol)
    }

    /// Whether the written problem is the one of the store that `var` has.
    fn is_stored_as(&mut self, problem: &WrittenProblem, var: Var) -> Judged<bool> {
        let Some(Clash { scope, sides, parameters }) = self.state.clash(var) else {
            return Ok(false);
        };
        let own = Binders::new(self.terms, *scope, parameters.clone());
        match self.wrong_side(problem, &own, *sides) {
            Err(refusal) if refusal.slip == Slip::Scope => Ok(false),
            other => other.map(|wrong| wrong.is_none()),
        }
    }
}

impl Work {
    /// Mer is written with the problem that stays, or with the two variables as `apply` takes them.
    pub(super) fn written_merge(
        &mut self,
        viewer: &Viewer,
        reader: &StepReader,
        step: &WrittenStep,
    ) -> Judged<Application> {
        let (mut into, mut at) = self.merging_pair(&step.apply).map_err(|it| Slip::Rule.of(it))?;
        if !step.problems.is_empty() {
            (into, at) = self.pair_that_leaves(viewer, reader, step, (into, at))?;
        }
        let state = self.derivation.state();
        let Some((bijection, span)) = &step.apply.bijection else {
            let first = Branches::merging(&mut self.terms, state, into, at)?;
            return Ok(first.nth(&mut self.terms, &BigUint::ZERO)?.expect("the two can merge"));
        };
        let action = Action::Mer { into, bijection: self.bijection(bijection, into, at)? };
        let application = Application { at, action };
        state.check(&mut self.terms, &application).map_err(|it| Slip::Scope.of(it.at(*span)))?;
        Ok(application)
    }

    /// The variable that stays and the one that goes, if the written problem is to stay. `named` is the
    /// pair that the step names, if it names a variable.
    fn pair_that_leaves(
        &mut self,
        viewer: &Viewer,
        reader: &StepReader,
        step: &WrittenStep,
        named: (Var, Var),
    ) -> Judged<(Var, Var)> {
        let (terms, state) = (&mut self.terms, self.derivation.state());
        let mut judge = StepJudge { terms, state, viewer, reader, step, at: named.1 };
        let problem = judge.only_problem("leaves one problem in the place of two")?;
        let label = problem.label.as_ref();
        let label = label.and_then(|it| judge.terms.signature.variable_named(&it.variable.name));
        let pairs: Vec<(Var, Var)> = match step.apply.at[..] {
            [] => state.mergeable().filter_map(|var| Some((state.partner(var)?, var))).collect(),
            _ => vec![named],
        };
        for (into, at) in pairs {
            if judge.is_stored_as(problem, into)? || judge.is_stored_as(problem, at)? {
                let keeps_the_later = step.apply.at.is_empty() && label == Some(at);
                return Ok(if keeps_the_later { (at, into) } else { (into, at) });
            }
        }
        let written = judge.written(problem.span());
        for var in state.store() {
            if judge.is_stored_as(problem, var)? {
                let own = name(judge.terms, var);
                let fault = match state.partner(var) {
                    Some(_) => "which is not one of the two that are to merge",
                    None => "and no other problem of S is equal to it up to renaming",
                };
                let message = format!("{written} is the problem of {own}, {fault}");
                return Err(Slip::Rule.at(problem.span(), message));
            }
        }
        Err(Slip::Side
            .at(problem.span(), format!("S has no problem {written}"))
            .help("write the problem that stays in S, with the bound variables that it has there"))
    }
}
