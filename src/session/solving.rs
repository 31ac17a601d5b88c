//! The commands that ask for answers, and what is remembered of those.

use num_bigint::BigUint;

use super::Session;
use super::report::{AnswerSet, Report, Source};
use super::view::Viewer;
use super::work::{LastAnswer, Work};
use crate::calculus::{Generalization, NodeId, State};
use crate::english::{count, digits};
use crate::error::{Error, Result, Span};
use crate::search::choice::Bounds;
use crate::search::{Answers, Found, Method, Rounds, briefly, quickly_least};
use crate::syntax::command::Solving;
use crate::term::{TermId, Terms};
use crate::watch::{Stop, Timed};

/// Work that finding the minimal complete set in passing may take.
const SOLVING: usize = 3_000_000;

/// The answers of the last `all`.
#[derive(Clone, Debug)]
pub struct Listed {
    /// Where it was asked.
    node: NodeId,
    found: Vec<Found>,
}

impl Session {
    pub(super) fn solve(&mut self, viewer: &Viewer, solving: Solving) -> Result<Report> {
        let bounds = self.bounds;
        self.work()?.solve(viewer, bounds, solving)
    }
}

impl Work {
    fn solve(&mut self, viewer: &Viewer, bounds: Bounds, solving: Solving) -> Result<Report> {
        Ok(match solving {
            Solving::Lgg | Solving::Greedy => {
                let (terms, rounds) = (&mut self.terms, self.derivation.rounds());
                let ((_, mut whole), source) = match solving {
                    Solving::Lgg => (rounds.lgg(terms)?, Source::Lgg),
                    _ => rounds
                        .greedy(terms, bounds)
                        .map(|(found, syntactic_won)| (found, Source::Greedy { syntactic_won }))?,
                };
                if source != Source::Lgg {
                    whole = briefly(terms, whole);
                }
                self.derivation.complete(terms, &mut whole);
                Report::Answers(self.answer(viewer, source, &[&whole], false, None)?)
            }
            Solving::All { exhaustive } => {
                let method = if exhaustive { Method::Exhaustive } else { Method::Fast };
                let mut answers = self.derivation.rounds().all(&mut self.terms, method);
                answers.are_least &=
                    !self.derivation.states().any(|state| state.has_chosen(&self.terms));
                for (_, whole) in &mut answers.found {
                    self.derivation.complete(&mut self.terms, whole);
                }
                if self.derivation.current() == 0 {
                    self.remember_least(&answers);
                    self.is_exercise = false;
                }
                let set = self.answer(
                    viewer,
                    Source::All,
                    &answers.found.iter().map(|(_, whole)| whole).collect::<Vec<_>>(),
                    answers.are_least,
                    answers.stop,
                )?;
                self.listed =
                    Some(Listed { node: self.derivation.current(), found: answers.found });
                Report::Answers(AnswerSet { caveat: answers.caveat, ..set })
            }
        })
    }

    /// The next page of the last listing.
    pub(super) fn more(&mut self, viewer: &Viewer) -> Result<Report> {
        self.more_branches(viewer).map(Report::Branches)
    }

    /// The answer with this number, and the node that it was found from.
    pub(super) fn listed_answer(
        &mut self,
        number: &BigUint,
        span: Span,
    ) -> Result<(NodeId, Found)> {
        let Listed { node, found } = self
            .listed
            .as_ref()
            .ok_or_else(|| Error::new("there is no list of answers yet").help("`all` makes one"))?;
        let index = usize::try_from(number).ok().and_then(|number| number.checked_sub(1));
        let Some(answer) = index.and_then(|index| found.get(index)) else {
            let (number, total) = (digits(number), count(found.len(), "answer"));
            return Err(
                Error::new(format!("there is no answer {number}: `all` gave {total}")).at(span)
            );
        };
        Ok((*node, answer.clone()))
    }

    pub(super) fn answer(
        &mut self,
        viewer: &Viewer,
        source: Source,
        found: &[&Generalization],
        are_least: bool,
        stop: Option<Stop>,
    ) -> Timed<AnswerSet> {
        let mut answers = viewer.answers(&mut self.terms, found)?;
        let shown: Vec<TermId> = found[..answers.head.len()].iter().map(|it| it.term).collect();
        // With no symbol that has axioms, every finished derivation ends in the one least answer.
        let proven = match are_least || self.theory.is_empty() {
            true => vec![true; shown.len()],
            false if self.derivation.further().is_empty() => {
                quickly_least(&mut self.terms, self.sides, &shown)
            }
            false => Vec::new(),
        };
        answers
            .head
            .iter_mut()
            .zip(proven)
            .for_each(|(answer, is_least)| answer.is_least = is_least);
        self.last_answer = match stop {
            None => LastAnswer::Found(found.iter().copied().cloned().collect()),
            Some(_) => LastAnswer::Incomplete,
        };
        let is_after_choice = self.derivation.states().any(|state| state.has_chosen(&self.terms));
        let node = self.derivation.current();
        Ok(AnswerSet { source, node, is_after_choice, answers, stop, caveat: None })
    }

    /// Runs a search on the problem as it was posed.
    pub fn afresh<R>(&mut self, search: impl FnOnce(&mut Terms, Rounds) -> R) -> R {
        search(
            &mut self.terms,
            Rounds { state: &State::new(self.sides), later: self.derivation.further() },
        )
    }

    /// The minimal complete set of the problem as it was posed.
    pub fn least_answers(&mut self) -> Answers {
        self.afresh(|terms, rounds| rounds.all(terms, Method::Fast))
    }

    /// The same, if it is known or takes little work.
    pub fn least_in_passing(&mut self) -> Timed<Option<Vec<TermId>>> {
        let size: usize = self.inputs().iter().map(|&it| self.terms.size(it) as usize).sum();
        if self.least.is_none() && size < SOLVING / 50 && !self.is_hard {
            let answers = self.afresh(|terms, rounds| {
                terms.within(SOLVING, |terms| {
                    let answers = rounds.all(terms, Method::Fast);
                    answers.stop.map_or(Ok(answers), Err)
                })
            })?;
            self.is_hard = answers.inspect(|answers| self.remember_least(answers)).is_none();
        }
        Ok(self.least.as_ref().map(|least| least.iter().map(|(whole, _)| whole.term).collect()))
    }

    pub fn remember_least(&mut self, answers: &Answers) {
        if answers.stop.is_none() && answers.caveat.is_none() && self.least.is_none() {
            self.least =
                Some(answers.found.iter().map(|(_, whole)| (whole.clone(), false)).collect());
        }
    }
}
