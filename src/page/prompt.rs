//! A shell tied to the page's log: typed commands and opened scripts.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};

use super::host::{Brake, Host};
use super::journal::{ActRecord, Ending, Journal};
use super::log::Screen;
use super::request::{Act, Key};
use super::shelf::{Shelf, file_argument};
use super::talk::Keys;
use super::typescript::Typescript;
use crate::english::abridge;
use crate::error::Error;
use crate::render::Style;
use crate::session::Session;
use crate::session::report::Report;
use crate::shell::completion::suggestion;
use crate::shell::{
    Assembler, Attempt, Author, Files, LINE_ENDS, Script, ScriptItem, Sequel, Shell, Source, Tutor,
    replay,
};
use crate::syntax::lines::first_word;
use crate::watch::Watch;

/// The browser asks before it replaces a file, so the page need not.
const PERSON: Author = Author::Person(|_| true);
/// The session is kept between the commands of one act, in case the worker dies at a later one: so
/// many times, each counted for so many bytes of the script.
const CHECKPOINTS: usize = 128;
const PER_CHECKPOINT: usize = 50_000;
/// For a command that was quick and is done again, in case it now meets another problem than it did.
const REPLAY_TIMEOUT: Duration = Duration::from_secs(30);
/// Characters of a problem in the list of sessions.
const TITLE: usize = 160;

/// What a command has asked for that only the page's script has.
#[derive(Clone, Copy, Debug)]
pub enum Wish {
    Sessions,
    /// The session that was left for this one.
    Resume,
}

#[derive(Debug)]
pub struct Prompt {
    host: Host,
    brake: Brake,
    pub shell: Shell,
    pub shelf: Shelf,
    pub log: Screen,
    pub journal: Journal,
    pub typescript: Typescript,
    pub mode: Keys,
    pub wish: Option<Wish>,
    last_reply: Option<Arc<Report>>,
    /// The answers or the branches that were last listed, unless something has moved since.
    pub listing: Option<Arc<Report>>,
    /// The `derive` that has led here from those answers.
    pub derived: Option<String>,
    /// How often the board has been asked for more of its lists, at this problem.
    pub unfolded: u32,
    /// Those that are selected at the places of a factored set, counted from 0.
    pub alternatives: Vec<usize>,
    /// How many problems have been posed.
    pub problems: usize,
    /// The script that the session began with, and how many of the problems are its own.
    pub opened: Option<(String, usize)>,
    /// How many more the running act may make.
    checkpoints: usize,
}

impl AsRef<Shell> for Prompt {
    fn as_ref(&self) -> &Shell {
        &self.shell
    }
}

impl Prompt {
    pub fn new(host: Host, watch: &Watch, brake: &Brake) -> Self {
        let shelf = Shelf::default();
        let mut shell = Shell::new(false, watch.clone(), shelf.clone());
        shell.session.detail.places = true;
        Self {
            host,
            brake: brake.clone(),
            shell,
            shelf,
            log: Screen::new(host),
            journal: Journal::default(),
            typescript: Typescript::default(),
            mode: Keys::default(),
            wish: None,
            last_reply: None,
            listing: None,
            derived: None,
            unfolded: 0,
            alternatives: Vec::new(),
            problems: 0,
            opened: None,
            checkpoints: 0,
        }
    }

    pub fn suggestion(&self) -> Option<String> {
        let awaited = self.shell.tutor.suggestion().map(String::from);
        let next = awaited.or_else(|| suggestion(&self.shell.session, self.last_reply.as_deref()));
        next.filter(|_| self.place(Keys::Presenting).is_none())
    }

    /// The current problem, as the list of sessions gives it.
    pub fn problem(&self) -> Option<String> {
        let problem = self.shell.session.problem()?;
        let terms = problem.terms().map(|term| term.map_or("…".into(), |term| term.text()));
        Some(abridge(&terms.collect::<Vec<_>>().join(" ≜ "), TITLE))
    }

    /// Whether there is nothing that anyone would come back for.
    pub fn is_blank(&self) -> bool {
        let has_notes = self.typescript.text().lines().any(|line| line.starts_with('#'));
        let Shell { session, tutor, .. } = &self.shell;
        session.is_blank() && !tutor.is_at_work() && !has_notes && self.shelf.is_empty()
    }

    /// What brings the session back. If `is_midway`, it is in the middle of an act.
    pub fn kept(&self, is_midway: bool) -> Value {
        self.journal.write(&self.shell.session.script().0, is_midway)
    }

    /// Brings a fresh prompt to where `kept` was written, and shows nothing of the way there. If
    /// `is_hurried`, slow queries are passed over. False if it has not come there.
    pub fn bring_back(&mut self, kept: &Value, is_hurried: bool) -> bool {
        let acts;
        (acts, self.journal) = Journal::read(kept);
        if is_hurried {
            self.journal.economize();
        }
        self.log.is_muted = true;
        for act in acts {
            self.perform(act);
            if self.shell.watch.take_interrupt() && !is_hurried && (self.host.is_stopped)() {
                return false;
            }
        }
        self.journal.close();
        (self.log.is_muted, self.shell.timeout, self.wish) = (false, None, None);
        let Some(script) = kept["script"].as_str() else { return true };
        if script == self.shell.session.script().0 {
            return true;
        }
        self.journal.acts.push(Act::Adopt(script.into()));
        self.adopt(script).inspect_err(|diagnostic| self.log.fail(diagnostic)).is_ok()
    }

    pub fn perform(&mut self, act: Act) {
        self.journal.acts.push(act.clone());
        self.checkpoints = if self.log.is_muted { 0 } else { CHECKPOINTS };
        if matches!(act, Act::Enter(_) | Act::Open(_)) {
            self.press(Key::Pause);
        }
        let done = match act {
            Act::Enter(lines) => self.enter(&lines),
            Act::Put { name, bytes } => self.shelf.put(&name, &bytes).map_err(refusal),
            Act::Open(name) => self.open(&name),
            Act::Present(name) => self.present(name.as_deref()),
            Act::Key(key) => {
                self.press(key);
                Ok(())
            }
            Act::Adopt(script) => self.adopt(&script),
        };
        if let Err(diagnostic) = done {
            self.log.fail(&diagnostic);
        }
    }

    /// If the worker dies at the next command, those before it are to stand.
    fn checkpoint(&mut self) {
        if self.checkpoints > 0 {
            let state = json!({"kept": self.kept(true), "problem": self.problem(), "isBlank": self.is_blank()});
            let news = json!({"checkpoint": state}).to_string();
            let cost = (1 + news.len() / PER_CHECKPOINT).min(CHECKPOINTS / 32);
            self.checkpoints = self.checkpoints.saturating_sub(cost);
            (self.host.tell)(&news);
        }
    }

    /// Takes an item, and shows its command and the reply. Gives `None` if what comes after it
    /// would go on from the wrong place.
    pub(super) fn take(&mut self, item: &ScriptItem, author: Author) -> Option<Sequel> {
        let ScriptItem::Command(source) = item else {
            self.typescript.item(item);
            return self.shell.take(item, author).ok().map(|_| Sequel::GoOn);
        };
        let word = first_word(&source.text).to_lowercase();
        let (mut mark, is_passed_over) = self.journal.foresee(&word);
        let sequel = match mark.fate {
            Ending::Lost => None,
            fate if is_passed_over => {
                if !matches!(fate, Ending::Stopped(_)) {
                    self.typescript.command(&word, &source.text);
                }
                mark.outcome.iter().for_each(|script| _ = self.load_script(script));
                self.forget_replies();
                Some(Sequel::GoOn)
            }
            _ => self.run(source, author, &mut mark),
        };
        let sequel = sequel.filter(|_| mark.fate == Ending::Whole);
        self.journal.advance((!self.log.is_muted).then_some(mark));
        self.shelf.take_written().iter().for_each(|written| self.log.hand_over(written));
        sequel
    }

    /// Runs a command as its mark says, and notes there how it has gone.
    fn run(&mut self, source: &Source, author: Author, mark: &mut ActRecord) -> Option<Sequel> {
        let seeded = mark.seeded.clone().map(|text| Source { text, ..source.clone() });
        let source = seeded.as_ref().unwrap_or(source);
        self.log.echo(&self.shell.session, &source.text);
        self.shell.timeout =
            (self.log.is_muted && *mark == ActRecord::default()).then_some(REPLAY_TIMEOUT);
        self.brake.set(if let Ending::Stopped(work) = mark.fate { Some(work) } else { None });
        let start = (self.host.now)();
        let attempt = self.shell.execute(source, author);
        let stopped_at = self.brake.release();
        let outcome = match attempt {
            Ok(outcome) => outcome,
            Err(diagnostic) => {
                mark.fate = if diagnostic.error.stop.is_some() { Ending::Lost } else { mark.fate };
                self.log.fail(&diagnostic);
                return None;
            }
        };

        let is_stopped = outcome.report.stop().is_some();
        match &*outcome.report {
            Report::Posed(posed) => mark.seeded = posed.exercise.clone().map(|(again, _)| again),
            Report::Moved(_) if is_stopped => self.typescript = Typescript::of(&self.shell.session),
            Report::Moved(_) | Report::Note(_) => {}
            // A task goes by the replies to these.
            _ if self.shell.session.is_exercise() || outcome.remark.is_some() => {}
            _ => mark.took((self.host.now)() - start),
        }
        let has_moved = matches!(*outcome.report, Report::Moved(_) | Report::Posed(_));
        if has_moved && self.journal.leans_on_a_slow_query(outcome.command) {
            mark.outcome = Some(self.shell.session.script().0);
        }
        if !is_stopped {
            let text = mark.seeded.as_ref().unwrap_or(&source.text);
            // In a task, an answer or a step may come without the word of its command.
            let is_bare = matches!(outcome.command, "check" | "try")
                && !first_word(text).eq_ignore_ascii_case(outcome.command);
            let word = if is_bare { outcome.command } else { "" };
            self.typescript.command(outcome.command, &format!("{word} {text}"));
        }
        if matches!(source.text.trim(), "all" | "all exhaustive" | "best" | "count") {
            self.journal.note_list();
        }
        let listing = self.listing.clone();
        self.show(outcome.report);
        if outcome.command == "derive" {
            self.listing = listing.filter(|it| matches!(**it, Report::Answers(_)));
            self.derived = Some(source.text.trim().into());
        }
        outcome.remark.iter().for_each(|remark| self.log.remark(Style::Notice, remark));
        mark.fate = match stopped_at.filter(|_| is_stopped) {
            Some(work) => Ending::Stopped(work),
            // Quick commands never ask the watch, and a long script of them must be stoppable too.
            None if self.shell.watch.report(0).is_err() => Ending::Last,
            None if mark.fate == Ending::Last => Ending::Last,
            None => Ending::Whole,
        };
        Some(outcome.sequel)
    }

    pub(super) fn show(&mut self, report: Arc<Report>) {
        self.log.reply(&report, &self.shell.watch);
        match &*report {
            Report::Answers(_) => {
                self.alternatives.clear();
                (self.listing, self.derived) = (Some(report.clone()), None);
            }
            Report::Schemas(list) => self.log.offer_to_examine(list.schemas.len()),
            Report::Branches(_) => self.listing = Some(report.clone()),
            Report::Moved(moved) => self.listing = moved.branches.is_some().then(|| report.clone()),
            Report::Posed(_) => {
                self.journal.note_list();
                (self.listing, self.unfolded) = (None, 0);
                self.problems += 1;
            }
            _ => {}
        }
        self.last_reply = Some(report);
    }

    /// To be called when the session has been exchanged for another.
    pub(super) fn forget_replies(&mut self) {
        (self.last_reply, self.listing) = (None, None);
    }

    /// Takes a line, or several that were pasted at once.
    fn enter(&mut self, lines: &str) -> Attempt<()> {
        let (lines, mut assembler) = (lines.replace("\r\n", "\n"), Assembler::default());
        let mut has_begun = false;
        for line in lines.split(LINE_ENDS).map(Some).chain([None]) {
            assembler.notation = self.shell.session.notation();
            let item = match line {
                Some(line) => assembler.push(line.into(), false)?,
                None => assembler.finish(),
            };
            let Some(mut item) = item else { continue };
            match &mut item {
                ScriptItem::Command(source) => {
                    source.line = 1;
                    if std::mem::replace(&mut has_begun, true) {
                        self.press(Key::Pause);
                        self.checkpoint();
                    }
                }
                ScriptItem::Comment(comment) => {
                    self.log.narrate(std::slice::from_ref(comment), false)
                }
                _ => {}
            }
            match self.take(&item, PERSON) {
                None => break,
                Some(Sequel::GoOn) => {}
                Some(Sequel::Sessions) => self.wish = Some(Wish::Sessions),
                Some(Sequel::Quit) => {
                    self.log.remark(Style::Dim, "To leave, close the tab. The session is kept.");
                    break;
                }
                Some(Sequel::Lesson(lesson)) => self.teach(lesson),
                Some(Sequel::Resume) => self.resume(),
            }
        }
        Ok(())
    }

    /// A file of the page, or else the session as it was typed.
    pub(super) fn script(&self, name: Option<&str>) -> Attempt<Script> {
        let Some(path) = name.map(Path::new) else {
            return Ok(Script::from_text(Vec::from(self.typescript.text())));
        };
        Ok(Script::new(self.shelf.open(path).map_err(refusal)?, Some(path.into())))
    }

    /// Refuses a file that is no script: it cannot be read, or its first command fails. A saved
    /// session must load whole.
    pub fn try_out(&self, name: &str) -> Attempt<()> {
        let mut shell = self.scratch();
        if self.shelf.has_saved_session(name) {
            return shell.absorb(self.script(Some(name))?, name.into()).map(drop);
        }
        let items = self.script(Some(name))?.collect::<Attempt<Vec<_>>>()?;
        let first = items.iter().find(|item| matches!(item, ScriptItem::Command(_)));
        first.map_or(Ok(()), |first| shell.take(first, Author::Script).map(drop))
    }

    /// A saved session is loaded. Any other script was written to be read, and is replayed.
    fn open(&mut self, name: &str) -> Attempt<()> {
        if self.shelf.has_saved_session(name) {
            let text = format!("load {}", file_argument(name));
            self.take(
                &ScriptItem::Command(Source { text, line: 1, ..Source::default() }),
                Author::Script,
            );
            self.typescript = Typescript::of(&self.shell.session);
            return Ok(());
        }
        self.shell.session.start_afresh();
        self.opened = Some((name.into(), 0));
        self.replay(self.script(Some(name))?)?;
        self.opened = Some((name.into(), self.problems));
        self.log.offer_to_present(name);
        Ok(())
    }

    /// Shows a script with its comments, up to its end or its first failure.
    pub(super) fn replay(&mut self, mut script: Script) -> Attempt<()> {
        let (mut comments, mut is_opening) = (Vec::new(), true);
        let mut take = |prompt: &mut Self, item: Attempt<ScriptItem>| -> Attempt<Sequel> {
            let item = item?;
            match &item {
                ScriptItem::Comment(comment) => comments.push(comment.clone()),
                ScriptItem::Blank if !comments.is_empty() => comments.push(String::new()),
                ScriptItem::Command(_) => {
                    prompt
                        .log
                        .narrate(&std::mem::take(&mut comments), std::mem::take(&mut is_opening));
                    prompt.checkpoint();
                }
                _ => {}
            }
            Ok(prompt.take(&item, Author::Script).unwrap_or(Sequel::Quit))
        };
        replay(self, &mut script, &mut take)?;
        self.log.narrate(&comments, is_opening);
        Ok(())
    }

    /// The session becomes that of a saved script, or stays as it is.
    fn load_script(&mut self, script: &str) -> Attempt<()> {
        let mut fresh = Session::new(self.shell.watch.clone());
        fresh.detail = self.shell.session.detail;
        let before = std::mem::replace(&mut self.shell.session, fresh);
        self.forget_replies();
        self.shell.watch.start(None);
        let loaded = self.shell.absorb(Script::from_text(Vec::from(script)), PathBuf::new());
        loaded.map(drop).inspect_err(|_| self.shell.session = before)
    }

    /// The same, for acts that have not led there.
    fn adopt(&mut self, script: &str) -> Attempt<()> {
        if script == self.shell.session.script().0 {
            return Ok(());
        }
        self.load_script(script)?;
        // A lesson cannot go on in a session that it has not led to.
        let done = std::mem::take(&mut self.shell.tutor.done);
        (self.shell.tutor, self.mode) = (Tutor::default(), Keys::AtThePrompt);
        self.shell.tutor.done = done;
        self.typescript = Typescript::of(&self.shell.session);
        Ok(())
    }
}

/// An error that no command has caused.
pub fn refusal(error: Error) -> Box<crate::render::Diagnostic> {
    Source::default().diagnose(Some("open"), error)
}
