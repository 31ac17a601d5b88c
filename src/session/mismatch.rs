//! Where a pattern fails to match a term, in words.
//!
//! `λx. p(X, a)` does not match `λx. p(g(x), a)`, but it would if X had the argument x. So the pattern
//! is loosened in two stages: each occurrence of a variable becomes a variable of its own, and then it
//! gets every bound variable as an argument. The stage at which it matches names the fault. If none
//! does, the fault is in the rigid symbols, and it is looked for from the top down.

use super::view::{Viewer, head_name};
use crate::english::{count, list, quote};
use crate::limits::deep;
use crate::term::matching::{Bodies, Pattern};
use crate::term::{Args, Head, Indices, Scope, TermId, Terms, Var};
use crate::watch::Timed;

/// Work that finding the fault may take.
const EXPLAINING: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Relaxation {
    Apart,
    WithAllArguments,
}

/// A variable with its arguments, at one place of the pattern.
struct AppliedAt {
    term: TermId,
    scope: Scope,
}

struct Explainer<'e> {
    terms: &'e mut Terms,
    viewer: &'e Viewer,
    /// Those of the pattern that was loosened last, from left to right.
    occurrences: Vec<AppliedAt>,
}

/// For a pattern that does not match the term. `None` if the fault takes long to find.
pub fn mismatch(
    terms: &mut Terms,
    viewer: &Viewer,
    pattern: TermId,
    term: TermId,
) -> Timed<Option<String>> {
    let explained = terms.within(EXPLAINING, |terms| {
        let mut explainer = Explainer { terms, viewer, occurrences: Vec::new() };
        if let Some(bodies) = explainer.values(Relaxation::Apart, Scope::EMPTY, pattern, term)? {
            return Ok(explainer.two_values(&bodies));
        }
        match explainer.values(Relaxation::WithAllArguments, Scope::EMPTY, pattern, term)? {
            Some(bodies) => Ok(explainer.missing_argument(&bodies)),
            None => explainer.rigid_fault(Scope::EMPTY, pattern, term).map(Some),
        }
    });
    explained.map(Option::flatten)
}

impl Explainer<'_> {
    fn show(&self, scope: Scope, term: TermId) -> String {
        quote(&self.viewer.term(self.terms, scope, term).text())
    }

    fn loosened(&mut self, stage: Relaxation, scope: Scope, term: TermId) -> Timed<TermId> {
        self.terms.tick()?;
        let (head, args) = (self.terms.head(term), Args::from_slice(self.terms.args(term)));
        if let Head::Free(_) | Head::Var(_) = head {
            let own = Var(self.occurrences.len() as u32);
            self.occurrences.push(AppliedAt { term, scope });
            let arguments: Indices = match stage {
                Relaxation::Apart => self.terms.arguments_of(term),
                Relaxation::WithAllArguments => (0..self.terms.scopes.depth(scope)).rev().collect(),
            };
            self.terms.ticks(arguments.len())?;
            return Ok(self.terms.variable(own, scope, &arguments));
        }
        let inner = if let Head::Lambda(binder) = head {
            self.terms.scopes.extend(scope, binder)
        } else {
            scope
        };
        let args = deep(|| {
            args.into_iter().map(|arg| self.loosened(stage, inner, arg)).collect::<Timed<Args>>()
        })?;
        Ok(self.terms.app(head, &args))
    }

    /// The value of each occurrence, if the loosened pattern matches.
    fn values(
        &mut self,
        stage: Relaxation,
        scope: Scope,
        pattern: TermId,
        term: TermId,
    ) -> Timed<Option<Bodies>> {
        self.occurrences.clear();
        let loosened = self.loosened(stage, scope, pattern)?;
        match Pattern::new(self.terms, loosened, &mut |_| false) {
            Ok(pattern) => pattern.bodies(self.terms, term),
            Err(_) => Ok(None),
        }
    }

    fn fits(&mut self, scope: Scope, pattern: TermId, term: TermId) -> Timed<bool> {
        Ok(self.values(Relaxation::WithAllArguments, scope, pattern, term)?.is_some())
    }

    fn two_values(&mut self, bodies: &Bodies) -> Option<String> {
        let head = |index: usize| self.terms.head(self.occurrences[index].term);
        let mut firsts = rustc_hash::FxHashMap::default();
        let both = (0..bodies.len()).find_map(|index| {
            let first = *firsts.entry(head(index)).or_insert(index);
            (self.terms.class(bodies[first]) != self.terms.class(bodies[index]))
                .then_some([first, index])
        })?;
        let [(written, first), (again, second)] = both.map(|index| {
            let AppliedAt { term, scope } = self.occurrences[index];
            let value = self.terms.applied(bodies[index], &self.terms.arguments_of(term));
            (self.show(scope, term), self.show(scope, value))
        });
        Some(match written == again {
            true => format!("{written} cannot stand for both {first} and {second}"),
            false => {
                format!("if {written} stands for {first}, then {again} does not stand for {second}")
            }
        })
    }

    fn missing_argument(&mut self, bodies: &Bodies) -> Option<String> {
        let (index, missing) = bodies.iter().enumerate().find_map(|(index, &body)| {
            let (mut missing, given) =
                (self.terms.loose(&[body]), self.terms.arguments_of(self.occurrences[index].term));
            missing.retain(|it| !given.contains(it));
            (!missing.is_empty()).then_some((index, missing))
        })?;
        let AppliedAt { term, scope } = self.occurrences[index];
        let mut needed = self.terms.arguments_of(term);
        needed.extend(missing.iter().copied());
        let mended = self.terms.applied_to_bound(self.terms.head(term), scope, &needed);
        let names =
            missing.iter().map(|&index| quote(&head_name(self.terms, scope, Head::Bound(index))));
        Some(format!(
            "{} cannot stand for {}, since it does not have {} among its arguments, as {} does",
            self.show(scope, term),
            self.show(scope, bodies[index]),
            list(names, "and"),
            self.show(scope, mended)
        ))
    }

    fn rigid_fault(&mut self, mut scope: Scope, pattern: TermId, term: TermId) -> Timed<String> {
        let head = self.terms.head(pattern);
        let [parts, args] = [pattern, term].map(|it| Args::from_slice(self.terms.args(it)));
        let [written, found] = [pattern, term].map(|it| self.show(scope, it));
        match head {
            Head::Lambda(binder) => scope = self.terms.scopes.extend(scope, binder),
            // With a unit, or at a function type, the arguments need not be those of the term.
            _ if head != self.terms.head(term)
                || self.terms.signature.unit_of(head).is_some()
                || self.terms.signature.is_applier(head) =>
            {
                return Ok(format!("{written} does not match {found}"));
            }
            _ => {}
        }
        if !self.terms.axioms(head).has_choice() {
            for (&part, &arg) in parts.iter().zip(&args) {
                if !self.fits(scope, part, arg)? {
                    return deep(|| self.rigid_fault(scope, part, arg));
                }
            }
        }
        'parts: for &part in &parts {
            for &arg in &args {
                if self.fits(scope, part, arg)? {
                    continue 'parts;
                }
            }
            return Ok(format!("{} matches no argument of {found}", self.show(scope, part)));
        }
        Ok(match parts.len() > args.len() {
            true => format!(
                "{written} has {}, and {found} only {}",
                count(parts.len(), "argument"),
                args.len()
            ),
            false if self.terms.axioms(head).can_reorder() => {
                format!("the arguments of {found} cannot be shared out among those of {written}")
            }
            false => format!(
                "the arguments of {found} cannot be shared out in order among those of {written}"
            ),
        })
    }
}
