//! The commands that find answers, and lead to them.

use super::{Entry, NOTHING, Section, Takes, moving};
use crate::error::Result;
use crate::syntax::command::{Command, Instruction, Move, Solving};
use crate::syntax::rest::Rest;

fn solving(rest: Rest, solving: Solving) -> Result<Command> {
    rest.words(|_| Ok(Instruction::Solve(solving).into()))
}

pub static ENTRIES: &[Entry] = &[
    Entry {
        name: "lgg",
        section: Section::Solving,
        usage: "lgg",
        summary: "gives the syntactic lgg",
        details: "It finishes the current state with every symbol free, without moving.",
        takes: NOTHING,
        parse: |rest| solving(rest, Solving::Lgg),
    },
    Entry {
        name: "greedy",
        section: Section::Solving,
        usage: "greedy",
        summary: "gives what `auto` would end in",
        details: "The answer is never strictly more general than the syntactic lgg, but need not be least general.",
        takes: NOTHING,
        parse: |rest| solving(rest, Solving::Greedy),
    },
    Entry {
        name: "all",
        section: Section::Solving,
        usage: "all [exhaustive]",
        summary: "gives the minimal complete set",
        details: "It starts from the current state, and lists the most specific first. Ctrl-C stops it and shows what it has. `all exhaustive` finds the same set by trying every branch, which is far slower.",
        takes: Takes::Words(&["exhaustive"]),
        parse: |rest| {
            rest.words(|words| {
                Ok(Instruction::Solve(Solving::All { exhaustive: words.keyword("exhaustive") })
                    .into())
            })
        },
    },
    Entry {
        name: "derive",
        section: Section::Solving,
        usage: "derive N",
        summary: "goes to a derivation of answer N of `all`",
        details: "It starts from the node where `all` was asked.",
        takes: NOTHING,
        parse: |rest| {
            moving(rest, |words| {
                words.large_number("the number of an answer").map(|(n, span)| Move::Derive(n, span))
            })
        },
    },
];
