//! A script read as a problem sheet: what is narration, what is a problem, and what is a solution.
//!
//! The comment just above a command belongs to that command. So a sheet without its solutions is
//! also without their explanations, but keeps a comment that asks a question, and one that an empty
//! line sets apart.

mod key;
mod points;

use std::sync::Arc;

pub use key::{Asks, SheetProblem};

use super::{Attempt, Author, Outcome, Script, ScriptItem, Sequel, Shell, Source, replay};
use crate::error::{Error, Result};
use crate::render::Diagnostic;
use crate::render::export::{Matter, Passage};
use crate::session::Detail;
use crate::session::report::Report;
use crate::syntax::command::{Command, Exercise, Instruction};
use crate::syntax::parse;
use crate::syntax::table::Section;

/// The declarations that a posed problem does not show by itself.
const SHOWN: [&str; 8] = ["let", "const", "var", "infixl", "infixr", "infix", "prefix", "keep"];

#[derive(Debug, Default)]
pub struct Sheet {
    pub passages: Vec<Passage>,
    pub problems: Vec<SheetProblem>,
    /// Whether some command was stopped before its end.
    pub is_cut_short: bool,
    /// See [`Script::note`].
    pub note: Option<String>,
    /// The exercises that have no seed.
    pub unseeded: Vec<Source>,
}

/// How much of the solutions is carried out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Solutions {
    Everything,
    /// As much as shows what each problem asks for.
    ForMarking,
    Nothing,
}

struct SheetReader<'r> {
    shell: &'r mut Shell,
    solving: Solutions,
    /// Whose version of the unseeded exercises is set, and what `#! edition` has said.
    student: Option<&'r str>,
    edition: String,
    sheet: Sheet,
    /// The comments since the last command or empty line.
    comments: Vec<String>,
    /// The passages that are part of a solution if the next problem or solution is.
    undecided: Vec<usize>,
    /// Where the passages begin that the next problem takes under its heading.
    lead: usize,
    /// Whether no empty line has come since the last command of a problem.
    is_attached: bool,
    points: Vec<points::PointsLine>,
    /// How many of those lines are settled.
    settled: usize,
}

impl Sheet {
    /// Runs the script, with its solutions if `solves`.
    pub fn read(shell: &mut Shell, script: Script, solves: bool) -> Attempt<Self> {
        let solving = if solves { Solutions::Everything } else { Solutions::Nothing };
        Self::read_for(None, shell, script, solving)
    }

    /// With a student, each exercise without a seed is the version of that name.
    pub fn read_for(
        student: Option<&str>,
        shell: &mut Shell,
        mut script: Script,
        solving: Solutions,
    ) -> Attempt<Self> {
        shell.session.detail = Detail::EXPORT;
        let mut reader = SheetReader {
            shell,
            solving,
            student,
            edition: String::new(),
            sheet: Self::default(),
            comments: Vec::new(),
            undecided: Vec::new(),
            lead: 0,
            is_attached: false,
            points: Vec::new(),
            settled: 0,
        };
        replay(&mut reader, &mut script, &mut SheetReader::take)?;
        reader.narrate();
        let mut sheet = Self { note: script.note(), ..reader.sheet };
        let points = points::assigned(&reader.points, sheet.problems.len()).map_err(unplaced)?;
        sheet.problems.iter_mut().zip(&points).for_each(|(problem, &it)| problem.points = it);
        let openings =
            sheet.passages.iter_mut().filter(|it| matches!(it.content, Matter::Opening(_)));
        openings.zip(points).for_each(|(opening, it)| opening.content = Matter::Opening(it));
        Ok(sheet)
    }
}

impl AsRef<Shell> for SheetReader<'_> {
    fn as_ref(&self) -> &Shell {
        self.shell
    }
}

/// An error that is in no command.
fn unplaced(error: Error) -> Box<Diagnostic> {
    Source::default().diagnose(Some("read"), error)
}

impl SheetReader<'_> {
    fn take(&mut self, item: Attempt<ScriptItem>) -> Attempt<Sequel> {
        match item? {
            ScriptItem::Comment(comment) => self.comments.push(comment),
            ScriptItem::Blank => {
                self.comments.push(String::new());
                self.narrate();
                self.settle_points(self.is_attached);
                self.is_attached = false;
            }
            ScriptItem::Private(line) => self.private(&line).map_err(unplaced)?,
            ScriptItem::Command(source) => return self.command(&source),
            item => _ = self.shell.take(&item, Author::Script)?,
        }
        Ok(Sequel::GoOn)
    }

    fn private(&mut self, line: &str) -> Result<()> {
        if let Some(edition) = line.strip_prefix("edition ") {
            self.edition = edition.trim().into();
        }
        let posed = self.sheet.problems.len();
        let given = points::given(line)?;
        self.points.extend(given.map(|points| points::PointsLine {
            points,
            posed,
            looks_back: false,
        }));
        Ok(())
    }

    /// Gives the lines of points that are not settled to the last problem, or else to the next.
    fn settle_points(&mut self, looks_back: bool) {
        self.points[self.settled..].iter_mut().for_each(|line| line.looks_back = looks_back);
        self.settled = self.points.len();
    }

    fn add(&mut self, content: Matter) {
        self.sheet.passages.push(Passage { content, is_solution: false });
    }

    fn add_undecided(&mut self, content: Matter) {
        self.undecided.push(self.sheet.passages.len());
        self.add(content);
    }

    /// Sets the comments apart from any command. They lead up to the next problem, unless they
    /// open the sheet or a section, or go on with the last problem.
    fn narrate(&mut self) {
        let comments = std::mem::take(&mut self.comments);
        if comments.iter().any(|line| !line.is_empty()) {
            let has_a_heading = comments.iter().any(|line| line.starts_with('#'));
            self.add(Matter::Narration(comments));
            let is_opening = self.sheet.problems.is_empty() && self.undecided.is_empty();
            if has_a_heading || is_opening || self.is_attached {
                self.lead = self.sheet.passages.len();
            }
        }
    }

    /// Gives the command the comments just above it, from the last heading or the title on.
    fn take_comments(&mut self, is_solution: bool) -> bool {
        let is_question = is_solution && self.comments.last().is_some_and(|it| it.ends_with('?'));
        let heading = self.comments.iter().rposition(|line| line.starts_with('#'));
        let title = self.comments.iter().rposition(String::is_empty);
        let apart = heading.or(title.filter(|_| self.sheet.passages.is_empty()));
        let own = self.comments.split_off(apart.map_or(0, |last| last + 1));
        self.narrate();
        match own {
            _ if own.is_empty() => {}
            _ if is_question => self.add(Matter::Narration(own)),
            _ => self.add_undecided(Matter::Narration(own)),
        }
        is_question
    }

    fn version(&mut self, student: &str, exercise: &Exercise, source: &Source) -> Attempt {
        self.shell.watch.start(self.shell.timeout);
        let number = self.sheet.unseeded.len();
        let posed = self.shell.session.version(exercise, student, &self.edition, number);
        let posed = posed.map_err(|error| source.diagnose(Some("exercise"), error))?;
        self.shell.problems_posed += 1;
        let report = Arc::new(Report::Posed(Box::new(posed)));
        Ok(Outcome { command: "exercise", report, remark: None, sequel: Sequel::GoOn })
    }

    /// Whether a command of a solution is to be carried out.
    fn is_needed(&self, name: &str, section: Section) -> bool {
        let asks = self.sheet.problems.last().map(|problem| problem.asks);
        match self.solving {
            Solutions::Everything => true,
            Solutions::ForMarking => {
                matches!(section, Section::Stepping | Section::Solving)
                    && asks != Some(Asks::All)
                    && !["all", "count"].contains(&name)
            }
            Solutions::Nothing => false,
        }
    }

    fn command(&mut self, source: &Source) -> Attempt<Sequel> {
        use Section::{Judging, Looking, Solving, Stepping};

        let (entry, command) = parse(self.shell.session.dialect(), &source.text);
        let (name, section) =
            entry.map_or(("problem", Section::Posing), |it| (it.name, it.section));
        let is_solution =
            matches!(section, Stepping | Looking | Solving | Judging) && !SHOWN.contains(&name);
        let scanner = self.shell.session.notation().scanner();
        let code: Vec<&str> = source.text.lines().map(|line| scanner.uncommented(line)).collect();
        let text = code.join("\n");

        let posed_before = self.shell.problems_posed;
        let outcome = match command {
            Ok(Command::Session(Instruction::Exercise(exercise))) if exercise.seed.is_none() => {
                self.sheet.unseeded.push(source.clone());
                Some(match self.student {
                    Some(student) => self.version(student, &exercise, source)?,
                    None => self.shell.execute(source, Author::Script)?,
                })
            }
            _ if is_solution && !self.is_needed(name, section) => None,
            _ => Some(self.shell.execute(source, Author::Script)?),
        };
        let (mut report, sequel) = outcome.map(|it| (it.report, it.sequel)).unzip();
        self.sheet.is_cut_short |= report.as_ref().is_some_and(|it| it.stop().is_some());
        let has_posed = self.shell.problems_posed > posed_before;
        if has_posed && !matches!(report.as_deref(), Some(Report::Posed(_))) {
            report = Some(loaded_problem(self.shell, source)?);
        }

        let is_question = self.take_comments(is_solution);
        if has_posed || is_solution {
            self.settle_points(is_solution);
        }
        if has_posed {
            self.sheet.problems.push(SheetProblem::new(self.shell.session.clone()));
            let opening = Passage { content: Matter::Opening(None), is_solution: false };
            self.sheet.passages.insert(self.lead, opening);
            self.undecided.clear();
        } else if let Some(problem) = self.sheet.problems.last_mut().filter(|_| is_solution) {
            problem.observe(name, report.as_deref(), &self.shell.session);
        }
        if let Some((_, private)) = source.text.split_once("#!").filter(|_| !text.contains("#!")) {
            self.private(private).map_err(|error| source.diagnose(Some(name), error))?;
            self.settle_points(has_posed || is_solution);
        }
        match report {
            _ if SHOWN.contains(&name) => self.add_undecided(Matter::Declaration(text)),
            Some(report) if has_posed || (is_solution && name != "expect") => {
                if is_question {
                    self.add(Matter::Question(report.clone()));
                }
                self.add_undecided(Matter::Reply(text, report));
            }
            // The list has the answers to the problems that `examine` poses.
            Some(report) if matches!(*report, Report::Schemas(_)) => {
                self.add(Matter::Unseen(text.clone()));
                let content = Matter::Reply(text, report);
                self.sheet.passages.push(Passage { content, is_solution: true });
                self.lead = self.sheet.passages.len();
            }
            _ if is_solution || ["save", "export", "help", "quit"].contains(&name) => {}
            _ => self.add(Matter::Unseen(text)),
        }
        if has_posed || is_solution {
            for index in self.undecided.drain(..) {
                self.sheet.passages[index].is_solution = is_solution;
            }
            (self.lead, self.is_attached) = (self.sheet.passages.len(), true);
        }
        Ok(sequel.unwrap_or(Sequel::GoOn))
    }
}

/// `load` is silent, so the problem that it ends in is posed once more, aside, to be seen.
fn loaded_problem(shell: &mut Shell, load: &Source) -> Attempt<Arc<Report>> {
    let session = shell.session.clone();
    let posed = shell.execute(&Source { text: "problem".into(), ..load.clone() }, Author::Script);
    shell.session = session;
    Ok(posed?.report)
}

/// The script as a student may see it: without its solutions, their comments and its private lines.
pub fn without_solutions(shell: &mut Shell, script: Script) -> Attempt<String> {
    let mut lines: Vec<String> = Vec::new();
    // From the end, so as to know whether a definition within a solution is needed later.
    for Passage { content, is_solution } in
        Sheet::read(shell, script, false)?.passages.into_iter().rev()
    {
        let is_used = |text: &str| {
            let name =
                text.strip_prefix("let ").and_then(|rest| rest.split([' ', '=', '(']).next());
            name.is_none_or(|name| lines.iter().any(|it| !it.starts_with('#') && it.contains(name)))
        };
        match content {
            Matter::Declaration(text) if !is_solution || is_used(&text) => lines.push(text),
            _ if is_solution => {}
            Matter::Narration(comments) => {
                let is_apart = comments.last().is_some_and(String::is_empty);
                lines.extend(is_apart.then(String::new));
                let comments = comments.iter().rev().skip(is_apart.into());
                let space =
                    |line: &str| if line.is_empty() || line.starts_with('#') { "" } else { " " };
                lines.extend(comments.map(|line| format!("#{}{line}", space(line))));
            }
            Matter::Reply(text, _) | Matter::Unseen(text) => lines.push(text),
            Matter::Opening(_) => lines.push(String::new()),
            _ => {}
        }
    }
    lines.dedup_by(|a, b| a.is_empty() && b.is_empty());
    Ok(lines
        .iter()
        .rev()
        .skip_while(|line| line.is_empty())
        .flat_map(|line| [line, "\n"])
        .collect())
}
