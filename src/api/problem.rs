//! A problem that is given as text, and solved with no session to keep.

use std::sync::Arc;
use std::time::Duration;

use super::{Error, Reply};
use crate::calculus::Derivation;
use crate::english::quote;
use crate::error::{Error as Refusal, Span};
use crate::notation::file::FileTerm;
use crate::notation::{Code, Dialect, Name, Notation, read};
use crate::search::choice::Bounds;
use crate::search::{Method, Question};
use crate::session::report::Report;
use crate::session::{Detail, Viewer, notes};
use crate::shell::term_file::{TermFile, too_few_terms};
use crate::shell::{Attempt, Source};
use crate::syntax::clean::clean;
use crate::syntax::command::Excerpt;
use crate::syntax::constants;
use crate::term::{Axioms, Declarations, Terms};
use crate::watch::Watch;

/// Which generalizations [`Problem::solve`] finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// The minimal complete set, most specific first. It can take exponential time.
    All,
    /// The one that the choice function ends in.
    Greedy,
    /// The syntactic lgg, which takes every symbol for free.
    Lgg,
    /// One least general generalization with the most rigid symbols. Its proof has a fixed amount of work.
    Best,
}

/// Terms to generalize, with the axioms of their symbols.
#[derive(Clone, Debug)]
#[must_use]
pub struct Problem {
    terms: Vec<String>,
    axioms: Vec<(Axioms, String)>,
    units: Vec<[String; 2]>,
    kept: Vec<String>,
    allows_heads: bool,
    notation: Notation,
    timeout: Option<Duration>,
}

impl Problem {
    /// The terms are in hopau's language, such as `\x. f(x, a)`.
    pub fn new(left: &str, right: &str) -> Self {
        Self::many([left, right])
    }

    /// The same for any number of terms. With fewer than two, [`Self::solve`] fails.
    pub fn many(terms: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            terms: terms.into_iter().map(Into::into).collect(),
            axioms: Vec::new(),
            units: Vec::new(),
            kept: Vec::new(),
            allows_heads: false,
            notation: Notation::Default,
            timeout: None,
        }
    }

    /// The terms and the symbols are in this notation, and so is [`crate::Generalization::text`].
    pub fn notation(self, notation: Notation) -> Self {
        Self { notation, ..self }
    }

    fn with(mut self, axioms: Axioms, symbol: &str) -> Self {
        self.axioms.push((axioms, symbol.into()));
        self
    }

    /// Declares a symbol associative.
    pub fn assoc(self, symbol: &str) -> Self {
        self.with(Axioms::A, symbol)
    }

    /// Declares a symbol commutative.
    pub fn comm(self, symbol: &str) -> Self {
        self.with(Axioms::C, symbol)
    }

    /// Declares a symbol associative and commutative.
    pub fn ac(self, symbol: &str) -> Self {
        self.with(Axioms::AC, symbol)
    }

    /// Declares the unit of a symbol, beside its other axioms.
    pub fn unit(mut self, symbol: &str, unit: &str) -> Self {
        self.units.push([symbol.into(), unit.into()]);
        self
    }

    /// Lets only the answers count in which no variable stands for a term with this constant in it.
    pub fn keep(mut self, constant: &str) -> Self {
        self.kept.push(constant.into());
        self
    }

    /// Allows head variables, each of which stands for a constant.
    pub fn head_variables(self) -> Self {
        Self { allows_heads: true, ..self }
    }

    /// Stops the search after this long.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Finds the generalizations.
    ///
    /// # Errors
    /// If a term is malformed, ill-typed or past a limit, or if [`Mode::Greedy`] or [`Mode::Lgg`] is
    /// stopped. [`Mode::All`] gives what it has instead, and says so in [`Reply::is_complete`].
    pub fn solve(&self, mode: Mode) -> Result<Reply, Error> {
        let watch = Watch::of_this_system();
        watch.start(self.timeout);
        let detail = Detail { data: true, ..Detail::SCREEN };
        let Solved { command, report, .. } =
            self.solved(&watch, detail, mode, None).map_err(Error)?;
        Ok(Reply { command, report: Arc::new(report) })
    }

    /// The terms of a file stand in for those that it has.
    pub(crate) fn solved(
        &self,
        watch: &Watch,
        detail: Detail,
        mode: Mode,
        file: Option<&TermFile>,
    ) -> Attempt<Solved> {
        let (mut declarations, terms) = (self.declarations()?, &mut Terms::new(watch.clone()));
        file.inspect(|file| declarations.dialect = file.dialect().clone());
        let mut pose = |code, text| {
            let (derivation, read) = Derivation::pose(terms, &declarations, code, text)?;
            Ok((derivation, notes(terms, &declarations, &read, text)))
        };
        let given = Given::new(self);
        let (derivation, notes) = match file {
            Some(file) => {
                pose(file.problem()?, file.text()).map_err(|it| file.diagnose("problem", it))?
            }
            None => {
                let code = given.read(&declarations.dialect);
                code.and_then(|code| pose(code, &given.text)).map_err(|it| given.diagnose(it))?
            }
        };
        let (command, question) = match mode {
            Mode::All => ("all", Question::All(Method::Fast)),
            Mode::Best => ("best", Question::Best),
            Mode::Greedy => ("greedy", Question::Greedy(Bounds::default())),
            Mode::Lgg => ("lgg", Question::Lgg),
        };
        (mode == Mode::All).then(|| watch.note_search_for_all());
        let viewer = Viewer::new(detail, declarations.dialect, watch.clone());
        let set = (question.ask(terms, &derivation).map_err(Refusal::from))
            .and_then(|findings| viewer.excerpt(terms, &findings, Excerpt::First))
            .map_err(|error| source(command.into()).diagnose(Some(command), error))?;
        Ok(Solved { command, report: Report::Answers(set), notes })
    }

    /// What has been said of its symbols.
    pub(crate) fn declarations(&self) -> Attempt<Declarations> {
        let mut declarations = Declarations::default();
        declarations.dialect.notation = self.notation;
        declarations.allows_heads = self.allows_heads;
        for pair in &self.units {
            let [f, e] = pair.each_ref().map(|written| self.symbols("unit", written));
            let refusal =
                |cause| source(pair.join("=")).diagnose(Some("unit"), Refusal::new(cause));
            match (&f?[..], &e?[..]) {
                ([f], [e]) if f == e => return Err(refusal("a symbol cannot be its own unit")),
                ([f], [e]) => declarations.set_unit(f, e),
                _ => return Err(refusal("expected one symbol and one unit")),
            }
        }
        for (axioms, written) in &self.axioms {
            for name in self.symbols(axioms.keyword(), written)? {
                if let Some(other) =
                    declarations.set_axioms(&name, *axioms).filter(|it| it != axioms)
                {
                    let (name, first, second) =
                        (quote(&name), other.adjective(), axioms.adjective());
                    let error =
                        Refusal::new(format!("{name} is given as {first}, and also as {second}"));
                    let error = error.help("for both axioms, give it as `ac` alone");
                    return Err(source(written.clone()).diagnose(Some(axioms.keyword()), error));
                }
            }
        }
        for written in &self.kept {
            for name in self.symbols("keep", written)? {
                let refusal = |error| source(written.clone()).diagnose(Some("keep"), error);
                declarations.require_keepable(&name).map_err(refusal)?;
                declarations.kept.push(name);
            }
        }
        Ok(declarations)
    }

    /// The symbols in the value of an option.
    fn symbols(&self, option: &str, written: &str) -> Attempt<Vec<Name>> {
        let text = if written == "," { "','".into() } else { cleaned(self.notation, written) };
        let bare = self.notation.scanner().uncommented(&text);
        let names = match text[bare.len()..].trim() {
            "" => constants(&Dialect::default().with(self.notation), bare),
            comment => Err(Refusal::new("a comment cannot be part of a symbol")
                .at(Span::within(&text, comment))),
        };
        names.map_err(|error| {
            let error = error.help(format!("this was given as a symbol for `{option}`"));
            source(text.clone()).diagnose(Some(option), error)
        })
    }
}

/// The answers to a [`Problem`], and what posing it has pointed out.
pub struct Solved {
    command: &'static str,
    pub report: Report,
    pub notes: Vec<String>,
}

fn source(text: String) -> Source {
    Source { text, line: 1, ..Source::default() }
}

fn cleaned(notation: Notation, text: &str) -> String {
    clean(notation, &text.replace('\r', "")).into_owned()
}

/// The terms of a problem in one text, each on lines of its own.
struct Given {
    text: String,
    /// Where each term begins, and what it has besides a last comment.
    terms: Vec<Span>,
}

impl Given {
    fn new(problem: &Problem) -> Self {
        let (mut text, mut terms) = (String::new(), Vec::new());
        for term in problem.terms.iter().map(|term| cleaned(problem.notation, term)) {
            let length = problem.notation.scanner().uncommented(&term).len();
            terms.push(Span::of_range(text.len()..text.len() + length));
            text.extend([&term, "\n"]);
        }
        Self { text, terms }
    }

    fn read(&self, dialect: &Dialect) -> Result<Code, Refusal> {
        if self.terms.len() < 2 {
            return Err(too_few_terms(self.terms.len()));
        }
        let entry = |&span| FileTerm { span, dialect: Ok(dialect.clone()) };
        read::file(&self.text, &Vec::from_iter(self.terms.iter().map(entry)))
    }

    /// An error has its line and its column within the term that it is in.
    fn diagnose(&self, error: Refusal) -> Box<crate::render::Diagnostic> {
        let Span { start, end } = error.span.unwrap_or_default();
        let term = self.terms.iter().rfind(|term| term.start <= start).copied().unwrap_or_default();
        let error = error.unplaced().at(Span::new(start - term.start, end - term.start));
        source(term.of(&self.text).into()).diagnose(Some("problem"), error)
    }
}
