//! Whether a given generalization is least, without the minimal complete set.
//!
//! In the paper's theories the [`Improver`] tells. Where instances can collapse, the generalization is first
//! made as specific as one pair of its matchers allows, which mostly shows that it is not least. If not, each
//! part is searched for a less general one, among those that have at least as many lasting symbols.

use super::Rounds;
use super::analysis::{Analysis, Caveat, Solver};
use super::answers::{Answers, Method, all};
use super::best::descend;
use super::choice::{Bounds, Chooser, greedy};
use super::leastness::Improver;
use super::product::Factors;
use super::readback::Readback;
use super::shortest::{derivable, finest, shortened_solution};
use crate::calculus::{Generalization, Goal, Solution, State};
use crate::term::matching::{equivalent, strictly_generalizes};
use crate::term::{TermId, Terms};
use crate::watch::Timed;

/// Work that proving some generalizations least may take in passing.
const PROVING: usize = 200_000;

pub enum Leastness {
    Least,
    /// This one is strictly less general.
    Above(Generalization),
    /// No search is known to be complete for the problem, and none has found a less general one.
    Unknown,
}

/// For a generalization of two terms or more. One that loses a kept constant is not judged.
pub fn leastness(terms: &mut Terms, inputs: &[TermId], pattern: TermId) -> Timed<Leastness> {
    let (sides, later) = ([inputs[0], inputs[1]], &inputs[2..]);
    let root = State::new(sides);
    let goals = root.goals(terms);
    if terms.lost_constant(pattern, inputs).is_some() {
        return Ok(Leastness::Unknown);
    }
    // A generalization is judged alone only against two terms, and without head variables.
    if !later.is_empty() || Caveat::of(terms, sides).is_some() || has_heads(terms, pattern) {
        let answers = Rounds { state: &root, later }.all(terms, Method::Fast);
        answers.stop.map_or(Ok(()), Err)?;
        for (_, answer) in answers.found {
            if strictly_generalizes(terms, pattern, answer.term)? {
                return Ok(Leastness::Above(answer));
            }
        }
        return Ok(if answers.caveat.is_none() { Leastness::Least } else { Leastness::Unknown });
    }
    let mut improver = Improver::new(terms, &goals);
    let tuple = terms.app(improver.tuple, &[pattern]);
    let better = if terms.can_collapse(sides.into_iter().chain([pattern])) {
        let Some(finished) = improver.finish(terms, tuple)? else { return Ok(Leastness::Unknown) };
        let parts = terms.args(finished).to_vec();
        let instance = Solution::with_kinds(terms, parts, &improver.kinds)?;
        below(terms, &goals, pattern, instance)?
    } else if let Some(better) = improver.improve(terms, tuple)? {
        let least = improver.descend(terms, better)?;
        let part = terms.args(least)[0];
        Some(Readback::new(terms, &improver.kinds, &goals).read_back(&[part])?)
    } else {
        None
    };
    Ok(better.map_or(Leastness::Least, |it| Leastness::Above(root.generalization(terms, &it))))
}

/// Whether head variables bear on the verdict, which then takes the whole set.
fn has_heads(terms: &Terms, pattern: TermId) -> bool {
    terms.has_dec_h() || !terms.head_variables(pattern).is_empty()
}

/// A solution that is strictly less general than `pattern`, if there is one. `instance` is no more general.
fn below(
    terms: &mut Terms,
    goals: &[Goal],
    pattern: TermId,
    mut instance: Solution,
) -> Timed<Option<Solution>> {
    // Matching X + Y may give X all of one side, and Y all of the other. Those meet only in the shortest form.
    for _ in 0..2 {
        instance = derivable(terms, goals, &instance, &mut Chooser::new(Bounds::default()))?;
        instance = finest(terms, goals, &instance)?;
        instance = shortened_solution(terms, instance)?;
    }
    if strictly_generalizes(terms, pattern, instance.parts[0])? {
        let least = terms.within(PROVING, |terms| least_below(terms, goals, &instance))?;
        return Ok(least.or(Some(instance)));
    }
    let least = least_below(terms, goals, &instance)?;
    Ok(strictly_generalizes(terms, pattern, least.parts[0])?.then_some(least))
}

/// A least solution that is an instance of this one.
fn least_below(terms: &mut Terms, goals: &[Goal], solution: &Solution) -> Timed<Solution> {
    let analysis = Analysis::of(terms, goals)?;
    // Only a proposed answer can have a unit's symbol where the problem has no unit.
    let is_foreign = !terms.can_collapse(goals.iter().flat_map(|goal| goal.sides))
        && terms.can_collapse(solution.parts.iter().copied());
    let (fillers, Analysis { context, parts, .. }) =
        match analysis.context.fillers(terms, &solution.parts).filter(|_| !is_foreign) {
            Some(fillers) => (fillers, analysis),
            None => (solution.parts.clone(), Analysis::whole(terms, goals, Solver::Collapsing)),
        };
    let mut sets = Vec::new();
    for part in &parts {
        terms.ticks(solution.store.len())?;
        let mut own =
            solution.restricted(terms, part.holes.iter().map(|&it| fillers[it]).collect());
        descend(terms, part, &mut own)?;
        sets.push(vec![own]);
    }
    Ok(Factors::new(terms, context, parts, sets).solution(terms, &[]))
}

/// Whether a generalization of `sides` that keeps the kept constants is proven least.
fn is_least(terms: &mut Terms, sides: [TermId; 2], pattern: TermId) -> Timed<bool> {
    if terms.lost_constant(pattern, &sides).is_some() || Caveat::of(terms, sides).is_some() {
        return Ok(false);
    }
    if terms.can_collapse(sides.into_iter()) || has_heads(terms, pattern) {
        return Ok(matches!(leastness(terms, &sides, pattern)?, Leastness::Least));
    }
    let goals = State::new(sides).goals(terms);
    let mut improver = Improver::new(terms, &goals);
    let tuple = terms.app(improver.tuple, &[pattern]);
    Ok(improver.improve(terms, tuple)?.is_none())
}

/// For each generalization of `sides`, whether a little work proves it least.
pub fn quickly_least(terms: &mut Terms, sides: [TermId; 2], patterns: &[TermId]) -> Vec<bool> {
    let mut proven = Vec::new();
    if sides.iter().all(|&side| (terms.size(side) as usize) < PROVING / 32) {
        terms.wind_up(PROVING, |terms| {
            let prove = |&pattern| is_least(terms, sides, pattern).map(|is| proven.push(is));
            patterns.iter().try_for_each(prove)
        });
    }
    proven.resize(patterns.len(), false);
    proven
}

/// Whether some derivation from `state` ends in a least general generalization of `sides`, if so many
/// ticks of work can tell. `known` is the minimal complete set, if the caller has it.
pub fn leads_to_least(
    terms: &mut Terms,
    sides: [TermId; 2],
    known: Option<&[TermId]>,
    state: &State,
    allowance: usize,
) -> Timed<Option<bool>> {
    let decide = |terms: &mut Terms| {
        let is_least = |terms: &mut Terms, answer: TermId| match known {
            Some(known) => {
                known.iter().try_fold(false, |is, &it| Ok(is || equivalent(terms, answer, it)?))
            }
            None => is_least(terms, sides, answer),
        };
        let open = state.goals(terms);
        let quick = greedy(terms, &open, Bounds::default())?.solution;
        let quick = state.generalization(terms, &quick).term;
        if is_least(terms, quick)? {
            return Ok(Some(true));
        }
        let Answers { found, stop, .. } = all(terms, state, Method::Fast).listed(terms);
        stop.map_or(Ok(()), Err)?;
        for (_, answer) in &found {
            if is_least(terms, answer.term)? {
                return Ok(Some(true));
            }
        }
        Ok(Caveat::of(terms, sides).is_none().then_some(false))
    };
    terms.within(allowance, decide).map(Option::flatten)
}
