//! Exercises that need their theory: two random terms, until they have a few good answers.

use super::Requirements;
use crate::english::commas;
use crate::error::Result;
use crate::search::Method;
use crate::session::dice::Dice;
use crate::session::work::Work;
use crate::term::Axioms;
use crate::term::matching::equivalent;

/// Work that solving a problem with a unit may take, before another is drawn.
const TRYING: usize = 100_000;

fn argument(dice: &mut Dice, assignment: Requirements) -> String {
    match dice.roll(10) {
        0..3 => format!("{}({})", dice.one_of(&["g", "h"]), assignment.leaf(dice)),
        3..5 if assignment.hard => {
            format!("p({}, {})", assignment.leaf(dice), assignment.leaf(dice))
        }
        5..8 if assignment.axioms == Axioms::C => {
            format!("f({}, {})", assignment.leaf(dice), assignment.leaf(dice))
        }
        _ => assignment.leaf(dice).into(),
    }
}

fn side(dice: &mut Dice, assignment: Requirements) -> String {
    let arity = if assignment.axioms == Axioms::C {
        2
    } else {
        3 + dice.roll(2) + u32::from(assignment.hard)
    };
    // With a unit the sides are shorter, and under C one need not have f.
    let arity = if assignment.has_unit { arity - dice.roll(2) } else { arity };
    let operands = commas((0..arity).map(|_| argument(dice, assignment)));
    let term = if arity == 1 { operands } else { format!("f({operands})") };
    if assignment.hard { format!("\\x, y. p({term}, {})", assignment.leaf(dice)) } else { term }
}

pub fn sides(dice: &mut Dice, assignment: Requirements) -> [String; 2] {
    [side(dice, assignment), side(dice, assignment)]
}

/// The rigid symbols of each answer, if none is trivial and none is the syntactic lgg, and if
/// finding them takes no more work than is allowed.
pub fn answer_sizes(work: &mut Work, allowance: usize) -> Result<Option<Vec<usize>>> {
    let answers = work.afresh(|terms, rounds| {
        terms.within(allowance, |terms| {
            let answers = rounds.all(terms, Method::Whole);
            answers.stop.map_or(Ok(answers.found), Err)
        })
    })?;
    let Some(answers) = answers else { return Ok(None) };
    let lgg = work.afresh(|terms, rounds| rounds.lgg(terms))?.1.term;
    let mut sizes = Vec::new();
    for (_, answer) in &answers {
        let specificity = work.terms.specificity(&[answer.term]);
        if specificity.variables.0 == 0
            || specificity.rigid < if work.terms.signature.has_units() { 2 } else { 3 }
            || equivalent(&mut work.terms, lgg, answer.term)?
        {
            return Ok(None);
        }
        sizes.push(specificity.rigid);
    }
    Ok(Some(sizes))
}

pub fn is_suitable(work: &mut Work, assignment: Requirements) -> Result<bool> {
    // With a unit, some problems of this size have thousands of answers.
    let sizes = answer_sizes(work, if assignment.has_unit { TRYING } else { usize::MAX })?;
    Ok(sizes
        .is_some_and(|sizes| if assignment.hard { 2..=4 } else { 1..=2 }.contains(&sizes.len())))
}
