//! `hopau export` and `hopau mark`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use crate::console::{Console, Verdict, open};
use crate::english::count;
use crate::error::Error;
use crate::render::export::{Document, is_untouched};
use crate::render::marks;
use crate::session::Session;
use crate::session::report::Report;
use crate::shell::answer_file::AnswerFile;
use crate::shell::disk::{Disk, open_any};
use crate::shell::files::trouble;
use crate::shell::marking::{Marker, strays};
use crate::shell::sheet::Sheet;
use crate::shell::{Attempt, Author, Files, Script, Source};
use crate::syntax::clean::visible;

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
}

#[derive(Debug, Args)]
pub struct Mark {
    /// Write CSV for a spreadsheet, and not a table
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// The script, whose problems are numbered from 1
    #[arg(value_hint = ValueHint::FilePath)]
    sheet: PathBuf,
    /// One file a student, with lines such as `2: f(a, X), f(X, d)`
    #[arg(required = true, value_hint = ValueHint::FilePath)]
    answers: Vec<PathBuf>,
}

impl Export {
    pub fn run(self, console: &mut Console, may_overwrite: bool) -> io::Result<Verdict> {
        export(console, open(&self.script), &self.file, !self.no_solutions, may_overwrite)
    }
}

impl Mark {
    pub fn run(self, console: &mut Console, json: bool) -> io::Result<Verdict> {
        let form = match (self.csv, json) {
            (true, _) => Form::Csv,
            (_, true) => Form::Json,
            _ => Form::Table,
        };
        mark(console, open(&self.sheet), &self.answers, form)
    }
}

/// How the marks are written.
#[derive(Clone, Copy, Debug)]
enum Form {
    Table,
    Csv,
    Json,
}

fn shown(path: &Path) -> String {
    visible(&path.to_string_lossy()).replace('\n', " ")
}

/// The script is only read: its `save` and `export` write nothing.
fn sheet(console: &mut Console, script: Attempt<Script>, solves: bool) -> Attempt<Sheet> {
    console.shell.files = Box::new(Disk::read_only());
    Sheet::read(&mut console.shell, script?, solves)
}

/// Sets a script as a document.
fn export(
    console: &mut Console,
    script: Attempt<Script>,
    file: &Path,
    with_solutions: bool,
    may_overwrite: bool,
) -> io::Result<Verdict> {
    let refusal = |error| Source::default().diagnose(Some("export"), error);
    let written = || {
        let extension = file.extension().and_then(|extension| extension.to_str());
        let unknown = || {
            trouble("write", file, "the name must end in .tex, .html or .md, to give the format")
        };
        let format =
            extension.and_then(Document::of_extension).ok_or_else(|| refusal(unknown()))?;
        let is_precious =
            |old: Vec<u8>| !old.is_empty() && !is_untouched(&String::from_utf8_lossy(&old));
        if !may_overwrite && file.is_file() && std::fs::read(file).map_or(true, is_precious) {
            let error = trouble("write", file, "it has been edited, or hopau has not made it");
            return Err(refusal(error.help("to replace it all the same, add `--allow-write`")));
        }
        let mut sheet = sheet(console, script, true)?;
        sheet.passages.retain(|passage| with_solutions || !passage.is_solution);
        let content = format.write(std::mem::take(&mut sheet.passages));
        Disk::default().write(file, &content, Author::Program).map_err(refusal)?;
        Ok(sheet)
    };
    match written() {
        Ok(sheet) => {
            console.note(sheet.note)?;
            let (problems, file) = (count(sheet.problems.len(), "problem"), shown(file));
            let solutions = if with_solutions { "" } else { ", without solutions," };
            console.show(
                "export",
                &Report::Note(format!("Exported {problems}{solutions} to `{file}`.")),
            )?;
            Ok(if sheet.is_cut_short { Verdict::Stopped } else { Verdict::Success })
        }
        Err(diagnostic) => console.fail(&diagnostic).map(|()| Verdict::of(&Err(diagnostic))),
    }
}

/// Marks answer files. A wrong answer is no failure, but a file that cannot be read is.
fn mark(
    console: &mut Console,
    script: Attempt<Script>,
    files: &[PathBuf],
    form: Form,
) -> io::Result<Verdict> {
    let problems = sheet(console, script, false).and_then(|sheet| match sheet.problems.len() {
        0 => {
            Err(Source::default().diagnose(Some("mark"), Error::new("the sheet poses no problem")))
        }
        _ => Ok(sheet.problems),
    });
    let problems = match problems {
        Ok(problems) => problems,
        Err(diagnostic) => return console.fail(&diagnostic).map(|()| Verdict::Failed),
    };
    let notations: Vec<_> = problems.iter().map(Session::notation).collect();
    let mut verdict = Verdict::Success;
    let (mut marker, mut class) = (Marker::new(&mut console.shell, problems), Vec::new());
    for file in files {
        let answers =
            open_any(file).and_then(|input| AnswerFile::read(Script::new(input, None), &notations));
        match &answers {
            Ok(answers) if answers.strays.is_empty() => {}
            Ok(answers) => writeln!(io::stderr(), "note: {}: {}", shown(file), strays(answers))?,
            Err(error) => {
                writeln!(io::stderr(), "error: {}: {}", shown(file), error.message)?;
                verdict = Verdict::Failed;
            }
        }
        class.push((shown(file), marker.mark(answers.as_ref().map_err(|error| &*error.message))));
    }
    let verdict = if marker.is_cut_short { verdict.max(Verdict::Stopped) } else { verdict };
    let text = match form {
        Form::Table => marks::table(console.look(), &class),
        Form::Csv => marks::csv(&class),
        Form::Json => marks::json(&class),
    };
    console.print(&text).map(|()| verdict)
}
