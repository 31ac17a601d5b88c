//! The commands that move through a derivation.

use super::{Entry, NOTHING, Section, Takes, moving};
use crate::syntax::command::{Instruction, Move};

pub static ENTRIES: &[Entry] = &[
    Entry {
        name: "step",
        section: Section::Stepping,
        usage: "step [N]",
        summary: "applies the next rule, or the next N",
        details: "It works on the first problem of A, and merges when A is empty. When a round is finished it begins the next, as `apply Round` does. At a branching point it lists the branches instead.",
        takes: NOTHING,
        parse: |rest| moving(rest, |words| words.times().map(Move::Step)),
    },
    Entry {
        name: "next",
        section: Section::Stepping,
        usage: "next",
        summary: "steps up to the next branching point, or the end",
        details: "At a branching point it lists the branches instead.",
        takes: NOTHING,
        parse: |rest| moving(rest, |_| Ok(Move::Next)),
    },
    Entry {
        name: "try",
        section: Section::Stepping,
        usage: "try RULE [at X] {PROBLEM, ...}",
        summary: "takes a step that you have written out, if it is right",
        details: "The braces have the new problems, in any order and with or without labels: `try Dec {g(a) =^= g(c), b =^= b}`, `try Abs {Y(x): g(x) =^= a}`. For Sol they have the problem that goes to the store, and for Mer the one that stays there. `Dec-A` and `Dec-AC` do for either side. A wrong step is refused with its reason.",
        takes: Takes::Step,
        parse: |rest| rest.written_step(),
    },
    Entry {
        name: "practice",
        section: Section::Stepping,
        usage: "practice [off]",
        summary: "asks you to write each step in turn",
        details: "Answer with `try`. Each `hint` says more, and the fourth gives a step. When the derivation is finished, or at `practice off`, it says what went wrong how often.",
        takes: Takes::Words(&["off"]),
        parse: |rest| rest.words(|words| Ok(Instruction::Practice(!words.keyword("off")).into())),
    },
    Entry {
        name: "pair",
        section: Section::Stepping,
        usage: "pair T, S [at X]",
        summary: "takes the branch that pairs these arguments",
        details: "T is of the left side, and S of the right. One of them may be a group, as in `pair c, k(a) + e`.",
        takes: Takes::Terms,
        parse: |rest| rest.pair(),
    },
    Entry {
        name: "apply",
        section: Section::Stepping,
        usage: "apply RULE [at X] [PARAMETERS]",
        summary: "applies one named rule",
        details: "The parameters are the paper's: `apply Dec-A-L k=2`, `apply Dec-C i=2` or with more arguments `apply Dec-C (2, 3, 1)`, `apply Dec-AC-L {1,3} k=2`, `apply Mer X4 X7 {x -> y, y -> x}`, and with units `apply Dec-U {1,2} {}`. `Dec-A`, `Dec-AC` or missing parameters list the branches that fit.",
        takes: Takes::Rule,
        parse: |rest| {
            let (rule, rest) = rest.raw_word().ok_or_else(|| rest.missing("the name of a rule"))?;
            rest.words(|words| Ok(Instruction::Move(Move::Apply(words.parameters(rule)?)).into()))
        },
    },
    Entry {
        name: "choose",
        section: Section::Stepping,
        usage: "choose [at X]",
        summary: "hands one decision to the choice function",
        details: "It steps up to the next branching point, shows the head sequences, the alignments with their syntactic lggs and why one won, and carries that one out.",
        takes: Takes::Words(&["at"]),
        parse: |rest| moving(rest, |words| Ok(Move::Choose { at: words.at()? })),
    },
    Entry {
        name: "auto",
        section: Section::Stepping,
        usage: "auto [brief]",
        summary: "hands all the rest to the choice function",
        details: "Its steps are rule applications like any others. `undo` takes back one of them, and `undo auto` all. `brief` gives each step one line, as it does after `step`, `next`, `choose`, `derive` and `redo`.",
        takes: Takes::Words(&["brief"]),
        parse: |rest| moving(rest, |_| Ok(Move::Auto)),
    },
    Entry {
        name: "undo",
        section: Section::Stepping,
        usage: "undo [N | auto]",
        summary: "goes back one step, or N",
        details: "`undo auto` goes back to where the last `auto`, `choose` or `derive` on this path began. Nothing explored is lost.",
        takes: Takes::Words(&["auto"]),
        parse: |rest| {
            moving(rest, |words| {
                if words.keyword("auto") {
                    Ok(Move::UndoAuto)
                } else {
                    words.times().map(Move::Undo)
                }
            })
        },
    },
    Entry {
        name: "redo",
        section: Section::Stepping,
        usage: "redo [N]",
        summary: "goes forward again",
        details: "It follows the branch that was visited last.",
        takes: NOTHING,
        parse: |rest| moving(rest, |words| words.times().map(Move::Redo)),
    },
    Entry {
        name: "goto",
        section: Section::Stepping,
        usage: "goto NODE",
        summary: "goes to a node of the tree",
        details: "Node 0 is the problem as posed. The prompt shows the current node.",
        takes: NOTHING,
        parse: |rest| {
            moving(rest, |words| {
                words.number("the number of a node").map(|(n, span)| Move::Goto(n, span))
            })
        },
    },
];
