//! The commands that find answers, and lead to them.

use num_bigint::BigUint;

use super::{Entry, NOTHING, Section, Takes, briefly};
use crate::error::{Error, Result, Span};
use crate::syntax::command::{Command, Excerpt, Instruction, Move, Solving};
use crate::syntax::rest::Rest;
use crate::syntax::words::Words;

fn solving(rest: Rest, solving: Solving) -> Result<Command> {
    rest.words(|_| Ok(Instruction::Solve(solving).into()))
}

/// The numbers that come next.
fn choices(words: &mut Words) -> Vec<(BigUint, Span)> {
    std::iter::from_fn(|| words.large_number("").ok()).collect()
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
        name: "best",
        section: Section::Solving,
        usage: "best",
        summary: "gives one least general generalization, with the most rigid symbols",
        details: "It starts from the current state, and needs no list of the others. The proofs have a fixed amount of work, and it says what they have not shown. With units or more than two terms, it claims only that the answer is least. `derive 1` derives it.",
        takes: NOTHING,
        parse: |rest| solving(rest, Solving::Best),
    },
    Entry {
        name: "all",
        section: Section::Solving,
        usage: "all [exhaustive] [N | FROM..TO]",
        summary: "gives the minimal complete set",
        details: "It starts from the current state, and lists the most specific first. Where places are independent, it shows one shape, and the alternatives for each place. `all 7` shows answer 7 with its substitutions, `all 11..20` a range, and `all 2 1 2` the answer with those alternatives, without a new search. Ctrl-C stops it and shows what it has. `all exhaustive` finds the same set by trying every branch, which is far slower.",
        takes: Takes::Words(&["exhaustive"]),
        parse: |rest| {
            rest.words(|words| {
                let (exhaustive, page) = (words.keyword("exhaustive"), words.page()?);
                let solving = match (page, choices(words)) {
                    (Excerpt::Range(first, last, span), more)
                        if first == last && !more.is_empty() =>
                    {
                        Solving::Show([vec![(first, span)], more].concat())
                    }
                    (_, more) if !more.is_empty() => {
                        return Err(Error::new("unexpected number after a range").at(more[0].1));
                    }
                    (page, _) => Solving::All { exhaustive, page },
                };
                Ok(Instruction::Solve(solving).into())
            })
        },
    },
    Entry {
        name: "count",
        section: Section::Solving,
        usage: "count",
        summary: "gives the size of the minimal complete set",
        details: "It searches as `all` does. Independent places are not multiplied out, so the number can be far more than could be listed.",
        takes: NOTHING,
        parse: |rest| solving(rest, Solving::Count),
    },
    Entry {
        name: "keep",
        section: Section::Solving,
        usage: "keep [c, ...]",
        summary: "lets only the answers count that keep some constants",
        details: "An answer keeps c if no variable stands for a term with c in it. There may be none. It holds for the current problem and for later ones, until the next `keep`, and `keep` alone lifts it. A unit cannot be kept, nor can its symbol.",
        takes: Takes::Terms,
        parse: |rest| Ok(Instruction::Solve(Solving::Keep(rest.any_constants()?)).into()),
    },
    Entry {
        name: "derive",
        section: Section::Solving,
        usage: "derive N",
        summary: "goes to a derivation of answer N of `all` or `best`",
        details: "It starts from the node where that was asked. For a set with places, `derive 2 1 2` takes an alternative for each.",
        takes: NOTHING,
        parse: |rest| {
            rest.words(|words| {
                let (first, more) =
                    (words.large_number("the number of an answer")?, choices(words));
                let instruction = match more[..] {
                    [] => Instruction::Move(Move::Derive(first.0, first.1)),
                    _ => Instruction::Solve(Solving::Derive([vec![first], more].concat())),
                };
                Ok(briefly(words, instruction))
            })
        },
    },
];
