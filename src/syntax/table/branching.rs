//! The commands that list the branches at a choice, and take one.

use super::{Entry, NOTHING, Section, Takes, moving, query};
use crate::syntax::command::{Instruction, Move, Query, WhichBranches};

pub static ENTRIES: &[Entry] = &[
    Entry {
        name: "branches",
        section: Section::Stepping,
        usage: "branches [best] [at X] [all | FROM..TO]",
        summary: "lists the ways to go on, with their syntactic lggs",
        details: "Without a range it shows the first ten and the exact total. `best` ranks them by the specificity of their lggs. ★ marks each lgg that no other branch beats. ✓ says that a least general generalization lies behind a branch, and ✗ that none does. Ranking and marking have a fixed amount of work, and an exercise shows no marks.",
        takes: Takes::Words(&["at", "all", "best"]),
        parse: |rest| {
            rest.words(|words| {
                let (by_lgg, at) = (words.keyword("best"), words.at()?);
                let (by_lgg, page) = (by_lgg || words.keyword("best"), words.page()?);
                let at = if at.is_some() { at } else { words.at()? };
                Ok(Instruction::Query(Query::Branches(WhichBranches { at, by_lgg, page })).into())
            })
        },
    },
    Entry {
        name: "more",
        section: Section::Stepping,
        usage: "more",
        summary: "shows the next page of the last listing of branches",
        details: "It goes on from `branches`, `branches best`, or an `apply` that lists those that fit.",
        takes: NOTHING,
        parse: |rest| query(rest, Query::More),
    },
    Entry {
        name: "pick",
        section: Section::Stepping,
        usage: "pick N [at X]",
        summary: "takes branch N",
        details: "Any number up to the total will do, listed or not.",
        takes: Takes::InTurn(&[&[], &["at"]]),
        parse: |rest| {
            moving(rest, |words| {
                Ok(Move::Pick {
                    branch: words.large_number("the number of a branch")?,
                    at: words.at()?,
                })
            })
        },
    },
];
