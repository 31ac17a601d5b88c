//! Small problems to solve by hand, made from a seed. A seed gives the same problem in every release.

mod equational;
mod free;
mod version;

use super::Session;
use super::dice::Dice;
use super::report::Posed;
use super::work::{EXERCISE, Work};
use crate::english::commas;
use crate::error::{Error, Result};
use crate::notation::{Notation, read};
use crate::search::Method;
use crate::syntax::command::{Command, Exercise};
use crate::syntax::parse;
use crate::term::{Axioms, Declarations, Printer, Scope, Terms, WHOLE};

/// Every constant that an exercise may have, but for the `f` with the axioms.
const FREE_SYMBOLS: [&str; 7] = ["a", "b", "c", "d", "g", "h", "p"];
/// The unit of `f`, if it has one.
const UNIT: &str = "e";

/// What is asked for.
#[derive(Clone, Copy)]
struct Requirements {
    /// Those of `f`.
    axioms: Axioms,
    has_unit: bool,
    hard: bool,
}

impl Requirements {
    fn leaf(self, dice: &mut Dice) -> &'static str {
        dice.one_of(&["a", "b", "c", "d", "x", "y"][..if self.hard { 6 } else { 4 }])
    }

    /// Where no theory is asked for, the three take turns.
    fn of(&Exercise { theory, has_unit, hard, .. }: &Exercise, turn: u64) -> Self {
        let axioms = theory.unwrap_or(Axioms::EQUATIONAL[(turn % 3) as usize]);
        Self { axioms, has_unit, hard }
    }

    /// The command that poses it with this seed.
    fn command(self, seed: u64) -> String {
        let unit = if self.has_unit { " unit" } else { "" };
        let level = if self.hard { "hard" } else { "easy" };
        let theory = if self.axioms.has_choice() { self.axioms.letters() } else { "free" };
        format!("exercise {theory}{unit} {level} {seed}")
    }
}

/// A way to draw problems, and to tell which of them to take.
struct Generator {
    sides: fn(&mut Dice, Requirements) -> [String; 2],
    is_suitable: fn(&mut Work, Requirements) -> Result<bool>,
}

const FREE: Generator = Generator { sides: free::sides, is_suitable: |_, _| Ok(true) };
const EQUATIONAL: Generator =
    Generator { sides: equational::sides, is_suitable: equational::is_suitable };
const VERSIONS: Generator = Generator { sides: version::sides, is_suitable: version::is_suitable };

impl Session {
    /// The command that poses the first suitable problem that the dice give.
    fn draw_exercise(
        &self,
        assignment: Requirements,
        setter: Generator,
        mut dice: Dice,
    ) -> Result<String> {
        let mut declarations = Declarations::default();
        declarations.axioms.insert("f".into(), assignment.axioms);
        declarations.units.extend(assignment.has_unit.then(|| ("f".into(), UNIT.into())));
        let Generator { sides, is_suitable } =
            if assignment.axioms.has_choice() { setter } else { FREE };
        loop {
            let problem = format!("problem {}", sides(&mut dice, assignment).join(" =^= "));
            let code = read::problem(&declarations.dialect, &problem, "problem".len())?;
            let terms = Terms::new(self.watch.clone());
            let mut work = Work::new(terms, &declarations, code, &problem)?;
            if is_suitable(&mut work, assignment)? {
                let dialect = declarations.dialect.with(self.notation());
                let mut printer = Printer::new(&work.terms, Scope::EMPTY).in_dialect(&dialect);
                let [left, right] = work.sides.map(|side| printer.show(side, WHOLE).text());
                return Ok(format!("problem {left} =^= {right}{EXERCISE}"));
            }
        }
    }

    pub(super) fn exercise(&mut self, exercise: &Exercise) -> Result<Posed> {
        let seed = exercise.seed.unwrap_or_else(|| fastrand::u64(1..10_000));
        let assignment = Requirements::of(exercise, seed);
        let posed = self.pose_exercise(assignment, EQUATIONAL, Dice(seed))?;
        // It has just been solved, and so no stop need hold here.
        let work = self.work()?;
        let answers = work.afresh(|terms, rounds| {
            terms.wind_up(usize::MAX, |terms| Ok(rounds.all(terms, Method::Fast)))
        });
        let answers =
            answers.inspect(|answers| work.remember_least(answers)).map_or(0, |it| it.found.len());
        Ok(Posed { exercise: Some((assignment.command(seed), answers)), ..posed })
    }

    /// Poses a student's version of the unseeded exercise with this number in an edition of a sheet.
    pub fn version(
        &mut self,
        exercise: &Exercise,
        student: &str,
        edition: &str,
        number: usize,
    ) -> Result<Posed> {
        let dice = Dice::of_text(&format!("{student}\n{edition}\n{number}"));
        self.pose_exercise(Requirements::of(exercise, number as u64), VERSIONS, dice)
    }

    fn pose_exercise(
        &mut self,
        assignment: Requirements,
        setter: Generator,
        dice: Dice,
    ) -> Result<Posed> {
        let Requirements { axioms, has_unit, hard } = assignment;
        if hard && self.notation() == Notation::Prolog {
            return Err(Error::new("a hard exercise has binders, and Prolog has none")
                .help("say `notation default` or `notation lisp` first"));
        }
        if has_unit && !axioms.has_choice() {
            return Err(Error::new("a free exercise has no axioms, and so no unit")
                .help("`exercise A unit` has one"));
        }
        let problem = self.draw_exercise(assignment, setter, dice)?;

        let in_the_way = FREE_SYMBOLS
            .into_iter()
            .chain(["f"])
            .chain(has_unit.then_some(UNIT))
            .filter(|name| self.declarations.constrains(name));
        let freed = Some(commas(in_the_way))
            .filter(|names| !names.is_empty())
            .map(|names| format!("free {names}"));
        let unit = has_unit.then(|| format!("unit f {UNIT}"));
        let declared = axioms.has_choice().then(|| format!("{} f", axioms.keyword()));
        let lifted = (!self.declarations.kept.is_empty()).then(|| "keep".into());
        for text in [lifted, freed, declared, unit].into_iter().flatten() {
            if let Command::Session(declaration) = parse(self.dialect(), &text).1? {
                self.execute(declaration, &text)?;
            }
        }
        let code =
            read::problem(self.dialect(), problem.trim_end_matches(EXERCISE), "problem".len())?;
        self.pose(code, &problem)
    }
}
