//! Small problems that need the theory, made from a seed.

use super::Session;
use super::dice::Dice;
use super::report::Posed;
use super::work::Work;
use crate::english::commas;
use crate::error::{Error, Result};
use crate::notation::{Notation, read};
use crate::syntax::command::{Axioms, Command, Exercise};
use crate::syntax::parse;
use crate::term::matching::equivalent;
use crate::term::{Declarations, Printer, Scope, Terms, WHOLE};

/// Every constant that an exercise may have, but for the `f` with the axioms.
const FREE_SYMBOLS: [&str; 7] = ["a", "b", "c", "d", "g", "h", "p"];

struct Setter {
    dice: Dice,
    axioms: Axioms,
    hard: bool,
}

impl Setter {
    fn one_of<'s>(&mut self, options: &[&'s str]) -> &'s str {
        options[self.dice.roll(options.len() as u32) as usize]
    }

    fn leaf(&mut self) -> &'static str {
        self.one_of(&["a", "b", "c", "d", "x", "y"][..if self.hard { 6 } else { 4 }])
    }

    fn argument(&mut self) -> String {
        match self.dice.roll(10) {
            0..3 => format!("{}({})", self.one_of(&["g", "h"]), self.leaf()),
            3..5 if self.hard => format!("p({}, {})", self.leaf(), self.leaf()),
            5..8 if self.axioms == Axioms::C => format!("f({}, {})", self.leaf(), self.leaf()),
            _ => self.leaf().into(),
        }
    }

    fn side(&mut self) -> String {
        let arity =
            if self.axioms == Axioms::C { 2 } else { 3 + self.dice.roll(2) + u32::from(self.hard) };
        let term = format!("f({})", commas((0..arity).map(|_| self.argument())));
        if self.hard { format!("\\x, y. p({term}, {})", self.leaf()) } else { term }
    }
}

/// Whether the problem has a few answers, none of them trivial and none the syntactic lgg.
fn is_suitable(mut work: Work, hard: bool) -> Result<bool> {
    let answers = work.least_answers().found;
    let lgg = work.afresh(|terms, rounds| rounds.lgg(terms))?.1.term;
    for (_, answer) in &answers {
        let specificity = work.terms.specificity(&[answer.term]);
        if specificity.variables.0 == 0
            || specificity.rigid < 3
            || equivalent(&mut work.terms, lgg, answer.term)?
        {
            return Ok(false);
        }
    }
    Ok(if hard { 2..=4 } else { 1..=2 }.contains(&answers.len()))
}

impl Session {
    pub(super) fn exercise(
        &mut self,
        &Exercise { theory, hard, seed }: &Exercise,
    ) -> Result<Posed> {
        let seed = seed.unwrap_or_else(|| fastrand::u64(1..10_000));
        let axioms = theory.unwrap_or([Axioms::A, Axioms::C, Axioms::AC][(seed % 3) as usize]);
        let mut declarations = Declarations::default();
        declarations.axioms.insert("f".into(), axioms);
        let mut setter = Setter { dice: Dice(seed), axioms, hard };
        if hard && self.notation() == Notation::Prolog {
            return Err(Error::new("a hard exercise has binders, and Prolog has none")
                .help("say `notation default` or `notation lisp` first"));
        }
        let problem = loop {
            let problem = format!("problem {} =^= {}", setter.side(), setter.side());
            let code = read::problem(&declarations.dialect, &problem, "problem".len())?;
            let work = Work::new(Terms::default(), &declarations, code, &problem)?;
            if is_suitable(work.clone(), hard)? {
                let shown = |side| {
                    Printer::new(&work.terms, Scope::EMPTY)
                        .in_dialect(&declarations.dialect.with(self.notation()))
                        .show(side, WHOLE)
                        .text()
                };
                break format!("problem {} =^= {}", shown(work.sides[0]), shown(work.sides[1]));
            }
        };

        let in_the_way =
            FREE_SYMBOLS.into_iter().chain(["f"]).filter(|name| self.declarations.constrains(name));
        let freed = Some(commas(in_the_way))
            .filter(|names| !names.is_empty())
            .map(|names| format!("free {names}"));
        for text in freed.into_iter().chain([format!("{} f", axioms.keyword())]) {
            if let Command::Session(declaration) = parse(self.dialect(), &text).1? {
                self.execute(declaration, &text)?;
            }
        }
        let posed =
            self.pose(read::problem(self.dialect(), &problem, "problem".len())?, &problem)?;
        let work = self.work()?;
        let answers = work.least_answers();
        work.remember_least(&answers);
        work.is_exercise = true;
        let again =
            format!("exercise {} {} {seed}", axioms.letters(), if hard { "hard" } else { "easy" });
        Ok(Posed { exercise: Some((again, answers.found.len())), ..posed })
    }
}
