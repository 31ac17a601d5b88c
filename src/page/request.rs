//! What the page's script can ask for.

use serde_json::{Value, json};

use crate::syntax::clean::visible;

#[derive(Clone, Debug)]
pub enum Message {
    /// Begins anew, or from what was kept. `done` has the names of lessons.
    Start {
        kept: Value,
        done: Vec<String>,
    },
    /// Lines that are typed, or the command of a click. With an `origin`, such as "Example", they
    /// begin a session of their own. With `until`, the command is stopped after so much work.
    Enter {
        text: String,
        origin: Option<String>,
        until: Option<u64>,
    },
    /// Files that are opened or dropped, each with its name.
    Files(Vec<(String, Vec<u8>)>),
    /// A file, or else the session.
    Present(Option<String>),
    Key(Key),
    /// Colours and completions for what is being typed. The cursor counts bytes.
    Assist {
        text: String,
        cursor: usize,
    },
    /// The board, or only those parts of it that take no search.
    Look {
        may_search: bool,
    },
    /// The board, with longer lists.
    Unfold,
    /// The part of the board where arguments are paired.
    Select(Clicked),
    /// The part of the board with the member of a factored set that has these alternatives.
    Alternatives(Vec<usize>),
    /// The script for a link.
    Share {
        what: LinkContent,
        script: Option<String>,
    },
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

/// What a link has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkContent {
    /// The current problem alone.
    Problem,
    /// The same, with its derivation.
    Steps,
    /// A whole script, without its solutions.
    Sheet,
    All,
}

const SHARES: [(LinkContent, &str); 4] = [
    (LinkContent::Problem, "problem"),
    (LinkContent::Steps, "steps"),
    (LinkContent::Sheet, "sheet"),
    (LinkContent::All, "all"),
];

/// A change of the session, as the journal has it. Browsers have these in store, so each must stay readable.
#[derive(Clone, Debug)]
pub enum Act {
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
pub struct Clicked {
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

/// As a command can take it in quotes.
fn file_name(value: &Value) -> Option<String> {
    Some(visible(value.as_str()?).replace(['"', '\n', '/', '\\'], "_"))
}

fn file(value: &Value) -> Option<(String, Vec<u8>)> {
    let bytes = value["bytes"].as_str()?.chars().map(|byte| u8::try_from(byte).ok());
    Some((file_name(&value["name"])?, bytes.collect::<Option<_>>()?))
}

fn named<T: Copy>(table: &[(T, &str)], name: &Value) -> Option<T> {
    Some(table.iter().find(|(_, word)| name == word)?.0)
}

fn list<T>(value: &Value, member: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    value.as_array()?.iter().map(member).collect()
}

impl Message {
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
            "select" => Self::Select(Clicked::read(request["selection"].as_str()?)?),
            "alternatives" => {
                Self::Alternatives(serde_json::from_str(request["selection"].as_str()?).ok()?)
            }
            "unfold" => Self::Unfold,
            "share" => Self::Share {
                what: named(&SHARES, &request["what"])?,
                script: text(&request["name"]),
            },
            "file" => Self::File(text(&request["name"])?),
            "document" => Self::Document {
                script: text(&request["name"]),
                extension: text(&request["extension"])?,
                with_solutions: request["withSolutions"].as_bool()?,
            },
            "run" => Self::Run(text(&request["script"])?),
            "enter" => Self::Enter {
                text: text(&request["text"])?,
                origin: text(&request["origin"]),
                until: request["until"].as_u64(),
            },
            "files" => Self::Files(list(&request["files"], file)?),
            "present" => Self::Present(text(&request["name"])),
            "key" => Self::Key(named(&KEYS, &request["key"])?),
            _ => return None,
        })
    }
}

impl Act {
    pub fn read(act: &Value) -> Option<Self> {
        Some(match act["do"].as_str()? {
            "enter" => Self::Enter(text(&act["text"])?),
            "put" => file(act).map(|(name, bytes)| Self::Put { name, bytes })?,
            "open" => Self::Open(file_name(&act["name"])?),
            "present" => Self::Present(text(&act["name"])),
            "key" => Self::Key(named(&KEYS, &act["key"])?),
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

impl Clicked {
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
