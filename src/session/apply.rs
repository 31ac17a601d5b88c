//! `apply`: from a rule's name and some of its parameters to a step, or to the branches that fit.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::explain::{describe, parameters_of};
use super::report::BranchList;
use super::view::{PAGE, Viewer, name, parameter_names};
use super::work::{Work, finished};
use crate::calculus::{Action, Application, Branches, Rule};
use crate::english::{list, nearest, quote};
use crate::error::{Error, Result, Span};
use crate::syntax::command::{Apply, Bijection, Ident};
use crate::term::{Indices, Permutation, Var};

/// The most branches that are listed as fitting, and the most descriptions tried to find them.
const FITTING: usize = 3 * PAGE;
const TRIES: usize = 4096;

fn position(number: usize) -> u32 {
    u32::try_from(number).unwrap_or(u32::MAX)
}

/// Some subsets of 1..=n: the single ones, then the others by counting in binary.
fn subsets(n: usize) -> impl Iterator<Item = Indices> {
    let bits = n.min(TRIES.ilog2() as usize) as u32;
    let larger = (1..1u32 << bits).filter(|set| set.count_ones() > 1);
    let singles = (1..=position(n)).map(|member| Indices::from_elem(member, 1));
    singles.chain(
        larger.map(move |set| (1..=bits).filter(|member| set >> (member - 1) & 1 == 1).collect()),
    )
}

impl Work {
    /// Makes the step, or gives the branches that fit if parameters are missing.
    pub(super) fn apply(&mut self, viewer: &Viewer, apply: &Apply) -> Result<Option<BranchList>> {
        let rules = Rule::named(&apply.rule.name);
        let Some(&rule) = rules.first() else {
            let nearest = nearest(&apply.rule.name, Rule::ALL.map(Rule::name)).unwrap_or("Dec");
            return Err(Error::new(format!(
                "there is no rule {}; did you mean `{nearest}`?",
                quote(&apply.rule.name)
            ))
            .at(apply.rule.span));
        };
        refuse_foreign_parameters(rule, apply)?;
        if rule == Rule::Mer {
            return self.merge(viewer, apply);
        }
        let at = self.target(rule, apply)?;
        let parameters = apply
            .number
            .iter()
            .map(|number| number.span)
            .chain(apply.subset.iter().map(|(_, span)| *span));
        let span = parameters.reduce(Span::to).unwrap_or(apply.rule.span);
        let mut descriptions = self
            .descriptions(&rules, at, apply)
            .into_iter()
            .map(|action| Application { at, action });
        let complete = match rule {
            Rule::DecAC(_) => apply.number.is_some() && apply.subset.is_some(),
            Rule::DecA(_) | Rule::DecC => apply.number.is_some(),
            _ => true,
        };
        if complete && rules.len() == 1 {
            return descriptions
                .try_for_each(|one| self.derivation.apply(&mut self.terms, one))
                .map(|()| None)
                .map_err(|error| error.at(span));
        }

        let branches = Branches::at(&mut self.terms, self.derivation.state(), at)?;
        if apply.number.is_none() && apply.subset.is_none() && rules == self.rules_at(at) {
            return Ok(Some(viewer.page(
                &mut self.terms,
                &mut self.derivation,
                &branches,
                &BigUint::ZERO,
                PAGE,
            )?));
        }
        let (mut fitting, mut refusal) = (BTreeMap::new(), None);
        let mut more = descriptions.len() >= TRIES;
        for application in descriptions {
            self.terms.ticks(64)?;
            match self.derivation.state().check(&mut self.terms, &application) {
                Ok(()) if fitting.len() == FITTING => {
                    more = more || !fitting.contains_key(&branches.rank(&application.action))
                }
                Ok(()) => {
                    _ = fitting.entry(branches.rank(&application.action)).or_insert(application)
                }
                Err(error) => _ = refusal.get_or_insert(error),
            }
        }
        if let Some(refusal) = refusal.filter(|_| fitting.is_empty()) {
            return Err(refusal.at(span));
        }
        let list = viewer.branches(
            &mut self.terms,
            &mut self.derivation,
            &branches,
            fitting.into_iter().collect(),
        )?;
        Ok(Some(BranchList { more_fit: Some(more), ..list }))
    }

    /// The named problem, or else the first of A that the rule applies to.
    fn target(&self, rule: Rule, apply: &Apply) -> Result<Var> {
        let state = self.state();
        let fits = |&var: &Var| {
            state.is_pending(var) && Some(state.problem(var).form(&self.terms)) == rule.form()
        };
        let var = match apply.at.first() {
            Some(ident) => self.open_variable(ident)?,
            None => state.pending().find(fits).or(state.focus()).ok_or_else(finished)?,
        };
        if fits(&var) {
            return Ok(var);
        }
        let (variable, condition) = (name(&self.terms, var), parameters_of(rule).condition);
        let message = format!(
            "{} does not apply to {variable}: it needs {condition}, but {}",
            apply.rule.name,
            describe(&self.terms, state, var)
        );
        let error = Error::new(message).at(apply.rule.span);
        Err(match state.is_pending(var) {
            true => error.help(format!(
                "{} applies to {variable}",
                list(self.rules_at(var).into_iter().map(Rule::name), "or")
            )),
            false => error,
        })
    }

    /// The actions of these rules with the given parameters, and every value for the missing ones.
    fn descriptions(&self, rules: &[Rule], at: Var, apply: &Apply) -> Vec<Action> {
        let arity = |hand| self.state().problem(at).side(hand).arity(&self.terms);
        let numbers = |most: usize| {
            apply.number.as_ref().map_or(1..=most, |number| number.value..=number.value)
        };
        let mut actions = Vec::new();
        for &rule in rules {
            match rule {
                Rule::Dec => actions.push(Action::Dec),
                Rule::Abs => actions.push(Action::Abs),
                Rule::Sol => actions.push(Action::Sol),
                Rule::Mer => {}
                Rule::DecA(hand) => actions
                    .extend(numbers(arity(hand) - 1).map(|k| Action::DecA { hand, k }).take(TRIES)),
                Rule::DecC => actions.extend(numbers(2).map(|i| Action::DecC { i })),
                Rule::DecAC(hand) => {
                    let given = apply.subset.as_ref().map(|(members, _)| {
                        let mut subset: Indices = members.iter().copied().map(position).collect();
                        subset.sort_unstable();
                        subset
                    });
                    let all = subsets(if given.is_some() { 0 } else { arity(hand) }).chain(given);
                    let with_each_k = |subset: Indices| {
                        numbers(arity(hand.other())).map(move |k| Action::DecAC {
                            hand,
                            subset: subset.clone(),
                            k,
                        })
                    };
                    actions.extend(all.flat_map(with_each_k).take(TRIES));
                }
            }
        }
        actions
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
        let mut list =
            viewer.page(&mut self.terms, &mut self.derivation, &branches, &BigUint::ZERO, PAGE)?;
        list.pick_suffix
            .take_if(|_| into > at || self.derivation.state().partner(at) != Some(into));
        Ok(Some(list))
    }

    /// The variable that stays, and the one that Mer binds.
    fn merging_pair(&self, apply: &Apply) -> Result<(Var, Var)> {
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

    fn bijection(&self, bijection: &Bijection, into: Var, at: Var) -> Result<Permutation> {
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

fn refuse_foreign_parameters(rule: Rule, apply: &Apply) -> Result<()> {
    let takes = parameters_of(rule);
    let number = apply.number.iter().filter(|number| {
        takes.number.is_none() || number.label.is_some_and(|label| Some(label) != takes.number)
    });
    let subset = apply.subset.iter().filter(|_| !matches!(rule, Rule::DecAC(_)));
    let bijection = apply.bijection.iter().filter(|_| rule != Rule::Mer);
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
