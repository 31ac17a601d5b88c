//! The interpreter: a command in, a report out. It prints nothing and touches no file.

mod apply;
mod declare;
mod det;
mod dice;
mod draw;
mod exercise;
mod explain;
mod help;
mod hints;
mod judge;
mod listing;
mod log;
mod mismatch;
mod moves;
mod notes;
mod pair;
mod practice;
mod queries;
pub mod report;
mod schemas;
mod script;
mod solving;
mod view;
mod withholding;
mod work;
mod written;

use std::sync::Arc;

pub use help::{NOTIONS, topics};
pub use log::Bookmark;
pub use notes::notes;
pub use schemas::Sources;
pub use script::format_of;
pub use view::{Detail, Viewer};
pub use withholding::Stepper;
pub use work::Status;

use self::help::help;
use self::log::Log;
use self::report::{Report, Story};
use self::work::Work;
use crate::error::{Error, Result};
use crate::notation::{Code, Dialect, Notation};
use crate::search::choice::Bounds;
use crate::syntax::command::{Command, Instruction};
use crate::syntax::{Name, marked, parse};
use crate::term::{Axioms, Declarations, Terms};
use crate::watch::Watch;

/// Cloning is cheap: the current problem is copied only when one of the clones next changes it.
#[derive(Clone, Debug)]
pub struct Session {
    declarations: Arc<Declarations>,
    bounds: Bounds,
    elide: bool,
    /// What reports show when `elide` is on.
    pub detail: Detail,
    work: Option<Arc<Work>>,
    last_schemas: Option<Arc<schemas::LastSchemas>>,
    log: Log,
    watch: Watch,
}

impl Session {
    pub fn new(watch: Watch) -> Self {
        Self {
            declarations: Arc::default(),
            bounds: Bounds::default(),
            elide: true,
            detail: Detail::SCREEN,
            work: None,
            last_schemas: None,
            log: Log::default(),
            watch,
        }
    }

    fn viewer(&self, detail: Detail) -> Viewer {
        let is_whole = !self.elide && detail != Detail::NONE;
        let detail = if is_whole {
            Detail { symbols: Detail::WHOLE.symbols, rows: Detail::WHOLE.rows, ..detail }
        } else {
            detail
        };
        Viewer::new(detail, self.dialect().clone(), self.watch.clone())
    }

    /// How terms are read and shown.
    pub fn dialect(&self) -> &Dialect {
        &self.declarations.dialect
    }

    pub fn notation(&self) -> Notation {
        self.dialect().notation
    }

    fn work(&mut self) -> Result<&mut Work> {
        self.work.as_mut().map(Arc::make_mut).ok_or_else(no_problem)
    }

    /// Carries out the instruction that was read from `text`. After an error, the session is as it was.
    pub fn execute(&mut self, instruction: Instruction, text: &str) -> Result<Report> {
        // What is loaded in silence shows nothing.
        if self.detail == Detail::NONE || !(self.is_exercise() || self.is_practising()) {
            return self.carry_out(instruction, text);
        }
        let (stepper, work) = (Stepper::of(&instruction), self.work()?);
        let (start, is_exercise) = (work.derivation.current(), work.is_exercise);
        let was_shown = stepper == Stepper::Rules && work.shows_an_answer();
        let mut report = self.carry_out(instruction, text)?;
        let (viewer, work) = (self.viewer(self.detail), self.work()?);
        if let Report::Moved(moved) = &mut report {
            work.coach(&viewer, start, moved, stepper);
        }
        if is_exercise {
            work.withhold(&mut report, stepper, was_shown);
        }
        Ok(report)
    }

    fn carry_out(&mut self, instruction: Instruction, text: &str) -> Result<Report> {
        let (viewer, bounds) = (self.viewer(self.detail), self.bounds);
        let posed = |posed| Report::Posed(Box::new(posed));
        match instruction {
            Instruction::Declare(declaration) => self.declare(declaration, text),
            Instruction::Problem(code) => self.pose(code, text).map(posed),
            Instruction::Examine(number, span) => self.examine(number, span).map(posed),
            Instruction::PoseAgain => self.pose_again().map(posed),
            Instruction::Exercise(exercise) => self.exercise(&exercise).map(posed),
            Instruction::Move(movement) => self
                .work()?
                .make_move(&viewer, bounds, movement)
                .map(|moved| Report::Moved(Box::new(moved))),
            Instruction::Try(step) => {
                let declarations = self.declarations.clone();
                let moved = self.work()?.try_step(&viewer, &declarations, &step, text)?;
                Ok(Report::Moved(Box::new(moved)))
            }
            Instruction::Pair { terms, at } => {
                let pick = self.pick_for(terms, at.as_ref(), text)?;
                self.carry_out(Instruction::Move(pick), text)
            }
            Instruction::Practice(is_wanted) => {
                self.work()?.practise(&viewer, is_wanted).map(Report::Coached)
            }
            Instruction::Query(query) => self.work()?.query(&viewer, query),
            Instruction::Solve(solving) => self.solve(&viewer, solving, text),
            Instruction::Brief(instruction) => {
                self.carry_out(*instruction, text).map(Report::briefly)
            }
            Instruction::Check(code, substitutions) => {
                let declarations = self.declarations.clone();
                self.work()?
                    .check(&viewer, &declarations, (code, &substitutions), text)
                    .map(Report::Checked)
            }
            Instruction::Expect(code) => {
                let declarations = self.declarations.clone();
                self.work()?.expect(&declarations, code, text).map(Report::Note)
            }
            Instruction::Compare(code) => judge::compare(
                &mut Terms::new(self.watch.clone()),
                &viewer,
                &self.declarations,
                code,
                text,
            )
            .map(Report::Compared),
            Instruction::Det(det) => self.det(&viewer, det),
            Instruction::Notation(notation) => Ok(self.choose_notation(notation)),
            Instruction::Set(setting) => self.set(setting),
            Instruction::Help(topic) => help(topic).map(Report::Help),
        }
    }

    fn pose(&mut self, code: Code, text: &str) -> Result<report::Posed> {
        let mut work = Work::new(Terms::new(self.watch.clone()), &self.declarations, code, text)?;
        let posed = work.posed(&self.viewer(self.detail), &self.declarations);
        // Posing it again does not make the student forget.
        work.is_given_away = self.is_given_away()
            && self.log.problem().is_some_and(|(last, _)| *last == *text.trim());
        self.log.pose(&marked(text, &work.remarks), self.notation(), self.work.as_deref());
        self.log.version.raise_to(work.remarks.version);
        self.work = Some(Arc::new(work));
        Ok(posed)
    }

    fn pose_again(&mut self) -> Result<report::Posed> {
        let (text, notation) = self.log.problem().ok_or_else(no_problem)?;
        if notation != self.notation() {
            return Err(Error::new(format!(
                "the current problem is written in {}",
                notation.title()
            ))
            .help(format!("to pose it again, say `notation {}` first", notation.word())));
        }
        let Command::Session(Instruction::Problem(code)) =
            parse(self.dialect(), &text).1.map_err(Error::unplaced)?
        else {
            return Err(no_problem());
        };
        self.pose(code, &text).map_err(Error::unplaced)
    }

    pub fn story(&mut self) -> Result<Story> {
        let viewer = self.viewer(Detail::EXPORT);
        self.work()?.story(&viewer)
    }

    /// Where the cursor is, with the state there.
    pub fn arrival(&mut self, note: String) -> Report {
        let viewer = self.viewer(self.detail);
        match self.work() {
            Ok(work) => {
                let mut moved = work.jumped(&viewer, Some(note));
                moved.state.iter_mut().for_each(|state| state.theory = work.theory.clone());
                Report::Moved(Box::new(moved))
            }
            Err(_) => Report::Note(note),
        }
    }

    /// The problem as it was posed, at the size that an export gives it.
    pub fn problem(&self) -> Option<report::Aup> {
        let work = self.work.as_deref()?;
        Some(self.viewer(Detail::EXPORT).posed(&work.terms, &work.derivation, usize::MAX))
    }

    /// Whether the answers are kept back.
    pub fn is_exercise(&self) -> bool {
        self.work.as_ref().is_some_and(|work| work.is_exercise)
    }

    /// Whether the student is asked for each step.
    pub fn is_practising(&self) -> bool {
        self.work.as_ref().is_some_and(|work| work.practice.is_some())
    }

    /// Whether an answer of the exercise has been shown, so that it no longer counts as solved.
    pub fn is_given_away(&self) -> bool {
        self.work.as_ref().is_some_and(|work| work.is_given_away)
    }

    pub fn give_away(&mut self) {
        self.work().into_iter().for_each(|work| work.is_given_away |= work.is_exercise);
    }

    /// Whether the two have the same terms to generalize, under the same axioms.
    pub fn has_the_problem_of(&self, other: &Self) -> bool {
        let viewer = other.viewer(Detail::EXPORT);
        let [own, other] = [self, other].map(|session| {
            let work = session.work.as_deref()?;
            let shown = |term| viewer.closed(&work.terms, term).text();
            Some((
                Vec::from_iter(work.inputs().into_iter().map(shown)),
                &work.theory,
                work.terms.allows_head_variables(),
            ))
        });
        own == other
    }

    /// Whether the current problem has a constant or a free variable with this name.
    pub fn has_symbol(&self, name: &str) -> bool {
        self.work.as_ref().is_some_and(|work| work.terms.signature.has(name))
    }

    pub fn status(&self) -> Option<Status> {
        self.work.as_deref().map(Work::status)
    }

    /// The variables of A and S, up to so many.
    pub fn live_variables(&self, most: usize) -> Vec<Name> {
        let Some(work) = &self.work else { return Vec::new() };
        let state = work.derivation.state();
        state
            .pending()
            .chain(state.store())
            .take(most)
            .map(|var| view::name(&work.terms, var))
            .collect()
    }

    pub fn has_axioms(&self, name: &str) -> bool {
        self.declarations.axioms.get(name).is_some_and(|&axioms| axioms.has_choice())
    }

    /// The declared names with their axioms, and those of the current problem, up to so many of each.
    pub fn symbols(&self, most: usize) -> Vec<(Name, Axioms)> {
        let Declarations { axioms, types, definitions, .. } = &*self.declarations;
        let used = self
            .work
            .iter()
            .flat_map(|work| work.terms.signature.inputs().map(|(_, symbol)| &symbol.name))
            .take(most);
        let names =
            axioms.keys().chain(types.keys()).chain(definitions.keys()).take(most).chain(used);
        names.map(|name| (name.clone(), axioms.get(name).copied().unwrap_or_default())).collect()
    }
}

fn no_problem() -> Error {
    Error::new("there is no problem yet").help("pose one, such as `f(a, g(a)) =^= f(b, g(b))`")
}
