//! One least general generalization with the most rigid symbols, without the others.
//!
//! For an associative f, f(a, a) ≜ f(b, b, b, b) has generalizations with one rigid symbol, such as f(X, Y).
//! [`most`] finds one with as many as there can be. The test for leastness then says how to improve it, here to
//! f(X, X). Each improvement is an instance, so it loses no rigid symbol, and there are finitely many.
//!
//! Where instances can collapse, the search for all answers is asked instead, but only about the ways that
//! lose no symbol.

mod assignment;
mod most;

use self::most::{Most, Weight, ceiling, weight};
use super::analysis::{Analysis, Part, Solver};
use super::answers::{briefly, collected};
use super::choice::{Bounds, greedy, greedy_in_paper};
use super::collapsing;
use super::leastness::Improver;
use super::product::Factors;
use super::readback::Readback;
use super::rounds::Found;
use super::walk::{Syntactic, walk};
use crate::calculus::{Goal, Solution, State};
use crate::term::{Equality, Terms};
use crate::watch::{Stop, Timed};

/// Work that each of the two proofs may take, about a second's.
pub const ALLOWANCE: usize = 50_000_000;
/// Work that a part is allowed even if others have used that up, for each of its symbols.
const ALLOWANCE_A_SYMBOL: usize = 64;

#[derive(Clone, Debug)]
pub struct Best {
    /// There is none if none has been found that keeps the kept constants.
    pub found: Option<Found>,
    /// It is proven that no derivation from the state ends in a less general one, or that none ends in any.
    pub is_least: bool,
    /// It is proven that none ends in one with more rigid symbols.
    pub has_most: bool,
    /// What has cut a proof short, if it was not the allowance.
    pub stop: Option<Stop>,
}

/// For each part, a solution that takes no search.
pub fn first_solutions(terms: &mut Terms, parts: &[Part]) -> Timed<Vec<Solution>> {
    let (solutions, outcome) = collected(terms, |terms, solutions| {
        for Part { goals, solver, .. } in parts {
            solutions.push(match solver {
                Solver::Syntactic => walk(terms, goals, Equality::ModuloTheory, &mut Syntactic)?,
                Solver::Paper => greedy_in_paper(terms, goals, Bounds::default())?.solution,
                Solver::Collapsing => greedy(terms, goals, Bounds::default())?.solution,
            });
        }
        Ok(())
    });
    outcome.map(|()| solutions)
}

/// Whether some solution of goals for the paper's solver keeps the kept constants.
pub fn can_keep(terms: &mut Terms, goals: &[Goal]) -> Timed<bool> {
    let heaviest = |terms: &mut Terms| walk(terms, goals, Equality::ModuloTheory, &mut Most::new());
    Ok(!terms.has_kept() || terms.within(ALLOWANCE, heaviest)?.is_none_or(|it| it.keeps(terms)))
}

/// Replaces the solution if another is heavier.
fn make_heaviest(terms: &mut Terms, goals: &[Goal], solution: &mut Solution) -> Timed<()> {
    let own = weight(terms, &solution.parts);
    if own == ceiling(terms, &Vec::from_iter(goals.iter().map(|goal| goal.sides))) {
        return Ok(());
    }
    let mut most = Most::new();
    if own < goals.iter().map(|goal| most.of(terms, goal.sides)).sum::<Timed<Weight>>()? {
        *solution = walk(terms, goals, Equality::ModuloTheory, &mut most)?;
    }
    Ok(())
}

/// Where no answer can be proven least: replaces the solution by the most specific that a bounded search finds.
fn bounded_best(terms: &mut Terms, goals: &[Goal], solution: &mut Solution) -> Timed<()> {
    let found = collapsing::bounded_search(terms, goals, Some(0))?.into_iter().flatten();
    if let Some(best) = found.max_by_key(|it| terms.specificity(&it.parts)) {
        *solution = best;
    }
    Ok(())
}

/// Makes a solution of the part less general until it is least. After a stop it is as far as that has come.
pub fn descend(terms: &mut Terms, part: &Part, solution: &mut Solution) -> Timed<()> {
    if part.solver == Solver::Collapsing {
        return collapsing::descend(terms, &part.goals, solution);
    }
    let mut improver = Improver::new(terms, &part.goals);
    let mut tuple = solution.tuple(terms);
    while let Some(better) = improver.improve(terms, tuple)? {
        let parts = terms.args(better).to_vec();
        *solution = Readback::new(terms, &improver.kinds, &part.goals).read_back(&parts)?;
        tuple = better;
    }
    Ok(())
}

/// An allowance that the parts use up in turn.
struct Prover {
    left: usize,
    is_proven: bool,
    stop: Option<Stop>,
}

impl Prover {
    fn new() -> Self {
        Self { left: ALLOWANCE, is_proven: true, stop: None }
    }

    /// Whether the proof for this part comes to its end.
    fn prove(
        &mut self,
        terms: &mut Terms,
        part: &Part,
        proof: impl FnOnce(&mut Terms) -> Timed<()>,
    ) -> bool {
        let (allowance, start) = (self.left + ALLOWANCE_A_SYMBOL * part.size(terms), terms.work());
        let outcome = self.stop.map_or_else(|| terms.within(allowance, proof), Err);
        self.left = self.left.saturating_sub((terms.work() - start) as usize);
        self.stop = outcome.err();
        self.is_proven &= outcome == Ok(Some(()));
        outcome == Ok(Some(()))
    }
}

/// The answer is least for the open problems, as if a free symbol stood above them.
pub fn best(terms: &mut Terms, state: &State) -> Timed<Best> {
    let goals = state.goals(terms);
    let Analysis { context, parts, caveat } = Analysis::of(terms, &goals)?;
    let firsts = first_solutions(terms, &parts)?;
    let (mut most, mut least, mut sets) = (Prover::new(), Prover::new(), Vec::new());
    for (part, first) in parts.iter().zip(firsts) {
        let (set, is_sure) = collected(terms, |terms, set| {
            let (mut solution, goals) = (first, &part.goals[..]);
            let is_sure = match part.solver {
                Solver::Syntactic => true,
                Solver::Paper => {
                    let is_sure =
                        most.prove(terms, part, |it| make_heaviest(it, goals, &mut solution));
                    least.prove(terms, part, |terms| descend(terms, part, &mut solution));
                    is_sure
                }
                Solver::Collapsing if caveat.is_some() => {
                    most.is_proven = false;
                    least.prove(terms, part, |terms| bounded_best(terms, goals, &mut solution))
                }
                Solver::Collapsing => {
                    most.is_proven = false;
                    least.prove(terms, part, |terms| collapsing::best(terms, goals, &mut solution))
                }
            };
            set.extend(solution.keeps(terms).then_some(solution));
            is_sure
        });
        if set.is_empty() {
            let is_least = is_sure && caveat.is_none();
            return Ok(Best { found: None, is_least, has_most: false, stop: least.stop });
        }
        sets.push(set);
    }
    let solution = Factors::new(terms, context, parts, sets).solution(terms, &[]);
    let whole = state.generalization(terms, &solution);
    Ok(Best {
        found: Some((solution, briefly(terms, whole))),
        is_least: least.is_proven && caveat.is_none(),
        has_most: most.is_proven,
        stop: most.stop.or(least.stop),
    })
}
