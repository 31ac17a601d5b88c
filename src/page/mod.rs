//! The front end for a browser: the prompt, and beside it the derivation on a board.
//!
//! All that knows of terms, rules or commands is here. The page's script, in `web/`, sends a
//! request and puts the HTML that comes back in its place. What can be clicked carries the command
//! that it stands for, in `data-command`, and a click enters that command as if it had been typed.

mod batch;
mod board;
mod editor;
mod host;
mod journal;
mod log;
mod prompt;
mod request;
mod sharing;
mod shelf;
mod talk;
#[cfg(test)]
mod tests;
mod typescript;
mod welcome;

use std::path::Path;

use serde_json::{Value, json};

use self::host::Brake;
pub use self::host::Host;
use self::prompt::{Prompt, Wish, refusal};
use self::request::{Act, Message};
use self::talk::Keys;
use crate::error::Error;
use crate::render::Style;
use crate::shell::completion::whereabouts;
use crate::shell::schemas::common_notation;
use crate::shell::{Attempt, course};
use crate::syntax::command::{self, Command};
use crate::syntax::lines::first_word;
use crate::syntax::parse;
use crate::watch::Watch;

/// The file that a session is put in, to be presented.
const TALK: &str = "session-talk.hopau";

/// Whether a file is a program or a list of terms, and no script.
fn is_of_terms(name: &str) -> bool {
    let unread = |_: &Path| Err(Error::new("only its name counts"));
    name.to_lowercase().ends_with(".json")
        || matches!(common_notation(&[name.into()], unread), Ok(Some(_)))
}

/// One tab's session.
#[derive(Debug)]
pub struct Page {
    host: Host,
    watch: Watch,
    brake: Brake,
    prompt: Prompt,
}

impl Page {
    /// A page with nothing declared and no problem.
    pub fn new(host: Host) -> Self {
        let (watch, brake) = host.watch();
        Self { host, prompt: Prompt::new(host, &watch, &brake), watch, brake }
    }

    /// The answer to a request, both in JSON. `web/src/protocol.ts` has their shapes.
    pub fn answer(&mut self, request: &str) -> String {
        let request: Value = serde_json::from_str(request).unwrap_or_default();
        if let Some(width) = request["width"].as_u64() {
            self.prompt.log.width = width.clamp(20, 400) as usize;
        }
        self.watch.start(None);
        let answer = match Message::read(&request) {
            Some(request) => self.serve(request),
            None => json!({"error": "the request is malformed"}),
        };
        self.brake.release();
        self.watch.take_interrupt();
        answer.to_string()
    }

    fn serve(&mut self, request: Message) -> Value {
        match request {
            Message::Start { kept, done } => self.start(&kept, done),
            Message::Enter { text, .. } if editor::goes_on(&self.prompt.shell, &text) => {
                json!({"goesOn": true})
            }
            Message::Enter { text, origin, until } => {
                self.act(|page| page.enter(text, origin, until))
            }
            Message::Files(files)
                if !files.is_empty() && files.iter().all(|(name, _)| is_of_terms(name)) =>
            {
                self.act(|page| page.shelve(files))
            }
            Message::Files(files) => self.act(|page| page.open(files)),
            Message::Present(name) => self.act(|page| page.present(name)),
            Message::Key(key) => self.act(|page| {
                page.prompt.perform(Act::Key(key));
                Ok(())
            }),
            Message::Assist { text, cursor } => editor::assist(&self.prompt, &text, cursor),
            Message::Look { may_search } => board::look(&mut self.prompt, may_search),
            Message::Unfold => {
                self.prompt.unfolded += 1;
                board::look(&mut self.prompt, true)
            }
            Message::Select(selection) => board::select(&self.prompt, &selection),
            Message::Alternatives(chosen) => {
                self.prompt.alternatives = chosen;
                board::alternatives(&self.prompt)
            }
            Message::Share { what, script } => match self.prompt.share(what, script.as_deref()) {
                Ok(bytes) => json!({"bytes": request::characters(&bytes)}),
                Err(diagnostic) => json!({"refusal": diagnostic.error.message}),
            },
            Message::File(name) => {
                json!({"bytes": self.prompt.shelf.bytes(&name).map(|bytes| request::characters(&bytes))})
            }
            Message::Document { script, extension, with_solutions } => {
                self.prompt.document(script.as_deref(), &extension, with_solutions);
                json!({})
            }
            Message::Run(script) => {
                batch::run(self.host, &self.watch, script);
                json!({})
            }
        }
    }

    /// A prompt with an empty session, for the same user at the same screen.
    fn fresh_prompt(&self) -> Prompt {
        let mut prompt = Prompt::new(self.host, &self.watch, &self.brake);
        prompt.log.width = self.prompt.log.width;
        prompt.shell.tutor.done.clone_from(&self.prompt.shell.tutor.done);
        prompt
    }

    fn start(&mut self, kept: &Value, done: Vec<String>) -> Value {
        self.prompt = self.fresh_prompt();
        self.prompt.shell.tutor.done.extend(done);
        let is_whole = self.prompt.bring_back(kept, true);
        let mut standing = self.standing();
        standing["isWhole"] = is_whole.into();
        standing["limits"] = welcome::limits().into();
        standing["examples"] = welcome::examples().into();
        standing
    }

    fn act(&mut self, act: impl FnOnce(&mut Self) -> Attempt<()>) -> Value {
        if let Err(diagnostic) = act(self) {
            self.prompt.log.fail(&diagnostic);
        }
        self.standing()
    }

    fn enter(&mut self, text: String, origin: Option<String>, until: Option<u64>) -> Attempt<()> {
        let lesson = match parse(self.prompt.shell.session.dialect(), text.trim()).1 {
            Ok(Command::Shell(command::Request::Lesson(Some((number, _))))) => {
                course::lesson(number).ok().map(|_| format!("Lesson {number}"))
            }
            _ => None,
        };
        if let Some(origin) = origin.or(lesson) {
            self.begin(&origin, self.prompt.shelf.heirlooms(|_| false));
        }
        let word = |line| first_word(line).to_lowercase();
        if text.lines().any(|line| self.prompt.journal.is_behind_for(&word(line))) {
            self.catch_up()?;
        }
        until.into_iter().for_each(|work| self.prompt.journal.plan_stop(work));
        self.prompt.perform(Act::Enter(text));
        Ok(())
    }

    /// Does the slow queries again that a reload has passed over.
    fn catch_up(&mut self) -> Attempt<()> {
        let note = "This needs what a slow command gave before the reload, so that is done again.";
        self.prompt.log.remark(Style::Dim, note);
        let mut whole = self.fresh_prompt();
        if !whole.bring_back(&self.prompt.kept(false), false) {
            return Err(refusal(Error::new("that was stopped, so the command has not been run")));
        }
        self.prompt = whole;
        Ok(())
    }

    /// Files of terms stay in this session, whose axioms `schemas` goes by.
    fn shelve(&mut self, files: Vec<(String, Vec<u8>)>) -> Attempt<()> {
        let trial = self.prompt.shelf.copy();
        files.iter().try_for_each(|(name, bytes)| trial.put(name, bytes)).map_err(refusal)?;
        self.prompt.log.offer_schemas(&Vec::from_iter(files.iter().map(|(name, _)| name.clone())));
        files.into_iter().for_each(|(name, bytes)| self.prompt.perform(Act::Put { name, bytes }));
        Ok(())
    }

    /// The first script is run in a session of its own, and can load the others. If it is refused,
    /// nothing has changed.
    fn open(&mut self, files: Vec<(String, Vec<u8>)>) -> Attempt<()> {
        let Some((name, bytes)) = files.iter().find(|(name, _)| !is_of_terms(name)) else {
            return Ok(());
        };
        let (name, text) = (name.clone(), String::from_utf8_lossy(bytes));
        let mut all = self.prompt.shelf.heirlooms(|name| text.contains(name));
        all.retain(|(old, _)| files.iter().all(|(new, _)| new != old));
        all.extend(files);

        let trial = self.fresh_prompt();
        all.iter().try_for_each(|(name, bytes)| trial.shelf.put(name, bytes)).map_err(refusal)?;
        trial.try_out(&name)?;
        self.begin(&name, all);
        self.prompt.perform(Act::Open(name));
        Ok(())
    }

    /// A talk has a session of its own, so that nothing on its first screen gives its end away.
    fn present(&mut self, name: Option<String>) -> Attempt<()> {
        let text = self.prompt.typescript.text();
        if name.is_none() && text.trim().is_empty() {
            let note =
                "There is nothing to present yet. Open a script, or make a derivation first.";
            self.prompt.log.remark(Style::Plain, note);
            return Ok(());
        }
        let mut files = self
            .prompt
            .shelf
            .heirlooms(|file| name.as_deref() == Some(file) || text.contains(file));
        let origin = format!("Talk: {}", name.as_deref().unwrap_or("a session"));
        if name.is_none() {
            files.push((TALK.into(), text.into()));
        }
        self.prompt.script(name.as_deref())?.try_for_each(|item| item.map(drop))?;
        self.begin(&origin, files);
        self.prompt.perform(Act::Present(Some(name.unwrap_or(TALK.into()))));
        Ok(())
    }

    /// Leaves the session to the page's storage, and begins another with these files.
    fn begin(&mut self, origin: &str, files: Vec<(String, Vec<u8>)>) {
        self.host.send(json!({"begin": origin}));
        self.prompt = self.fresh_prompt();
        for (name, bytes) in files {
            self.prompt.perform(Act::Put { name, bytes });
        }
    }

    /// What the page shows around the prompt, and what it keeps for a reload.
    fn standing(&mut self) -> Value {
        let wish = self.prompt.wish.take().map(|wish| match wish {
            Wish::Sessions => "sessions",
            Wish::Resume => "resume",
        });
        let prompt = &self.prompt;
        let place = prompt.place(Keys::Presenting).map(
            |place| json!({"beat": place.beat, "last": prompt.shell.tutor.length(), "isLesson": place.is_lesson}),
        );
        let paused =
            prompt.place(Keys::Paused).map(|it| if it.is_lesson { "lesson" } else { "talk" });
        let (script, problems) = prompt.opened.clone().unzip();
        json!({
            "status": prompt.shell.session.status().map(|status| whereabouts(&status)),
            "suggestion": prompt.suggestion(),
            "place": place,
            "paused": paused,
            "wish": wish,
            "done": Vec::from_iter(&prompt.shell.tutor.done),
            "course": Value::from(welcome::course(&prompt.shell.tutor)),
            "script": script,
            "isPastScript": problems.is_some_and(|problems| prompt.problems > problems),
            "problem": prompt.problem(),
            "isBlank": prompt.is_blank(),
            "kept": prompt.kept(false),
        })
    }
}
