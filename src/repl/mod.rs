//! The prompt.

mod helper;
mod present;
mod recovery;

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use etcetera::BaseStrategy;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};

use self::helper::Helper;
use self::recovery::Journal;
use crate::console::Console;
use crate::render::{Style, text};
use crate::session::report::Report;
use crate::shell::completion::{Vocabulary, suggestion};
use crate::shell::{Assembler, Author, Beat, Item, Resumed, Sequel, Shell};
use crate::syntax::clean::visible;

/// Longer commands are left out of the history.
const LONGEST_REMEMBERED: usize = 10_000;

pub struct Repl {
    console: Console,
    editor: Editor<Helper, DefaultHistory>,
    history: Option<PathBuf>,
    journal: Journal,
    last_reply: Option<Arc<Report>>,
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
        Ok(Self { console, editor, history, journal: Journal::new(folder), last_reply: None })
    }

    pub fn greet(&mut self) -> io::Result<()> {
        self.console.print(&text::greeting(self.console.look()))
    }

    /// Reads and answers commands until the user leaves.
    pub fn run(mut self, talk: Option<Vec<Item>>) -> io::Result<()> {
        if self.journal.has_orphan() {
            self.console.remark(
                Style::Notice,
                "An earlier prompt was cut off: `resume` brings its work back.",
            )?;
        }
        let mut goes_on = match talk {
            Some(script) => {
                let opening =
                    self.console.shell.tutor.present(&mut self.console.shell.session, script);
                self.present(&opening)?
            }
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
        let Shell { session, tutor, .. } = &self.console.shell;
        if let Some(helper) = self.editor.helper_mut() {
            (helper.vocabulary, helper.continuing) = (Vocabulary::of(session), continuing);
            let awaited = tutor.suggestion().map(String::from);
            helper.suggestion = awaited.or_else(|| suggestion(session, self.last_reply.as_deref()));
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
            self.last_reply = Some(outcome.report);
            let goes_on = match outcome.sequel {
                Sequel::GoOn => true,
                Sequel::Quit => false,
                Sequel::Lesson(lesson) => {
                    let opening =
                        self.console.shell.tutor.teach(&mut self.console.shell.session, lesson);
                    self.present(&opening)?
                }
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

    /// False if the user leaves.
    fn present(&mut self, first: &Beat) -> io::Result<bool> {
        self.journal.rewrite();
        present::show(&mut self.console, first)
    }

    fn resume(&mut self) -> io::Result<bool> {
        let shell = &mut self.console.shell;
        match shell.tutor.resume(&mut shell.session) {
            Some(Resumed::Beat(beat)) => {
                self.console.remark(Style::Dim, "Back where you broke off.")?;
                return self.present(&beat);
            }
            Some(Resumed::Session(report)) => {
                self.journal.rewrite();
                return self.console.show("resume", &report).map(|()| true);
            }
            None => {}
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
