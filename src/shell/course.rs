//! The lessons of `sessions/lessons/`, built into the program.
//!
//! A lesson is a script whose last command poses the problem of its task. Private comments say when
//! the task is done, and give the hints in order and the commands that solve it:
//!
//! ```text
//! #! goal: check
//! #! hint: Both sides have the head p, and
//! #!   the same first argument.
//! #! answer: check p(a, X)
//! ```
//!
//! The goal `check` is to find every least general generalization, and `derive T` is to finish a
//! derivation of T.

use super::reader::Script;
use super::source::Item;
use crate::error::{Error, Result};
use crate::session::format_of;

#[derive(Debug, PartialEq, Eq)]
pub struct Lesson {
    /// That of its file. It is remembered under this name when it is done.
    pub name: &'static str,
    text: &'static str,
}

macro_rules! lessons {
    ($($name:literal),* $(,)?) => {
        &[$(Lesson {
            name: $name,
            text: include_str!(concat!("../../sessions/lessons/", $name, ".hopau")),
        }),*]
    };
}

pub static LESSONS: &[Lesson] = lessons![
    "01-first-order",
    "02-merging",
    "03-binders",
    "04-associativity",
    "05-commutativity",
    "06-associativity-commutativity",
    "07-choice-function",
    "08-greedy-can-miss",
    "09-recursion-scheme",
    "10-lemma-schema",
    "11-many-terms",
    "12-units",
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Every least general generalization has been tried with `check`.
    Check,
    /// A derivation has ended in this term.
    Derive(String),
}

#[derive(Clone, Debug)]
pub struct Task {
    pub goal: Goal,
    pub hints: Vec<String>,
    /// The commands that solve it.
    pub answer: Vec<String>,
}

impl Lesson {
    /// Counted from 1.
    pub fn number(&self) -> usize {
        LESSONS.iter().take_while(|other| other.name != self.name).count() + 1
    }

    /// Its first comment.
    pub fn title(&self) -> &'static str {
        let mut comments = self.text.lines().filter(|line| format_of(line).is_none());
        comments.next().unwrap_or_default().trim_start_matches(['#', ' '])
    }

    pub fn script(&self) -> Script {
        Script::from_text(self.text)
    }

    /// What a student sees of it: its `expect` lines are for the tests.
    pub fn shown(&self) -> impl Iterator<Item = Item> {
        let is_expectation = |item: &Item| matches!(item, Item::Command(source) if source.text.starts_with("expect "));
        self.script().flatten().filter(move |item| !is_expectation(item))
    }

    pub fn task(&self) -> Option<Task> {
        let mut notes: Vec<String> = Vec::new();
        for item in self.script().flatten() {
            match (item, notes.last_mut()) {
                (Item::Private(line), Some(last)) if line.starts_with(' ') => {
                    last.extend([" ", line.trim_start()]);
                }
                (Item::Private(line), _) => notes.push(line),
                _ => {}
            }
        }
        let all =
            |key| notes.iter().filter_map(move |note| Some(note.strip_prefix(key)?.to_owned()));
        let goal = match all("goal: ").next()?.strip_prefix("derive ") {
            Some(term) => Goal::Derive(term.into()),
            None => Goal::Check,
        };
        Some(Task { goal, hints: all("hint: ").collect(), answer: all("answer: ").collect() })
    }
}

/// Lessons are counted from 1.
pub fn lesson(number: usize) -> Result<&'static Lesson> {
    let missing =
        || Error::new(format!("there is no lesson {number}: they go from 1 to {}", LESSONS.len()));
    number.checked_sub(1).and_then(|index| LESSONS.get(index)).ok_or_else(missing)
}
