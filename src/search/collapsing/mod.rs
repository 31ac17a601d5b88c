//! The minimal complete set where an instance can be smaller than its pattern: with units, and with
//! associativity at a function type. The shortcuts of [`complete`](super::complete) do not hold there.
//!
//! With a unit e of f, the variable of a ≜ b has the instance f(L, R), where L is a ≜ e and R is e ≜ b.
//! So it is enough to look at generalizations whose variables of that type each stand for one operand
//! against e. Those are finitely many, and [`rules`] makes them.
//!
//! As in the other search, the answers of each part are minimized with the variables *frozen* that can
//! also arise outside it. Where a part under a free symbol keeps several, they are multiplied out only at
//! the end, by [`alternatives`].

mod alternatives;
mod census;
mod rules;
mod workspace;

use self::workspace::Workspace;
use super::antichain::{Scrutiny, minimize};
use super::shortest::shortened_solution;
use crate::calculus::{Goal, Solution};
use crate::term::{Args, Terms};
use crate::watch::Timed;

/// Adds the least solutions of the goals to `least`, each in a shortest form. With two units at one
/// type, they are the least of those that take one unit at a time.
pub fn search(terms: &mut Terms, goals: &[Goal], least: &mut Vec<Solution>) -> Timed<()> {
    let space = &mut Workspace::new(terms, goals)?;
    let mut parts = Args::new();
    for &Goal { scope, sides, is_solved, .. } in goals {
        let found = match is_solved {
            true => space.variables(scope, sides)?,
            false => rules::solve(space, scope, sides)?,
        };
        parts.push(space.either(scope, sides, &found)?);
    }
    let tuple = space.terms.app(space.tuple, &parts);
    let all = alternatives::multiply(space, tuple, &|_| false)?;
    for tuple in minimize(space.terms, all, &mut |_, _| false, Scrutiny::Full)? {
        let parts = space.terms.args(tuple).to_vec();
        let solution = Solution::with_kinds(space.terms, parts, &space.kinds)?;
        least.push(shortened_solution(space.terms, solution)?);
    }
    Ok(())
}
