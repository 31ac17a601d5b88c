//! The one table of commands. The parser, `help`, completion and the reference page read it.

use super::command::{Axioms, Command, Declaration, Instruction, Move, Query, Request};
use super::rest::Rest;
use crate::error::Result;
use crate::notation::Grouping;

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
    pub(super) parse: fn(Rest) -> Result<Command>,
}

/// The command with this name, in any letter case.
pub fn find(word: &str) -> Option<&'static Entry> {
    let word = if word.eq_ignore_ascii_case("exit") { "quit" } else { word };
    COMMANDS.iter().find(|entry| entry.name.eq_ignore_ascii_case(word))
}

const NOTHING: Takes = Takes::Words(&[]);

fn query(rest: Rest, query: Query) -> Result<Command> {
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

pub static COMMANDS: &[Entry] = &[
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
        details: "Such a symbol takes two arguments.",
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
        usage: "exercise [A | C | AC] [unit] [easy | hard] [SEED]",
        summary: "poses a problem to solve by hand",
        details: "Its syntactic lgg is never least general. The same seed gives everyone the same problem. Answer with `check`.",
        takes: Takes::Words(&["A", "C", "AC", "unit", "easy", "hard"]),
        parse: |rest| {
            rest.words(|words| words.exercise().map(|it| Instruction::Exercise(it).into()))
        },
    },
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
                Ok(Instruction::Query(Query::Branches { at, by_lgg, page }).into())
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
            moving(rest, |words| Ok(Move::Pick { branch: words.branch_number()?, at: words.at()? }))
        },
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
        details: "The parameters are the paper's: `apply Dec-A-L k=2`, `apply Dec-C i=2`, `apply Dec-AC-L {1,3} k=2`, `apply Mer X4 X7 {x -> y, y -> x}`, and with units `apply Dec-U {1,2} {}`. `Dec-A`, `Dec-AC` or missing parameters list the branches that fit.",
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
        name: "derive",
        section: Section::Stepping,
        usage: "derive N",
        summary: "goes to a derivation of answer N of `all`",
        details: "It starts from the node where `all` was asked.",
        takes: NOTHING,
        parse: |rest| {
            moving(rest, |words| {
                words.number("the number of an answer").map(|(n, span)| Move::Derive(n, span))
            })
        },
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
    Entry {
        name: "state",
        section: Section::Looking,
        usage: "state",
        summary: "shows A; S; σ",
        details: "A holds the pending problems, the store S the solved ones, and σ the bindings.",
        takes: NOTHING,
        parse: |rest| query(rest, Query::State),
    },
    Entry {
        name: "rules",
        section: Section::Looking,
        usage: "rules",
        summary: "lists the rules that apply now, and to which problem",
        details: "`help RULE` shows a rule with its side condition.",
        takes: NOTHING,
        parse: |rest| query(rest, Query::Rules),
    },
    Entry {
        name: "hint",
        section: Section::Looking,
        usage: "hint",
        summary: "says which rule comes next, and why",
        details: "It does not move. At the root of an exercise, and while the task of a lesson is open, each `hint` says more about the answer instead.",
        takes: NOTHING,
        parse: |rest| query(rest, Query::Hint),
    },
    Entry {
        name: "trace",
        section: Section::Looking,
        usage: "trace [brief]",
        summary: "shows the derivation as a chain of steps",
        details: "`brief` gives each step one line. A long one shows its two ends, unless `set elide off`.",
        takes: Takes::Words(&["brief"]),
        parse: |rest| rest.words(|words| Ok(briefly(words, Instruction::Query(Query::Trace)))),
    },
    Entry {
        name: "proof",
        section: Section::Looking,
        usage: "proof [at X]",
        summary: "shows the derivation as an inference tree",
        details: "With `at X` it shows the part above the problem of X. A tree that is too wide for the screen is shown indented.",
        takes: Takes::Words(&["at"]),
        parse: |rest| {
            rest.words(|words| Ok(Instruction::Query(Query::Proof { at: words.at()? }).into()))
        },
    },
    Entry {
        name: "tree",
        section: Section::Looking,
        usage: "tree",
        summary: "shows all that has been explored",
        details: "It marks the current node, and the finished leaves that are least general. A leaf that would take long to compare gets `?`.",
        takes: NOTHING,
        parse: |rest| query(rest, Query::Tree),
    },
    Entry {
        name: "result",
        section: Section::Looking,
        usage: "result",
        summary: "shows the generalization of a finished derivation",
        details: "With it come the substitutions that take it back to the inputs.",
        takes: NOTHING,
        parse: |rest| query(rest, Query::Result),
    },
    Entry {
        name: "lgg",
        section: Section::Solving,
        usage: "lgg",
        summary: "gives the syntactic lgg",
        details: "It finishes the current state with every symbol free, without moving.",
        takes: NOTHING,
        parse: |rest| query(rest, Query::Lgg),
    },
    Entry {
        name: "greedy",
        section: Section::Solving,
        usage: "greedy",
        summary: "gives what `auto` would end in",
        details: "The answer is never strictly more general than the syntactic lgg, but need not be least general.",
        takes: NOTHING,
        parse: |rest| query(rest, Query::Greedy),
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
                Ok(Instruction::Query(Query::All { exhaustive: words.keyword("exhaustive") })
                    .into())
            })
        },
    },
    Entry {
        name: "check",
        section: Section::Judging,
        usage: "check T, ...",
        summary: "judges proposed answers to the problem",
        details: "It says whether T is a pattern, a generalization, E-refined and least general, and if not, why. It also counts the least general ones that are still to find.",
        takes: Takes::Terms,
        parse: |rest| rest.terms().map(|it| Instruction::Check(it).into()),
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
        details: "Order, renaming and the axioms make no difference. The last answer is that of `lgg`, `greedy`, `all` or `result`, or of a move that finished the derivation.",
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
        parse: |rest| query(rest, Query::Classify),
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
    Entry {
        name: "save",
        section: Section::Files,
        usage: "save FILE",
        summary: "writes the session as a script",
        details: "It keeps the declarations, every problem, the whole explored tree and the current node. A name with spaces goes in double quotes.",
        takes: Takes::File,
        parse: |rest| rest.file_request("", |file, _| Request::Save(file)),
    },
    Entry {
        name: "load",
        section: Section::Files,
        usage: "load FILE",
        summary: "runs a script, silently",
        details: "If it fails, the session is as it was. Within a script, the path is taken from that script's folder.",
        takes: Takes::File,
        parse: |rest| rest.file_request("", |file, _| Request::Load(file)),
    },
    Entry {
        name: "export",
        section: Section::Files,
        usage: "export FILE [fragment]",
        summary: "writes the derivation as .tex, .dot, .html or .md",
        details: "The extension chooses the format. `fragment` leaves out the preamble of a .tex file, for `\\input`.",
        takes: Takes::File,
        parse: |rest| {
            rest.file_request("fragment", |file, fragment| Request::Export { file, fragment })
        },
    },
    Entry {
        name: "resume",
        section: Section::Files,
        usage: "resume",
        summary: "goes on with a lesson, or with work that was interrupted",
        details: "After a break in a lesson or a presentation, it returns to that place. After a lesson, it brings back the session from before. Otherwise it brings back the last prompt that was killed.",
        takes: NOTHING,
        parse: |rest| rest.words(|_| Ok(Command::Shell(Request::Resume))),
    },
    Entry {
        name: "lesson",
        section: Section::Other,
        usage: "lesson [N]",
        summary: "lists the course, or starts lesson N",
        details: "At the prompt a lesson goes one command a key press, and ends in a task. In a script it runs to its end.",
        takes: NOTHING,
        parse: |rest| {
            rest.words(|words| Ok(Command::Shell(Request::Lesson(words.optional_number()?))))
        },
    },
    Entry {
        name: "set",
        section: Section::Other,
        usage: "set [k N | l N | elide on | elide off]",
        summary: "shows or changes the settings",
        details: "k and l bound the rigidity functions, and `off` lifts a bound. `set elide off` shows large terms and long lists whole.",
        takes: Takes::InTurn(&[&["k", "l", "elide"], &["on", "off"]]),
        parse: |rest| rest.words(|words| words.setting().map(|it| Instruction::Set(it).into())),
    },
    Entry {
        name: "help",
        section: Section::Other,
        usage: "help [COMMAND | RULE | NOTION]",
        summary: "explains a command, a rule or a notion",
        details: "Alone, or as `?`, it lists them.",
        takes: Takes::Topic,
        parse: |rest| match rest.raw_word() {
            Some((topic, rest)) => rest.words(|_| Ok(Instruction::Help(Some(topic)).into())),
            None => Ok(Instruction::Help(None).into()),
        },
    },
    Entry {
        name: "quit",
        section: Section::Other,
        usage: "quit",
        summary: "leaves",
        details: "So do `exit` and Ctrl-D. In a loaded script it ends that script only.",
        takes: NOTHING,
        parse: |rest| rest.words(|_| Ok(Command::Shell(Request::Quit))),
    },
];
