//! `hopau mark`. A wrong answer is no failure, but a file that cannot be marked is.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::roster::{Roster, Student};
use super::{Master, shown};
use crate::console::{Console, Exit};
use crate::english::list;
use crate::error::{Error, Result};
use crate::render::marks::{self, Paper};
use crate::shell::answer_file::{AnswerFile, Lines};
use crate::shell::disk::open_any;
use crate::shell::marking::{Marker, TIME_LIMIT, strays};
use crate::shell::sheet::Solutions;
use crate::shell::{Attempt, Source};

#[derive(Debug, Args)]
pub struct MarkCommand {
    /// Write CSV with a row for each file and problem
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Write CSV for a spreadsheet, with a row for each file
    #[arg(long, conflicts_with_all = ["json", "csv"])]
    grades: bool,
    /// Mark each file against the version of its student in this list or CSV file
    #[arg(long, value_name = "ROSTER", value_hint = ValueHint::FilePath)]
    class: Option<PathBuf>,
    /// The script, whose problems are numbered from 1
    #[arg(value_hint = ValueHint::FilePath)]
    sheet: PathBuf,
    /// One file a student, with lines such as `2: f(a, X), f(X, d)`
    #[arg(required = true, value_hint = ValueHint::FilePath)]
    answers: Vec<PathBuf>,
}

fn marker(master: &Master, student: Option<&Student>) -> Attempt<Marker> {
    let (shell, sheet) = master.sheet(student.map(|it| &*it.key), Solutions::ForMarking)?;
    if let (None, Some(source)) = (student, sheet.unseeded.first()) {
        let error = Error::new("this exercise has no seed, so the students' problem is not known")
            .help("give it the seed that they had, or name their roster with `--class`");
        return Err(source.diagnose(Some("mark"), error));
    }
    if sheet.problems.is_empty() {
        return Err(
            Source::default().diagnose(Some("mark"), Error::new("the sheet poses no problem"))
        );
    }
    Ok(Marker::new(shell, sheet.problems))
}

/// The marks of a class, with what is to be said on standard error.
#[derive(Default)]
struct Marked {
    papers: Vec<Paper>,
    remarks: Vec<String>,
    has_failed: bool,
    is_cut_short: bool,
}

impl Marked {
    fn add(
        &mut self,
        marker: &mut Marker,
        path: &Path,
        student: Option<&Student>,
        lines: Result<Lines>,
    ) {
        let answers = lines.and_then(|lines| AnswerFile::of(&lines, &marker.vocabularies()));
        let file = shown(path);
        match &answers {
            Ok(answers) if answers.strays.is_empty() => {}
            Ok(answers) => self.remarks.push(format!("note: {file}: {}", strays(answers))),
            Err(error) => self.remarks.push(format!("error: {file}: {}", error.message)),
        }
        let marks = marker.mark(answers.as_ref().map_err(|error| &*error.message));
        self.has_failed |= answers.is_err();
        self.is_cut_short |= marker.is_cut_short;
        self.papers.push(Paper { file, student: student.map(|it| it.title.clone()), marks });
    }
}

impl MarkCommand {
    fn marked(&self, console: &Console) -> Attempt<Marked> {
        let mut master = Master::open(&self.sheet, &console.shell)?;
        master.timeout.get_or_insert(TIME_LIMIT);
        let roster = self.class.as_deref().map(Roster::read).transpose()?;
        // Any version tells what the problems are worth, also for a file of nobody's.
        let mut common = marker(&master, roster.as_ref().map(|it| &it.students[0]))?;
        let mut marked = Marked::default();
        for path in &self.answers {
            let lines = open_any(path).and_then(Lines::read);
            let heading: Vec<&str> = lines.iter().flat_map(Lines::heading).collect();
            match roster.as_ref().map(|roster| roster.author(path, &heading)) {
                None => marked.add(&mut common, path, None, lines),
                Some(Err(error)) => marked.add(&mut common, path, None, lines.and(Err(error))),
                Some(Ok(student)) => {
                    marked.add(&mut marker(&master, Some(student))?, path, Some(student), lines);
                }
            }
        }
        let files = |student: &Student| {
            marked.papers.iter().filter(|it| it.student.as_ref() == Some(&student.title)).count()
        };
        for (count, fault) in [(0..=0, "no file"), (2..=usize::MAX, "more than one file")] {
            let students = roster.iter().flat_map(|it| &it.students);
            let names =
                list(students.filter(|it| count.contains(&files(it))).map(|it| &it.title), "and");
            marked
                .remarks
                .extend((!names.is_empty()).then(|| format!("note: there is {fault} of {names}")));
        }
        Ok(marked)
    }

    pub fn run(self, console: &mut Console, json: bool) -> io::Result<Exit> {
        let Marked { papers, remarks, has_failed, is_cut_short } = match self.marked(console) {
            Ok(marked) => marked,
            Err(failure) => return console.fail(&failure).map(|()| Exit::Failed),
        };
        remarks.iter().try_for_each(|remark| writeln!(io::stderr(), "{remark}"))?;
        console.print(&match () {
            () if self.grades => marks::grades(&papers),
            () if self.csv => marks::csv(&papers),
            () if json => marks::json(&papers),
            () => marks::table(console.look(), &papers),
        })?;
        let verdict = if has_failed { Exit::Failed } else { Exit::Success };
        Ok(if is_cut_short { verdict.max(Exit::Stopped) } else { verdict })
    }
}
