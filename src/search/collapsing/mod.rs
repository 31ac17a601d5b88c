//! The minimal complete set where an instance can be smaller than its pattern: with units, with
//! head variables, and with associativity at a function type. The shortcuts of [`complete`](super::complete) do not hold there.
//!
//! With a unit e of f, the variable of a ≜ b has the instance f(L, R), where L is a ≜ e and R is e ≜ b.
//! So it is enough to look at generalizations whose variables of that type each stand for one operand
//! against e. Those are finitely many, and [`rules`] makes them.
//!
//! As in the other search, the answers of each part are minimized with the variables *frozen* that can
//! also arise outside it. Where a part under a free symbol keeps several, they are multiplied out only at
//! the end, by [`alternatives`]. A head variable can arise anywhere, so it is frozen throughout.

mod alternatives;
mod candidates;
mod idle;
mod lasting;
mod rules;
mod workspace;

use std::cmp::Reverse;

use self::lasting::lasting;
use self::rules::Task;
use self::workspace::Workspace;
use super::antichain::{Scrutiny, minimize};
use super::shortcut::Shortcut;
use super::shortest::shortened_solution;
use crate::calculus::{Goal, Solution};
use crate::term::matching::{Pattern, generalizes};
use crate::term::{Args, Head, TermId, Terms};
use crate::watch::Timed;

/// A bounded search keeps so many candidates for each task, and takes the next bound when it has done so
/// much work.
const BOUNDS: [(usize, usize); 3] = [(usize::MAX, 8_000_000), (6, 8_000_000), (1, 8_000_000)];

/// So many candidates are quickly compared a second time.
const COMPARED_AGAIN: usize = 8;

/// The least solutions of the goals, each in a shortest form.
pub fn search(terms: &mut Terms, goals: &[Goal]) -> Timed<Vec<Solution>> {
    Workspace::new(terms, goals)?.least_solutions(goals)
}

/// For goals that need not have a minimal complete set: the least of the solutions that a bounded amount of
/// work finds, with one unit at a time. There is none if even the narrowest search takes too long. With a
/// `slack`, it takes only the ways that lose no more lasting symbols than that.
pub fn bounded_search(
    terms: &mut Terms,
    goals: &[Goal],
    slack: Option<usize>,
) -> Timed<Option<Vec<Solution>>> {
    for (width, allowance) in BOUNDS {
        let search = |terms: &mut Terms| {
            let mut space = Workspace::new(terms, goals)?;
            (space.width, space.slack) = (width, slack);
            space.least_solutions(goals)
        };
        if let found @ Some(_) = terms.within(allowance, search)? {
            return Ok(found);
        }
    }
    Ok(None)
}

/// Makes `solution` a least one with the most lasting symbols. It stays if none keeps the kept constants.
pub fn best(terms: &mut Terms, goals: &[Goal], solution: &mut Solution) -> Timed<()> {
    let space = &mut Workspace::new(terms, goals)?;
    space.slack = Some(0);
    let tuples = space.most_specific_first(goals)?;
    if let Some(&first) = tuples.first() {
        *solution = space.solution(first)?;
    }
    space.descend(solution, &tuples)
}

/// Makes `solution` less general until it is least.
pub fn descend(terms: &mut Terms, goals: &[Goal], solution: &mut Solution) -> Timed<()> {
    let space = &mut Workspace::new(terms, goals)?;
    let mut most = 0;
    for goal in goals.iter().filter(|goal| !goal.is_solved) {
        most += space.most(Task::new(goal.scope, goal.sides))?.unwrap_or(0);
    }
    space.slack = Some(most.saturating_sub(lasting(space.terms, &solution.parts)));
    let tuples = space.most_specific_first(goals)?;
    space.descend(solution, &tuples)
}

impl Workspace<'_> {
    /// The candidates for all the goals together, multiplied out.
    fn tuples(&mut self, goals: &[Goal]) -> Timed<Vec<TermId>> {
        let mut parts = Args::new();
        for &Goal { scope, sides, is_solved, .. } in goals {
            let found = match is_solved {
                true if !self.can_solve(sides) => return Ok(Vec::new()),
                true => self.variables(scope, sides)?,
                false => candidates::solve(self, Task::new(scope, sides))?,
            };
            parts.push(self.either(scope, sides, &found)?);
        }
        let tuple = self.terms.app(self.tuple, &parts);
        alternatives::multiply(self, tuple, &|_| false)
    }

    fn most_specific_first(&mut self, goals: &[Goal]) -> Timed<Vec<TermId>> {
        let mut tuples = self.tuples(goals)?;
        tuples.sort_by_cached_key(|&tuple| Reverse(self.terms.specificity(&[tuple])));
        Ok(tuples)
    }

    fn least_solutions(&mut self, goals: &[Goal]) -> Timed<Vec<Solution>> {
        let all = self.tuples(goals)?;
        let least = match all.len() > COMPARED_AGAIN && self.is_compared(goals)? {
            true => all,
            false => minimize(self.terms, all, &mut |_, _| false, Scrutiny::Full)?,
        };
        least.into_iter().map(|tuple| self.solution(tuple)).collect()
    }

    /// Whether there is one goal, whose candidates have been compared with no variable frozen. Those of a solved
    /// problem have not.
    fn is_compared(&mut self, goals: &[Goal]) -> Timed<bool> {
        let ([goal], [only]) = (goals, &self.alternatives[..]) else { return Ok(false) };
        let is_solved = matches!(self.terms.head(only.members[0]), Head::Var(_));
        let is_whole =
            only.sides == goal.sides && self.slack.is_none() && Shortcut::PartsAlone.is_on();
        let kinds = only.kinds.clone();
        Ok(is_whole && !is_solved && self.frozen(&[goal.sides], &kinds)?.is_empty())
    }

    fn solution(&mut self, tuple: TermId) -> Timed<Solution> {
        let parts = self.terms.args(tuple).to_vec();
        let solution = Solution::with_kinds(self.terms, parts, &self.kinds)?;
        shortened_solution(self.terms, solution)
    }

    /// Replaces the solution by each tuple that is strictly less general. One pass is enough: a tuple that is
    /// below the last solution was below the earlier ones too.
    fn descend(&mut self, solution: &mut Solution, tuples: &[TermId]) -> Timed<()> {
        let mut tuples = tuples.iter();
        'solutions: loop {
            let whole = solution.tuple(self.terms);
            let Ok(pattern) = Pattern::new(self.terms, whole, &mut |_| false) else { break };
            for &tuple in tuples.by_ref() {
                if pattern.matches(self.terms, tuple)? && !generalizes(self.terms, tuple, whole)? {
                    *solution = self.solution(tuple)?;
                    continue 'solutions;
                }
            }
            break;
        }
        Ok(())
    }
}
