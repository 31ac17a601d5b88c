//! What brings a session back, after a reload or the death of its worker.
//!
//! The saved script has the session, but not the place in a lesson, the transcript or the list that
//! `derive` reads. The engine is deterministic, so doing every act again gives those too. Where a
//! command would not go the same way by itself, the journal has a [`ActRecord`]: `exercise` has drawn a
//! seed, or `all` was stopped after so much work. If the acts still do not end in the saved script,
//! as after a new release, that script wins.
//!
//! A reload must not take as long as all searches of an afternoon. So it passes over slow queries,
//! and they are caught up on when a command needs what they have left behind.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::request::Act;

/// Milliseconds from which a query is slow, and that a reload spends on such queries.
const SLOW: f64 = 100.0;
const SPENT: f64 = 5000.0;

/// How a command has ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ending {
    #[default]
    Whole,
    /// It was whole, but Stop has ended its act.
    Last,
    /// It gave what it had after so much work.
    Stopped(u64),
    /// It has had no effect, and has ended its act.
    Lost,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ActRecord {
    pub fate: Ending,
    /// The same command, with the seed that it has drawn.
    pub seeded: Option<String>,
    /// What it has taken, if it is a slow query.
    pub milliseconds: Option<f64>,
    /// The saved script after it, if it has moved by the list of a slow query, as `derive` does.
    pub outcome: Option<String>,
}

impl ActRecord {
    pub fn took(&mut self, milliseconds: f64) {
        self.milliseconds = (milliseconds > SLOW).then_some(milliseconds);
    }

    fn read(mark: &Value) -> Self {
        let fate = match &mark["fate"] {
            word if word == "last" => Ending::Last,
            word if word == "lost" => Ending::Lost,
            work => work.as_u64().map_or(Ending::Whole, Ending::Stopped),
        };
        let [seeded, outcome] =
            ["seeded", "outcome"].map(|key| mark[key].as_str().map(String::from));
        Self { fate, seeded, outcome, milliseconds: mark["milliseconds"].as_f64() }
    }

    fn write(&self) -> Value {
        let fate = match self.fate {
            Ending::Whole => Value::Null,
            Ending::Last => "last".into(),
            Ending::Stopped(work) => work.into(),
            Ending::Lost => "lost".into(),
        };
        json!({"fate": fate, "seeded": self.seeded, "outcome": self.outcome, "milliseconds": self.milliseconds})
    }
}

/// The commands of all acts are numbered as they come, from 0.
#[derive(Clone, Debug, Default)]
pub struct Journal {
    pub acts: Vec<Act>,
    marks: BTreeMap<usize, ActRecord>,
    /// The number of the command that is to come, or is running.
    next: usize,
    passed_over: BTreeSet<usize>,
    /// The last command that has replaced the lists of all before it.
    last_list: usize,
}

impl Journal {
    /// The acts that were kept, and a journal that is ready for them to be done again.
    pub fn read(kept: &Value) -> (Vec<Act>, Self) {
        let acts = kept["acts"].as_array().into_iter().flatten().filter_map(Act::read);
        let marks = kept["marks"].as_object().into_iter().flatten();
        let marks =
            marks.filter_map(|(number, mark)| Some((number.parse().ok()?, ActRecord::read(mark))));
        (acts.collect(), Self { marks: marks.collect(), ..Self::default() })
    }

    /// What to keep, for a session with this saved script. If `is_midway`, the next command is lost.
    pub fn write(&self, script: &str, is_midway: bool) -> Value {
        let lost = ActRecord { fate: Ending::Lost, ..ActRecord::default() };
        let marks = self.marks.iter().chain(is_midway.then_some((&self.next, &lost)));
        json!({
            "acts": Value::from_iter(self.acts.iter().map(Act::write)),
            "marks": Value::from_iter(marks.map(|(number, mark)| (number.to_string(), mark.write()))),
            "script": script,
        })
    }

    /// Chooses the slow queries that are not to be done again. The latest matter most.
    pub fn economize(&mut self) {
        let mut left = SPENT;
        for (&number, mark) in self.marks.iter().rev() {
            match mark.milliseconds {
                Some(milliseconds) if milliseconds > left => _ = self.passed_over.insert(number),
                Some(milliseconds) => left -= milliseconds,
                None => {}
            }
        }
    }

    /// What is known of the next command, which has this word, and whether it is passed over. So is
    /// one that reads a list which was passed over.
    pub fn foresee(&mut self, word: &str) -> (ActRecord, bool) {
        if word != "export" && self.is_behind_for(word) {
            self.passed_over.insert(self.next);
        }
        (
            self.marks.get(&self.next).cloned().unwrap_or_default(),
            self.passed_over.contains(&self.next),
        )
    }

    /// The next command is to be stopped after so much work.
    pub fn plan_stop(&mut self, work: u64) {
        self.marks.entry(self.next).or_default().fate = Ending::Stopped(work);
    }

    /// The running command has made a new list of answers, or has posed a problem.
    pub fn note_list(&mut self) {
        self.last_list = self.next;
    }

    /// Goes on to the next command. A mark is given for one that has run for the first time.
    pub fn advance(&mut self, mark: Option<ActRecord>) {
        match mark {
            Some(mark) if mark == ActRecord::default() => _ = self.marks.remove(&self.next),
            Some(mark) => _ = self.marks.insert(self.next, mark),
            None => {}
        }
        self.next += 1;
    }

    /// Forgets the marks of commands that were not reached, so that they do not fall on new ones.
    pub fn close(&mut self) {
        self.marks.split_off(&self.next);
        self.passed_over.split_off(&self.next);
    }

    /// Whether a command with this word may read what the query with this number has left.
    fn reads(&self, word: &str, query: usize) -> bool {
        match word {
            "export" | "examine" => true,
            "derive" | "draw" | "more" | "expect" => query >= self.last_list,
            _ => false,
        }
    }

    /// Whether it may read what a query has left that was passed over.
    pub fn is_behind_for(&self, word: &str) -> bool {
        self.passed_over.last().is_some_and(|&query| self.reads(word, query))
    }

    /// Whether it may read what a query has left that a reload can pass over.
    pub fn leans_on_a_slow_query(&self, word: &str) -> bool {
        let slow = self.marks.iter().rfind(|(_, mark)| mark.milliseconds.is_some());
        slow.is_some_and(|(&query, _)| self.reads(word, query))
    }
}
