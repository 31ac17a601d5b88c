//! The commands that judge terms and problems.

use super::{Entry, NOTHING, Section, Takes, query};
use crate::syntax::command::{Inspection, Instruction};

pub static ENTRIES: &[Entry] = &[
    Entry {
        name: "check",
        section: Section::Judging,
        usage: "check T, ... | T with {X -> t, ...}, {...}",
        summary: "judges proposed answers to the problem",
        details: "It says whether T is a pattern, a generalization, E-refined and least general, and if not, why. Under `keep` it must keep those constants too. It also counts the least general ones that are still to find. After `with` comes a substitution for each term of the problem, and each must take T to its term.",
        takes: Takes::Terms,
        parse: |rest| rest.proposal(),
    },
    Entry {
        name: "compare",
        section: Section::Judging,
        usage: "compare T, S",
        summary: "says which of two patterns is more general",
        details: "It matches modulo the declared axioms, and shows the substitution. The variables of T are not those of S.",
        takes: Takes::Terms,
        parse: |rest| rest.terms().map(|it| Instruction::Compare(it).into()),
    },
    Entry {
        name: "expect",
        section: Section::Judging,
        usage: "expect T, ...",
        summary: "fails unless the last answer is these terms",
        details: "Order, renaming and the axioms make no difference. The last answer is that of `best`, `all`, `lgg`, `greedy` or `result`, or of a move that finished the derivation.",
        takes: Takes::Terms,
        parse: |rest| rest.terms().map(|it| Instruction::Expect(it).into()),
    },
    Entry {
        name: "classify",
        section: Section::Judging,
        usage: "classify",
        summary: "names the special fragments that the problem is in",
        details: "It gives the least k and l, the subterms that keep the problem out of a smaller fragment, and the bound that the paper proves.",
        takes: NOTHING,
        parse: |rest| query(rest, Inspection::Classify),
    },
    Entry {
        name: "det",
        section: Section::Judging,
        usage: "det [strict] [K] [(a, b, ...) (b, a, ...)]",
        summary: "gives the k-determinate set of two sequences",
        details: "Positions are absolute. Without K the setting holds. Without sequences it takes the argument heads of the next problem that has a symbol with axioms on top, and is strict if that is only commutative.",
        takes: Takes::Words(&["strict"]),
        parse: |rest| rest.unbracketed().words(|words| words.det()),
    },
];
