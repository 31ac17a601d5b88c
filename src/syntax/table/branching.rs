//! The commands that list the branches at a choice, and take one.

use super::{Entry, NOTHING, Section, Takes, moving, query};
use crate::syntax::command::{Inspection, Instruction, Move, Order, WhichBranches};
use crate::syntax::words::Words;

fn order(words: &mut Words) -> Option<Order> {
    let orders = [("best", Order::Best), ("least", Order::Least)];
    orders.into_iter().find_map(|(word, order)| words.keyword(word).then_some(order))
}

pub static ENTRIES: &[Entry] = &[
    Entry {
        name: "branches",
        section: Section::Stepping,
        usage: "branches [best | least] [at X] [all | FROM..TO]",
        summary: "lists the ways to go on, with their syntactic lggs",
        details: "Without a range it shows the first ten and the exact total. ✓ says that a least general generalization lies behind a branch, and ✗ that none does. ★ marks each syntactic lgg that no other branch beats. `best` puts those with ✓ first, and otherwise ranks by the specificity of the lggs. `least` lists only those with ✓. Ranking and marking have a fixed amount of work, and an exercise shows no marks.",
        takes: Takes::Words(&["at", "all", "best", "least"]),
        parse: |rest| {
            rest.words(|words| {
                let (first, at) = (order(words), words.at()?);
                let order = first.or_else(|| order(words)).unwrap_or(Order::ByNumber);
                let page = words.page()?;
                let at = if at.is_some() { at } else { words.at()? };
                Ok(Instruction::Query(Inspection::Branches(WhichBranches { at, order, page }))
                    .into())
            })
        },
    },
    Entry {
        name: "more",
        section: Section::Stepping,
        usage: "more",
        summary: "shows the next page of the last listing",
        details: "It goes on from `all`, `branches`, `branches best`, `branches least`, or an `apply` that lists those that fit.",
        takes: NOTHING,
        parse: |rest| query(rest, Inspection::More),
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
