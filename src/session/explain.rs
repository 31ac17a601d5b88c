//! Why a rule applies or does not, in words.

use super::view::{head_name, name};
use super::work::Work;
use crate::calculus::{Form, Rule, State};
use crate::english::{count, list, quote};
use crate::term::{Axioms, Head, Terms, Var};

pub struct Needs {
    /// The side condition on the problem, to follow "it needs".
    pub condition: &'static str,
    /// The name of its numeric parameter.
    pub number: Option<char>,
}

pub fn parameters_of(rule: Rule) -> Needs {
    let (condition, number) = match rule {
        Rule::Dec => ("the same free constant or bound variable at both heads", None),
        Rule::Abs => ("an abstraction on both sides", None),
        Rule::Sol => ("sides of a base type whose heads differ or are a free variable", None),
        Rule::Mer => ("two problems of S that are equal up to a renaming of bound variables", None),
        Rule::DecA(_) => ("the same head f on both sides, with Ax(f) = {A}", Some('k')),
        Rule::DecC => ("the same head f on both sides, with Ax(f) = {C}", Some('i')),
        Rule::DecAC(_) => ("the same head f on both sides, with Ax(f) = {A, C}", Some('k')),
        Rule::DecU => ("a type that has a unit, and two operands in all", Some('i')),
        Rule::DecH => (
            "`set heads on`, and different constants of one type and with the same axioms at the two heads",
            Some('i'),
        ),
    };
    Needs { condition, number }
}

/// What an open problem is like, as a clause.
pub fn describe(terms: &Terms, state: &State, var: Var) -> String {
    if !state.is_pending(var) {
        return "it is solved and in S".into();
    }
    let problem = state.problem(var);
    let heads = problem.sides.each_ref().map(|side| side.head(terms));
    let [left, right] = heads.map(|head| move || quote(&head_name(terms, problem.scope, head)));
    match (problem.form(terms), heads[0]) {
        (Form::Abstractions, _) => "both sides are abstractions".into(),
        (Form::Decomposable(_), head) if terms.signature.is_applier(head) => {
            "both sides apply functions that are made with one symbol".into()
        }
        _ if let Some(f) = problem.unit_head(terms) => {
            let sides = if heads[0] == heads[1] { "both sides have" } else { "one side has" };
            format!(
                "{sides} the head {}, which has a unit",
                quote(&head_name(terms, problem.scope, f))
            )
        }
        (Form::Clash, _) if heads[0] == heads[1] => {
            format!("the head {} is a free variable, which is never decomposed", left())
        }
        (Form::Alike(axioms), _) => format!(
            "the heads {} and {} have one type, and both are {}",
            left(),
            right(),
            axioms.adjective()
        ),
        (Form::Clash, _) => format!("the heads {} and {} differ", left(), right()),
        (Form::Decomposable(_), Head::Bound(_)) => {
            format!("both heads are the bound variable {}", left())
        }
        (Form::Decomposable(Axioms::FREE), _) => {
            format!("both heads are the free constant {}", left())
        }
        (Form::Decomposable(axioms), _) => {
            format!("both heads are {}, which is {}", left(), axioms.adjective())
        }
    }
}

impl Work {
    pub(super) fn hint(&mut self) -> String {
        if self.derivation.awaits_round() {
            return "No rule applies, since this round is finished: `step` poses its result against the next term.".into();
        }
        let Some(var) = self.state().focus() else {
            return "No rule applies, since A is empty and nothing in S can merge: `result` shows the generalization.".into();
        };
        let (terms, state) = (&self.terms, self.state());
        let variable = name(terms, var);
        let why = match state.partner(var) {
            Some(partner) => format!(
                "A is empty, and {} is the same problem up to renaming",
                name(terms, partner)
            ),
            None => describe(terms, state, var),
        };
        let rules = list(self.rules_at(var).into_iter().map(Rule::name), "or");
        let advice = match self.quick_count(var) {
            _ if self.is_exercise => "`try` takes the step, and `practice` has hints for it".into(),
            Some(branches) if branches.bits() == 1 => "`step` does it".into(),
            Some(branches) => format!(
                "`branches` lists the {}, and `choose` takes one for you",
                count(branches, "way")
            ),
            None => "`branches` lists the ways".into(),
        };
        format!("{rules} applies to {variable}, because {why}: {advice}.")
    }
}
