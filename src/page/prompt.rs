//! A shell tied to the page's log: typed commands, opened scripts, lessons and presentations.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::host::Host;
use super::log::Log;
use super::request::{Act, Key};
use super::shelf::{Shelf, Written, file_argument};
use crate::error::Error;
use crate::render::Style;
use crate::render::export::Document;
use crate::session::Session;
use crate::session::report::Report;
use crate::shell::completion::suggestion;
use crate::shell::sheet::Sheet;
use crate::shell::{
    Assembler, Attempt, Author, Beat, Files, Item, LINE_ENDS, Place, Resumed, Script, Sequel,
    Shell, Source,
};
use crate::syntax::clean::visible;
use crate::watch::Watch;

/// The browser asks before it replaces a file, so the page need not.
const PERSON: Author = Author::Person(|_| true);

/// Called between the commands of one act, with the session so far.
pub type Checkpoint<'c> = &'c mut dyn FnMut(&Session);

#[derive(Debug)]
pub struct Prompt {
    pub shell: Shell,
    pub shelf: Shelf,
    pub log: Log,
    last_reply: Option<Arc<Report>>,
    /// The answers or the branches that were last listed, unless something has moved since.
    pub listing: Option<Arc<Report>>,
    /// Whether the keys of a lesson or a presentation are live.
    is_presenting: bool,
}

/// A name that a command can take in quotes.
fn file_name(name: &str) -> String {
    visible(name).replace(['"', '\n', '/', '\\'], "_")
}

impl Prompt {
    pub fn new(host: Host, watch: &Watch) -> Self {
        let shelf = Shelf::default();
        Self {
            shell: Shell::new(false, watch.clone(), shelf.clone()),
            shelf,
            log: Log::new(host),
            last_reply: None,
            listing: None,
            is_presenting: false,
        }
    }

    pub fn place(&self) -> Option<Place> {
        self.shell.tutor.place().filter(|_| self.is_presenting)
    }

    pub fn suggestion(&self) -> Option<String> {
        let awaited = self.shell.tutor.suggestion().map(String::from);
        let next = awaited.or_else(|| suggestion(&self.shell.session, self.last_reply.as_deref()));
        next.filter(|_| !self.is_presenting)
    }

    pub fn perform(&mut self, act: &Act, checkpoint: Checkpoint) {
        if matches!(act, Act::Enter(_) | Act::Open(_)) {
            self.press(Key::Pause);
        }
        let done = match act {
            Act::Enter(lines) => self.enter(lines, checkpoint),
            Act::Put { name, bytes } => self.shelf.put(&file_name(name), bytes).map_err(refusal),
            Act::Open(name) => self.open(&file_name(name), checkpoint),
            Act::Present(name) => self.present(name.as_deref()),
            Act::Key(key) => {
                self.press(*key);
                Ok(())
            }
            Act::Adopt(script) => self.adopt(script),
        };
        if let Err(diagnostic) = done {
            self.log.fail(&diagnostic);
        }
    }

    /// Takes an item, and shows its command and the reply. Gives `None` if what comes after it
    /// would go on from the wrong place.
    fn take(&mut self, item: &Item, author: Author) -> Option<Sequel> {
        if let Item::Command(source) = item {
            self.log.echo(&self.shell.session, &source.text);
        }
        let attempt = self.shell.take(item, author);
        let sequel = match attempt {
            Ok(None) => Some(Sequel::GoOn),
            Ok(Some(outcome)) => {
                self.show(outcome.report);
                outcome.remark.iter().for_each(|remark| self.log.remark(Style::Notice, remark));
                Some(outcome.sequel)
            }
            Err(diagnostic) => {
                self.log.fail(&diagnostic);
                None
            }
        };
        for Written { name, by_script } in self.shelf.take_written() {
            match self.shelf.text(&name) {
                Some(text) if !by_script => self.log.download(&name, &text),
                _ => self.log.offer(&name),
            }
        }
        // Quick commands never ask the watch, and a long script of them must be stoppable too.
        sequel.filter(|_| self.shell.watch.report(0).is_ok())
    }

    fn show(&mut self, report: Arc<Report>) {
        self.log.reply(&report, &self.shell.watch);
        match &*report {
            Report::Answers(_) | Report::Branches(_) => self.listing = Some(report.clone()),
            Report::Moved(moved) => self.listing = moved.branches.is_some().then(|| report.clone()),
            Report::Posed(_) => self.listing = None,
            _ => {}
        }
        self.last_reply = Some(report);
    }

    /// To be called when the session has been exchanged for another.
    fn forget_replies(&mut self) {
        (self.last_reply, self.listing) = (None, None);
    }

    /// Takes a line, or several that were pasted at once.
    fn enter(&mut self, lines: &str, checkpoint: Checkpoint) -> Attempt<()> {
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
                Item::Command(source) => {
                    source.line = 1;
                    if std::mem::replace(&mut has_begun, true) {
                        self.press(Key::Pause);
                        checkpoint(&self.shell.session);
                    }
                }
                Item::Comment(comment) => self.log.narrate(std::slice::from_ref(comment), false),
                _ => {}
            }
            match self.take(&item, PERSON) {
                None => break,
                Some(Sequel::GoOn | Sequel::Sessions) => {}
                Some(Sequel::Quit) => {
                    self.log.remark(Style::Dim, "To leave, close the tab. The session is kept.");
                    break;
                }
                Some(Sequel::Lesson(lesson)) => {
                    let opening = self.shell.tutor.teach(&mut self.shell.session, lesson);
                    self.play(&opening);
                }
                Some(Sequel::Resume) => self.resume(),
            }
        }
        Ok(())
    }

    /// A file of the page, or else the session.
    fn script(&self, name: Option<&str>) -> Attempt<Script> {
        let Some(path) = name.map(Path::new) else {
            return Ok(Script::from_text(self.shell.session.script().0));
        };
        Ok(Script::new(self.shelf.open(path).map_err(refusal)?, Some(path.into())))
    }

    /// A saved session is loaded. Any other script was written to be read, and is replayed. As in
    /// a terminal that is started with it, it finds nothing declared.
    fn open(&mut self, name: &str, checkpoint: Checkpoint) -> Attempt<()> {
        let mut items = self.script(Some(name))?.map_while(Result::ok);
        let is_saved = matches!(items.next(), Some(Item::Header))
            && !items.any(|item| matches!(item, Item::Comment(_)));
        if is_saved {
            let text = format!("load {}", file_argument(name));
            self.take(
                &Item::Command(Source { text, line: 1, ..Source::default() }),
                Author::Script,
            );
        } else {
            self.shell.session.start_afresh();
            self.replay(self.script(Some(name))?, checkpoint)?;
            self.log.offer_to_present(name);
        }
        Ok(())
    }

    /// False if the script has ended early.
    fn replay(&mut self, mut script: Script, checkpoint: Checkpoint) -> Attempt<bool> {
        let (mut comments, mut is_opening) = (Vec::new(), true);
        while let Some(item) = script.next_in(self.shell.session.notation()) {
            let item = item?;
            match &item {
                Item::Comment(comment) => comments.push(comment.clone()),
                Item::Blank if !comments.is_empty() => comments.push(String::new()),
                Item::Command(_) => {
                    self.log
                        .narrate(&std::mem::take(&mut comments), std::mem::take(&mut is_opening));
                    checkpoint(&self.shell.session);
                }
                _ => {}
            }
            let goes_on = match self.take(&item, Author::Script) {
                Some(Sequel::Lesson(lesson)) => self.replay(lesson.script(), checkpoint)?,
                Some(Sequel::GoOn | Sequel::Resume | Sequel::Sessions) => true,
                Some(Sequel::Quit) | None => false,
            };
            if !goes_on {
                return Ok(false);
            }
        }
        self.log.narrate(&comments, is_opening);
        Ok(true)
    }

    /// The session becomes that of a saved script, unless it is that already.
    fn adopt(&mut self, script: &str) -> Attempt<()> {
        if script == self.shell.session.script().0 {
            return Ok(());
        }
        let fresh = Session::new(self.shell.watch.clone());
        let before = std::mem::replace(&mut self.shell.session, fresh);
        self.forget_replies();
        self.shell.watch.start(None);
        let loaded = self.shell.absorb(Script::from_text(Vec::from(script)), PathBuf::new());
        loaded.map(drop).inspect_err(|_| self.shell.session = before)
    }

    fn present(&mut self, name: Option<&str>) -> Attempt<()> {
        let afresh = [Ok(Item::Header)].into_iter();
        let items = afresh.chain(self.script(name)?).collect::<Attempt<_>>()?;
        let opening = self.shell.tutor.present(&mut self.shell.session, items);
        self.play(&opening);
        Ok(())
    }

    /// Shows a beat. A lesson ends by itself at its last, since what comes next answers its task.
    fn play(&mut self, beat: &Beat) {
        let Some(place) = self.shell.tutor.place() else { return };
        self.is_presenting = true;
        self.log.begin_beat(place.beat);
        self.log.narrate(&beat.narration, place.beat == 0);
        let mut ends = place.is_lesson && place.beat == place.last;
        for item in &beat.items {
            match self.take(item, Author::Talk(|_| false)) {
                Some(Sequel::Quit) => ends = true,
                Some(Sequel::Lesson(lesson)) => _ = self.replay(lesson.script(), &mut |_| {}),
                _ => {}
            }
        }
        if ends {
            self.press(Key::End);
        }
    }

    fn press(&mut self, key: Key) {
        let Some(place) = self.place() else { return };
        let Shell { tutor, session, .. } = &mut self.shell;
        match key {
            Key::Next => match tutor.forward(session) {
                Some(beat) => self.play(&beat),
                None => self.press(Key::End),
            },
            Key::Back => {
                if let Some(beat) = tutor.back(session, 1) {
                    self.forget_replies();
                    self.log.rewind(place.beat - 1);
                    self.play(&beat);
                }
            }
            Key::Pause => {
                self.is_presenting = false;
                self.log.remark(Style::Dim, tutor.pause(session));
            }
            Key::End => {
                self.is_presenting = false;
                tutor.end(session).iter().for_each(|remark| self.log.remark(Style::Dim, remark));
            }
        }
    }

    fn resume(&mut self) {
        match self.shell.tutor.resume(&mut self.shell.session) {
            Some(Resumed::Beat(beat)) => {
                self.forget_replies();
                self.log.remark(Style::Dim, "Back where you broke off.");
                self.play(&beat);
            }
            Some(Resumed::Session(report)) => self.show(Arc::from(report)),
            None => self.log.remark(Style::Plain, "There is nothing to resume."),
        }
    }

    /// Downloads what `hopau export` makes of a script. The session stays as it is.
    pub fn document(&self, name: Option<&str>, extension: &str, with_solutions: bool) {
        let set = || {
            let unknown = || refusal(Error::new("a document is a .tex, .html or .md file"));
            let format = Document::of_extension(extension).ok_or_else(unknown)?;
            let mut shell = Shell::new(false, self.shell.watch.clone(), self.shelf.copy());
            let mut sheet = Sheet::read(&mut shell, self.script(name)?, true)?;
            if sheet.is_cut_short {
                return Err(refusal(Error::new("a command was stopped, so there is no document")));
            }
            sheet.passages.retain(|passage| with_solutions || !passage.is_solution);
            Ok(format.write(sheet.passages))
        };
        let stem = name.map_or("session", |name| name.strip_suffix(".hopau").unwrap_or(name));
        let kind = if with_solutions { "key" } else { "sheet" };
        match set() {
            Ok(text) => self.log.download(&format!("{stem}-{kind}.{extension}"), &text),
            Err(diagnostic) => self.log.fail(&diagnostic),
        }
    }
}

/// An error that no command has caused.
fn refusal(error: Error) -> Box<crate::render::Diagnostic> {
    Source::default().diagnose(Some("open"), error)
}
