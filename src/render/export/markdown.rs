//! A transcript: the commands with their replies, and the comments between them as prose.

use std::sync::Arc;

use crate::render::{Look, text};
use crate::session::report::{AnswerSet, Listing, Report, Source, Story};

/// A piece of a session, as it happened.
#[derive(Clone, Debug)]
pub enum Exchange {
    Comment(String),
    Command(String, Arc<Report>),
}

/// A comment as text. What it has in backticks stays code, where nothing needs escaping.
fn escaped(comment: &str) -> String {
    let balanced = comment.matches('`').count().is_multiple_of(2) && !comment.contains("``");
    let mut out = String::new();
    let mut in_code = false;
    for (index, character) in comment.trim().chars().enumerate() {
        let is_markup =
            "\\*_<>&[]|~$#`".contains(character) || (index == 0 && "-+=".contains(character));
        if character == '`' && balanced {
            in_code = !in_code;
        } else if is_markup && !in_code {
            out.push('\\');
        }
        out.push(character);
    }
    out
}

/// The text between fences that are longer than any run of backticks in it.
fn fenced(text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest + 1));
    format!("{fence}text\n{text}{fence}\n\n")
}

pub fn transcript<'t>(story: &Story, exchanges: impl Iterator<Item = &'t Exchange>) -> String {
    let mut out = String::from("# A hopau session\n\n");
    let exchanges: Vec<&Exchange> = exchanges.collect();
    for run in
        exchanges.chunk_by(|a, b| matches!((a, b), (Exchange::Comment(_), Exchange::Comment(_))))
    {
        for exchange in run {
            out += &match exchange {
                Exchange::Comment(comment) => escaped(comment) + "\n",
                Exchange::Command(command, report) => fenced(&format!(
                    "> {}\n{}",
                    command.replace('\n', "\n  "),
                    text::report(Look::PLAIN, report)
                )),
            };
        }
        if !out.ends_with("\n\n") {
            out.push('\n');
        }
    }
    let mut derivation = text::report(Look::PLAIN, &Report::Trace(story.chain.clone()));
    if let Some(result) = story.result.clone() {
        let answers = Listing { head: vec![result], omitted: 0, tail: Vec::new() };
        derivation += &text::report(
            Look::PLAIN,
            &Report::Answers(AnswerSet {
                source: Source::Result,
                node: 0,
                is_after_choice: false,
                answers,
                stop: None,
            }),
        );
    }
    format!("{out}## The derivation\n\n{}\n", fenced(&derivation).trim_end())
}
