//! A generalization laid over a term that it generalizes.
//!
//! Over c + g(a) + b, the pattern g(X) + Y with X ↦ a and Y ↦ b + c keeps + and g. The instance of
//! each operand tells which operands of the term it takes, so Y is found at c and at b.

use rustc_hash::FxHashMap;

use crate::calculus::{Generalization, Values, Variable};
use crate::session::report::{Descent, VariablePlace};
use crate::term::{Head, Indices, TermId, Terms};

/// By default it lays a pattern over itself.
#[derive(Default)]
pub struct Overlay {
    /// The instance of each part that has a variable.
    instances: FxHashMap<TermId, TermId>,
    /// The symbol that each head variable stands for.
    symbols: FxHashMap<Head, Head>,
}

impl Overlay {
    /// Over the term with this index. `values` has a row for each variable.
    pub fn new(
        terms: &mut Terms,
        generalization: &Generalization,
        values: &[Values],
        side: usize,
    ) -> Self {
        let body = |(variable, values): (&Variable, &Values)| {
            let parameters = variable.clash.parameters.iter();
            (Head::Var(variable.var), parameters.fold(values[side], |term, _| terms.args(term)[0]))
        };
        let bodies: FxHashMap<Head, TermId> =
            generalization.variables.iter().zip(values).map(body).collect();
        let mut instances = FxHashMap::default();
        terms.replace_variables(generalization.term, &mut instances, &mut |terms, head, term| {
            bodies.get(&head).map_or(term, |&body| terms.applied(body, &terms.arguments_of(term)))
        });
        let heads = generalization.head_values(terms).into_iter();
        Self { instances, symbols: heads.map(|(it, row)| (it, terms.head(row[side]))).collect() }
    }

    fn instance(&self, part: TermId) -> TermId {
        self.instances.get(&part).copied().unwrap_or(part)
    }

    fn symbol(&self, head: Head) -> Head {
        self.symbols.get(&head).copied().unwrap_or(head)
    }

    /// The part that does lie over the term: of X * Y with Y ↦ 1, that is X.
    pub fn collapsed(&self, terms: &Terms, mut part: TermId) -> TermId {
        let class = |part| terms.class(self.instance(part));
        while terms.signature.unit_of(terms.head(part)).is_some()
            && let Some(&only) = terms.args(part).iter().find(|&&it| class(it) == class(part))
        {
            part = only;
        }
        part
    }

    /// The arguments of a part, each with the positions of those of the term that it lies over.
    pub fn arguments(
        &self,
        terms: &mut Terms,
        part: TermId,
        term: TermId,
    ) -> Vec<(TermId, Indices)> {
        let (head, mut parts) = (terms.head(term), terms.args(part).to_vec());
        // F(a, b) + c with F ↦ + has three operands.
        while terms.is_group(term)
            && let Some(at) = parts.iter().position(|&it| self.symbol(terms.head(it)) == head)
        {
            parts.splice(at..=at, terms.args(parts[at]).iter().copied());
        }
        let group = |&part: &TermId| {
            let instance = terms.replace_heads(self.instance(part), &mut |_, it| self.symbol(it));
            terms.contracted(head, instance)
        };
        let groups: Vec<TermId> = parts.iter().map(group).collect();
        let positions = (part != term && terms.axioms(head).has_choice())
            .then(|| terms.positions(head, terms.args(term), &groups))
            .flatten()
            .unwrap_or_else(|| (0..parts.len() as u32).map(|it| [it][..].into()).collect());
        let opened = |(mut part, positions): (TermId, Indices)| {
            // Under ∘, the operand λx. X(x) can take several operands, binders and all.
            while positions.len() > 1
                && let Head::Lambda(_) = terms.head(part)
            {
                part = terms.args(part)[0];
            }
            (part, positions)
        };
        parts.into_iter().zip(positions).map(opened).collect()
    }

    /// Where in the term each variable of the generalization stands.
    pub fn places(
        &self,
        terms: &mut Terms,
        generalization: &Generalization,
        term: TermId,
    ) -> Vec<VariablePlace> {
        let (mut found, mut unvisited) =
            (Vec::new(), vec![(generalization.term, term, Vec::new())]);
        while let Some((part, term, way)) = unvisited.pop() {
            let (part, head) = (self.collapsed(terms, part), terms.head(term));
            let mut variables = generalization.variables.iter();
            if let Some(variable) = variables.find(|it| Head::Var(it.var) == terms.head(part)) {
                found.push(VariablePlace { variable: super::name(terms, variable.alias), way });
            } else if terms.has_variable(part) {
                for (part, positions) in self.arguments(terms, part, term) {
                    for position in positions.into_iter().map(|it| it as usize) {
                        let descent = match head {
                            Head::Lambda(_) => Descent::Body,
                            _ if position == 0 && terms.signature.is_applier(head) => Descent::Core,
                            _ => Descent::Argument(position),
                        };
                        let inner = |&arg| (part, arg, [&way[..], &[descent]].concat());
                        unvisited.extend(terms.args(term).get(position).map(inner));
                    }
                }
            }
        }
        found
    }
}
