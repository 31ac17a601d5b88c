//! `hopau export`: a script as a sheet or a key, perhaps in a version for each student.

use std::io;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::roster::Roster;
use super::{Master, shown};
use crate::console::{Console, Exit};
use crate::english::count;
use crate::error::Error;
use crate::render::Diagnostic;
use crate::render::export::{Document, StudentCopy, is_untouched};
use crate::session::report::Report;
use crate::shell::disk::Disk;
use crate::shell::files::trouble;
use crate::shell::sheet::Solutions;
use crate::shell::{Attempt, Author, Files, Source};

/// In the name of the document, it stands for that of each student.
const EACH: &str = "{name}";

#[derive(Debug, Args)]
pub struct Export {
    /// The script
    #[arg(value_hint = ValueHint::FilePath)]
    script: PathBuf,
    /// The document; its extension gives the format
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// Give the problem sheet, without derivations and answers
    #[arg(long)]
    no_solutions: bool,
    /// Set a version for each name in this list or CSV file: a page each, or with {name} in FILE a
    /// file each
    #[arg(long, value_name = "ROSTER", value_hint = ValueHint::FilePath)]
    class: Option<PathBuf>,
}

fn refusal(error: Error) -> Box<Diagnostic> {
    Source::default().diagnose(Some("export"), error)
}

fn require_replaceable(file: &Path) -> Attempt<()> {
    let is_precious =
        |old: Vec<u8>| !old.is_empty() && !is_untouched(&String::from_utf8_lossy(&old));
    if file.is_file() && std::fs::read(file).map_or(true, is_precious) {
        let error = trouble("write", file, "it has been edited, or hopau has not made it");
        return Err(refusal(error.help("to replace it all the same, add `--allow-write`")));
    }
    Ok(())
}

/// What is to be said of the documents that have been written.
#[derive(Default)]
struct Summary {
    problems: usize,
    students: Option<usize>,
    is_cut_short: bool,
    notes: [Option<String>; 2],
}

impl Export {
    /// Nothing is written unless every version can be set.
    fn write(&self, console: &Console, may_overwrite: bool) -> Attempt<Summary> {
        let format = Document::of_file(&self.file)
            .map_err(|error| refusal(trouble("write", &self.file, error.message.clone())))?;
        let roster = self.class.as_deref().map(Roster::read).transpose()?;
        let students: Vec<_> = roster.iter().flat_map(|it| &it.students).map(Some).collect();
        let students = if roster.is_some() { students } else { vec![None] };
        let template = self.file.to_str().filter(|name| name.contains(EACH));
        let files: Vec<PathBuf> = match template.filter(|_| roster.is_some()) {
            Some(name) => {
                students.iter().flatten().map(|it| name.replace(EACH, &it.slug()).into()).collect()
            }
            None => vec![self.file.clone()],
        };
        if !may_overwrite {
            files.iter().try_for_each(|file| require_replaceable(file))?;
        }

        let master = Master::open(&self.script, &console.shell)?;
        let mut summary =
            Summary { students: roster.as_ref().map(|it| it.students.len()), ..Summary::default() };
        let mut versions = Vec::new();
        for student in students {
            let (_, mut sheet) = master.sheet(student.map(|it| &*it.key), Solutions::Everything)?;
            sheet.passages.retain(|passage| !(self.no_solutions && passage.is_solution));
            let seeds = match (student, sheet.unseeded.first()) {
                (None, Some(source)) => Some(format!(
                    "the exercise in line {} has no seed, so each run draws another: give it one, or use `--class`",
                    source.line
                )),
                (Some(_), None) => {
                    Some("no exercise is without a seed, so all versions are alike".into())
                }
                _ => None,
            };
            (summary.problems, summary.notes) = (sheet.problems.len(), [sheet.note, seeds]);
            summary.is_cut_short |= sheet.is_cut_short;
            versions.push(StudentCopy {
                student: student.map(|it| it.title.clone()),
                passages: sheet.passages,
            });
        }
        let each = versions.len() / files.len();
        for file in &files {
            let content = format.write_all(versions.drain(..each).collect());
            Disk::default().write(file, &content, Author::Program).map_err(refusal)?;
        }
        Ok(summary)
    }

    pub fn run(self, console: &mut Console, may_overwrite: bool) -> io::Result<Exit> {
        let summary = match self.write(console, may_overwrite) {
            Ok(summary) => summary,
            Err(failure) => return console.fail(&failure).map(|()| Exit::of(&Err(failure))),
        };
        summary.notes.into_iter().try_for_each(|note| console.note(note))?;
        let (problems, file) = (count(summary.problems, "problem"), shown(&self.file));
        let class = summary.students.map(|it| format!(" for {}", count(it, "student")));
        let solutions = if self.no_solutions { ", without solutions," } else { "" };
        let note =
            format!("Exported {problems}{}{solutions} to `{file}`.", class.unwrap_or_default());
        console.show("export", &Report::Note(note))?;
        Ok(if summary.is_cut_short { Exit::Stopped } else { Exit::Success })
    }
}
