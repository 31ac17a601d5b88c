//! `apply`: from a rule's name and some of its parameters to a step, or to the branches that fit.

use std::collections::BTreeSet;

use num_bigint::BigUint;

use super::explain::{describe, parameters_of};
use super::listing::{descriptions, position};
use super::report::BranchList;
use super::view::{Viewer, name, parameter_names};
use super::work::Work;
use crate::calculus::{Action, Application, Branches, Rule};
use crate::english::{list, nearest, quote};
use crate::error::{Error, Result, Span};
use crate::syntax::command::{Apply, Bijection, Ident};
use crate::term::{Permutation, Var};

impl Work {
    /// Makes the step, or gives the branches that fit if parameters are missing.
    pub(super) fn apply(&mut self, viewer: &Viewer, apply: &Apply) -> Result<Option<BranchList>> {
        if apply.rule.name.eq_ignore_ascii_case("round") {
            refuse_foreign_parameters(Rule::Dec, apply)?;
            return self.derivation.next_round(&mut self.terms).map(|()| None);
        }
        let rules = rules_named(&apply.rule)?;
        let rule = rules[0];
        refuse_foreign_parameters(rule, apply)?;
        if rule == Rule::Mer {
            return self.merge(viewer, apply);
        }
        let at = self.target(rule, apply)?;
        let parameters = apply
            .number
            .iter()
            .map(|number| number.span)
            .chain(apply.subsets.iter().map(|(_, span)| *span))
            .chain(apply.bijection.iter().map(|(_, span)| *span));
        let span = parameters.reduce(Span::to).unwrap_or(apply.rule.span);
        let arities = self.state().problem(at).sides.each_ref().map(|side| side.arity(&self.terms));
        let form = self.state().problem(at).form(&self.terms);
        let is_bare =
            apply.number.is_none() && apply.subsets.is_empty() && apply.bijection.is_none();
        let complete = match rule {
            Rule::DecH => !is_bare || !form.is_equational(),
            Rule::DecAC(_) => apply.number.is_some() && apply.subsets.len() == 1,
            Rule::DecU => apply.subsets.len() == 2,
            Rule::DecA(_) => apply.number.is_some(),
            Rule::DecC => apply.bijection.is_some() || (apply.number.is_some() && arities[0] == 2),
            _ => true,
        };
        if complete && rules.len() == 1 {
            return descriptions(rule, arities, apply)
                .try_for_each(|action| {
                    self.derivation.apply(&mut self.terms, Application { at, action })
                })
                .map(|()| None)
                .map_err(|error| error.at(span));
        }

        if rule == Rule::DecU && !is_bare {
            return Err(Error::new("Dec-U takes a set for each side")
                .at(span)
                .help(format!("for example: `{}`", rule.statement().example)));
        }
        let branches = match rule {
            Rule::DecU => Branches::with_every_unit(&mut self.terms, self.derivation.state(), at)?,
            _ => Branches::at(&mut self.terms, self.derivation.state(), at)?,
        };
        let is_all = rules == Rule::for_form(form);
        if is_bare && (is_all || rule == Rule::DecU) {
            return self.first_branches(viewer, branches).map(Some);
        }
        let fitting = self.fitting(viewer, branches, apply.clone(), 0, BTreeSet::new());
        fitting.map(Some).map_err(|error| if error.stop.is_some() { error } else { error.at(span) })
    }

    /// The named problem, or else the first of A that the rule applies to.
    fn target(&self, rule: Rule, apply: &Apply) -> Result<Var> {
        let state = self.state();
        let fits = |&var: &Var| state.is_pending(var) && self.rules_at(var).contains(&rule);
        let var = match apply.at.first() {
            Some(ident) => self.open_variable(ident)?,
            None => state.pending().find(fits).or(state.focus()).ok_or_else(|| self.no_step())?,
        };
        self.require_rule(rule, var, &apply.rule).map(|()| var).map_err(|error| {
            let rules = list(self.rules_at(var).into_iter().map(Rule::name), "or");
            let help = format!("{rules} applies to {}", name(&self.terms, var));
            if state.is_pending(var) { error.help(help) } else { error }
        })
    }

    /// Fails unless the rule, which the user has called `written`, applies to this problem of A.
    pub(super) fn require_rule(&self, rule: Rule, var: Var, written: &Ident) -> Result<()> {
        if self.state().is_pending(var) && self.rules_at(var).contains(&rule) {
            return Ok(());
        }
        let (variable, condition) = (name(&self.terms, var), parameters_of(rule).condition);
        let message = format!(
            "{} does not apply to {variable}: it needs {condition}, but {}",
            written.name,
            describe(&self.terms, self.state(), var)
        );
        Err(Error::new(message).at(written.span))
    }

    fn merge(&mut self, viewer: &Viewer, apply: &Apply) -> Result<Option<BranchList>> {
        let (into, at) = self.merging_pair(apply)?;
        if let Some((bijection, span)) = &apply.bijection {
            let action = Action::Mer { into, bijection: self.bijection(bijection, into, at)? };
            return self
                .derivation
                .apply(&mut self.terms, Application { at, action })
                .map(|()| None)
                .map_err(|error| error.at(*span));
        }
        let branches = Branches::merging(&mut self.terms, self.derivation.state(), into, at)?;
        if !branches.is_choice() {
            return self.pick(&branches, &BigUint::from(1u8)).map(|()| None);
        }
        self.first_branches(viewer, branches).map(Some)
    }

    /// The variable that stays, and the one that Mer binds.
    pub(super) fn merging_pair(&self, apply: &Apply) -> Result<(Var, Var)> {
        let state = self.state();
        let stored = |ident: &Ident| match self.open_variable(ident)? {
            var if state.is_stored(var) => Ok(var),
            _ => Err(Error::new(format!(
                "Mer does not apply: it needs two problems of S, but {} is still in A",
                ident.name
            ))
            .at(ident.span)),
        };
        let named = apply.at.iter().map(stored).collect::<Result<Vec<Var>>>()?;
        let pair =
            match named[..] {
                [into, at] => state.can_merge(into, at).then_some((into, at)),
                _ => named.first().copied().or(state.mergeable().next()).and_then(|var| {
                    state.partner(var).map(|other| (var.min(other), var.max(other)))
                }),
            };
        pair.ok_or_else(|| {
            let fault = match &apply.at[..] {
                [] => "S has no two such".into(),
                [one] => format!("S has no partner for {}", one.name),
                [one, other, ..] => format!("{} and {} are not", one.name, other.name),
            };
            let span =
                apply.at.iter().map(|ident| ident.span).reduce(Span::to).unwrap_or(apply.rule.span);
            Error::new(format!(
                "Mer does not apply: it needs {}, and {fault}",
                parameters_of(Rule::Mer).condition
            ))
            .at(span)
        })
    }

    pub(super) fn bijection(
        &self,
        bijection: &Bijection,
        into: Var,
        at: Var,
    ) -> Result<Permutation> {
        let pairs = match bijection {
            Bijection::Positions(places) => {
                return Ok(places.iter().map(|&place| position(place).wrapping_sub(1)).collect());
            }
            Bijection::Names(pairs) => pairs,
        };
        let [from, to] =
            [into, at].map(|var| (var, parameter_names(&self.terms, self.state(), var)));
        let place = |ident: &Ident, (var, names): &(Var, Vec<_>)| {
            let unknown = || {
                Error::new(format!(
                    "{} is not an argument of {}",
                    quote(&ident.name),
                    name(&self.terms, *var)
                ))
                .at(ident.span)
            };
            names.iter().position(|known| *known == ident.name).ok_or_else(unknown)
        };
        let mut images = Permutation::from_elem(u32::MAX, from.1.len());
        for (source, image) in pairs {
            images[place(source, &from)?] = position(place(image, &to)?);
        }
        Ok(images)
    }
}

/// The rule with this name, or the two for left and right.
pub fn rules_named(Ident { name, span }: &Ident) -> Result<Vec<Rule>> {
    Some(Rule::named(name)).filter(|rules| !rules.is_empty()).ok_or_else(|| {
        let nearest = nearest(name, Rule::ALL.map(Rule::name)).unwrap_or("Dec");
        Error::new(format!("there is no rule {}; did you mean `{nearest}`?", quote(name))).at(*span)
    })
}

pub fn refuse_foreign_parameters(rule: Rule, apply: &Apply) -> Result<()> {
    let takes = parameters_of(rule);
    let number = apply.number.iter().filter(|number| {
        takes.number.is_none() || number.label.is_some_and(|label| Some(label) != takes.number)
    });
    let subset =
        apply.subsets.iter().filter(|_| !matches!(rule, Rule::DecAC(_) | Rule::DecU | Rule::DecH));
    let bijection = apply.bijection.iter().filter(|(given, _)| match given {
        Bijection::Positions(_) if matches!(rule, Rule::DecC | Rule::DecH) => {
            apply.number.is_some()
        }
        _ => rule != Rule::Mer,
    });
    let variables = apply.at.iter().skip(1 + usize::from(rule == Rule::Mer));
    let mut foreign = number
        .map(|number| number.span)
        .chain(subset.map(|given| given.1))
        .chain(bijection.map(|given| given.1))
        .chain(variables.map(|ident| ident.span));
    match foreign.next() {
        Some(span) => Err(Error::new(format!("{} has no such parameter", apply.rule.name))
            .at(span)
            .help(format!("for example: `{}`", rule.statement().example))),
        None => Ok(()),
    }
}
