//! Judging candidates alone. For g(a) + c ≜ g(b) + d, the [`Judge`] finds that Dec applies to a wildcard of
//! _ + _, with no need to meet g(_) + _. A step that leaves the frozen variables alone applies to any
//! answer that has the candidate, which is thus needless.
//!
//! A verdict depends on its candidate only. So both cores can share them out in any way, and the search
//! goes on alike.
//!
//! Most candidates that await something are least while that is frozen, and few of them find a partner.
//! Where a sample shows so, judging them is deferred to the pairs that they get into.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::candidate::Candidate;
use super::workspace::Workspace;
use crate::calculus::Goal;
use crate::parallel;
use crate::search::leastness::{Case, Judge};
use crate::search::shortcut::Shortcut;
use crate::search::threshold::Threshold;
use crate::term::invariants::invariant;
use crate::term::matching::listing::{Budget, GaveUp};
use crate::term::{Args, Head, Kind, TermId, Terms};
use crate::watch::Timed;

/// Work for each symbol of a candidate, after which it is compared with the others instead.
const JUDGING_A_SYMBOL: usize = 512;
/// Work that is done between two looks at the clock, and the most candidates that it is done on.
const BATCH_WORK: usize = 1 << 20;
const BATCH: usize = 2048;

/// The subterms that some candidates generalize.
pub struct Subject<'s> {
    pub goals: &'s [Goal],
    /// What a candidate has for each goal.
    pub parts: &'s (dyn Fn(&Terms, TermId) -> Args + Sync),
}

impl<'s> Subject<'s> {
    pub fn of(goal: &'s Goal) -> Self {
        Self { goals: std::slice::from_ref(goal), parts: &|_, whole| Args::from_elem(whole, 1) }
    }
}

/// A candidate that may be needed has the hash that its variants have too.
#[derive(Clone, Copy, Debug)]
pub enum Ruling {
    Needless,
    Least(u64),
    Undecided(u64),
    /// It has not been judged.
    Deferred,
}

/// The verdict on each candidate. `is_frozen` must know all their variables.
pub fn judge(
    space: &mut Workspace,
    subject: &Subject,
    is_frozen: &(impl Fn(Kind) -> bool + Sync),
    candidates: &[Candidate],
) -> Timed<Vec<Ruling>> {
    let mut run = |places: &[usize], verdicts: &mut [Ruling]| {
        judge_all(space, subject, is_frozen, candidates, places, verdicts)
    };
    let mut verdicts = vec![Ruling::Deferred; candidates.len()];
    let awaits = |&place: &usize| candidates[place].awaited().next().is_some();
    let (mut awaiting, mut places): (Vec<usize>, Vec<usize>) =
        (0..candidates.len()).partition(awaits);
    if Threshold::Sampling.is_reached_by(awaiting.len()) && Shortcut::Deferring.is_on() {
        let step = awaiting.len() / (Threshold::Sampling.value() / 4);
        let sample = Vec::from_iter(awaiting.iter().copied().step_by(step));
        run(&sample, &mut verdicts)?;
        let needless =
            sample.iter().filter(|&&it| matches!(verdicts[it], Ruling::Needless)).count();
        awaiting
            .retain(|&it| 4 * needless > sample.len() && matches!(verdicts[it], Ruling::Deferred));
    }
    places.append(&mut awaiting);
    run(&places, &mut verdicts)?;
    Ok(verdicts)
}

/// The verdicts on the candidates at these places, a batch at a time.
fn judge_all(
    space: &mut Workspace,
    subject: &Subject,
    is_frozen: &(impl Fn(Kind) -> bool + Sync),
    candidates: &[Candidate],
    places: &[usize],
    verdicts: &mut [Ruling],
) -> Timed<()> {
    let work_a_symbol = JUDGING_A_SYMBOL.min(8 * candidates.len());
    let (mut done, mut work) = (0, 0);
    while done < places.len() {
        let usual = work / done.max(1) + 1;
        let count = (BATCH_WORK / usual).clamp(2, BATCH).min(4 + 64 * done);
        let batch = &places[done..places.len().min(done + count)];
        let Workspace { terms, kinds, judges: [first, second], .. } = space;
        let (terms, next): (&Terms, _) = (terms, AtomicUsize::new(0));
        let run = |judge: &mut Judge| {
            let frozen = |head| match head {
                Head::Var(var) if is_frozen(Kind::of(var)) => Some(&kinds.members[var.index()]),
                _ => None,
            };
            let (mut found, mut work) = (Vec::new(), 0);
            loop {
                let Some(&place) = batch.get(next.fetch_add(1, Relaxed)) else {
                    break (found, work);
                };
                let term = candidates[place].term;
                let parts = (subject.parts)(terms, term);
                let size = terms.size(term) as usize;
                let case = Case { goals: subject.goals, parts: &parts, frozen: &frozen };
                let budget =
                    Budget::new(work_a_symbol.saturating_mul(8 + size).min(BATCH_WORK + 16 * size));
                match judge.improvement(terms, &budget, case) {
                    Ok(Some(_)) => found.push((place, Ruling::Needless)),
                    Ok(None) => found.push((place, Ruling::Least(invariant(terms, term)))),
                    Err(GaveUp) => found.push((place, Ruling::Undecided(invariant(terms, term)))),
                }
                work += budget.spent();
            }
        };
        let is_worthwhile = Threshold::SecondCore.is_reached_by(usual * batch.len());
        let (here, there) = parallel::both(is_worthwhile, || run(first), || run(second));
        here.0.into_iter().chain(there.0).for_each(|(place, it)| verdicts[place] = it);
        (done, work) = (done + batch.len(), work + here.1 + there.1);
        space.ticks(here.1 + there.1)?;
    }
    Ok(())
}
