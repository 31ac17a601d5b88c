//! Generalizations and substitutions.

use smallvec::SmallVec;

use super::{Viewer, head_name, name};
use crate::calculus::{Generalization, Values, Variable};
use crate::parallel::both;
use crate::session::report::{Answer, Binding, Listing};
use crate::term::matching::Substitution;
use crate::term::{Expr, Printer, Scope, TermId, Terms, WHOLE};
use crate::watch::Timed;

/// Variables in one answer.
const WORTH_A_THREAD: usize = 5000;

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
        let (values, inputs) =
            (generalization.values(terms, &variables), generalization.earlier.len() + 2);
        let columns = if self.detail.data { inputs } else { inputs.min(self.rows(1).max(2)) };
        let terms = &*terms;
        let (mut printer, mut value_printer) =
            (self.aliased(terms, generalization), self.printer(terms, Scope::EMPTY));
        let (budget, value_budget) =
            (self.answer_budget(), if self.detail.data { WHOLE } else { self.budget() });
        let row = |(variable, values): (&&Variable, Values)| {
            let shown =
                values[..columns].iter().map(|&value| value_printer.show(value, value_budget));
            (name(terms, variable.alias), shown.collect::<SmallVec<_>>())
        };
        let (term, head) = both(
            variables.len() > WORTH_A_THREAD,
            || printer.show(generalization.term, budget),
            || variables.iter().zip(values).map(row).collect::<Vec<_>>(),
        );
        let bytes: usize =
            head.iter().flat_map(|(_, values)| values).chain([&term]).map(Expr::bytes).sum();
        self.shown.set(self.shown.get() + bytes);
        Answer {
            term,
            variables: Listing {
                omitted: generalization.variables.len() - head.len(),
                head,
                tail: Vec::new(),
            },
            columns,
            inputs,
            is_least: false,
        }
    }

    /// All the answers for a program, and the first of them for a reader.
    pub fn answers(&self, terms: &mut Terms, all: &[&Generalization]) -> Timed<Listing<Answer>> {
        if !self.detail.data {
            return Ok(self.first(all.iter(), 2, |one| self.answer(terms, one)));
        }
        let whole = |one: &&Generalization| {
            let answer = self.answer(terms, one);
            let values = answer.variables.shown().flat_map(|(_, values)| values);
            values.chain([&answer.term]).try_for_each(|expr| self.require_whole(expr))?;
            Ok(answer)
        };
        Ok(Listing {
            head: all.iter().map(whole).collect::<Timed<_>>()?,
            omitted: 0,
            tail: Vec::new(),
        })
    }

    pub fn substitution(&self, terms: &Terms, substitution: &Substitution) -> Vec<Binding> {
        let binding = |&(head, value)| Binding {
            variable: head_name(terms, Scope::EMPTY, head),
            value: self.closed(terms, value),
        };
        substitution.iter().map(binding).collect()
    }
}
