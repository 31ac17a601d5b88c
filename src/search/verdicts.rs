//! Whether a given generalization is least. Mostly the [`Improver`] tells that without the others. Where
//! instances can collapse its test does not hold, and the minimal complete set is asked.

use super::answers::{Answers, Method, all};
use super::choice::{Bounds, greedy};
use super::leastness::Improver;
use super::readback::Reader;
use crate::calculus::{Generalization, State};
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

impl Leastness {
    /// For a generalization of the problem that has these answers.
    pub fn among(terms: &mut Terms, answers: &Answers, pattern: TermId) -> Timed<Self> {
        for (_, answer) in &answers.found {
            if strictly_generalizes(terms, pattern, answer.term)? {
                return Ok(Self::Above(answer.clone()));
            }
        }
        Ok(if answers.caveat.is_none() { Self::Least } else { Self::Unknown })
    }
}

enum Arbiter {
    Alone(Box<Improver>),
    Among(Answers),
}

impl Arbiter {
    fn new(terms: &mut Terms, sides: [TermId; 2]) -> Timed<Self> {
        let root = State::new(sides);
        if terms.can_collapse(sides.into_iter()) {
            let answers = all(terms, &root, Method::Fast);
            return answers.stop.map_or(Ok(Self::Among(answers)), Err);
        }
        let goals = root.goals(terms);
        Ok(Self::Alone(Improver::new(terms, &goals).into()))
    }

    fn is_least(&mut self, terms: &mut Terms, pattern: TermId) -> Timed<Option<bool>> {
        Ok(match self {
            Self::Alone(improver) => {
                let tuple = terms.app(improver.tuple, &[pattern]);
                Some(improver.improve(terms, tuple)?.is_none())
            }
            Self::Among(answers) => match Leastness::among(terms, answers, pattern)? {
                Leastness::Least => Some(true),
                Leastness::Above(_) => Some(false),
                Leastness::Unknown => None,
            },
        })
    }
}

/// For a generalization of `sides`.
pub fn leastness(terms: &mut Terms, sides: [TermId; 2], pattern: TermId) -> Timed<Leastness> {
    let mut improver = match Arbiter::new(terms, sides)? {
        Arbiter::Alone(improver) => improver,
        Arbiter::Among(answers) => return Leastness::among(terms, &answers, pattern),
    };
    let tuple = terms.app(improver.tuple, &[pattern]);
    let Some(better) = improver.improve(terms, tuple)? else { return Ok(Leastness::Least) };
    let least = improver.descend(terms, better)?;
    let part = terms.args(least)[0];
    let solution = Reader::new(terms, &improver.kinds, &improver.goals).read_back(&[part])?;
    Ok(Leastness::Above(State::new(sides).generalization(terms, &solution)))
}

/// For each generalization of `sides`, whether a little work proves it least.
pub fn quickly_least(terms: &mut Terms, sides: [TermId; 2], patterns: &[TermId]) -> Vec<bool> {
    let mut proven = Vec::new();
    if sides.iter().all(|&side| (terms.size(side) as usize) < PROVING / 32) {
        terms.wind_up(PROVING, |terms| {
            let mut arbiter = Arbiter::new(terms, sides)?;
            let prove =
                |&pattern| arbiter.is_least(terms, pattern).map(|is| proven.push(is == Some(true)));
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
        let mut arbiter = known.is_none().then(|| Arbiter::new(terms, sides)).transpose()?;
        let mut is_least = |terms: &mut Terms, answer: TermId| match &mut arbiter {
            Some(arbiter) => arbiter.is_least(terms, answer),
            None => {
                let mut known = known.into_iter().flatten();
                known.try_fold(false, |is, &it| Ok(is || equivalent(terms, answer, it)?)).map(Some)
            }
        };
        let open = state.goals(terms);
        let quick = greedy(terms, &open, Bounds::default())?.solution;
        let quick = state.generalization(terms, &quick).term;
        if is_least(terms, quick)? == Some(true) {
            return Ok(Some(true));
        }
        let Answers { found, stop, caveat, .. } = all(terms, state, Method::Fast);
        stop.map_or(Ok(()), Err)?;
        for (_, answer) in &found {
            if is_least(terms, answer.term)? == Some(true) {
                return Ok(Some(true));
            }
        }
        Ok(caveat.is_none().then_some(false))
    };
    terms.within(allowance, decide).map(Option::flatten)
}
