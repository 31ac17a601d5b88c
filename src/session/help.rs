//! What `help` can be asked about.

use super::report::{Help, Notion};
use crate::calculus::Rule;
use crate::english::{nearest, quote};
use crate::error::{Error, Result};
use crate::syntax::command::Ident;
use crate::syntax::table;

pub static NOTIONS: &[Notion] = &[
    Notion {
        name: "anti-unification",
        meaning: "The search for what terms have in common: a generalization that has each of them as an instance, and keeps as much as it can. For `p(a, g(a))` and `p(b, g(b))` that is `p(X, g(X))`. Unification goes the other way, and looks for a common instance. `lesson 1` starts from here.",
    },
    Notion {
        name: "syntax",
        meaning: r"Application is `f(a, b)` or `f a b`, and abstraction `\x, y. t`. A name is bound if a λ binds it, else a variable if it starts with a capital or `?`, else a constant. There are lists `[a, b | t]`, tuples and quantifiers. Operators such as `+` and `&` are infix, and have no axioms until you declare them. `notation` switches to Prolog or Lisp.",
    },
    Notion {
        name: "substitution",
        meaning: r"A finite map from variables to terms of their types, such as {X ↦ a, Y ↦ g(b)}. It is written after the term that it applies to, so `f(X, Y)`σ is `f(a, g(b))` for that σ. A variable with arguments gets an abstraction, and the result is β-reduced.",
    },
    Notion {
        name: "instance",
        meaning: "What a substitution makes of a term, modulo the axioms: `f(a, g(b))` is an instance of `f(X, g(Y))`, but not of `f(X, X)`. A term is more general than its instances, and strictly so unless it is also an instance of them. `compare` tells.",
    },
    Notion {
        name: "generalization",
        meaning: "A term that some substitution takes to the left side, and some to the right, modulo the axioms. It is least general if no other is a proper instance of it. A minimal complete set has one of each class of these.",
    },
    Notion {
        name: "store",
        meaning: "The S of a state A; S; σ. It holds the solved problems, whose sides have no head to keep. Their variables stay in the answer, and their left and right sides give the two substitutions that take it back to the inputs.",
    },
    Notion {
        name: "round",
        meaning: "The rules take two terms, so more are taken in rounds. The first has terms 1 and 2. Each later one poses the last result against the next term, with its variables free and renamed: X3 becomes Y3.",
    },
    Notion {
        name: "head",
        meaning: r"The symbol at the top of a term, below its binders: that of `\x. f(x, a)` is f. It is a constant, a bound variable or a free variable. The heads of two sides decide which rule applies.",
    },
    Notion {
        name: "heads",
        meaning: "After `set heads on`, an answer may have head variables. One takes any arguments, and stands for a constant with its own type and axioms: `g(g(a))` and `h(h(a))` then give `F(F(a))`. In a term that you write, call them F, G or H. The rule is Dec-H.",
    },
    Notion {
        name: "rigid",
        meaning: "A constant or a bound variable, since no substitution changes it. The rigid symbols of a generalization are what it keeps of the two sides. The arguments of a free variable do not count.",
    },
    Notion {
        name: "specificity",
        meaning: "The measure by which hopau ranks generalizations: more rigid symbols first, then fewer variables, then fewer arguments of variables. An associative symbol with n arguments counts n - 1 times. It also orders terms that are incomparable, where the paper leaves the choice to a heuristic.",
    },
    Notion {
        name: "pattern",
        meaning: r"A term whose variables are applied only to distinct bound variables: `\x, y. X(y, x)` is one, and `\x. X(a)` is not. Terms are η-long, so a bound function f stands there as `\z. f(z)`. A variable's value can use no bound variable that it is not applied to.",
    },
    Notion {
        name: "η-long",
        meaning: r"Said of a term in which every function has all its arguments. One that stands alone gets them from new binders, so `map(g, l)` is `map(\x. g(x), l)`. hopau brings all terms into this form, and you may write either.",
    },
    Notion {
        name: "E-refined",
        meaning: "Not strictly more general, modulo the axioms, than the syntactic lgg. Every least general generalization is E-refined, and so is the answer of `greedy`.",
    },
    Notion {
        name: "alignment",
        meaning: "A head that both sides have among their arguments: `g[1,3]` pairs argument 1 on the left with argument 3 on the right.",
    },
    Notion {
        name: "operand",
        meaning: "An argument of a symbol f with axioms, once the term is flattened. If f has a unit, then the unit has no operands, and a term with another head is its own only one. So `a` splits into `a + 0`, and Dec-U can put the `b` of `a + b` against that `0`.",
    },
    Notion {
        name: "k-determined",
        meaning: "Said of a problem under an associative symbol whose argument heads can be aligned with at most k choices at a time, so that their k-determinate set, which `det` gives, is not ∅. It is total k-determined if the aligned pairs are so too, all the way down. For a total one the paper finds an E-refined generalization in linear time if k = 1, and in quadratic time for any other fixed k. `classify` gives the least k.",
    },
    Notion {
        name: "rigidity",
        meaning: "A rigidity function gives the alignments that the choice function tries for one step. There is one for each theory: R_A, R_C and R_AC. Its superscript gives the bounds k and l, which `set` changes.",
    },
];

pub fn topics() -> impl Iterator<Item = &'static str> {
    let commands = table::commands().map(|entry| entry.name);
    commands.chain(Rule::ALL.map(Rule::name)).chain(NOTIONS.iter().map(|notion| notion.name))
}

/// The same for the ways to spell one word: `eta-long`, `antiunification`, `generalisation`.
fn plain(word: &str) -> String {
    word.to_lowercase().replace('η', "eta").replace('-', "").replace("isation", "ization")
}

pub fn help(topic: Option<Ident>) -> Result<Help> {
    let Some(Ident { name, span }) = topic else { return Ok(Help::Overview) };
    let rules = Rule::named(&name);
    if let Some(entry) = table::find(&name) {
        Ok(Help::Command(entry))
    } else if let Some(notion) = NOTIONS.iter().find(|it| plain(it.name) == plain(&name)) {
        Ok(Help::Notion(notion))
    } else if rules.is_empty() {
        let nearest = nearest(&name, topics()).unwrap_or("help");
        Err(Error::new(format!("there is no help on {}; did you mean `{nearest}`?", quote(&name)))
            .at(span))
    } else {
        Ok(Help::Rules(rules))
    }
}
