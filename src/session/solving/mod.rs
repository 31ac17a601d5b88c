//! The commands that ask for answers, and what is remembered of those.

mod heads;
mod listed;

use std::sync::Arc;

pub use self::listed::Listed;
use super::Session;
use super::report::{AnswerSet, Report, Source};
use super::view::Viewer;
use super::work::{LastAnswer, Work};
use crate::calculus::{Generalization, State};
use crate::english::{list, quote};
use crate::error::{Error, Result};
use crate::notation::Name;
use crate::search::choice::Bounds;
use crate::search::{Answers, Caveat, Members, Method, Rounds, briefly, quickly_least};
use crate::syntax::command::{Excerpt, Ident, Instruction, Move, Solving};
use crate::term::{TermId, Terms};
use crate::version::Version;
use crate::watch::{Stop, Timed};

/// Work that finding the minimal complete set in passing may take.
const SOLVING: usize = 3_000_000;
/// A product with more answers is not multiplied out for `check` to tick them off.
const TALLIED: usize = 10_000;

impl Session {
    pub(super) fn solve(
        &mut self,
        viewer: &Viewer,
        solving: Solving,
        text: &str,
    ) -> Result<Report> {
        let bounds = self.bounds;
        let set = match solving {
            Solving::Keep(names) => return self.keep(&names, text).map(Report::Note),
            Solving::Derive(choices) => {
                let (number, span) = self.work()?.number_of(&choices)?;
                return self.execute(Instruction::Move(Move::Derive(number, span)), text);
            }
            Solving::Show(choices) => {
                let work = self.work()?;
                work.search_unless_listed();
                let (number, span) = work.number_of(&choices)?;
                work.page(viewer, Excerpt::Range(number.clone(), number, span))?
            }
            Solving::Lgg => self.work()?.lgg(viewer)?,
            Solving::Greedy => self.work()?.greedy(viewer, bounds)?,
            Solving::Best => self.work()?.best(viewer)?,
            Solving::All { exhaustive, page } => {
                let work = self.work()?;
                work.terms.watch().note_search_for_all();
                work.all(viewer, exhaustive, page)?
            }
            Solving::Count => self.work()?.count(viewer)?,
        };
        Ok(Report::Answers(set))
    }

    fn keep(&mut self, idents: &[Ident], text: &str) -> Result<String> {
        for Ident { name, span } in idents {
            self.declarations.require_keepable(name).map_err(|error| error.at(*span))?;
            let mut symbols = self.work.iter().flat_map(|work| work.terms.signature.inputs());
            if symbols.any(|(_, symbol)| symbol.is_variable && symbol.name == *name) {
                let cause = format!("{} is a variable, and no answer keeps one", quote(name));
                return Err(Error::new(cause).at(*span));
            }
        }
        let mut names: Vec<Name> = Vec::new();
        idents
            .iter()
            .for_each(|it| names.extend((!names.contains(&it.name)).then(|| it.name.clone())));
        let is_keeping = self.work.as_ref().is_some_and(|work| work.terms.has_kept());
        if is_keeping || !names.is_empty() || !self.declarations.kept.is_empty() {
            self.log.declare(text);
            self.log.version.raise_to(Version::Three);
            Arc::make_mut(&mut self.declarations).kept.clone_from(&names);
            self.work().into_iter().for_each(|work| work.keep(&names));
        }
        if names.is_empty() {
            return Ok("Every answer counts.".into());
        }
        let is_absent =
            |name: &&Name| self.work.as_ref().is_some_and(|it| !it.terms.signature.has(name));
        let absent = match list(names.iter().filter(is_absent).map(|it| quote(it)), "or") {
            none if none.is_empty() => none,
            some => format!(" The current problem has no {some}."),
        };
        let names = list(names.iter().map(|name| quote(name)), "and");
        Ok(format!("From now on, only answers that keep {names} count.{absent}"))
    }
}

impl Work {
    /// What is known of the answers no longer holds.
    fn keep(&mut self, names: &[Name]) {
        self.terms.keep(names);
        (self.least, self.listed, self.is_hard) = (None, None, false);
        if !matches!(self.last_answer, LastAnswer::Here) {
            self.last_answer = LastAnswer::None;
        }
    }

    fn lgg(&mut self, viewer: &Viewer) -> Timed<AnswerSet> {
        let (_, mut whole) = self.derivation.rounds().lgg(&mut self.terms)?;
        self.derivation.complete(&mut self.terms, &mut whole);
        self.answer(viewer, Source::Lgg, &[&whole], false, None)
    }

    fn greedy(&mut self, viewer: &Viewer, bounds: Bounds) -> Timed<AnswerSet> {
        let ((_, whole), syntactic_won) =
            self.derivation.rounds().greedy(&mut self.terms, bounds)?;
        let mut whole = briefly(&mut self.terms, whole);
        self.derivation.complete(&mut self.terms, &mut whole);
        self.answer(viewer, Source::Greedy { syntactic_won }, &[&whole], false, None)
    }

    fn best(&mut self, viewer: &Viewer) -> Result<AnswerSet> {
        let best = self.derivation.rounds().best(&mut self.terms)?;
        let found = Members::Listed(best.found.into_iter().collect());
        let caveat = Caveat::of(&self.terms, self.inputs());
        let source = Source::Best { is_least: best.is_least, has_most: best.has_most };
        self.list(source, Answers { found, are_least: best.is_least, stop: best.stop, caveat });
        let mut set = self.page(viewer, Excerpt::First)?;
        // A little work for the whole problem may prove what a choice on the way has left open.
        if let Source::Best { is_least, .. } = &mut set.source {
            *is_least |= set.answers.shown().any(|answer| answer.is_least);
        }
        Ok(set)
    }

    fn all(&mut self, viewer: &Viewer, exhaustive: bool, page: Excerpt) -> Result<AnswerSet> {
        match page {
            _ if exhaustive => self.search(Method::Exhaustive),
            Excerpt::First => self.search(Method::Fast),
            _ => self.search_unless_listed(),
        }
        self.is_exercise &= self.derivation.current() != 0;
        self.page(viewer, page)
    }

    fn count(&mut self, viewer: &Viewer) -> Result<AnswerSet> {
        self.search(Method::Fast);
        Ok(AnswerSet { source: Source::Count, ..self.members(viewer, &[], 0u8.into())? })
    }

    /// Lists the minimal complete set from the current node.
    fn search(&mut self, method: Method) {
        let mut answers = self.derivation.rounds().set(&mut self.terms, method);
        if self.derivation.round() > 0 {
            // Each answer needs the earlier rounds for its substitutions.
            answers = answers.listed(&mut self.terms).map(Members::Listed);
        }
        let is_few =
            matches!(answers.found, Members::Listed(_)) || answers.found.count() <= TALLIED.into();
        if self.derivation.current() == 0 && self.least.is_none() && is_few && answers.is_complete()
        {
            let (found, stop) = answers.found.list(&mut self.terms);
            let least = found.iter().map(|(_, whole)| (whole.clone(), false));
            self.least = stop.is_none().then(|| least.collect());
        }
        self.list(Source::All, answers);
    }

    fn search_unless_listed(&mut self) {
        if !self.has_set_here() {
            self.search(Method::Fast);
        }
    }

    fn is_after_choice(&self) -> bool {
        self.derivation.states().any(|state| state.has_chosen(&self.terms))
    }

    /// The report of some answers from the current node, which become the last answer.
    pub(super) fn answer(
        &mut self,
        viewer: &Viewer,
        source: Source,
        found: &[&Generalization],
        are_least: bool,
        stop: Option<Stop>,
    ) -> Timed<AnswerSet> {
        let inputs = self.inputs();
        let lost = found.iter().find_map(|it| self.terms.lost_constant(it.term, &inputs)).cloned();
        let found = if lost.is_some() && source != Source::Result { &[] } else { found };
        let set = self.report(viewer, source, found, are_least)?;
        self.last_answer = LastAnswer::Found(found.iter().copied().cloned().collect());
        Ok(AnswerSet { lost, stop, ..set })
    }

    fn report(
        &mut self,
        viewer: &Viewer,
        source: Source,
        found: &[&Generalization],
        are_least: bool,
    ) -> Timed<AnswerSet> {
        let mut answers = viewer.answers(&mut self.terms, found)?;
        let shown: Vec<TermId> = found.iter().map(|it| it.term).collect();
        // With no symbol that has axioms, every finished derivation ends in the one least answer.
        let proven = match are_least || self.theory.is_empty() {
            true => vec![true; shown.len()],
            false if self.derivation.further().is_empty() => {
                quickly_least(&mut self.terms, self.sides, &shown)
            }
            false => Vec::new(),
        };
        answers.iter_mut().zip(proven).for_each(|(answer, is_least)| answer.is_least = is_least);
        Ok(AnswerSet {
            node: self.derivation.current(),
            is_after_choice: self.is_after_choice(),
            kept: self.terms.kept_names(),
            on_heads: found
                .first()
                .filter(|_| !self.is_exercise)
                .and_then(|it| heads::remark(&self.terms, it)),
            ..AnswerSet::new(source, answers.into())
        })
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
