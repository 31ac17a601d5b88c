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
mod shelf;
#[cfg(test)]
mod tests;
mod welcome;

use serde_json::{Value, json};

pub use self::host::Host;
use self::journal::Journal;
use self::prompt::Prompt;
use self::request::{Act, Request};
use crate::shell::completion::whereabouts;
use crate::watch::Watch;

/// One tab's session.
#[derive(Debug)]
pub struct Page {
    host: Host,
    watch: Watch,
    prompt: Prompt,
    journal: Journal,
}

impl Page {
    /// A page with nothing declared and no problem.
    pub fn new(host: Host) -> Self {
        let watch = host.watch();
        Self { host, prompt: Prompt::new(host, &watch), watch, journal: Journal::default() }
    }

    /// The answer to a request, both in JSON. `web/src/protocol.ts` has their shapes.
    pub fn answer(&mut self, request: &str) -> String {
        let request: Value = serde_json::from_str(request).unwrap_or_default();
        if let Some(width) = request["width"].as_u64() {
            self.prompt.log.width = width.clamp(20, 400) as usize;
        }
        self.watch.start(None);
        let answer = match Request::read(&request) {
            Some(request) => self.serve(request),
            None => json!({"error": "the request is malformed"}),
        };
        self.watch.take_interrupt();
        answer.to_string()
    }

    fn serve(&mut self, request: Request) -> Value {
        match request {
            Request::Start { kept, done } => self.start(&kept, done),
            Request::Act(Act::Enter(text)) if editor::goes_on(&self.prompt.shell, &text) => {
                json!({"goesOn": true})
            }
            Request::Act(act) => self.act(act),
            Request::Assist { text, cursor } => editor::assist(&self.prompt, &text, cursor),
            Request::Look { may_search } => board::look(&mut self.prompt, may_search),
            Request::Select(selection) => board::select(&self.prompt, &selection),
            Request::Script => json!({"text": self.prompt.shell.session.script().0}),
            Request::File(name) => {
                json!({"bytes": self.prompt.shelf.bytes(&name).map(|bytes| request::characters(&bytes))})
            }
            Request::Document { script, extension, with_solutions } => {
                self.prompt.document(script.as_deref(), &extension, with_solutions);
                json!({})
            }
            Request::Run(script) => {
                batch::run(self.host, &self.watch, script);
                json!({})
            }
        }
    }

    fn start(&mut self, kept: &Value, done: Vec<String>) -> Value {
        let width = self.prompt.log.width;
        self.prompt = Prompt::new(self.host, &self.watch);
        self.prompt.log.width = width;
        self.prompt.shell.tutor.done.extend(done);
        self.journal = Journal::replay(kept, &mut self.prompt);
        let mut standing = self.standing();

        standing["limits"] = welcome::limits().into();
        standing
    }

    fn act(&mut self, act: Act) -> Value {
        let (host, journal, start) = (self.host, &self.journal, (self.host.now)());
        // If the worker dies at a later command of the act, the earlier ones are to stand.
        let mut checkpoints = 0..journal::CHECKPOINTS;
        self.prompt.perform(&act, &mut |session| {
            if checkpoints.next().is_some() {
                host.send(json!({"kept": journal.with(session)}));
            }
        });
        let milliseconds = (host.now)() - start;
        self.journal.record(act, milliseconds, &self.prompt);
        self.standing()
    }

    /// What the page shows around the prompt, and what it keeps for a reload.
    fn standing(&self) -> Value {
        let Prompt { shell, shelf, .. } = &self.prompt;
        let place = self.prompt.place().map(
            |place| json!({"beat": place.beat, "last": place.last, "isLesson": place.is_lesson}),
        );
        json!({
            "status": shell.session.status().map(|status| whereabouts(&status)),
            "suggestion": self.prompt.suggestion(),
            "place": place,
            "done": Vec::from_iter(&shell.tutor.done),
            "examples": Value::from(welcome::examples(shell.session.notation())),
            "course": Value::from(welcome::course(&shell.tutor)),
            "script": shelf.last_opened(),
            "isBlank": shell.session.is_blank(),
            "kept": self.journal.with(&shell.session),
        })
    }
}
