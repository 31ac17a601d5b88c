//! The prompt.

mod present;
mod recovery;

use std::fs::{self, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::Arc;

use etcetera::BaseStrategy;
use rustyline::error::ReadlineError;

use self::recovery::Recovery;
use crate::console::Console;
use crate::console::helper::Helper;
use crate::console::keyboard::{self, confirm_overwrite, from_readline, with_editor};
use crate::render::{Style, text};
use crate::session::report::Report;
use crate::shell::completion::{KnownNames, suggestion, whereabouts};
use crate::shell::disk::write_atomically;
use crate::shell::{
    Assembler, Author, Beat, LINE_ENDS, Resumed, ScriptItem, Sequel, Shell, ends_in_an_empty_line,
};

/// Longer commands are left out of the history.
const LONGEST_REMEMBERED: usize = 10_000;

pub struct Repl {
    console: Console,
    /// For the history, the lessons that are done, and recovery.
    folder: Option<PathBuf>,
    /// How many lessons the folder has as done.
    lessons_kept: usize,
    journal: Recovery,
    last_reply: Option<Arc<Report>>,
}

/// The folder for what lasts from one run to the next, if there is one that can be made.
fn state_folder() -> Option<PathBuf> {
    let base = etcetera::choose_base_strategy().ok()?;
    let folder = base.state_dir().unwrap_or_else(|| base.data_dir()).join("hopau");
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(&folder).ok().map(|()| folder)
}

impl Repl {
    pub fn new(mut console: Console) -> io::Result<Self> {
        console.at_prompt();
        keyboard::open(console.look()).map_err(from_readline)?;
        let folder = state_folder();
        if let Some(folder) = &folder {
            // Once the file exists, rustyline only ever changes it under a lock.
            let _ = OpenOptions::new().create(true).append(true).open(folder.join("history"));
            let _ = with_editor(|editor| editor.load_history(&folder.join("history")));
            let done = fs::read_to_string(folder.join("lessons")).unwrap_or_default();
            console.shell.tutor.done.extend(done.lines().map(String::from));
        }
        let (journal, lessons_kept) =
            (Recovery::new(folder.clone()), console.shell.tutor.done.len());
        Ok(Self { console, folder, lessons_kept, journal, last_reply: None })
    }

    pub fn greet(&mut self) -> io::Result<()> {
        self.console.print(&text::greeting(self.console.look()))
    }

    /// Reads and answers commands until the user leaves.
    pub fn run(mut self, talk: Option<Vec<ScriptItem>>) -> io::Result<()> {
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
            self.keep()?;
            goes_on = match self.read(assembler.is_waiting()) {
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

    /// Brings the state folder up to date.
    fn keep(&mut self) -> io::Result<()> {
        let Shell { session, tutor, .. } = &self.console.shell;
        if let Some(file) = self.folder.as_ref().map(|folder| folder.join("lessons"))
            && std::mem::replace(&mut self.lessons_kept, tutor.done.len()) < tutor.done.len()
        {
            // Another prompt may have added some.
            let kept = fs::read_to_string(&file).unwrap_or_default();
            let new = tutor.done.iter().filter(|name| !kept.lines().any(|line| line == *name));
            let _ = write_atomically(
                &file,
                &new.fold(kept.clone(), |all, name| all + name + "\n"),
                true,
            );
        }
        match self.journal.record(session) {
            Some(warning) => self.console.remark(Style::Dim, &warning),
            None => Ok(()),
        }
    }

    /// A command, or several that are pasted at once. A dumb terminal gives one line at a time.
    fn read(&mut self, continuing: bool) -> rustyline::Result<String> {
        let Shell { session, tutor, .. } = &self.console.shell;
        let awaited = tutor.suggestion().map(String::from);
        let next = awaited.or_else(|| suggestion(session, self.last_reply.as_deref()));
        let helper = Helper::new(self.console.look(), KnownNames::of(session), next);
        let begun = String::from_iter(self.console.pager.take_typed());
        self.console.pager.start_afresh();
        with_editor(|editor| {
            editor.set_helper((!keyboard::is_dumb()).then_some(helper));
            editor.readline_with_initial(&self.prompt(continuing), (&begun, ""))
        })
    }

    /// Plain, and with colours.
    fn prompt(&self, continuing: bool) -> (String, String) {
        let place =
            self.console.shell.session.status().map(|it| format!(" [{}]", whereabouts(&it)));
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
        if self.console.shell.watch.take_interrupt() {
            assembler.finish();
        }
        let lines = lines.replace("\r\n", "\n");
        let end = ends_in_an_empty_line(&lines).then_some(None);
        for line in lines.split(LINE_ENDS).map(Some).chain(end) {
            assembler.notation = self.console.shell.session.notation();
            let item = match line {
                Some(line) => assembler.push(line.into(), false),
                None => Ok(assembler.finish()),
            };
            let item = match item {
                Ok(Some(ScriptItem::Command(source))) => {
                    ScriptItem::Command(crate::shell::Source { line: 1, ..source })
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
                Sequel::Sessions => {
                    let note =
                        "Only the page keeps a list of sessions. Here, `save` keeps one in a file.";
                    self.console.remark(Style::Plain, note).map(|()| true)?
                }
            };
            if !goes_on {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn remember(&mut self, item: &ScriptItem) {
        if let ScriptItem::Command(source) = item
            && source.text.len() <= LONGEST_REMEMBERED
        {
            let history = self.folder.as_ref().map(|folder| folder.join("history"));
            let _ = with_editor(|editor| {
                editor.add_history_entry(source.text.trim_end())?;
                history.map_or(Ok(()), |history| editor.append_history(&history))
            });
        }
    }

    /// False if the user leaves.
    fn present(&mut self, first: &Beat) -> io::Result<bool> {
        self.journal.rewrite();
        self.console.pager.is_presenting = true;
        let goes_on = present::show(&mut self.console, first);
        self.console.pager.is_presenting = false;
        goes_on
    }

    fn resume(&mut self) -> io::Result<bool> {
        let shell = &mut self.console.shell;
        match shell.tutor.resume(&mut shell.session) {
            Some(Resumed::Beat(beat)) => return self.present(&beat),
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
