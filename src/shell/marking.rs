//! Judging a student's answers against the problems of a sheet.

use std::sync::Arc;
use std::time::Duration;

use super::answer_file::{AnswerFile, AnswerWords, StudentAnswer, TakenFor};
use super::sheet::{Asks, SheetProblem};
use super::{Attempt, Author, Shell, Source};
use crate::english::{commas, quote};
use crate::notation::{Expr, Role};
use crate::render::marks::{AnswerCount, Grade};
use crate::render::text;
use crate::session::Session;
use crate::session::report::{Finding, Report, Verdict};
use crate::syntax::parse;

/// For one command, unless the shell has a timeout.
pub const TIME_LIMIT: Duration = Duration::from_secs(10);
/// For one check on a problem that was not solved within the limit. Each would try it again.
const SHORT_LIMIT: Duration = Duration::from_secs(1);
/// The most symbols of a problem that the reader of answers is told of.
const SYMBOLS: usize = 10_000;

/// A problem, solved once for all who have it.
struct SolvedProblem {
    problem: SheetProblem,
    /// How many answers it asks for, if that is known.
    total: Option<usize>,
    /// The rigid symbols that an answer must have.
    rigid: usize,
}

/// What one term earns.
enum Credit {
    Right,
    /// It cancels a right one, for this reason.
    Wrong(String),
    /// It neither counts nor cancels, for this reason.
    Void(String),
}

pub struct Marker {
    shell: Shell,
    limit: Duration,
    problems: Vec<Arc<SolvedProblem>>,
    /// Whether anything has run into the time limit.
    pub is_cut_short: bool,
}

/// The symbols outside the variables, where f(a, b, c) has two of an associative f.
fn rigid_symbols(term: &Expr) -> usize {
    let (mut count, mut unvisited) = (0, vec![term.root()]);
    while let Some(term) = unvisited.pop() {
        let is_head = term.label().starts_with(['F', 'G', 'H'])
            || term.children().any(|it| !matches!(it.role(), Role::Bound | Role::Lambda));
        count += match term.role() {
            Role::Free | Role::Variable if is_head => 0,
            Role::Free | Role::Variable => continue,
            Role::Associative => term.children().count().saturating_sub(1),
            _ => 1,
        };
        unvisited.extend(term.children());
    }
    count
}

impl Marker {
    /// The shell is the one that has read the problems.
    pub fn new(shell: Shell, problems: Vec<SheetProblem>) -> Self {
        let limit = shell.timeout.unwrap_or(TIME_LIMIT);
        let mut marker = Self { shell, limit, problems: Vec::new(), is_cut_short: false };
        for problem in problems {
            let solved = marker.solve(problem);
            marker.problems.push(Arc::new(solved));
        }
        marker
    }

    fn solve(&mut self, mut problem: SheetProblem) -> SolvedProblem {
        self.shell.session = problem.session.clone();
        let _ = self.ask("goto 0", self.limit);
        let question = match problem.asks {
            Asks::Nothing | Asks::All => Some("all"),
            Asks::Best => Some("best"),
            Asks::Lgg | Asks::One => None,
        };
        let reply = question.and_then(|question| self.ask(question, self.limit).ok());
        let (total, rigid) = match (problem.asks, reply.as_deref()) {
            (Asks::Best, Some(Report::Answers(set))) => {
                (Some(1), set.answers.shown().map(|it| rigid_symbols(&it.term)).sum())
            }
            (Asks::Lgg | Asks::One | Asks::Best, _) => (Some(1), 0),
            (_, Some(Report::Answers(set))) if set.stop.is_none() && set.caveat.is_none() => {
                (Some(set.answers.total()), 0)
            }
            _ => (None, 0),
        };
        problem.session = self.shell.session.clone();
        SolvedProblem { problem, total, rigid }
    }

    /// How the answers to each problem are written.
    pub fn vocabularies(&self) -> Vec<AnswerWords> {
        let vocabulary = |session: &Session| AnswerWords {
            notation: session.notation(),
            symbols: session.symbols(SYMBOLS).iter().map(|(name, _)| name.to_string()).collect(),
        };
        self.problems.iter().map(|it| vocabulary(&it.problem.session)).collect()
    }

    fn ask(&mut self, command: &str, limit: Duration) -> Attempt<Arc<Report>> {
        self.shell.timeout = Some(limit);
        let source = Source { text: command.into(), ..Source::default() };
        let report = self.shell.execute(&source, Author::Script).map(|outcome| outcome.report);
        self.is_cut_short |=
            report.as_ref().map_or_else(|it| it.error.stop, |it| it.stop()).is_some();
        report
    }

    /// What the solution gives the term as an answer to, if it does give it.
    fn given_for(&mut self, problem: &SheetProblem, term: &str) -> Option<Asks> {
        let marking = self.shell.session.clone();
        let given = problem.given.iter().filter_map(|(asks, session)| {
            self.shell.session = session.clone();
            self.ask(&format!("expect {term}"), self.limit).ok().map(|_| *asks)
        });
        let given = given.max();
        self.shell.session = marking;
        given
    }

    fn are_equivalent(&mut self, first: &str, second: &str, limit: Duration) -> bool {
        let compared = self.ask(&format!("compare {first}, {second}"), limit);
        matches!(compared.as_deref(), Ok(Report::Compared(it)) if it.relation() == "equivalent")
    }

    /// `right` has the terms that have counted so far.
    fn judge(&mut self, solved: &SolvedProblem, written: &StudentAnswer, right: &[&str]) -> Credit {
        let (SolvedProblem { problem, total, rigid }, term) = (solved, &written.text);
        let limit = if total.is_some() { self.limit } else { self.limit.min(SHORT_LIMIT) };
        let command = format!("check {term}");
        // With this sign in it, any line would pose a problem.
        if term.contains("=^=") || term.contains('≜') {
            return Credit::Void("it is a problem, and an answer is a term".into());
        }
        if let Err(error) = parse(self.shell.session.dialect(), &command).1 {
            return Credit::Void(error.message.clone());
        }
        let given = (problem.asks != Asks::All).then(|| self.given_for(problem, term)).flatten();
        match given {
            Some(asks) if asks == problem.asks && right.is_empty() => return Credit::Right,
            Some(asks) if asks == problem.asks => return Credit::Void(ONE_IS_ASKED.into()),
            _ => {}
        }
        // A term in a sentence is taken for an answer only if it is a generalization.
        let no_answer =
            if written.reading == TakenFor::Answer { Credit::Wrong } else { Credit::Void };
        let report = match self.ask(&command, limit) {
            Ok(report) => report,
            Err(failure) if failure.error.stop.is_some() => {
                return Credit::Void(failure.error.message.clone());
            }
            Err(failure) => return no_answer(failure.error.message.clone()),
        };
        let Report::Checked(verdicts) = &*report else { return Credit::Void(NOT_ONE.into()) };
        let [verdict @ Verdict { finding, stop, .. }] = &verdicts[..] else {
            return Credit::Void(NOT_ONE.into());
        };
        let fault = text::fault(verdict).unwrap_or_default();
        match finding {
            Finding::Least { found_before: true } => Credit::Void(fault),
            // With two units at one type none is known to be least, and one counts if nothing beats it.
            Finding::Least { .. } | Finding::Undecided if stop.is_none() => match problem.asks {
                Asks::Lgg => Credit::Void("the syntactic lgg is asked for".into()),
                Asks::One | Asks::Best if !right.is_empty() => Credit::Void(ONE_IS_ASKED.into()),
                _ if rigid_symbols(&verdict.term) < *rigid => {
                    Credit::Void("it is least general, but another has more rigid symbols".into())
                }
                _ if total.is_none()
                    && right.iter().any(|it| self.are_equivalent(it, term, limit)) =>
                {
                    Credit::Void("it is equivalent to an earlier answer".into())
                }
                _ => Credit::Right,
            },
            Finding::Least { .. } | Finding::Undecided => Credit::Void(fault),
            Finding::NotLeast(_) if given.is_some() => Credit::Void(fault),
            Finding::NotLeast(_) => Credit::Wrong(fault),
            _ => no_answer(fault),
        }
    }

    /// A mark for each problem. `answers` is the file, or why it cannot be read.
    pub fn mark(&mut self, answers: Result<&AnswerFile, &str>) -> Vec<Grade> {
        let mut marks = Vec::new();
        for (solved, number) in self.problems.clone().iter().zip(1..) {
            let (tally, faults) = match answers {
                Ok(file) => self.tally(solved, number, file),
                Err(cause) => (None, vec![cause.into()]),
            };
            marks.push(Grade { tally, total: solved.total, points: solved.problem.points, faults });
        }
        marks
    }

    fn tally(
        &mut self,
        solved: &SolvedProblem,
        number: usize,
        file: &AnswerFile,
    ) -> (Option<AnswerCount>, Vec<String>) {
        self.shell.session = solved.problem.session.clone();
        let (mut right, mut wrong, mut faults) = (Vec::new(), 0, Vec::new());
        for written in file.written.iter().filter(|written| written.problem == number) {
            let credit = match written.reading {
                TakenFor::Prose => Credit::Void("it is not understood".into()),
                _ => self.judge(solved, written, &right),
            };
            wrong += usize::from(matches!(credit, Credit::Wrong(_)));
            match credit {
                Credit::Right => right.push(&written.text),
                Credit::Wrong(cause) | Credit::Void(cause) => {
                    faults.push(format!(
                        "line {}, {}: {cause}",
                        written.line,
                        quote(&written.text)
                    ));
                }
            }
        }
        if right.is_empty() && faults.is_empty() {
            let but = (!file.strays.is_empty()).then(|| format!(", but {}", strays(file)));
            faults.push(format!("no answer{}", but.unwrap_or_default()));
        }
        (Some(AnswerCount { found: right.len(), wrong }), faults)
    }
}

const NOT_ONE: &str = "it is not one term";
const ONE_IS_ASKED: &str = "one answer is asked for, and that has been given";

/// Names the lines that belong to no problem.
pub fn strays(file: &AnswerFile) -> String {
    let shown = commas(file.strays.iter().take(8));
    let lines = match file.strays.len() {
        1 => format!("line {shown} begins"),
        ..=8 => format!("lines {shown} begin"),
        _ => format!("lines {shown} and more begin"),
    };
    format!("{lines} with no number of a problem of the sheet")
}
