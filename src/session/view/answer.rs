//! Generalizations and substitutions.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Viewer, head_name, name};
use crate::calculus::{Generalization, Goal, Solution, Values, Variable};
use crate::notation::Name;
use crate::parallel::both;
use crate::search::{Found, OpenPart, Product};
use crate::session::report::{Abridged, Answer, Binding, Factored, PlaceView};
use crate::term::matching::Substitution;
use crate::term::{Expr, Head, Printer, Scope, TermId, Terms, TypeId, Var, WHOLE};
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
        let mut heads = generalization.head_values(terms);
        let total = heads.len() + generalization.variables.len();
        heads.truncate(if self.detail.data { usize::MAX } else { self.rows(3) + 1 });
        let columns = if self.detail.data { inputs } else { inputs.min(self.rows(1).max(2)) };
        let terms = &*terms;
        let (mut printer, mut value_printer) =
            (self.aliased(terms, generalization), self.printer(terms, Scope::EMPTY));
        let (budget, value_budget) =
            (self.answer_budget(), if self.detail.data { WHOLE } else { self.budget() });
        let row = |(name, values): (Name, Values)| {
            let shown =
                values[..columns].iter().map(|&value| value_printer.show(value, value_budget));
            (name, shown.collect::<SmallVec<_>>())
        };
        let named = |head| head_name(terms, Scope::EMPTY, head);
        let axioms = heads.iter().map(|&(head, _)| (named(head), terms.axioms(head))).collect();
        let rows = heads.into_iter().map(|(head, values)| (named(head), values));
        let rows = rows.chain(variables.iter().map(|it| name(terms, it.alias)).zip(values));
        let (term, head) = both(
            variables.len() > WORTH_A_THREAD,
            || printer.show(generalization.term, budget),
            || rows.map(row).collect::<Vec<_>>(),
        );
        let bytes: usize =
            head.iter().flat_map(|(_, values)| values).chain([&term]).map(Expr::bytes).sum();
        self.shown.set(self.shown.get() + bytes);
        Answer {
            term,
            variables: Abridged { omitted: total - head.len(), head, tail: Vec::new() },
            heads: axioms,
            columns,
            inputs,
            is_least: false,
            places: Vec::new(),
        }
    }

    /// A program gets each of them whole.
    pub fn answers(&self, terms: &mut Terms, all: &[Found]) -> Timed<Vec<Answer>> {
        let whole = |(_, one): &Found| {
            let answer = self.answer(terms, one);
            let values = answer.variables.shown().flat_map(|(_, values)| values);
            values.chain([&answer.term]).try_for_each(|expr| self.require_whole(expr))?;
            Ok(answer)
        };
        all.iter().map(whole).collect()
    }

    /// The places are called Y1, Y2, ..., and each has variables of its own, numbered after those of the shape.
    pub fn factored(&self, terms: &mut Terms, product: &Product) -> Factored {
        let (mut shape, places) = product.shape(terms);
        let (mut names, mut heads) = (FxHashMap::default(), FxHashMap::default());
        for (&marker, number) in places.iter().flat_map(|place| &place.markers).zip(1..) {
            let symbol = terms.signature.carried(Var(number), TypeId::DEFAULT);
            names.insert(marker, terms.signature.get(symbol).name.clone());
            heads.insert(Head::Var(marker), terms.app(Head::Free(symbol), &[]));
        }
        shape.term = terms.instance(shape.term, |head| heads.get(&head).copied());
        let mut next = shape.variables.iter().map(|it| it.alias.0).max().unwrap_or(0) + 1;
        let most = (self.rows(2) / places.len()).max(3);
        let place = |place: &OpenPart| {
            let shown = &place.alternatives[..most.min(place.alternatives.len())];
            let alternative = |solution: &Solution| {
                let part = |(hole, &part): (&Goal, &TermId)| {
                    let mut printer = self.printer(terms, hole.scope);
                    let variables = solution.store.iter().zip(next..);
                    variables.for_each(|((var, _), alias)| printer.alias(*var, Var(alias)));
                    printer.show(part, self.budget())
                };
                place.holes.iter().zip(&solution.parts).map(part).collect()
            };
            let head = shown.iter().map(alternative).collect();
            next += shown.iter().map(|it| it.store.len() as u32).max().unwrap_or(0);
            let omitted = place.alternatives.len() - shown.len();
            PlaceView {
                names: place.markers.iter().map(|marker| names[marker].clone()).collect(),
                alternatives: Abridged { head, omitted, tail: Vec::new() },
            }
        };
        let places = self.first(places.iter(), 1, place);
        Factored {
            shape: self.aliased(terms, &shape).show(shape.term, self.answer_budget()),
            places,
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
