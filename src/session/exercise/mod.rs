//! Small problems to solve by hand, made from a seed. A seed gives the same problem in every release.

mod equational;
mod free;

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
use crate::term::{Declarations, Printer, Scope, Terms, WHOLE};

/// Every constant that an exercise may have, but for the `f` with the axioms.
const FREE_SYMBOLS: [&str; 7] = ["a", "b", "c", "d", "g", "h", "p"];
/// The unit of `f`, if it has one.
const UNIT: &str = "e";

/// What is asked for.
#[derive(Clone, Copy)]
struct Kind {
    /// Those of `f`.
    axioms: Axioms,
    has_unit: bool,
    hard: bool,
}

impl Kind {
    fn leaf(self, dice: &mut Dice) -> &'static str {
        dice.one_of(&["a", "b", "c", "d", "x", "y"][..if self.hard { 6 } else { 4 }])
    }
}

impl Session {
    /// The command that poses the first suitable problem that the dice give.
    fn draw_exercise(&self, kind: Kind, mut dice: Dice) -> Result<String> {
        let mut declarations = Declarations::default();
        declarations.axioms.insert("f".into(), kind.axioms);
        declarations.units.extend(kind.has_unit.then(|| ("f".into(), UNIT.into())));
        let is_free = kind.axioms == Axioms::FREE;
        loop {
            let sides = if is_free { free::sides } else { equational::sides };
            let problem = format!("problem {}", sides(&mut dice, kind).join(" =^= "));
            let code = read::problem(&declarations.dialect, &problem, "problem".len())?;
            let terms = Terms::new(self.watch.clone());
            let mut work = Work::new(terms, &declarations, code, &problem)?;
            if is_free || equational::is_suitable(&mut work, kind)? {
                let dialect = declarations.dialect.with(self.notation());
                let mut printer = Printer::new(&work.terms, Scope::EMPTY).in_dialect(&dialect);
                let [left, right] = work.sides.map(|side| printer.show(side, WHOLE).text());
                return Ok(format!("problem {left} =^= {right}{EXERCISE}"));
            }
        }
    }

    pub(super) fn exercise(
        &mut self,
        &Exercise { theory, has_unit, hard, seed }: &Exercise,
    ) -> Result<Posed> {
        let seed = seed.unwrap_or_else(|| fastrand::u64(1..10_000));
        let axioms = theory.unwrap_or([Axioms::A, Axioms::C, Axioms::AC][(seed % 3) as usize]);
        if hard && self.notation() == Notation::Prolog {
            return Err(Error::new("a hard exercise has binders, and Prolog has none")
                .help("say `notation default` or `notation lisp` first"));
        }
        if has_unit && axioms == Axioms::FREE {
            return Err(Error::new("a free exercise has no axioms, and so no unit")
                .help("`exercise A unit` has one"));
        }
        let problem = self.draw_exercise(Kind { axioms, has_unit, hard }, Dice(seed))?;

        let in_the_way = FREE_SYMBOLS
            .into_iter()
            .chain(["f"])
            .chain(has_unit.then_some(UNIT))
            .filter(|name| self.declarations.constrains(name));
        let freed = Some(commas(in_the_way))
            .filter(|names| !names.is_empty())
            .map(|names| format!("free {names}"));
        let unit = has_unit.then(|| format!("unit f {UNIT}"));
        let declared = (axioms != Axioms::FREE).then(|| format!("{} f", axioms.keyword()));
        for text in freed.into_iter().chain(declared).chain(unit) {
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
