//! The prompt's commands and their replies, as text.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::Error;
use crate::render::{Look, json, text};
use crate::session::report::{Ahead, Answer, Report};
use crate::shell::{Author, Outcome, Script, Sequel, Shell, replay};

/// A term that has every term of a problem as an instance, modulo the theory.
///
/// Terms are whole, η-long and in prefix form, and hopau reads them back.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generalization {
    /// A higher-order pattern.
    pub term: String,
    /// The same, as the notation in force writes it.
    pub text: String,
    /// The value of each of its variables that gives the left side, which is the first term.
    pub left: BTreeMap<String, String>,
    /// The value of each of its variables that gives the right side, which is the second term.
    pub right: BTreeMap<String, String>,
    /// The same for each term, in their order.
    pub substitutions: Vec<BTreeMap<String, String>>,
}

/// The interpreter behind the prompt: declarations, a problem, and its tree of derivations.
#[derive(Debug)]
pub struct Session(Shell);

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl Session {
    /// A session with nothing declared and no problem.
    pub fn new() -> Self {
        Self(Shell::of_this_system(true))
    }

    /// Stops each later command after this long, or with `None` never.
    pub fn set_timeout(&mut self, timeout: Option<Duration>) {
        self.0.timeout = timeout;
    }

    /// Carries out the commands in `script`, up to a `quit`, and gives a reply for each.
    ///
    /// The script is trusted: its `save` and `export` may write anywhere. What it `load`s is not.
    ///
    /// # Errors
    /// At the first command that fails. That one changes nothing, and those before it stand.
    pub fn run(&mut self, script: &str) -> Result<Vec<Reply>, Error> {
        let mut replies = Vec::new();
        replay(&mut self.0, &mut Script::from_text(Vec::from(script)), &mut |shell, item| {
            let outcome = item.and_then(|item| shell.take_whole(&item, Author::Program));
            let Some(Outcome { command, report, sequel, .. }) = outcome.map_err(Error)? else {
                return Ok(Sequel::GoOn);
            };
            replies.push(Reply { command, report });
            Ok(sequel)
        })?;
        Ok(replies)
    }

    /// What `save` would write.
    pub fn script(&self) -> String {
        self.0.session.script().0
    }
}

/// The answer to one command. It displays as it would at the prompt, in 80 columns without colour.
#[derive(Clone, Debug)]
pub struct Reply {
    pub(super) command: &'static str,
    pub(super) report: Arc<Report>,
}

impl Reply {
    /// The generalizations of `lgg`, `greedy`, `all` or `result`. Other commands have none.
    pub fn generalizations(&self) -> Vec<Generalization> {
        let Report::Answers(set) = &*self.report else { return Vec::new() };
        let generalization = |answer: &Answer| {
            let side = |side: usize| {
                answer
                    .variables
                    .shown()
                    .map(|(name, values)| (name.to_string(), values[side].prefix()))
                    .collect()
            };
            Generalization {
                term: answer.term.prefix(),
                text: answer.term.text(),
                left: side(0),
                right: side(1),
                substitutions: (0..answer.columns).map(side).collect(),
            }
        };
        set.answers.shown().map(generalization).collect()
    }

    /// False if the command was stopped before its end.
    pub fn is_complete(&self) -> bool {
        let has_caveat = matches!(&*self.report, Report::Answers(set) if set.caveat.is_some());
        self.report.stop().is_none() && !has_caveat
    }

    /// For a command that moves: the node where it has led, and whether no rule applies there.
    pub fn position(&self) -> Option<(usize, bool)> {
        let position = match &*self.report {
            Report::Moved(moved) => &moved.position,
            Report::Posed(posed) => &posed.position,
            _ => return None,
        };
        Some((position.node, matches!(position.ahead, Ahead::End(_))))
    }

    /// The line that `--json` gives.
    pub fn json(&self) -> String {
        json::reply(self.command, &self.report)
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&text::report(Look::PLAIN, &self.report))
    }
}
