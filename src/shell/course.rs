//! The lessons of `sessions/lessons/`, built into the program.
//!
//! A lesson is a script. A `try` or a `check` with hints above it is a question: at the prompt the
//! student must write it, and only a script just runs it. The last question is the lesson's task. Its
//! answer is a private comment, so that no script shows it.
//!
//! ```text
//! #! hint: Both sides have the head p, and
//! #!   the same first argument.
//! #! answer: check p(a, X)
//! #! more: exercise free
//! ```
//!
//! `more` names exercises of its kind. The tests run each `#! expect` as a command.

use std::mem::take;

use super::reader::Script;
use super::source::ScriptItem;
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

#[derive(Clone, Debug)]
pub struct LessonQuestion {
    pub hints: Vec<String>,
    /// The `try` that is asked for, or the `check` of every least general generalization.
    pub answer: String,
}

/// What is shown from one question up to the next.
#[derive(Debug)]
pub struct Instalment {
    /// The command that answers the question before it.
    pub last_answer: Option<ScriptItem>,
    pub items: Vec<ScriptItem>,
    pub question: LessonQuestion,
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

    /// The command that poses more problems of its kind.
    pub fn exercise(&self) -> Option<&'static str> {
        self.text.lines().find_map(|line| line.strip_prefix("#! more: "))
    }

    pub fn parts(&self) -> Vec<Instalment> {
        let (mut parts, mut items, mut last_answer) = (Vec::new(), Vec::new(), None);
        let mut hints: Vec<String> = Vec::new();
        for item in self.script().flatten() {
            let answer = match &item {
                ScriptItem::Private(line) if let Some(answer) = line.strip_prefix("answer: ") => {
                    answer
                }
                ScriptItem::Command(source) if !hints.is_empty() => source.text.trim(),
                ScriptItem::Private(line) => {
                    match hints.last_mut() {
                        Some(last) if line.starts_with(' ') => {
                            last.extend([" ", line.trim_start()])
                        }
                        _ => hints.extend(line.strip_prefix("hint: ").map(String::from)),
                    }
                    continue;
                }
                _ => {
                    items.push(item);
                    continue;
                }
            };
            let question = LessonQuestion { hints: take(&mut hints), answer: answer.into() };
            parts.push(Instalment {
                last_answer: last_answer.replace(item),
                items: take(&mut items),
                question,
            });
        }
        parts
    }
}

/// Lessons are counted from 1.
pub fn lesson(number: usize) -> Result<&'static Lesson> {
    let missing =
        || Error::new(format!("there is no lesson {number}: they go from 1 to {}", LESSONS.len()));
    number.checked_sub(1).and_then(|index| LESSONS.get(index)).ok_or_else(missing)
}
