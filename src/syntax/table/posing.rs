//! The commands that declare symbols and pose problems.

use super::{Entry, NOTHING, Section, Takes};
use crate::error::{Error, Result, Span};
use crate::notation::{Grouping, Notation, read};
use crate::syntax::command::{Command, Declaration, Instruction};
use crate::syntax::rest::Rest;
use crate::term::Axioms;

fn prolog_operators(Rest { dialect, text, .. }: Rest) -> Result<Command> {
    if dialect.notation != Notation::Prolog {
        return Err(Error::new("this declares operators of Prolog")
            .help("say `notation prolog` first; the default notation has `infixl` and its likes"));
    }
    let declared = read::prolog_operators(dialect, text, Span::within(text, text))?;
    Ok(Instruction::Declare(Declaration::PrologOperators(declared)).into())
}

pub static ENTRIES: &[Entry] = &[
    Entry {
        name: "problem",
        section: Section::Posing,
        usage: "[problem] LEFT =^= RIGHT [=^= ...]",
        summary: "poses a problem",
        details: "Types are inferred, and the terms are β-reduced, η-expanded and flattened. A name is bound if a λ binds it, else a free variable if it starts with a capital, else a constant. More than two terms are generalized in rounds. `problem` alone poses the current one again, under the declarations that hold now.",
        takes: Takes::Terms,
        parse: |rest| {
            Ok(if rest.is_empty() {
                Instruction::PoseAgain
            } else {
                Instruction::Problem(rest.problem()?)
            }
            .into())
        },
    },
    Entry {
        name: "assoc",
        section: Section::Posing,
        usage: "assoc f, ...",
        summary: "declares associative symbols",
        details: "Such a symbol takes any number of arguments, and `f(t)` is `t`. Like every declaration, this holds from the next problem on and replaces the symbol's earlier axioms.",
        takes: Takes::Terms,
        parse: |rest| rest.axioms(Axioms::A),
    },
    Entry {
        name: "comm",
        section: Section::Posing,
        usage: "comm f, ...",
        summary: "declares commutative symbols",
        details: "Such a symbol takes two arguments or more, in any order. They are not grouped, so `f(a, b)` and `f(a, b, c)` have different symbols.",
        takes: Takes::Terms,
        parse: |rest| rest.axioms(Axioms::C),
    },
    Entry {
        name: "ac",
        section: Section::Posing,
        usage: "ac f, ...",
        summary: "declares associative-commutative symbols",
        details: "Operators are declared like any other symbol: `ac +, *`. The paper's `Ax(f) = {A, C}` works too.",
        takes: Takes::Terms,
        parse: |rest| rest.axioms(Axioms::AC),
    },
    Entry {
        name: "unit",
        section: Section::Posing,
        usage: "unit f e",
        summary: "declares e the unit of f",
        details: "Then `f(t, e)` and `f(e, t)` are `t`, beside the other axioms of f: `ac +` and `unit + 0`. It counts for each problem in which f or e occurs. With two units at one type, `all` claims no completeness.",
        takes: Takes::Terms,
        parse: |rest| rest.unit(),
    },
    Entry {
        name: "free",
        section: Section::Posing,
        usage: "free f, ...",
        summary: "forgets what was declared of symbols",
        details: "Their axioms, their units, their types and their `let` definitions go.",
        takes: Takes::Terms,
        parse: |rest| rest.axioms(Axioms::FREE),
    },
    Entry {
        name: "const",
        section: Section::Posing,
        usage: "const c, ... [: TYPE]",
        summary: "declares constants",
        details: "A name that starts with a capital is a constant after this, as after any declaration but `var`. The type is optional: types are inferred, and what nothing constrains is `i`. The symbol keeps its axioms.",
        takes: Takes::Terms,
        parse: |rest| rest.typing(false),
    },
    Entry {
        name: "var",
        section: Section::Posing,
        usage: "var Z, ... [: TYPE]",
        summary: "declares free variables",
        details: "A free variable of the input is never decomposed, not even against itself.",
        takes: Takes::Terms,
        parse: |rest| rest.typing(true),
    },
    Entry {
        name: "let",
        section: Section::Posing,
        usage: "let NAME = TERM",
        summary: "names a term",
        details: "The name stands for the term wherever no λ binds it. Each use is typed on its own.",
        takes: Takes::Terms,
        parse: |rest| rest.definition(),
    },
    Entry {
        name: "infixl",
        section: Section::Posing,
        usage: "infixl [LEVEL] OP, ...",
        summary: "declares operators that group to the left",
        details: "An operator is a word or a run of signs. The levels go from 0 to 9, the tightest and the default: `=` has 4, `+` has 6, and `*` has 7.",
        takes: NOTHING,
        parse: |rest| rest.operators(Some(Grouping::Left)),
    },
    Entry {
        name: "infixr",
        section: Section::Posing,
        usage: "infixr [LEVEL] OP, ...",
        summary: "declares operators that group to the right",
        details: "After `infixr 5 <+>`, `a <+> b <+> c` is `a <+> (b <+> c)`.",
        takes: NOTHING,
        parse: |rest| rest.operators(Some(Grouping::Right)),
    },
    Entry {
        name: "infix",
        section: Section::Posing,
        usage: "infix [LEVEL] OP, ...",
        summary: "declares operators that do not group",
        details: "Two of them in a row need brackets.",
        takes: NOTHING,
        parse: |rest| rest.operators(Some(Grouping::Neither)),
    },
    Entry {
        name: "prefix",
        section: Section::Posing,
        usage: "prefix [LEVEL] OP, ...",
        summary: "declares operators with one operand",
        details: "Such an operator binds tighter than the infix ones of its level.",
        takes: NOTHING,
        parse: |rest| rest.operators(None),
    },
    Entry {
        name: "op",
        section: Section::Posing,
        usage: ":- op(PRIORITY, TYPE, NAME).",
        summary: "declares operators of Prolog",
        details: "It needs `notation prolog`. The `op`s among the exports of `:- module(...)` count too, as do those of `:- use_module(library(clpfd))`.",
        takes: NOTHING,
        parse: prolog_operators,
    },
    Entry {
        name: "notation",
        section: Section::Posing,
        usage: "notation [default | prolog | lisp]",
        summary: "chooses how terms are read and shown",
        details: "Terms in Prolog and Lisp are untyped. Commands stay as they are. Alone, it names the notation in force.",
        takes: Takes::InTurn(&[&["default", "prolog", "lisp"]]),
        parse: |rest| rest.words(|words| Ok(Instruction::Notation(words.notation()?).into())),
    },
    Entry {
        name: "reset",
        section: Section::Posing,
        usage: "reset",
        summary: "forgets all declarations",
        details: "The bounds k and l go too. The notation and the current problem stay as they are.",
        takes: NOTHING,
        parse: |rest| rest.words(|_| Ok(Instruction::Declare(Declaration::Reset).into())),
    },
    Entry {
        name: "exercise",
        section: Section::Posing,
        usage: "exercise [free | A | C | AC] [unit] [easy | hard] [SEED]",
        summary: "poses a problem to solve by hand",
        details: "With `free` it has no axioms, and Mer or the binders matter. Otherwise its syntactic lgg is never least general. The same seed gives everyone the same problem. Answer with `check`, or step by step with `practice`.",
        takes: Takes::Words(&["free", "A", "C", "AC", "unit", "easy", "hard"]),
        parse: |rest| {
            rest.words(|words| words.exercise().map(|it| Instruction::Exercise(it).into()))
        },
    },
];
