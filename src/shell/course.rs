//! The lessons of `sessions/`, built into the program.

use super::Script;
use crate::error::{Error, Result};
use crate::session::format_of;
use crate::session::report::Report;

#[derive(Debug)]
pub struct Lesson(&'static str);

macro_rules! lessons {
    ($($name:literal),* $(,)?) => {
        [$(Lesson(include_str!(concat!("../../sessions/lessons/", $name, ".hopau")))),*]
    };
}

pub static LESSONS: [Lesson; 10] = lessons![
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
];

impl Lesson {
    /// Its first comment.
    pub fn title(&self) -> &'static str {
        let mut comments = self.0.lines().filter(|line| format_of(line).is_none());
        comments.next().unwrap_or_default().trim_start_matches(['#', ' '])
    }

    pub fn script(&self) -> Script {
        Script::from_text(self.0)
    }
}

/// Lessons are counted from 1.
pub fn lesson(number: usize) -> Result<&'static Lesson> {
    let missing =
        || Error::new(format!("there is no lesson {number}: they go from 1 to {}", LESSONS.len()));
    number.checked_sub(1).and_then(|index| LESSONS.get(index)).ok_or_else(missing)
}

pub fn contents() -> Report {
    Report::Table(
        LESSONS
            .iter()
            .zip(1..)
            .map(|(lesson, number)| (format!("lesson {number}"), lesson.title().into()))
            .collect(),
    )
}
