//! Generalizations and substitutions.

use super::{Viewer, head_name};
use crate::calculus::{Generalization, Variable};
use crate::session::report::{Answer, Binding, Listing};
use crate::term::matching::Substitution;
use crate::term::{Expr, Printer, Scope, TermId, Terms, WHOLE};

impl Viewer {
    /// An answer is what the user came for, so it may be larger than other terms.
    fn answer_budget(&self) -> usize {
        if self.detail.data { WHOLE } else { self.budget().saturating_mul(5) }
    }

    fn aliased<'t>(&self, terms: &'t Terms, generalization: &Generalization) -> Printer<'t> {
        let mut printer = self.printer(terms, Scope::EMPTY);
        generalization
            .variables
            .iter()
            .for_each(|variable| printer.alias(variable.var, variable.alias));
        printer
    }

    /// A closed term, at the size of an answer.
    pub fn closed(&self, terms: &Terms, term: TermId) -> Expr {
        self.printer(terms, Scope::EMPTY).show(term, self.answer_budget())
    }

    /// The term alone.
    pub fn generalization(&self, terms: &Terms, generalization: &Generalization) -> Expr {
        let mut printer = self.aliased(terms, generalization);
        printer.term(generalization.term, if self.detail.data { WHOLE } else { self.budget() });
        self.finish(&mut printer)
    }

    pub fn answer(&self, terms: &mut Terms, generalization: &Generalization) -> Answer {
        let mut variables: Vec<&Variable> = generalization.variables.iter().collect();
        variables.sort_by_key(|variable| variable.alias);
        if !self.detail.data {
            variables.truncate(self.rows(3) + 1);
        }
        let values: Vec<_> = variables
            .iter()
            .map(|variable| [0, 1].map(|side| variable.clash.value(terms, side)))
            .collect();
        let mut printer = self.aliased(terms, generalization);
        let term = printer.show(generalization.term, self.answer_budget());
        let budget = if self.detail.data { WHOLE } else { self.budget() };
        let row = |(variable, values): (&Variable, [TermId; 2])| {
            (printer.variable_name(variable.var), values.map(|value| printer.show(value, budget)))
        };
        let head: Vec<_> = variables.into_iter().zip(values).map(row).collect();
        self.shown.set(self.shown.get() + term.size() + 16 * head.len());
        Answer {
            term,
            variables: Listing {
                omitted: generalization.variables.len() - head.len(),
                head,
                tail: Vec::new(),
            },
        }
    }

    /// All the answers for a program, and the first of them for a reader.
    pub fn answers<'g>(
        &self,
        terms: &mut Terms,
        all: impl ExactSizeIterator<Item = &'g Generalization>,
    ) -> Listing<Answer> {
        match self.detail.data {
            true => Listing {
                head: all.map(|one| self.answer(terms, one)).collect(),
                omitted: 0,
                tail: Vec::new(),
            },
            false => self.first(all, 2, |one| self.answer(terms, one)),
        }
    }

    pub fn substitution(&self, terms: &Terms, substitution: &Substitution) -> Vec<Binding> {
        let binding = |&(head, value)| Binding {
            variable: head_name(terms, Scope::EMPTY, head),
            value: self.closed(terms, value),
        };
        substitution.iter().map(binding).collect()
    }
}
