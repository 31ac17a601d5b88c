//! The public library. It speaks in text, so that everything behind it is free to change.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use crate::english::quote;
use crate::error::Span;
use crate::notation::{Dialect, Notation, read};
use crate::render::{Diagnostic, Look, json, text};
use crate::session::report::{Ahead, Answer, Report};
use crate::shell::term_file::too_few_terms;
use crate::shell::{Attempt, Author, Outcome, Script, Sequel, Shell, Source};
use crate::syntax::clean::clean;
use crate::syntax::command::Axioms;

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
}

/// Terms to generalize, with the axioms of their symbols.
#[derive(Clone, Debug)]
#[must_use]
pub struct Problem {
    terms: Vec<String>,
    axioms: Vec<(Axioms, String)>,
    units: Vec<[String; 2]>,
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
            notation: Notation::Default,
            timeout: None,
        }
    }

    /// The terms and the symbols are in this notation, and so is [`Generalization::text`].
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
        let mut shell = Shell::of_this_system(true);
        shell.timeout = self.timeout;
        self.run(mode, None, |source| shell.execute(&source, Author::Script))
            .map(Reply::new)
            .map_err(Error)
    }

    /// Hands `execute` the commands that solve the problem, and gives the outcome of the last.
    /// `posing` is a command that poses it, in place of the terms that it has.
    pub(crate) fn run(
        &self,
        mode: Mode,
        posing: Option<Source>,
        mut execute: impl FnMut(Source) -> Attempt,
    ) -> Attempt {
        let source = |text: &str| Source {
            text: text
                .replace('\r', "")
                .split('\n')
                .map(|line| clean(self.notation, line))
                .collect::<Vec<_>>()
                .join("\n"),
            line: 1,
            ..Source::default()
        };
        execute(source(&format!("notation {}", self.notation.word())))?;
        for [symbol, unit] in &self.units {
            let written = if symbol == "," { "','" } else { symbol };
            execute(source(&format!("unit {written} {unit}")))?;
        }
        for (axioms, symbol) in &self.axioms {
            let written = if symbol == "," { "','" } else { symbol };
            let declaration = source(&format!("{} {written}", axioms.keyword()));
            if let Some((other, _)) =
                self.axioms.iter().find(|(other, same)| same == symbol && other != axioms)
            {
                let message = format!(
                    "{} is given as {}, and also as {}",
                    quote(&clean(self.notation, symbol)),
                    axioms.adjective(),
                    other.adjective()
                );
                return Err(declaration.diagnose(
                    None,
                    crate::error::Error::new(message)
                        .help("for both axioms, give it as `ac` alone"),
                ));
            }
            execute(declaration)?;
        }
        // Each term must be one by itself, and its comment must not hide the others.
        let sides: Vec<Source> = self.terms.iter().map(|side| source(side)).collect();
        let texts: Vec<&str> =
            sides.iter().map(|side| self.notation.scanner().uncommented(&side.text)).collect();
        let fault = |index: usize| {
            let (dialect, text) = (Dialect::default().with(self.notation), texts[index]);
            let error = read::terms(&dialect, text, Span::within(text, text), false).err()?;
            Some(sides[index].diagnose(Some("problem"), error.in_term(index, sides.len())))
        };
        let faulty = || (0..sides.len()).find_map(fault);
        if posing.is_none() && sides.len() < 2 {
            return Err(Source::default().diagnose(Some("problem"), too_few_terms(sides.len())));
        }
        if let Some(fault) =
            texts.iter().any(|text| self.notation.has_sign(text)).then(faulty).flatten()
        {
            return Err(fault);
        }
        execute(posing.unwrap_or_else(|| source(&format!("problem {}", texts.join(" =^= ")))))
            .map_err(|whole| faulty().unwrap_or(whole))?;
        execute(source(match mode {
            Mode::All => "all",
            Mode::Greedy => "greedy",
            Mode::Lgg => "lgg",
        }))
    }
}

/// A term that has every term of a problem as an instance, modulo the theory.
///
/// Terms are whole, η-long and in prefix form, and hopau reads them back.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generalization {
    /// A higher-order pattern.
    pub term: String,
    /// The same, as the notation in force writes it.
    pub text: String,
    /// The value of each of its variables that gives the left side, which is the first term.
    pub left: BTreeMap<String, String>,
    /// The value of each of its variables that gives the right side, which is the second term.
    pub right: BTreeMap<String, String>,
    /// The same for each term, in their order.
    pub substitutions: Vec<BTreeMap<String, String>>,
}

/// The interpreter behind the prompt: declarations, a problem, and its tree of derivations.
#[derive(Debug)]
pub struct Session(Shell);

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl Session {
    /// A session with nothing declared and no problem.
    pub fn new() -> Self {
        Self(Shell::of_this_system(true))
    }

    /// Stops each later command after this long, or with `None` never.
    pub fn set_timeout(&mut self, timeout: Option<Duration>) {
        self.0.timeout = timeout;
    }

    /// Carries out the commands in `script`, up to a `quit`, and gives a reply for each.
    ///
    /// The script is trusted: its `save` and `export` may write anywhere. What it `load`s is not.
    ///
    /// # Errors
    /// At the first command that fails. That one changes nothing, and those before it stand.
    pub fn run(&mut self, script: &str) -> Result<Vec<Reply>, Error> {
        let mut replies = Vec::new();
        let mut script = Script::from_text(Vec::from(script));
        while let Some(item) = script.next_in(self.0.session.notation()) {
            let Some(mut outcome) =
                item.and_then(|item| self.0.take(&item, Author::Program)).map_err(Error)?
            else {
                continue;
            };
            if let Sequel::Lesson(lesson) = outcome.sequel {
                outcome.report = Arc::new(self.0.absorb_lesson(lesson).map_err(Error)?);
            }
            let quits = matches!(outcome.sequel, Sequel::Quit);
            replies.push(Reply::new(outcome));
            if quits {
                break;
            }
        }
        Ok(replies)
    }

    /// What `save` would write.
    pub fn script(&self) -> String {
        self.0.session.script().0
    }
}

/// The answer to one command. It displays as it would at the prompt, in 80 columns without colour.
#[derive(Clone, Debug)]
pub struct Reply {
    command: &'static str,
    report: Arc<Report>,
}

impl Reply {
    fn new(Outcome { command, report, .. }: Outcome) -> Self {
        Self { command, report }
    }

    /// The generalizations of `lgg`, `greedy`, `all` or `result`. Other commands have none.
    pub fn generalizations(&self) -> Vec<Generalization> {
        let Report::Answers(set) = &*self.report else { return Vec::new() };
        let generalization = |answer: &Answer| {
            let side = |side: usize| {
                answer
                    .variables
                    .shown()
                    .map(|(name, values)| (name.to_string(), values[side].prefix()))
                    .collect()
            };
            Generalization {
                term: answer.term.prefix(),
                text: answer.term.text(),
                left: side(0),
                right: side(1),
                substitutions: (0..answer.columns).map(side).collect(),
            }
        };
        set.answers.shown().map(generalization).collect()
    }

    /// False if the command was stopped before its end.
    pub fn is_complete(&self) -> bool {
        let has_caveat = matches!(&*self.report, Report::Answers(set) if set.caveat.is_some());
        self.report.stop().is_none() && !has_caveat
    }

    /// For a command that moves: the node where it has led, and whether no rule applies there.
    pub fn position(&self) -> Option<(usize, bool)> {
        let position = match &*self.report {
            Report::Moved(moved) => &moved.position,
            Report::Posed(posed) => &posed.position,
            _ => return None,
        };
        Some((position.node, matches!(position.ahead, Ahead::End(_))))
    }

    /// The line that `--json` gives.
    pub fn json(&self) -> String {
        json::reply(self.command, &self.report)
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&text::report(Look::PLAIN, &self.report))
    }
}

/// A command that was refused. It displays with its source and a caret.
#[derive(Clone, Debug)]
pub struct Error(Box<Diagnostic>);

impl Error {
    /// The cause, in a sentence.
    pub fn message(&self) -> &str {
        &self.0.error.message
    }

    /// The line of the place, counted from 1.
    pub fn line(&self) -> usize {
        self.0.location.line
    }

    /// The column of the place, in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.0.location.column
    }

    /// Whether the command was sound, but ran out of time or memory.
    pub fn is_stop(&self) -> bool {
        self.0.error.stop.is_some()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.text(Look::PLAIN, true).trim_end())
    }
}

impl std::error::Error for Error {}
