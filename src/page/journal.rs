//! What brings a session back, after a reload or the death of its worker.
//!
//! The saved script has the session, but not the place in a lesson, the answers that `check` has
//! seen or the list that `derive` reads. The engine is deterministic, so doing every act again gives
//! those too. An act that was slow or was stopped is not done again: the script that it has led to
//! stands in for it. And if the acts do not end in the saved script, that script wins.

use std::time::Duration;

use serde_json::{Value, json};

use super::prompt::Prompt;
use super::request::Act;
use crate::session::Session;

/// How many commands of one act are kept as each of them ends.
pub const CHECKPOINTS: usize = 32;
/// Milliseconds from which an act is slow.
const SLOW: f64 = 500.0;
/// Past so many milliseconds or acts, the journal starts again from the script.
const LONGEST: f64 = 4000.0;
const MOST: usize = 2000;
/// For a command that is done again, in case it now meets another problem than it did.
const PATIENCE: Duration = Duration::from_secs(5);

#[derive(Debug, Default)]
pub struct Journal {
    acts: Vec<Act>,
    milliseconds: f64,
}

impl Journal {
    /// Notes an act that `prompt` has just performed.
    pub fn record(&mut self, act: Act, milliseconds: f64, prompt: &Prompt) {
        let script = || Act::Adopt(prompt.shell.session.script().0);
        let is_too_long = self.milliseconds > LONGEST || self.acts.len() > MOST;
        if is_too_long && !prompt.shell.tutor.is_at_work() {
            let file =
                |name: String| Some(Act::Put { bytes: prompt.shelf.bytes(&name)?.to_vec(), name });
            let files = prompt.shelf.last_opened().into_iter().filter_map(file);
            *self = Self { acts: files.chain([script()]).collect(), milliseconds: 0.0 };
        } else if matches!(act, Act::Enter(_) | Act::Open(_))
            && (milliseconds > SLOW || prompt.shell.watch.is_interrupted())
        {
            self.acts.pop_if(|last| matches!(last, Act::Adopt(_)));
            self.acts.push(script());
        } else {
            self.acts.push(act);
            self.milliseconds += milliseconds;
        }
    }

    /// What to keep, for a session that has come this far.
    pub fn with(&self, session: &Session) -> Value {
        let acts: Vec<Value> = self.acts.iter().map(Act::write).collect();
        json!({"acts": acts, "milliseconds": self.milliseconds, "script": session.script().0})
    }

    /// Brings a fresh prompt to where `kept` was written, and shows nothing of the way there.
    pub fn replay(kept: &Value, prompt: &mut Prompt) -> Self {
        let acts = kept["acts"].as_array().into_iter().flatten().filter_map(Act::read);
        let mut journal = Self {
            acts: acts.collect(),
            milliseconds: kept["milliseconds"].as_f64().unwrap_or_default(),
        };
        (prompt.log.is_muted, prompt.shell.timeout) = (true, Some(PATIENCE));
        journal.acts.iter().for_each(|act| prompt.perform(act, &mut |_| {}));
        (prompt.log.is_muted, prompt.shell.timeout) = (false, None);
        prompt.shell.watch.take_interrupt();

        let script = kept["script"].as_str().unwrap_or_default();
        if !script.is_empty() && script != prompt.shell.session.script().0 {
            let adoption = Act::Adopt(script.into());
            prompt.perform(&adoption, &mut |_| {});
            journal.acts.push(adoption);
        }
        journal
    }
}
