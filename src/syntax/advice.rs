//! The words for a command that is not in the table.

use super::table;
use crate::english::{nearest, quote};
use crate::error::{Error, Span};

/// What other programs call a command, which no spelling distance would find.
const SYNONYMS: [(&str, &str); 11] = [
    ("associative", "assoc"),
    ("back", "undo"),
    ("commutative", "comm"),
    ("continue", "next"),
    ("generalize", "lgg"),
    ("list", "branches"),
    ("open", "load"),
    ("print", "state"),
    ("show", "state"),
    ("solve", "all"),
    ("write", "save"),
];

/// The command that `word` is most likely meant for.
fn meant(word: &str) -> &'static str {
    let synonym = SYNONYMS.iter().find(|(other, _)| other.eq_ignore_ascii_case(word));
    let names = table::commands().map(|entry| entry.name);
    synonym.map(|&(_, name)| name).or_else(|| nearest(word, names)).unwrap_or("help")
}

/// For a command whose first word, at `span`, is not in the table.
pub fn unknown_command(text: &str, span: Span) -> Error {
    let word = span.of(text);
    let message = format!("unknown command {}", quote(word));
    if word.bytes().all(|byte| byte.is_ascii_digit()) {
        let command = quote(&format!("pick {word}"));
        return Error::new(message).at(span).help(format!("to take a branch, say {command}"));
    }
    if ["clear", "cls"].contains(&word.to_lowercase().as_str()) {
        return Error::new(message).at(span).help("Ctrl-L clears the screen");
    }
    if ["dec", "abs", "sol", "mer"].contains(&word.to_lowercase().as_str()) {
        let command = quote(&format!("apply {}", text.trim()));
        return Error::new(message).at(span).help(format!("to use a rule, say {command}"));
    }
    Error::new(format!("{message}; did you mean `{}`?", meant(word)))
        .at(span)
        .help("`help` lists the commands")
}
