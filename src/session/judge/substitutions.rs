//! `check T with {X ↦ a}, {X ↦ b}`: the user's own substitutions, judged by applying them.

use rustc_hash::FxHashMap;

use crate::english::{count, list, quote};
use crate::error::{Error, Result};
use crate::session::report::{Applied, input_phrase};
use crate::session::view::{Viewer, head_name};
use crate::session::work::Work;
use crate::session::written::reader::StepReader;
use crate::syntax::command::WrittenSubstitution;
use crate::term::matching::{Pattern, Substitution};
use crate::term::{Head, Scope, TermId};

impl Work {
    /// For each term of the problem, the outcome of its substitution.
    pub(super) fn applied(
        &mut self,
        viewer: &Viewer,
        reader: &StepReader,
        (term, pattern): (TermId, &Pattern),
        written: &[WrittenSubstitution],
    ) -> Result<Vec<Applied>> {
        let inputs = self.inputs();
        if let Some(last) = written.last().filter(|_| written.len() != inputs.len()) {
            let (terms, given) = (count(inputs.len(), "term"), written.len());
            let message =
                format!("the problem has {terms}, and so as many substitutions, not {given}");
            return Err(Error::new(message).at(last.span));
        }
        let mut outcomes = Vec::new();
        for (index, (written, &input)) in written.iter().zip(&inputs).enumerate() {
            let values = self.values(reader, pattern, written, input)?;
            let terms = &mut self.terms;
            // A value is η-long, so it has a λ for each argument of its variable.
            let body = |mut value: TermId| {
                while let Head::Lambda(_) = terms.head(value) {
                    value = terms.args(value)[0];
                }
                value
            };
            let bodies: FxHashMap<Head, TermId> =
                values.iter().map(|&(variable, value)| (variable, body(value))).collect();
            let instance = terms.instance(term, |variable| bodies.get(&variable).copied());
            let instance = terms.replace_heads(instance, &mut |terms, head| {
                bodies
                    .get(&head)
                    .filter(|_| terms.is_head_variable(head))
                    .map_or(head, |&it| terms.head(it))
            });
            let unbound = pattern.variables().iter().filter(|it| !bodies.contains_key(it));
            let unbound = unbound.map(|&it| quote(&head_name(terms, Scope::EMPTY, it)));
            let (unbound, input_name) = (list(unbound, "and"), input_phrase(index, inputs.len()));
            outcomes.push(if !unbound.is_empty() {
                Err(format!("the substitution for {input_name} gives {unbound} no value"))
            } else if terms.class(instance) != terms.class(input) {
                let [instance, input] = [instance, input].map(|it| viewer.closed(terms, it).text());
                Err(format!("the substitution for {input_name} gives `{instance}`, not `{input}`"))
            } else {
                Ok(viewer.substitution(terms, &values))
            });
        }
        Ok(outcomes)
    }

    /// The constant that is written as the value of a head variable, without arguments.
    fn symbol_for(&mut self, variable: Head, written: &str) -> Result<TermId> {
        let (terms, name) = (&self.terms, written.trim_matches(['(', ')', '\'', ' ']));
        let named = terms.signature.inputs().filter(|(_, symbol)| &*symbol.name == name);
        let symbol =
            named.map(|(id, _)| Head::Const(id)).find(|&it| terms.are_alike([variable, it]));
        let symbol = symbol.ok_or_else(|| {
            let (written, variable) =
                (quote(written), quote(&head_name(terms, Scope::EMPTY, variable)));
            Error::new(format!(
                "{written} is no constant of the problem with the type and the axioms of {variable}"
            ))
        })?;
        Ok(self.terms.app(symbol, &[]))
    }

    /// Reads a substitution. The free variables of its values are those of `input`.
    fn values(
        &mut self,
        reader: &StepReader,
        pattern: &Pattern,
        written: &WrittenSubstitution,
        input: TermId,
    ) -> Result<Substitution> {
        let mut values = Substitution::new();
        for (applied, value) in &written.bindings {
            let (name, span) = (&applied.variable.name, applied.variable.span);
            let signature = &self.terms.signature;
            let known = pattern.variables().iter().find_map(|&variable| match variable {
                Head::Free(id) | Head::Const(id) if signature.get(id).name == *name => {
                    Some((variable, signature.get(id).ty))
                }
                _ => None,
            });
            let refusal = |fault| Error::new(format!("{} {fault}", quote(name))).at(span);
            let (variable, ty) = known.ok_or_else(|| refusal("is no variable of the term"))?;
            if values.iter().any(|(earlier, _)| *earlier == variable) {
                return Err(refusal("has two values"));
            }
            if self.terms.is_head_variable(variable) {
                values.push((
                    variable,
                    self.symbol_for(variable, value.of(reader.text)).map_err(|it| it.at(*value))?,
                ));
                continue;
            }
            let code = reader.code(*value, &applied.arguments)?;
            let Some(read) = reader.typed(&mut self.terms, code, ty, input)? else {
                let (written, types) = (quote(value.of(reader.text)), &self.terms.types);
                let message = format!(
                    "type clash: {written} cannot be the value of {}, which has type `{}`",
                    quote(name),
                    types.show(ty, 80)
                );
                let error = Error::new(message).at(*value);
                return Err(match types.size(ty) {
                    1 => error,
                    _ => error.help(
                        "a variable with arguments gets an abstraction, as in `X -> \\x. g(x)`",
                    ),
                });
            };
            values.push((variable, read));
        }
        Ok(values)
    }
}
