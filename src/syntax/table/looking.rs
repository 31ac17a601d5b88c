//! The commands that show a derivation.

use super::{Entry, NOTHING, Section, Takes, briefly, query};
use crate::syntax::command::{Inspection, Instruction};

pub static ENTRIES: &[Entry] = &[
    Entry {
        name: "state",
        section: Section::Looking,
        usage: "state",
        summary: "shows A; S; σ",
        details: "A holds the pending problems, the store S the solved ones, and σ the bindings.",
        takes: NOTHING,
        parse: |rest| query(rest, Inspection::State),
    },
    Entry {
        name: "rules",
        section: Section::Looking,
        usage: "rules",
        summary: "lists the rules that apply now, and to which problem",
        details: "`help RULE` shows a rule with its side condition.",
        takes: NOTHING,
        parse: |rest| query(rest, Inspection::Rules),
    },
    Entry {
        name: "hint",
        section: Section::Looking,
        usage: "hint",
        summary: "says which rule comes next, and why",
        details: "It does not move. At the root of an exercise, at a question of a lesson and in `practice`, each `hint` says more about the answer or the step instead.",
        takes: NOTHING,
        parse: |rest| query(rest, Inspection::Hint),
    },
    Entry {
        name: "draw",
        section: Section::Looking,
        usage: "draw [N]",
        summary: "draws the terms as trees, under their generalization",
        details: "It draws the generalization so far, or answer N of the last list. Before any step it draws the last answer, if there is one. A brace names the variable that stands for a subterm. Under C and AC, operands with the same number are paired. Large terms fold, unless `set elide off`.",
        takes: NOTHING,
        parse: |rest| {
            rest.words(|words| {
                Ok(Instruction::Query(Inspection::Draw(words.optional_number()?)).into())
            })
        },
    },
    Entry {
        name: "trace",
        section: Section::Looking,
        usage: "trace [brief]",
        summary: "shows the derivation as a chain of steps",
        details: "`brief` gives each step one line. A long one shows its two ends, unless `set elide off`.",
        takes: Takes::Words(&["brief"]),
        parse: |rest| rest.words(|words| Ok(briefly(words, Instruction::Query(Inspection::Trace)))),
    },
    Entry {
        name: "proof",
        section: Section::Looking,
        usage: "proof [at X]",
        summary: "shows the derivation as an inference tree",
        details: "With `at X` it shows the part above the problem of X. A tree that is too wide for the screen is shown indented.",
        takes: Takes::Words(&["at"]),
        parse: |rest| {
            rest.words(|words| Ok(Instruction::Query(Inspection::Proof { at: words.at()? }).into()))
        },
    },
    Entry {
        name: "tree",
        section: Section::Looking,
        usage: "tree",
        summary: "shows all that has been explored",
        details: "It marks the current node, and the finished leaves that are least general. A leaf that would take long to compare gets `?`.",
        takes: NOTHING,
        parse: |rest| query(rest, Inspection::Tree),
    },
    Entry {
        name: "result",
        section: Section::Looking,
        usage: "result",
        summary: "shows the generalization of a finished derivation",
        details: "With it come the substitutions that take it back to the inputs.",
        takes: NOTHING,
        parse: |rest| query(rest, Inspection::Result),
    },
];
