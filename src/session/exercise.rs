//! Small problems that need the theory, made from a seed.

use super::Session;
use super::dice::Dice;
use super::report::Posed;
use super::work::{EXERCISE, Work};
use crate::english::commas;
use crate::error::{Error, Result};
use crate::notation::{Notation, read};
use crate::search::Method;
use crate::syntax::command::{Axioms, Command, Exercise};
use crate::syntax::parse;
use crate::term::matching::equivalent;
use crate::term::{Declarations, Printer, Scope, Terms, WHOLE};

/// Every constant that an exercise may have, but for the `f` with the axioms.
const FREE_SYMBOLS: [&str; 7] = ["a", "b", "c", "d", "g", "h", "p"];
/// The unit of `f`, if it has one.
const UNIT: &str = "e";

/// Work that solving a problem with a unit may take, before another is drawn.
const TRYING: usize = 100_000;

struct Setter {
    dice: Dice,
    axioms: Axioms,
    has_unit: bool,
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
        // With a unit the sides are shorter, and under C one need not have f.
        let arity = if self.has_unit { arity - self.dice.roll(2) } else { arity };
        let operands = commas((0..arity).map(|_| self.argument()));
        let term = if arity == 1 { operands } else { format!("f({operands})") };
        if self.hard { format!("\\x, y. p({term}, {})", self.leaf()) } else { term }
    }
}

/// Whether the problem has a few answers, none of them trivial and none the syntactic lgg.
fn is_suitable(mut work: Work, hard: bool) -> Result<bool> {
    // With a unit, some problems of this size have thousands of answers.
    let allowance = if work.terms.signature.has_units() { TRYING } else { usize::MAX };
    let answers = work.afresh(|terms, rounds| {
        terms.within(allowance, |terms| {
            let answers = rounds.all(terms, Method::Fast);
            answers.stop.map_or(Ok(answers.found), Err)
        })
    })?;
    let Some(answers) = answers else { return Ok(false) };
    let lgg = work.afresh(|terms, rounds| rounds.lgg(terms))?.1.term;
    for (_, answer) in &answers {
        let specificity = work.terms.specificity(&[answer.term]);
        if specificity.variables.0 == 0
            || specificity.rigid < if work.terms.signature.has_units() { 2 } else { 3 }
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
        &Exercise { theory, has_unit, hard, seed }: &Exercise,
    ) -> Result<Posed> {
        let seed = seed.unwrap_or_else(|| fastrand::u64(1..10_000));
        let axioms = theory.unwrap_or([Axioms::A, Axioms::C, Axioms::AC][(seed % 3) as usize]);
        let mut declarations = Declarations::default();
        declarations.axioms.insert("f".into(), axioms);
        declarations.units.extend(has_unit.then(|| ("f".into(), UNIT.into())));
        let mut setter = Setter { dice: Dice(seed), axioms, has_unit, hard };
        if hard && self.notation() == Notation::Prolog {
            return Err(Error::new("a hard exercise has binders, and Prolog has none")
                .help("say `notation default` or `notation lisp` first"));
        }
        let problem = loop {
            let problem = format!("problem {} =^= {}", setter.side(), setter.side());
            let code = read::problem(&declarations.dialect, &problem, "problem".len())?;
            let work = Work::new(Terms::new(self.watch.clone()), &declarations, code, &problem)?;
            if is_suitable(work.clone(), hard)? {
                let shown = |side| {
                    Printer::new(&work.terms, Scope::EMPTY)
                        .in_dialect(&declarations.dialect.with(self.notation()))
                        .show(side, WHOLE)
                        .text()
                };
                break format!(
                    "problem {} =^= {}{EXERCISE}",
                    shown(work.sides[0]),
                    shown(work.sides[1])
                );
            }
        };

        let in_the_way = FREE_SYMBOLS
            .into_iter()
            .chain(["f"])
            .chain(has_unit.then_some(UNIT))
            .filter(|name| self.declarations.constrains(name));
        let freed = Some(commas(in_the_way))
            .filter(|names| !names.is_empty())
            .map(|names| format!("free {names}"));
        let unit = has_unit.then(|| format!("unit f {UNIT}"));
        for text in freed.into_iter().chain([format!("{} f", axioms.keyword())]).chain(unit) {
            if let Command::Session(declaration) = parse(self.dialect(), &text).1? {
                self.execute(declaration, &text)?;
            }
        }
        let code =
            read::problem(self.dialect(), problem.trim_end_matches(EXERCISE), "problem".len())?;
        let posed = self.pose(code, &problem)?;
        // It has just been solved, and so no stop need hold here.
        let work = self.work()?;
        let answers = work.afresh(|terms, rounds| {
            terms.wind_up(usize::MAX, |terms| Ok(rounds.all(terms, Method::Fast)))
        });
        let answers =
            answers.inspect(|answers| work.remember_least(answers)).map_or(0, |it| it.found.len());
        let (unit, level) =
            (if has_unit { " unit" } else { "" }, if hard { "hard" } else { "easy" });
        let again = format!("exercise {}{unit} {level} {seed}", axioms.letters());
        Ok(Posed { exercise: Some((again, answers)), ..posed })
    }
}
