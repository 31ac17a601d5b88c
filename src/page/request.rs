//! What the page's script can ask for.

use serde_json::{Value, json};

#[derive(Clone, Debug)]
pub enum Request {
    /// Begins anew, or from what was kept. `done` has the names of lessons.
    Start {
        kept: Value,
        done: Vec<String>,
    },
    Act(Act),
    /// Colours and completions for what is being typed. The cursor counts bytes.
    Assist {
        text: String,
        cursor: usize,
    },
    /// The board, or only those parts of it that take no search.
    Look {
        may_search: bool,
    },
    /// The part of the board where arguments are paired.
    Select(Selection),
    /// What `save` would write.
    Script,
    File(String),
    /// What `hopau export` makes of a file, or else of the session.
    Document {
        script: Option<String>,
        extension: String,
        with_solutions: bool,
    },
    /// A script for a fresh session, with replies in JSON.
    Run(String),
}

/// A request that can change the session.
#[derive(Clone, Debug)]
pub enum Act {
    /// Lines that are typed, or the command of a click.
    Enter(String),
    /// A file comes into the page.
    Put {
        name: String,
        bytes: Vec<u8>,
    },
    Open(String),
    /// A file, or else the session.
    Present(Option<String>),
    Key(Key),
    /// The session becomes that of this saved script.
    Adopt(String),
}

/// What a key does in a lesson or a presentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Next,
    Back,
    Pause,
    End,
}

const KEYS: [(Key, &str); 4] =
    [(Key::Next, "next"), (Key::Back, "back"), (Key::Pause, "pause"), (Key::End, "end")];

/// Some arguments on each side of the problem of a variable, counted from 0 and ascending.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selection {
    pub at: String,
    pub places: [Vec<usize>; 2],
}

/// The bytes of a file travel as a string, a character for each.
pub fn characters(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

fn text(value: &Value) -> Option<String> {
    value.as_str().map(String::from)
}

fn list<T>(value: &Value, member: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    value.as_array()?.iter().map(member).collect()
}

impl Request {
    pub fn read(request: &Value) -> Option<Self> {
        Some(match request["do"].as_str()? {
            "start" => {
                Self::Start { kept: request["kept"].clone(), done: list(&request["done"], text)? }
            }
            "assist" => {
                let before = text(&request["before"])?;
                Self::Assist { cursor: before.len(), text: before + request["after"].as_str()? }
            }
            "look" => Self::Look { may_search: request["maySearch"] != false },
            "select" => Self::Select(Selection::read(request["selection"].as_str()?)?),
            "script" => Self::Script,
            "file" => Self::File(text(&request["name"])?),
            "document" => Self::Document {
                script: text(&request["name"]),
                extension: text(&request["extension"])?,
                with_solutions: request["withSolutions"].as_bool()?,
            },
            "run" => Self::Run(text(&request["script"])?),
            _ => Self::Act(Act::read(request)?),
        })
    }
}

impl Act {
    pub fn read(act: &Value) -> Option<Self> {
        Some(match act["do"].as_str()? {
            "enter" => Self::Enter(text(&act["text"])?),
            "put" => {
                let bytes = act["bytes"].as_str()?.chars().map(|byte| u8::try_from(byte).ok());
                Self::Put { name: text(&act["name"])?, bytes: bytes.collect::<Option<_>>()? }
            }
            "open" => Self::Open(text(&act["name"])?),
            "present" => Self::Present(text(&act["name"])),
            "key" => Self::Key(KEYS.iter().find(|(_, word)| act["key"] == *word)?.0),
            "adopt" => Self::Adopt(text(&act["script"])?),
            _ => return None,
        })
    }

    pub fn write(&self) -> Value {
        match self {
            Self::Enter(text) => json!({"do": "enter", "text": text}),
            Self::Put { name, bytes } => {
                json!({"do": "put", "name": name, "bytes": characters(bytes)})
            }
            Self::Open(name) => json!({"do": "open", "name": name}),
            Self::Present(name) => json!({"do": "present", "name": name}),
            Self::Key(key) => {
                let word = KEYS.iter().find(|(other, _)| other == key).map(|(_, word)| word);
                json!({"do": "key", "key": word})
            }
            Self::Adopt(script) => json!({"do": "adopt", "script": script}),
        }
    }
}

impl Selection {
    fn read(written: &str) -> Option<Self> {
        let (at, mut places): (String, [Vec<usize>; 2]) = serde_json::from_str(written).ok()?;
        for side in &mut places {
            side.sort_unstable();
            side.dedup();
        }
        Some(Self { at, places })
    }

    pub fn write(&self) -> String {
        json!([self.at, self.places]).to_string()
    }
}
