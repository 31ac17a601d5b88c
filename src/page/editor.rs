//! Help with the command that is being typed: its colours, its completions, and where it ends.

use serde_json::{Value, json};

use super::log;
use super::prompt::Prompt;
use super::shelf::file_argument;
use crate::shell::completion::{KnownNames, takes};
use crate::shell::{Shell, is_unfinished};
use crate::syntax::table::Takes;

/// A longer command gets no help, since that is made again at every key.
const LONGEST: usize = 4000;

/// Whether Enter is to begin another line of this text.
pub fn goes_on(shell: &Shell, text: &str) -> bool {
    is_unfinished(shell.session.notation(), text)
}

/// `begun` is the part of a word that stands before the cursor, and `words` are what it may become.
pub fn assist(prompt: &Prompt, text: &str, cursor: usize) -> Value {
    if text.len() > LONGEST {
        return json!({"coloured": null, "begun": "", "words": []});
    }
    let (session, before) = (&prompt.shell.session, &text[..cursor]);
    let (start, words) = if takes(before) == Some(Takes::File) {
        let begun = before.trim_start().trim_start_matches(char::is_alphabetic).trim_start();
        let names = prompt.shelf.names().into_iter().map(|name| file_argument(&name));
        (cursor - begun.len(), names.filter(|name| name.starts_with(begun)).collect())
    } else {
        KnownNames::of(session).complete(before)
    };
    let coloured = Value::from(log::command(session, text, Some(cursor)));
    json!({"coloured": coloured, "begun": &before[start..], "words": words})
}
