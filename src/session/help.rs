//! What `help` can be asked about.

use super::report::Help;
use crate::calculus::Rule;
use crate::english::{nearest, quote};
use crate::error::{Error, Result};
use crate::syntax::command::Ident;
use crate::syntax::table;

/// A word that replies use, with its meaning.
#[derive(Debug)]
pub struct Notion {
    pub name: &'static str,
    pub meaning: &'static str,
}

pub static NOTIONS: [Notion; 6] = [
    Notion {
        name: "syntax",
        meaning: r"Application is `f(a, b)`, and abstraction `\x, y. t`. A name is bound if a λ binds it, else a variable if it starts with a capital, else a constant. Operators such as `+`, `*` and `&` are infix, and have no axioms until you declare them.",
    },
    Notion {
        name: "generalization",
        meaning: "A term that some substitution takes to the left side, and some to the right, modulo the axioms. It is least general if no other is a proper instance of it. A minimal complete set has one of each class of these.",
    },
    Notion {
        name: "pattern",
        meaning: r"A term whose variables are applied only to distinct bound variables: `\x, y. X(y, x)` is one, and `\x. X(a)` is not. Terms are η-long, so a bound function f stands there as `\z. f(z)`. A variable's value can use no bound variable that it is not applied to.",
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
        name: "rigidity",
        meaning: "A rigidity function gives the alignments that the choice function tries for one step. There is one for each theory: R_A, R_C and R_AC. Its superscript gives the bounds k and l, which `set` changes.",
    },
];

pub fn topics() -> impl Iterator<Item = &'static str> {
    let commands = table::COMMANDS.iter().map(|entry| entry.name);
    commands.chain(Rule::ALL.map(Rule::name)).chain(NOTIONS.iter().map(|notion| notion.name))
}

pub fn help(topic: Option<Ident>) -> Result<Help> {
    let Some(Ident { name, span }) = topic else { return Ok(Help::Overview) };
    let rules = Rule::named(&name);
    if let Some(entry) = table::find(&name) {
        Ok(Help::Command(entry))
    } else if let Some(notion) = NOTIONS.iter().find(|it| it.name.eq_ignore_ascii_case(&name)) {
        Ok(Help::Notion(notion))
    } else if rules.is_empty() {
        let nearest = nearest(&name, topics()).unwrap_or("help");
        Err(Error::new(format!("there is no help on {}; did you mean `{nearest}`?", quote(&name)))
            .at(span))
    } else {
        Ok(Help::Rules(rules))
    }
}
