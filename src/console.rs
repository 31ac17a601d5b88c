//! A shell tied to the standard streams: replies, errors, echo, progress and Ctrl-C.

pub mod helper;
pub mod keyboard;
mod pager;
mod progress;

use std::io::{self, BufReader, IsTerminal, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};

use anstream::{AutoStream, ColorChoice};

use self::pager::Pager;
use crate::english::abridge;
use crate::render::{Diagnostic, Look, Style, highlight, json, text};
use crate::session::report::Report;
use crate::shell::disk::open_any;
use crate::shell::{Attempt, Author, Outcome, Script, ScriptItem, Sequel, Shell, Source, replay};

/// Characters of a command that are echoed.
const ECHOED: usize = 600;

/// How a run has gone. The later ones take precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success,
    Stopped,
    /// A `check` found fault, and the script went on.
    Rejected,
    Failed,
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub json: bool,
    /// A script goes on after an error.
    pub keep_going: bool,
    pub ascii: bool,
    pub colour: ColorChoice,
    pub width: Option<usize>,
}

#[derive(Debug, Default)]
struct Activity {
    busy: AtomicBool,
    at_prompt: AtomicBool,
}

pub struct Console {
    pub shell: Shell,
    pub options: Options,
    /// Whether standard output and standard error get colours.
    colours: [bool; 2],
    on_terminal: [bool; 2],
    activity: Arc<Activity>,
    pub pager: Pager,
    has_cut_a_reply: bool,
    /// The script has said `quit`.
    pub has_quit: bool,
}

/// The columns and the rows of the terminal. They are asked for each time, since it can be resized.
fn screen() -> Option<(usize, usize)> {
    terminal_size::terminal_size().map(|(columns, rows)| (columns.0.into(), rows.0.into()))
}

impl Console {
    pub fn new(shell: Shell, options: Options) -> Self {
        let choices = match options.colour {
            ColorChoice::Auto => {
                [AutoStream::choice(&io::stdout()), AutoStream::choice(&io::stderr())]
            }
            choice => [choice; 2],
        };
        let activity = Arc::<Activity>::default();
        let (watch, shared) = (shell.watch.clone(), activity.clone());
        // Outside the prompt, Ctrl-C ends the program if there is nothing to stop, or at the second press.
        let _ = ctrlc::set_handler(move || {
            if !shared.at_prompt.load(Relaxed)
                && (!shared.busy.load(Relaxed) || watch.is_interrupted())
            {
                die_of_the_interrupt();
            }
            watch.interrupt();
            // A dumb terminal drops the half-typed line itself, and the editor hears nothing of it.
            if shared.at_prompt.load(Relaxed) && !shared.busy.load(Relaxed) && keyboard::is_dumb() {
                let _ = io::stderr().write_all(b"\nhopau> ");
            }
        });
        let on_terminal = [io::stdout().is_terminal(), io::stderr().is_terminal()];
        Self {
            shell,
            options,
            colours: choices.map(|choice| choice != ColorChoice::Never),
            on_terminal,
            activity,
            pager: Pager::default(),
            has_cut_a_reply: false,
            has_quit: false,
        }
    }

    /// From now on Ctrl-C only ever stops a command, and long output is paged.
    pub fn at_prompt(&mut self) {
        self.activity.at_prompt.store(true, Relaxed);
    }

    fn screen(&self) -> Option<(usize, usize)> {
        self.on_terminal[0].then(screen)?
    }

    pub fn look(&self) -> Look {
        Look {
            ascii: self.options.ascii,
            colour: self.colours[0],
            width: self.options.width.or_else(|| Some(self.screen()?.0)).unwrap_or(80),
        }
    }

    fn write(&mut self, mut out: impl Write, text: &str) -> io::Result<()> {
        let is_paged = self.activity.at_prompt.load(Relaxed) && !keyboard::is_dumb();
        match is_paged.then(|| self.screen()).flatten() {
            Some(screen @ (_, 3..)) => {
                let look = self.look();
                self.pager.write(&mut out, text, look, screen)
            }
            _ => out.write_all(text.as_bytes()).and_then(|()| out.flush()),
        }
    }

    pub fn print(&mut self, text: &str) -> io::Result<()> {
        self.write(AutoStream::always(io::stdout().lock()), text)
    }

    pub fn remark(&mut self, style: Style, sentence: &str) -> io::Result<()> {
        self.print(&text::remark(self.look(), style, sentence))
    }

    pub fn show(&mut self, command: &str, report: &Report) -> io::Result<()> {
        if self.options.json {
            return self.print(&(json::reply(command, report) + "\n"));
        }
        let watch = Some(self.shell.watch.clone());
        let (text, stop) = text::stoppable_report(self.look(), report, watch);
        self.has_cut_a_reply |= stop.is_some();
        self.print(&text)
    }

    pub fn fail(&mut self, diagnostic: &Diagnostic) -> io::Result<()> {
        if self.options.json {
            return self.print(&(json::failure(diagnostic) + "\n"));
        }
        let text = diagnostic.text(
            Look { colour: self.colours[1], ..self.look() },
            !self.activity.at_prompt.load(Relaxed),
        );
        self.write(AutoStream::always(io::stderr().lock()), &text)
    }

    /// A line on standard error, which is no reply.
    pub fn note(&mut self, note: Option<String>) -> io::Result<()> {
        note.map_or(Ok(()), |note| writeln!(io::stderr(), "note: {note}"))
    }

    /// Shows a line of a script as if it had been typed.
    pub fn echo(&mut self, item: &ScriptItem) -> io::Result<()> {
        let look = self.look();
        match item {
            _ if self.options.json => Ok(()),
            ScriptItem::Header | ScriptItem::Private(_) | ScriptItem::Blank => Ok(()),
            ScriptItem::Comment(comment) => {
                self.print(&(look.paint(Style::Dim, format!("# {comment}").trim_end()) + "\n"))
            }
            ScriptItem::Command(source) => {
                let has_axioms = |name: &str| self.shell.session.has_axioms(name);
                let leads = std::iter::once("> ").chain(std::iter::repeat("  "));
                let line = |(lead, line)| {
                    format!(
                        "{}{}\n",
                        look.paint(Style::Rule, lead),
                        highlight::command(
                            &look,
                            self.shell.session.notation(),
                            line,
                            None,
                            has_axioms
                        )
                    )
                };
                let text = abridge(source.text.trim(), ECHOED);
                let echoed: String = leads.zip(text.lines()).map(line).collect();
                self.print(&echoed)
            }
        }
    }

    /// Does some work with nothing shown but its progress. Ctrl-C stops it.
    pub fn working<R>(&mut self, work: impl FnOnce(&mut Shell) -> R) -> R {
        self.activity.busy.store(true, Relaxed);
        let (watch, look) = (self.shell.watch.clone(), self.look());
        let outcome = std::thread::scope(|scope| {
            let (_running, done) = mpsc::channel::<()>();
            if self.on_terminal[1] && !keyboard::is_dumb() {
                let look = Look { width: screen().map_or(80, |(columns, _)| columns), ..look };
                let _ = std::thread::Builder::new()
                    .spawn_scoped(scope, move || progress::show(&watch, &done, look));
            }
            work(&mut self.shell)
        });
        self.activity.busy.store(false, Relaxed);
        outcome
    }

    /// Takes an item with nothing shown but its progress.
    pub fn attempt(&mut self, item: &ScriptItem, author: Author) -> Attempt<Option<Outcome>> {
        let take = if self.options.json { Shell::take_whole } else { Shell::take };
        match item {
            ScriptItem::Command(_) => self.working(|shell| take(shell, item, author)),
            _ => take(&mut self.shell, item, author),
        }
    }

    /// Takes an item, and shows the reply or the error if it is a command.
    pub fn answer(&mut self, item: &ScriptItem, author: Author) -> io::Result<Option<Attempt>> {
        let attempt = self.attempt(item, author).transpose();
        match &attempt {
            Some(Ok(outcome)) => {
                self.show(outcome.command, &outcome.report)?;
                outcome.remark.iter().try_for_each(|remark| self.remark(Style::Notice, remark))?;
            }
            Some(Err(diagnostic)) => self.fail(diagnostic)?,
            None => {}
        }
        Ok(attempt)
    }

    /// Echoes and answers a script, up to its end or, unless it is to keep going, its first error. A
    /// command that is stopped is no error, but Ctrl-C ends a file.
    pub fn replay(&mut self, mut script: Script) -> io::Result<Exit> {
        let mut status = Exit::Success;
        replay(self, &mut script, &mut |console, item| console.replay_item(item, &mut status))?;
        self.note(script.note().filter(|_| status != Exit::Failed))?;
        Ok(if self.has_cut_a_reply { status.max(Exit::Stopped) } else { status })
    }

    fn replay_item(&mut self, item: Attempt<ScriptItem>, status: &mut Exit) -> io::Result<Sequel> {
        let item = match item {
            Ok(item) => item,
            Err(diagnostic) => {
                *status = Exit::Failed;
                return self.fail(&diagnostic).map(|()| Sequel::Quit);
            }
        };
        self.echo(&item)?;
        let Some(attempt) = self.answer(&item, Author::Script)? else { return Ok(Sequel::GoOn) };
        let own = Exit::of(&attempt);
        *status = own.max(*status);
        if self.shell.watch.take_interrupt()
            && matches!(&item, ScriptItem::Command(source) if source.file.is_some())
        {
            let has_stopped = own == Exit::Stopped || self.has_cut_a_reply;
            if !has_stopped && !self.activity.at_prompt.load(Relaxed) {
                die_of_the_interrupt();
            }
            *status = Exit::Stopped.max(*status);
            return Ok(Sequel::Quit);
        }
        let sequel = attempt.map_or(Sequel::GoOn, Outcome::into_sequel);
        self.has_quit |= matches!(sequel, Sequel::Quit);
        if !self.options.json && !matches!(sequel, Sequel::Lesson(_) | Sequel::Quit) {
            self.print("\n")?;
        }
        Ok(if own == Exit::Failed && !self.options.keep_going { Sequel::Quit } else { sequel })
    }
}

impl AsRef<Shell> for Console {
    fn as_ref(&self) -> &Shell {
        &self.shell
    }
}

impl Exit {
    pub fn of(attempt: &Attempt) -> Self {
        match attempt {
            Ok(outcome) if outcome.report.is_rejection() => Self::Rejected,
            Ok(outcome) if outcome.report.stop().is_none() => Self::Success,
            Err(diagnostic) if diagnostic.error.stop.is_none() => Self::Failed,
            _ => Self::Stopped,
        }
    }
}

/// A file that the command line names, where `-` is standard input.
pub fn open(file: &Path) -> Attempt<Script> {
    if file == Path::new("-") {
        return Ok(Script::new(BufReader::with_capacity(1 << 16, io::stdin()), None));
    }
    open_any(file)
        .map(|input| Script::new(input, Some(file.into())))
        .map_err(|error| Source::default().diagnose(Some("run"), error))
}

/// Ends the program as Ctrl-C does where nothing handles it. A shell ends its loop only if the
/// program has died of the signal.
fn die_of_the_interrupt() -> ! {
    progress::wipe();
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
    std::process::exit(130)
}
