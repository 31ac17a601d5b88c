//! The one table of commands. The parser, `help`, completion and the reference page read it.

mod branching;
mod judging;
mod looking;
mod other;
mod posing;
mod schemas;
mod solving;
mod stepping;
mod written;

use super::command::{Command, Inspection, Instruction, Move};
use super::rest::Rest;
use crate::error::Result;
use crate::notation::Dialect;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Posing,
    Stepping,
    Looking,
    Solving,
    Judging,
    Files,
    Other,
}

impl Section {
    pub const ALL: [(Self, &str); 7] = [
        (Self::Posing, "Posing a problem"),
        (Self::Stepping, "Deriving"),
        (Self::Looking, "Looking"),
        (Self::Solving, "Solving"),
        (Self::Judging, "Judging"),
        (Self::Files, "Files"),
        (Self::Other, "The rest"),
    ];
}

/// What a command's arguments are completed from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    Terms,
    File,
    Rule,
    /// A rule, and then terms in braces.
    Step,
    Topic,
    /// These words, and a live variable after `at`.
    Words(&'static [&'static str]),
    /// The same, with a list for each argument in turn.
    InTurn(&'static [&'static [&'static str]]),
}

#[derive(Debug)]
pub struct Entry {
    pub name: &'static str,
    pub section: Section,
    pub usage: &'static str,
    /// What the command does, in a phrase.
    pub summary: &'static str,
    /// The rest, in sentences.
    pub details: &'static str,
    pub takes: Takes,
    pub(in crate::syntax) parse: fn(Rest) -> Result<Command>,
}

impl Entry {
    /// Reads a text as the arguments of this command, although its word is left out.
    pub fn read(&self, dialect: &Dialect, text: &str) -> Result<Command> {
        (self.parse)(Rest { dialect, text: dialect.notation.scanner().uncommented(text), from: 0 })
    }
}

pub fn commands() -> impl Iterator<Item = &'static Entry> + Clone {
    [
        posing::ENTRIES,
        stepping::ENTRIES,
        branching::ENTRIES,
        looking::ENTRIES,
        solving::ENTRIES,
        judging::ENTRIES,
        schemas::ENTRIES,
        other::ENTRIES,
    ]
    .into_iter()
    .flatten()
}

/// The command with this name, in any letter case.
pub fn find(word: &str) -> Option<&'static Entry> {
    let word = if word.eq_ignore_ascii_case("exit") { "quit" } else { word };
    commands().find(|entry| entry.name.eq_ignore_ascii_case(word))
}

const NOTHING: Takes = Takes::Words(&[]);

fn query(rest: Rest, query: Inspection) -> Result<Command> {
    rest.words(|_| Ok(Instruction::Query(query).into()))
}

fn moving(rest: Rest, read: fn(&mut super::words::Words) -> Result<Move>) -> Result<Command> {
    rest.words(|words| read(words).map(|it| briefly(words, Instruction::Move(it))))
}

/// A command that shows steps may end in `brief`.
fn briefly(words: &mut super::words::Words, instruction: Instruction) -> Command {
    if words.keyword("brief") { Instruction::Brief(Box::new(instruction)) } else { instruction }
        .into()
}
