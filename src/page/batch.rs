//! `hopau.run(script)`: the lines that `hopau --json` prints for a script.

use std::sync::Arc;

use serde_json::json;

use super::host::Host;
use super::shelf::Shelf;
use crate::render::json;
use crate::shell::{Author, Script, Sequel, Shell};
use crate::watch::Watch;

/// Goes on to the end, to the first error, or until Stop is pressed.
pub fn run(host: Host, watch: &Watch, script: String) {
    let mut shell = Shell::new(true, watch.clone(), Shelf::default());
    let mut script = Script::from_text(script);
    while let Some(item) = script.next_in(shell.session.notation()) {
        let attempt = item.and_then(|item| {
            let Some(mut outcome) = shell.take(&item, Author::Script)? else { return Ok(None) };
            if let Sequel::Lesson(lesson) = outcome.sequel {
                outcome.report = Arc::new(shell.absorb_lesson(lesson)?);
            }
            Ok(Some(outcome))
        });
        let (line, ends) = match attempt {
            Ok(None) => continue,
            Ok(Some(outcome)) => (
                json::reply(outcome.command, &outcome.report),
                matches!(outcome.sequel, Sequel::Quit),
            ),
            Err(diagnostic) => (json::failure(&diagnostic), diagnostic.error.stop.is_none()),
        };
        host.send(json!({"line": line}));
        if ends || watch.report(0).is_err() {
            break;
        }
    }
}
