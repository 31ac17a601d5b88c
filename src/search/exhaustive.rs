//! The plain way to the minimal complete set: every branch, through the kernel, to its end. It is
//! the oracle for the fast search, and the baseline of the benchmarks.

use num_bigint::BigUint;

use crate::calculus::{Branches, Goal, Rule, Solution, State};
use crate::term::matching::generalizes;
use crate::term::{TermId, Terms};
use crate::watch::Timed;

/// Keeps in `found` the least general ones among the ends that it has reached.
pub fn search(
    terms: &mut Terms,
    start: &State,
    goals: &[Goal],
    found: &mut Vec<(Solution, TermId)>,
) -> Timed<()> {
    let mut state = start.clone();
    // For each step taken: its branches, and the rank of the next to try.
    let mut taken: Vec<(Branches, BigUint)> = Vec::new();
    loop {
        match state.focus() {
            // With two units at a type, Dec-U would never end where neither heads a side.
            Some(at) if terms.signature.rival_units().is_some() => {
                taken.push((Branches::at(terms, &state, at)?, BigUint::ZERO))
            }
            Some(at) => {
                taken.push((Branches::among(terms, &state, at, |_, _| true)?, BigUint::ZERO))
            }
            None => {
                let solution = state.solution_of(terms, goals);
                let whole = start.generalization(terms, &solution).term;
                offer(terms, found, solution, whole)?;
                state.revert();
            }
        }
        loop {
            let Some((branches, rank)) = taken.last_mut() else { return Ok(()) };
            if let Some(application) = branches.nth(terms, rank)? {
                *rank += 1u8;
                if application.action.rule() == Rule::DecU
                    && state.check(terms, &application).is_err()
                {
                    continue;
                }
                state.apply(terms, application)?;
                break;
            }
            taken.pop();
            state.revert();
        }
    }
}

fn offer(
    terms: &mut Terms,
    found: &mut Vec<(Solution, TermId)>,
    solution: Solution,
    whole: TermId,
) -> Timed<()> {
    for &(_, known) in found.iter() {
        if generalizes(terms, whole, known)? {
            return Ok(());
        }
    }
    for index in (0..found.len()).rev() {
        if generalizes(terms, found[index].1, whole)? {
            found.remove(index);
        }
    }
    found.push((solution, whole));
    Ok(())
}
