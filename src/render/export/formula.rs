//! Problems, bindings and sets of them, as rows of parts that any format can set.

use crate::notation::Dialect;
use crate::render::Look;
use crate::session::report::{Abridged, Aup};
use crate::term::Expr;

#[derive(Clone, Copy, Debug)]
pub enum FormulaPart<'r> {
    Term(&'r Expr),
    /// Its name, which the dialect is still to spell.
    Variable(&'r str, &'r Dialect),
    /// As the terminal writes it, with its spaces: ` ≜ `, `{`, `, `.
    Sign(&'static str),
}

pub type Formula<'r> = Vec<FormulaPart<'r>>;

fn each_term(aup: &Aup) -> impl Iterator<Item = FormulaPart<'_>> {
    aup.terms().map(|it| it.map_or(FormulaPart::Sign("…"), FormulaPart::Term))
}

/// t ≜ s, and any further terms.
pub fn terms(aup: &Aup) -> Formula<'_> {
    each_term(aup).flat_map(|term| [FormulaPart::Sign(" ≜ "), term]).skip(1).collect()
}

/// A problem as it is displayed: on one line, or else with a line for each term.
pub fn side_by_side(problem: &Aup) -> Vec<Formula<'_>> {
    const COLUMNS: usize = 72;
    let line =
        |(index, term)| if index == 0 { vec![term] } else { vec![FormulaPart::Sign("≜ "), term] };
    match Look::PLAIN.flat(&Look::PLAIN.terms(problem)).1 {
        ..=COLUMNS => vec![terms(problem)],
        _ => each_term(problem).enumerate().map(line).collect(),
    }
}

pub fn aup(aup: &Aup) -> Formula<'_> {
    [vec![FormulaPart::Term(&aup.variable), FormulaPart::Sign(": ")], terms(aup)].concat()
}

pub fn maps<'r>(variable: &'r str, value: &'r Expr) -> Formula<'r> {
    vec![
        FormulaPart::Variable(variable, &value.dialect),
        FormulaPart::Sign(" ↦ "),
        FormulaPart::Term(value),
    ]
}

pub fn set<'r, T>(members: &'r Abridged<T>, member: impl Fn(&'r T) -> Formula<'r>) -> Formula<'r> {
    let rows = members.rows().map(|row| row.map_or_else(|_| vec![FormulaPart::Sign("…")], &member));
    match rows.collect::<Vec<_>>().join(&FormulaPart::Sign(", ")) {
        none if none.is_empty() => vec![FormulaPart::Sign("∅")],
        some => [vec![FormulaPart::Sign("{")], some, vec![FormulaPart::Sign("}")]].concat(),
    }
}
