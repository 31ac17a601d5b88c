//! Judging a student's answers against the problems of a sheet.

use std::time::Duration;

use super::answer_file::{AnswerFile, Written};
use super::{Attempt, Author, Shell, Source};
use crate::english::{commas, quote};
use crate::render::marks::Mark;
use crate::render::text;
use crate::session::Session;
use crate::session::report::{Finding, Report, Verdict};

/// For one check, unless the shell has a timeout.
const TIME_LIMIT: Duration = Duration::from_secs(10);
/// For one check on a problem that was not solved within the limit. Each would try it again.
const SHORT_LIMIT: Duration = Duration::from_secs(1);

pub struct Marker<'s> {
    shell: &'s mut Shell,
    limit: Duration,
    /// Each problem, solved once for all students, with the number of its answers if that is known.
    problems: Vec<(Session, Option<usize>)>,
    /// Whether anything has run into the time limit.
    pub is_cut_short: bool,
}

impl<'s> Marker<'s> {
    pub fn new(shell: &'s mut Shell, problems: Vec<Session>) -> Self {
        let limit = shell.timeout.unwrap_or(TIME_LIMIT);
        let mut marker = Self { shell, limit, problems: Vec::new(), is_cut_short: false };
        for problem in problems {
            marker.shell.session = problem;
            let solved = marker.ask("goto 0", limit).and_then(|_| marker.ask("all", limit));
            let total = match solved.as_deref() {
                Ok(Report::Answers(set)) if set.stop.is_none() && set.caveat.is_none() => {
                    Some(set.answers.total())
                }
                _ => None,
            };
            marker.problems.push((marker.shell.session.clone(), total));
        }
        marker
    }

    fn ask(&mut self, command: &str, limit: Duration) -> Attempt<std::sync::Arc<Report>> {
        self.shell.timeout = Some(limit);
        let source = Source { text: command.into(), ..Source::default() };
        let report = self.shell.execute(&source, Author::Script).map(|outcome| outcome.report);
        self.is_cut_short |=
            report.as_ref().map_or_else(|it| it.error.stop, |it| it.stop()).is_some();
        report
    }

    /// What is wrong with the answer, unless it is a least general one that is new. With two
    /// units at one type none is known to be least, and one counts if nothing is known to beat it.
    /// `unbeaten` has those that have counted so.
    fn fault(
        &mut self,
        Written { line, term, .. }: &Written,
        unbeaten: &mut Vec<String>,
        limit: Duration,
    ) -> Option<String> {
        // With this sign in it, any line would pose a problem.
        let cause = if term.contains("=^=") || term.contains('≜') {
            "it is a problem, and an answer is a term".into()
        } else {
            match self.ask(&format!("check {term}"), limit).as_deref() {
                Ok(Report::Checked(verdicts))
                    if let [Verdict { finding: Finding::Undecided, stop: None, .. }] =
                        &verdicts[..] =>
                {
                    let is_repeated = unbeaten.iter().any(|earlier| {
                        let compared = self.ask(&format!("compare {earlier}, {term}"), limit);
                        matches!(compared.as_deref(), Ok(Report::Compared(it)) if it.relation() == "equivalent")
                    });
                    unbeaten.push(term.clone());
                    is_repeated.then(|| "it is equivalent to an earlier answer".into())?
                }
                Ok(Report::Checked(verdicts)) if let [verdict] = &verdicts[..] => {
                    text::fault(verdict)?
                }
                Ok(_) => "it is not one term".into(),
                Err(diagnostic) => diagnostic.error.message.clone(),
            }
        };
        Some(format!("line {line}, {}: {cause}", quote(term)))
    }

    /// A mark for each problem. `answers` is the file, or why it cannot be read.
    pub fn mark(&mut self, answers: Result<&AnswerFile, &str>) -> Vec<Mark> {
        let mut marks = Vec::new();
        for ((session, total), problem) in self.problems.clone().into_iter().zip(1..) {
            self.shell.session = session;
            let limit = if total.is_some() { self.limit } else { self.limit.min(SHORT_LIMIT) };
            let all = answers.iter().flat_map(|file| &file.answers);
            let given: Vec<_> = all.filter(|answer| answer.problem == problem).collect();
            let mut unbeaten = Vec::new();
            let mut faults: Vec<_> =
                given.iter().filter_map(|it| self.fault(it, &mut unbeaten, limit)).collect();
            let found = given.len() - faults.len();
            faults.extend(given.is_empty().then(|| match answers {
                Ok(file) if file.strays.is_empty() => "no answer".into(),
                Ok(file) => format!("no answer, but {}", strays(file)),
                Err(cause) => cause.into(),
            }));
            marks.push(Mark { found, total, faults });
        }
        marks
    }
}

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
