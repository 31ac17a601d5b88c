//! One candidate for each of several holes.
//!
//! In p(a + b, a, c + d) ≜ p(a + b, b, c + d), the first hole keeps X + _ for the sake of a ≜ b. Once
//! the second has been added, X is frozen no longer: it *thaws*. So the holes are added one at a time,
//! and the tuples are minimized whenever a variable thaws. If none does, whatever subsumed a tuple
//! would subsume its halves within their own sets, which are minimal.

use std::cmp::Reverse;
use std::iter::successors;

use rustc_hash::{FxHashMap, FxHashSet};

use super::candidate::Candidate;
use super::judging::Subject;
use super::minimize::minimize;
use super::place::{Hole, Region};
use super::product::product;
use super::workspace::{Frozen, SolveFn, Workspace};
use crate::calculus::Form;
use crate::term::{Args, Head, Kind, TermId, Terms};
use crate::watch::Timed;

/// The least ways to fill some holes.
pub struct Tuples {
    /// Each is a pair of an earlier one and a candidate. The earliest is a tuple for the holes that have no
    /// choice, or without such holes a candidate for the first.
    pub candidates: Vec<Candidate>,
    /// The head of the pairs.
    pair: Head,
    /// The holes that have a choice, in the order in which they were added.
    order: Vec<usize>,
    /// For each hole, some candidate.
    firsts: Vec<TermId>,
}

impl Tuples {
    /// For holes that lie in `region`.
    pub fn new(
        space: &mut Workspace,
        solve: SolveFn,
        holes: &[Hole],
        region: Region,
    ) -> Timed<Self> {
        let mut sets = holes
            .iter()
            .map(|hole| solve(space, hole.scope, hole.places))
            .collect::<Timed<Vec<_>>>()?;
        if region == Region::WHOLE {
            fix_orders(space.terms, holes, &mut sets);
        }
        if holes.len() > 1 {
            narrow(space, holes, &mut sets, region)?;
        }
        let pair = space.tuple;
        let Some(firsts) = sets.iter().map(|set| Some(set.first()?.term)).collect() else {
            return Ok(Self {
                candidates: Vec::new(),
                pair,
                order: Vec::new(),
                firsts: Vec::new(),
            });
        };
        let (mut order, settled): (Vec<usize>, Vec<usize>) =
            (0..sets.len()).partition(|&hole| sets[hole].len() > 1);
        // Large sets mostly await each other, and their product is then no larger than they are.
        order.sort_by_key(|&hole| Reverse(sets[hole].len().ilog(8)));

        // For each kind, the first and the last step that brings it. Step 0 has the settled holes.
        let mut spans = FxHashMap::<Kind, [usize; 2]>::default();
        let steps = settled.iter().map(|&hole| (hole, 0)).chain(order.iter().copied().zip(1..));
        for (hole, step) in steps {
            for kind in sets[hole].iter().flat_map(Candidate::kinds) {
                spans.entry(kind).or_insert([step; 2])[1] = step;
            }
        }
        let mut thaws = vec![false; order.len() + 1];
        for (&kind, &[first, last]) in &spans {
            thaws[last] |= first < last && !space.is_frozen(kind, region);
        }
        let is_later = |kind, step| spans.get(&kind).is_some_and(|&[_, last]| last > step);

        let regions: Vec<_> =
            order.iter().map(|&it| Region::of(space.terms, holes[it].places)).collect();
        let mut goals: Vec<_> = settled.iter().map(|&hole| holes[hole].goal()).collect();
        let mut tuples = Self { candidates: Vec::new(), pair, order, firsts };

        let settled: Vec<&Candidate> = settled.iter().map(|&hole| &sets[hole][0]).collect();
        let frozen = Frozen { region, also: &|kind| is_later(kind, 0), later: &regions };
        let mut candidates = Vec::from_iter(space.apply(pair, &settled, frozen)?);
        let settled: Args = settled.iter().map(|it| it.term).collect();
        for (&hole, step) in tuples.order.iter().zip(1..) {
            let frozen =
                Frozen { region, also: &|kind| is_later(kind, step), later: &regions[step..] };
            goals.push(holes[hole].goal());
            let mut set = std::mem::take(&mut sets[hole]);
            if goals.len() == 1 {
                space.ticks(set.len())?;
                set.retain(|candidate| space.can_wait(candidate, frozen));
                set.iter_mut().for_each(|it| it.term = space.terms.class(it.term));
                candidates = set;
                continue;
            }
            let mut longer = Vec::new();
            product(space, pair, [&candidates, &set], frozen, &mut longer)?;
            let parts = |terms: &Terms, tuple| {
                let mut parts = settled.clone();
                parts.extend(added(terms, pair, tuple).take(step));
                parts[settled.len()..].reverse();
                parts
            };
            let subject = Some(&Subject { goals: &goals, parts: &parts });
            candidates =
                if thaws[step] { minimize(space, frozen, subject, longer)? } else { longer };
        }
        tuples.candidates = candidates;
        Ok(tuples)
    }

    /// What one of the candidates has for each hole.
    pub fn fillers(&self, terms: &Terms, tuple: TermId) -> Args {
        let mut fillers = Args::from_slice(&self.firsts);
        for (&hole, filler) in self.order.iter().rev().zip(added(terms, self.pair, tuple)) {
            fillers[hole] = filler;
        }
        fillers
    }
}

/// For the holes of the whole problem. p(X(y, x), X(x, y)) is a variant of p(X(x, y), X(y, x)). So the first
/// solved hole of each kind needs its arguments in one order only.
fn fix_orders(terms: &Terms, holes: &[Hole], sets: &mut [Vec<Candidate>]) {
    let mut fixed = FxHashSet::default();
    for (hole, set) in holes.iter().zip(sets) {
        let is_solved = Form::of(terms, hole.goal().sides) == Form::Clash;
        if is_solved && set.len() > 1 && fixed.insert(terms.head(set[0].term)) {
            set.truncate(1);
        }
    }
}

/// The candidates that were added to make a tuple, from the last one back.
fn added(terms: &Terms, pair: Head, tuple: TermId) -> impl Iterator<Item = TermId> {
    let earlier = successors(Some(tuple), |&it| terms.args(it).first().copied());
    earlier.map(move |it| if terms.head(it) == pair { terms.args(it)[1] } else { it })
}

/// Each set was made with all frozen that might arise in another hole. Now it is known what does.
fn narrow(
    space: &mut Workspace,
    holes: &[Hole],
    sets: &mut [Vec<Candidate>],
    region: Region,
) -> Timed<()> {
    let mut was_frozen: Option<FxHashMap<Kind, [usize; 2]>> = None;
    loop {
        // For each kind, the first and the last hole that has it.
        let mut holders = FxHashMap::<Kind, [usize; 2]>::default();
        for (hole, set) in sets.iter().enumerate() {
            space.ticks(set.len())?;
            for kind in set.iter().flat_map(Candidate::kinds) {
                holders.entry(kind).or_insert([hole; 2])[1] = hole;
            }
        }
        let is_shared =
            |holders: &FxHashMap<_, [usize; 2]>, kind| holders[&kind][0] < holders[&kind][1];
        let is_in_several = |kind| is_shared(&holders, kind);
        let frozen = Frozen::new(region, &is_in_several);
        let mut has_shrunk = false;
        for (hole, set) in holes.iter().zip(&mut *sets) {
            let own = Region::of(space.terms, hole.places);
            let thaws = |kind| {
                !space.is_frozen(kind, frozen)
                    && match &was_frozen {
                        Some(earlier) => is_shared(earlier, kind),
                        None => space.is_frozen(kind, own),
                    }
            };
            if set.iter().flat_map(Candidate::kinds).any(thaws) {
                let before = set.len();
                set.retain(|candidate| space.can_wait(candidate, frozen));
                *set =
                    minimize(space, frozen, Some(&Subject::of(&hole.goal())), std::mem::take(set))?;
                has_shrunk |= set.len() < before;
            }
        }
        if !has_shrunk {
            return Ok(());
        }
        was_frozen = Some(holders);
    }
}
