//! `hopau.run(script)`: the lines that `hopau --json` prints for a script.

use std::convert::Infallible;

use serde_json::json;

use super::host::Host;
use super::shelf::Shelf;
use crate::render::json;
use crate::shell::{Author, Script, Sequel, Shell, replay};
use crate::watch::Watch;

/// Goes on to the end, to the first error, or until Stop is pressed.
pub fn run(host: Host, watch: &Watch, script: String) {
    let mut shell = Shell::new(true, watch.clone(), Shelf::default());
    let Ok(_) = replay(&mut shell, &mut Script::from_text(script), &mut |shell, item| {
        let (line, ends) = match item.and_then(|item| shell.take_whole(&item, Author::Script)) {
            Ok(None) => return Ok::<_, Infallible>(Sequel::GoOn),
            Ok(Some(outcome)) => (
                json::reply(outcome.command, &outcome.report),
                matches!(outcome.sequel, Sequel::Quit),
            ),
            Err(diagnostic) => (json::failure(&diagnostic), diagnostic.error.stop.is_none()),
        };
        host.send(json!({"line": line}));
        Ok(if ends || watch.report(0).is_err() { Sequel::Quit } else { Sequel::GoOn })
    });
}
