//! Problems, bindings and sets of them, as rows of parts that any format can set.

use crate::notation::Dialect;
use crate::render::Look;
use crate::session::report::{Aup, Listing};
use crate::term::Expr;

#[derive(Clone, Copy, Debug)]
pub enum Part<'r> {
    Term(&'r Expr),
    /// Its name, which the dialect is still to spell.
    Variable(&'r str, &'r Dialect),
    /// As the terminal writes it, with its spaces: ` ≜ `, `{`, `, `.
    Sign(&'static str),
}

pub type Formula<'r> = Vec<Part<'r>>;

pub fn sides([left, right]: &[Expr; 2]) -> Formula<'_> {
    vec![Part::Term(left), Part::Sign(" ≜ "), Part::Term(right)]
}

/// A problem as it is displayed: on one line, or else with a line for each side.
pub fn side_by_side(problem: &[Expr; 2]) -> Vec<Formula<'_>> {
    const COLUMNS: usize = 72;
    let [left, right] = problem;
    match Look::PLAIN.flat(&Look::PLAIN.sides(problem)).1 {
        ..=COLUMNS => vec![sides(problem)],
        _ => vec![vec![Part::Term(left)], vec![Part::Sign("≜ "), Part::Term(right)]],
    }
}

pub fn aup(aup: &Aup) -> Formula<'_> {
    [vec![Part::Term(&aup.variable), Part::Sign(": ")], sides(&aup.sides)].concat()
}

pub fn maps<'r>(variable: &'r str, value: &'r Expr) -> Formula<'r> {
    vec![Part::Variable(variable, &value.dialect), Part::Sign(" ↦ "), Part::Term(value)]
}

pub fn set<'r, T>(members: &'r Listing<T>, member: impl Fn(&'r T) -> Formula<'r>) -> Formula<'r> {
    let rows = members.rows().map(|row| row.map_or_else(|_| vec![Part::Sign("…")], &member));
    match rows.collect::<Vec<_>>().join(&Part::Sign(", ")) {
        none if none.is_empty() => vec![Part::Sign("∅")],
        some => [vec![Part::Sign("{")], some, vec![Part::Sign("}")]].concat(),
    }
}
