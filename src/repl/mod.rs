//! The prompt.

mod helper;
mod present;
mod recovery;

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};

use self::helper::Helper;
pub use self::present::Presentation;
use self::recovery::Journal;
use crate::console::Console;
use crate::render::{Style, text};
use crate::session::Session;
use crate::session::report::{Ahead, BranchList, Report, Source};
use crate::shell::{Assembler, Author, Item, Outcome, Sequel};
use crate::syntax::clean::visible;

/// Longer commands are left out of the history.
const LONGEST_REMEMBERED: usize = 10_000;

pub struct Repl {
    console: Console,
    editor: Editor<Helper, DefaultHistory>,
    history: Option<PathBuf>,
    journal: Journal,
    /// The lesson or presentation that the user has broken off.
    paused: Option<Presentation>,
    /// The sessions that lessons have taken the place of, latest last.
    set_aside: Vec<Session>,
}

/// The folder for history and recovery, if there is one that can be made.
fn state_folder() -> Option<PathBuf> {
    let base = etcetera::choose_base_strategy().ok()?;
    let folder = base.state_dir().unwrap_or_else(|| base.data_dir()).join("hopau");
    let mut builder = std::fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(&folder).ok().map(|()| folder)
}

fn confirm_overwrite(path: &Path) -> bool {
    let question = format!("`{}` exists. Overwrite it? [y/N] ", visible(&path.to_string_lossy()));
    let answer = rustyline::DefaultEditor::new().and_then(|mut editor| editor.readline(&question));
    answer.is_ok_and(|answer| ["y", "yes"].contains(&answer.trim().to_lowercase().as_str()))
}

fn from_readline(error: ReadlineError) -> io::Error {
    match error {
        ReadlineError::Io(error) => error,
        other => io::Error::other(other),
    }
}

impl Repl {
    pub fn new(mut console: Console) -> io::Result<Self> {
        console.at_prompt();
        let colour = if console.look().colour { ColorMode::Forced } else { ColorMode::Disabled };
        let config = Config::builder().max_history_size(2000).map_err(from_readline)?;
        let mut editor = Editor::with_config(
            config.completion_type(CompletionType::List).color_mode(colour).build(),
        )
        .map_err(from_readline)?;
        editor.set_helper(Some(Helper::new(console.look())));
        let folder = state_folder();
        let history = folder.as_ref().map(|folder| folder.join("history"));
        if let Some(history) = &history {
            // Once the file exists, rustyline only ever changes it under a lock.
            let _ = std::fs::OpenOptions::new().create(true).append(true).open(history);
            let _ = editor.load_history(history);
        }
        Ok(Self {
            console,
            editor,
            history,
            journal: Journal::new(folder),
            paused: None,
            set_aside: Vec::new(),
        })
    }

    pub fn greet(&mut self) -> io::Result<()> {
        self.console.print(&text::greeting(self.console.look()))
    }

    /// Reads and answers commands until the user leaves.
    pub fn run(mut self, presentation: Option<Presentation>) -> io::Result<()> {
        if self.journal.has_orphan() {
            self.console.remark(
                Style::Notice,
                "An earlier prompt was cut off: `resume` brings its work back.",
            )?;
        }
        let mut goes_on = match presentation {
            Some(presentation) => self.present(presentation)?,
            None => true,
        };
        let mut assembler = Assembler::default();
        while goes_on {
            self.prepare(assembler.is_waiting())?;
            goes_on = match self.editor.readline(&self.prompt(assembler.is_waiting())) {
                Ok(lines) => self.take(&mut assembler, &lines)?,
                Err(ReadlineError::Interrupted) => {
                    assembler.finish();
                    true
                }
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    self.console.remark(
                        Style::Notice,
                        "The terminal sent something that is not UTF-8, so the line is dropped.",
                    )?;
                    true
                }
                Err(ReadlineError::Eof) => false,
                Err(error) => return Err(from_readline(error)),
            };
        }
        // A terminal that has gone away also ends the input, and then the work must stay.
        if io::stdin().is_terminal() && io::stdout().flush().is_ok() {
            self.journal.discard();
        }
        Ok(())
    }

    fn prepare(&mut self, continuing: bool) -> io::Result<()> {
        let session = &self.console.shell.session;
        if let Some(helper) = self.editor.helper_mut() {
            helper.observe(session, continuing);
        }
        match self.journal.record(session) {
            Some(warning) => self.console.remark(Style::Dim, &warning),
            None => Ok(()),
        }
    }

    /// Plain, and with colours.
    fn prompt(&self, continuing: bool) -> (String, String) {
        let place = self.console.shell.session.status().map(|status| match status.open {
            _ if status.finished => format!(" [node {}, finished]", status.node),
            0 => format!(" [node {}, merging]", status.node),
            open => format!(" [node {}, {open} open]", status.node),
        });
        let (name, place) = if continuing {
            ("  ...", String::new())
        } else {
            ("hopau", place.unwrap_or_default())
        };
        let look = self.console.look();
        (
            format!("{name}{place}> "),
            format!("{}{}> ", look.paint(Style::Rule, name), look.paint(Style::Dim, &place)),
        )
    }

    /// Takes a line, or several that were pasted at once. False if the user leaves.
    fn take(&mut self, assembler: &mut Assembler, lines: &str) -> io::Result<bool> {
        self.console.shell.watch.take_interrupt();
        for line in lines.replace("\r\n", "\n").split(['\n', '\r']) {
            // An empty line is the way out of a bracket that was left open by mistake.
            let item = if lines.trim().is_empty() {
                Ok(assembler.finish())
            } else {
                assembler.push(line.into(), false)
            };
            let item = match item {
                Ok(Some(Item::Command(source))) => {
                    Item::Command(crate::shell::Source { line: 1, ..source })
                }
                Ok(Some(item)) => item,
                Ok(None) => continue,
                Err(diagnostic) => return self.console.fail(&diagnostic).map(|()| true),
            };
            self.remember(&item);
            let Some(attempt) = self.console.answer(&item, Author::Person(confirm_overwrite))?
            else {
                continue;
            };
            // What was pasted after a failure would go on from the wrong place.
            let Some(outcome) = attempt.ok().filter(|_| !self.console.shell.watch.take_interrupt())
            else {
                break;
            };
            self.suggest(&outcome);
            let goes_on = match outcome.sequel {
                Sequel::GoOn => true,
                Sequel::Quit => false,
                Sequel::Lesson(lesson) => match Presentation::of_lesson(lesson) {
                    Ok(presentation) => {
                        let session = &self.console.shell.session;
                        self.set_aside.extend((!session.is_blank()).then(|| session.clone()));
                        self.present(presentation)?
                    }
                    Err(diagnostic) => self.console.fail(&diagnostic).map(|()| true)?,
                },
                Sequel::Resume => self.resume()?,
            };
            if !goes_on {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn remember(&mut self, item: &Item) {
        if let Item::Command(source) = item
            && source.text.len() <= LONGEST_REMEMBERED
            && self.editor.add_history_entry(&source.text).is_ok()
            && let Some(history) = &self.history
        {
            let _ = self.editor.append_history(history);
        }
    }

    /// Sets the command that the empty line hints at.
    fn suggest(&mut self, outcome: &Outcome) {
        let pick = |list: &BranchList| {
            let best = list.shown.iter().find(|branch| branch.best)?;
            Some(list.pick_suffix.as_ref().map_or_else(
                || best.command.clone(),
                |suffix| format!("pick {}{suffix}", best.number),
            ))
        };
        let ahead = |ahead: &Ahead| match ahead {
            Ahead::Step { branches: Some(branches), .. } if branches.bits() == 1 => {
                "next".to_owned()
            }
            Ahead::Step { .. } => "branches".into(),
            Ahead::End(None) => "result".into(),
            Ahead::End(Some(_)) => "tree".into(),
        };
        let suggestion = match &*outcome.report {
            Report::Branches(list) => pick(list),
            Report::Moved(moved) => {
                moved.branches.as_ref().map_or_else(|| Some(ahead(&moved.position.ahead)), pick)
            }
            Report::Posed(posed) if posed.exercise.is_some() => Some("check ".into()),
            Report::Posed(posed) => Some(ahead(&posed.position.ahead)),
            Report::Checked(verdict) if verdict.tally.is_some_and(|(left, _)| left > 0) => {
                Some("check ".into())
            }
            Report::Answers(set) if set.source == Source::All => Some("derive 1".into()),
            _ => None,
        };
        if let Some(helper) = self.editor.helper_mut() {
            helper.suggestion =
                if self.paused.is_some() { Some("resume".into()) } else { suggestion };
        }
    }

    /// False if the user leaves.
    fn present(&mut self, mut presentation: Presentation) -> io::Result<bool> {
        let end = presentation.show(&mut self.console)?;
        self.journal.rewrite();
        self.paused = (end == present::End::Paused).then_some(presentation);
        if let Some(helper) = self.editor.helper_mut() {
            helper.suggestion = self.paused.as_ref().map(|_| "resume".into());
        }
        if end == present::End::Over && !self.set_aside.is_empty() {
            self.console
                .remark(Style::Dim, "`resume` brings back the session from before the lesson.")?;
        }
        Ok(end != present::End::Quit)
    }

    fn resume(&mut self) -> io::Result<bool> {
        if let Some(presentation) = self.paused.take() {
            return self.present(presentation);
        }
        let shell = &mut self.console.shell;
        if let Some(session) = self.set_aside.pop() {
            shell.session.return_to(session);
            self.journal.rewrite();
            let report =
                shell.session.arrival("The session from before the lesson is back.".into());
            return self.console.show("resume", &report).map(|()| true);
        }
        match self.journal.recover(shell) {
            None => self.console.remark(Style::Plain, "There is nothing to resume.")?,
            Some(Err(diagnostic)) => self.console.fail(&diagnostic)?,
            Some(Ok(())) => {
                let report =
                    shell.session.arrival("The work of the earlier prompt is back.".into());
                self.console.show("resume", &report)?;
            }
        }
        Ok(true)
    }
}
