//! The commands that ask for answers, and what is remembered of those.

mod listed;

use std::sync::Arc;

use num_bigint::BigUint;

pub use self::listed::Listed;
use super::Session;
use super::report::{AnswerSet, Provenance, Report};
use super::view::Viewer;
use super::work::{LastAnswer, Work};
use crate::calculus::State;
use crate::english::{list, quote};
use crate::error::{Error, Result};
use crate::notation::Name;
use crate::search::{Answers, Members, Method, Question, Rounds};
use crate::syntax::command::{Excerpt, Ident, Instruction, Move, Solving};
use crate::term::{TermId, Terms};
use crate::version::Version;
use crate::watch::Timed;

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
                work.search_unless_listed()?;
                let (number, span) = work.number_of(&choices)?;
                work.page(viewer, Excerpt::Range(number.clone(), number, span))?
            }
            Solving::Lgg => self.work()?.answer(viewer, Question::Lgg)?,
            Solving::Greedy => self.work()?.answer(viewer, Question::Greedy(bounds))?,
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

    /// For a question with one answer, which becomes the last answer.
    pub(super) fn answer(&mut self, viewer: &Viewer, question: Question) -> Result<AnswerSet> {
        let findings = question.ask(&mut self.terms, &self.derivation)?;
        let set = viewer.excerpt(&mut self.terms, &findings, Excerpt::First)?;
        let found = findings.answers.listed(&mut self.terms).found;
        self.last_answer = LastAnswer::Found(found.into_iter().map(|(_, whole)| whole).collect());
        Ok(self.without_hints(set))
    }

    /// An exercise does not say where a head variable would help.
    fn without_hints(&self, set: AnswerSet) -> AnswerSet {
        AnswerSet { on_heads: set.on_heads.filter(|_| !self.is_exercise), ..set }
    }

    fn best(&mut self, viewer: &Viewer) -> Result<AnswerSet> {
        let findings = Question::Best.ask(&mut self.terms, &self.derivation)?;
        self.list(findings);
        self.page(viewer, Excerpt::First)
    }

    fn all(&mut self, viewer: &Viewer, exhaustive: bool, page: Excerpt) -> Result<AnswerSet> {
        match page {
            _ if exhaustive => self.search(Method::Exhaustive)?,
            Excerpt::First => self.search(Method::Fast)?,
            _ => self.search_unless_listed()?,
        }
        self.is_exercise &= self.derivation.current() != 0;
        self.page(viewer, page)
    }

    fn count(&mut self, viewer: &Viewer) -> Result<AnswerSet> {
        self.search(Method::Fast)?;
        let findings = self.findings()?;
        let set = viewer.members(&mut self.terms, &findings, &[], BigUint::ZERO)?;
        Ok(AnswerSet { source: Provenance::Count, ..set })
    }

    /// Lists the minimal complete set from the current node.
    fn search(&mut self, method: Method) -> Timed<()> {
        let findings = Question::All(method).ask(&mut self.terms, &self.derivation)?;
        let answers = &findings.answers;
        let is_few =
            matches!(answers.found, Members::Listed(_)) || answers.found.count() <= TALLIED.into();
        if findings.node == 0 && self.least.is_none() && is_few && answers.is_complete() {
            let (found, stop) = answers.found.list(&mut self.terms);
            let least = found.iter().map(|(_, whole)| (whole.clone(), false));
            self.least = stop.is_none().then(|| least.collect());
        }
        self.list(findings);
        Ok(())
    }

    fn search_unless_listed(&mut self) -> Timed<()> {
        if self.has_set_here() { Ok(()) } else { self.search(Method::Fast) }
    }

    /// Runs a search on the problem as it was posed.
    pub fn afresh<R>(&mut self, search: impl FnOnce(&mut Terms, Rounds) -> R) -> R {
        search(
            &mut self.terms,
            Rounds { state: &State::new(self.sides), later: self.derivation.further() },
        )
    }

    /// The minimal complete set of the problem as it was posed, if it is known or takes little work.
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
