//! The session as the script that was typed: with its comments, and with its queries, such as `all`.
//! The saved script has neither, and a key or a talk needs both.

use crate::session::Session;
use crate::shell::ScriptItem;

/// Commands that belong to the prompt, and not to what is worked out at it.
const LEFT_OUT: [&str; 7] = ["lesson", "resume", "quit", "sessions", "save", "export", "help"];

#[derive(Debug, Default)]
pub struct Typescript {
    text: String,
    /// Where each beat begins that has been shown.
    beats: Vec<usize>,
}

impl Typescript {
    /// For a session that has not come about by its own commands. It has only its steps.
    pub fn of(session: &Session) -> Self {
        let script = session.script().0;
        let commands = script.split_once('\n').map_or("", |(_header, commands)| commands);
        Self { text: commands.into(), beats: Vec::new() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds a command that has succeeded, and whose entry in the table has this name.
    pub fn command(&mut self, name: &str, text: &str) {
        if !LEFT_OUT.contains(&name) {
            self.text.extend([text.trim(), "\n"]);
        }
    }

    /// Adds any other item.
    pub fn item(&mut self, item: &ScriptItem) {
        match item {
            ScriptItem::Header if self.text.is_empty() => {}
            ScriptItem::Header => self.text += "notation default\nreset\n",
            ScriptItem::Comment(comment) => self.text.extend(["# ", comment, "\n"]),
            ScriptItem::Private(private) => self.text.extend(["#! ", private, "\n"]),
            ScriptItem::Blank => self.text += "\n",
            ScriptItem::Command(_) => {}
        }
    }

    /// A beat that is shown again takes the place of all that has followed it.
    pub fn begin_beat(&mut self, beat: usize, narration: &[String]) {
        self.text.truncate(self.beats.get(beat).copied().unwrap_or(usize::MAX));
        self.beats.resize(beat, self.text.len());
        self.beats.push(self.text.len());
        for line in narration {
            self.item(&if line.is_empty() {
                ScriptItem::Blank
            } else {
                ScriptItem::Comment(line.clone())
            });
        }
    }

    /// The beats of another lesson or talk are to come.
    pub fn forget_beats(&mut self) {
        self.beats.clear();
    }
}
