//! The interpreter: a command in, a report out. It prints nothing and touches no file.

mod apply;
mod exercise;
mod explain;
mod judge;
mod moves;
mod queries;
pub mod report;
mod script;
mod view;
mod work;

use std::sync::Arc;

pub use script::{Bookmark, FORMAT, format_of};
pub use view::Detail;

use self::report::{Help, Report, Story};
use self::script::Log;
use self::view::Viewer;
use self::work::Work;
use crate::calculus::Rule;
use crate::english::{list, nearest, quote};
use crate::error::{Error, Result};
use crate::search::choice::Bounds;
use crate::search::determinate::det;
use crate::syntax::code::Code;
use crate::syntax::command::{Axioms, Declaration, Ident, Instruction};
use crate::syntax::{Name, table};
use crate::term::{Declarations, Terms};
use crate::watch::Watch;

/// Where the derivation stands, for the prompt.
#[derive(Clone, Debug, Default)]
pub struct Status {
    pub node: usize,
    pub open: usize,
    pub finished: bool,
    /// Whether the next step is at a symbol with axioms.
    pub equational: bool,
}

/// Cloning is cheap: the current problem is copied only when one of the clones next changes it.
#[derive(Clone, Debug)]
pub struct Session {
    declarations: Arc<Declarations>,
    bounds: Bounds,
    elide: bool,
    /// What reports show when `elide` is on.
    pub detail: Detail,
    work: Option<Arc<Work>>,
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
            log: Log::default(),
            watch,
        }
    }

    fn viewer(&self, detail: Detail) -> Viewer {
        Viewer::new(if self.elide || detail == Detail::NONE {
            detail
        } else {
            Detail { data: detail.data, ..Detail::WHOLE }
        })
    }

    fn work(&mut self) -> Result<&mut Work> {
        let none = || {
            Error::new("there is no problem yet")
                .help("pose one, such as `f(a, g(a)) =^= f(b, g(b))`")
        };
        self.work.as_mut().map(Arc::make_mut).ok_or_else(none)
    }

    /// Carries out the instruction that was read from `text`. After an error, the session is as it was.
    pub fn execute(&mut self, instruction: Instruction, text: &str) -> Result<Report> {
        let (viewer, bounds) = (self.viewer(self.detail), self.bounds);
        match instruction {
            Instruction::Declare(declaration) => self.declare(declaration, text),
            Instruction::Problem(code) => self.pose(code, text).map(Report::Posed),
            Instruction::Exercise(exercise) => self.exercise(&exercise).map(Report::Posed),
            Instruction::Move(movement) => self
                .work()?
                .make_move(&viewer, bounds, movement)
                .map(|moved| Report::Moved(Box::new(moved))),
            Instruction::Query(query) => self.work()?.query(&viewer, bounds, query),
            Instruction::Check(code) => {
                let declarations = self.declarations.clone();
                self.work()?
                    .check(&viewer, &declarations, code, text)
                    .map(|verdict| Report::Checked(Box::new(verdict)))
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
            Instruction::Det { strict, k, sequences } => {
                let most = viewer.budget().saturating_mul(20).min(crate::limits::SHOWN_BYTES / 16);
                Ok(Report::Determinate(det(
                    &mut Terms::new(self.watch.clone()),
                    &sequences,
                    k,
                    strict,
                    most,
                )?))
            }
            Instruction::Set(setting) => self.set(setting),
            Instruction::Help(topic) => help(topic).map(Report::Help),
        }
    }

    fn declare(&mut self, declaration: Declaration, text: &str) -> Result<Report> {
        let declarations = Arc::make_mut(&mut self.declarations);
        let are = |names: &[Ident], singular: &str, plural: &str| {
            format!(
                "{} {}",
                list(names.iter().map(|ident| quote(&ident.name)), "and"),
                if names.len() == 1 { singular } else { plural }
            )
        };
        let mut note = match declaration {
            Declaration::Axioms(axioms, names) => {
                for Ident { name, .. } in &names {
                    declarations.definitions.remove(name);
                    declarations.axioms.insert(name.clone(), axioms);
                    if axioms == Axioms::FREE {
                        declarations.types.remove(name);
                    }
                }
                format!("{} {}", are(&names, "is", "are"), axioms.adjective())
            }
            Declaration::Type(names, code) => {
                let (mut terms, code) = (Terms::default(), Arc::new(code));
                let ty = crate::term::declared_type(&code, &mut terms.types);
                for Ident { name, .. } in &names {
                    declarations.definitions.remove(name);
                    declarations.types.insert(name.clone(), code.clone());
                }
                format!("{} type `{}`", are(&names, "has", "have"), terms.types.show(ty, 200))
            }
            Declaration::Let(ident, code) => {
                declarations.define(ident.name.clone(), code, text)?;
                format!("{} is defined", quote(&ident.name))
            }
            Declaration::Reset => {
                (*declarations, self.bounds) = Default::default();
                "Nothing is declared".into()
            }
        };
        note.push_str(if self.work.is_some() { ", from the next problem on." } else { "." });
        self.log.declare(text);
        Ok(Report::Note(note))
    }

    fn pose(&mut self, code: Code, text: &str) -> Result<report::Posed> {
        let mut work = Work::new(Terms::new(self.watch.clone()), &self.declarations, code, text)?;
        let posed = work.posed(&self.viewer(self.detail), &self.declarations);
        self.log.pose(text, self.work.as_deref());
        self.work = Some(Arc::new(work));
        Ok(posed)
    }

    fn set(&mut self, setting: Option<(Ident, Ident)>) -> Result<Report> {
        if let Some((name, value)) = setting {
            let (setting, word) = (name.name.to_lowercase(), value.name.to_lowercase());
            let wrong = |expected: &str| {
                Error::new(format!("{setting} is {expected}, not {}", quote(&value.name)))
                    .at(value.span)
            };
            let bound = || match word.as_str() {
                "off" | "none" | "unbounded" | "∞" => Ok(None),
                _ => word
                    .parse()
                    .ok()
                    .filter(|&bound| bound > 0)
                    .map(Some)
                    .ok_or_else(|| wrong("a number from 1 up, or `off`")),
            };
            match setting.as_str() {
                "k" => self.bounds.k = bound()?,
                "l" => self.bounds.l = bound()?,
                "elide" if word == "on" || word == "off" => self.elide = word == "on",
                "elide" => return Err(wrong("`on` or `off`")),
                _ => {
                    return Err(Error::new(format!("there is no setting {}", quote(&name.name)))
                        .at(name.span)
                        .help("the settings are `k`, `l` and `elide`"));
                }
            }
            if setting != "elide" {
                self.log.declare(&format!("set {setting} {word}"));
            }
        }
        let bound = |bound: Option<usize>| bound.map_or("off".into(), |bound| bound.to_string());
        let values = [
            ("k", bound(self.bounds.k)),
            ("l", bound(self.bounds.l)),
            ("elide", if self.elide { "on" } else { "off" }.into()),
        ];
        Ok(Report::Table(values.map(|(name, value)| (name.into(), value)).into()))
    }

    /// Forgets all declarations, so that a saved session means what it meant when it was saved.
    pub fn start_afresh(&mut self) {
        if self.log.has_declarations() {
            (self.declarations, self.bounds) = Default::default();
            self.log.declare("reset");
        }
    }

    pub fn story(&mut self) -> Result<Story> {
        let viewer = self.viewer(Detail::EXPORT);
        self.work()?.story(&viewer)
    }

    /// Where the cursor is, with the state there.
    pub fn arrival(&mut self, note: String) -> Report {
        let viewer = self.viewer(self.detail);
        match self.work() {
            Ok(work) => Report::Moved(Box::new(work.jumped(&viewer, Some(note)))),
            Err(_) => Report::Note(note),
        }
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
        self.declarations.axioms.get(name).is_some_and(|&axioms| axioms != Axioms::FREE)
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

fn help(topic: Option<Ident>) -> Result<Help> {
    let Some(Ident { name, span }) = topic else { return Ok(Help::Overview) };
    let rules = Rule::named(&name);
    match table::find(&name) {
        Some(entry) => Ok(Help::Command(entry)),
        None if !rules.is_empty() => Ok(Help::Rules(rules)),
        None => {
            let topics =
                table::COMMANDS.iter().map(|entry| entry.name).chain(Rule::ALL.map(Rule::name));
            let nearest = nearest(&name, topics).unwrap_or("help");
            Err(Error::new(format!(
                "{} is no command or rule; did you mean `{nearest}`?",
                quote(&name)
            ))
            .at(span))
        }
    }
}
