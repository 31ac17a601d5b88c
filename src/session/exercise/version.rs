//! A version of an exercise for each student. All versions are equally hard, and few are alike.
//!
//! Both sides get operands of the same shapes, such as p(g(a), b) and p(g(c), b), and some that are
//! their own. A problem is taken if it has just the number of answers that is set for it, and if it
//! and its answers are near to one size. That asks nothing of how the answers are searched for, so a
//! name keeps its version in every release.

use super::Requirements;
use super::equational::answer_sizes;
use crate::english::commas;
use crate::error::Result;
use crate::session::dice::Dice;
use crate::session::work::Work;
use crate::term::Axioms;

/// `u` is a unary symbol, and `.` a leaf.
const SHAPES: [&str; 7] = ["u(.)", "u(.)", "u(u(.))", "p(., .)", "p(u(.), .)", "p(., u(.))", "."];
/// Under C, operands with the head f give the choices.
const COMMUTING: [&str; 5] =
    ["f(., u(.))", "f(u(.), u(.))", "f(., p(., .))", "u(f(., .))", "p(., .)"];

/// Two terms of one shape, which differ in about half of their leaves.
fn alike(dice: &mut Dice, assignment: Requirements) -> [String; 2] {
    let shape =
        dice.one_of(if assignment.axioms == Axioms::C { &COMMUTING[..] } else { &SHAPES[..] });
    let mut pair = [String::new(), String::new()];
    for (index, character) in shape.char_indices() {
        let parts = match character {
            'u' => [dice.one_of(&["g", "h"]); 2],
            '.' if dice.roll(3) == 0 => [assignment.leaf(dice); 2],
            '.' => [assignment.leaf(dice), assignment.leaf(dice)],
            _ => [&shape[index..=index]; 2],
        };
        pair.iter_mut().zip(parts).for_each(|(term, part)| *term += part);
    }
    pair
}

fn bodies(dice: &mut Dice, assignment: Requirements) -> [String; 2] {
    let pairs: Vec<[String; 2]> = (0..2).map(|_| alike(dice, assignment)).collect();
    [0, 1].map(|side| {
        let mut operands: Vec<String> = pairs.iter().map(|pair| pair[side].clone()).collect();
        let own = if assignment.axioms.has_groups() {
            1 + dice.roll(2 - u32::from(assignment.has_unit))
        } else {
            0
        };
        operands.extend((0..own).map(|_| alike(dice, assignment)[0].clone()));
        dice.shuffle(&mut operands);
        format!("f({})", commas(operands))
    })
}

pub fn sides(dice: &mut Dice, assignment: Requirements) -> [String; 2] {
    // A unit gives many more ways to go on.
    let symbols = match (assignment.has_unit, assignment.axioms.has_groups()) {
        (false, _) => 19..=21,
        (true, true) => 17..=19,
        (true, false) => 14..=16,
    };
    loop {
        let bodies = bodies(dice, assignment);
        if symbols.contains(&bodies.concat().matches(char::is_alphabetic).count()) {
            return bodies
                .map(|body| if assignment.hard { format!("\\x, y. {body}") } else { body });
        }
    }
}

pub fn is_suitable(work: &mut Work, assignment: Requirements) -> Result<bool> {
    let answers = 1
        + usize::from(assignment.axioms.has_groups())
        + usize::from(assignment.hard && assignment.axioms.can_reorder());
    // A symbol with a unit does not count as rigid.
    let largest = match (assignment.has_unit, assignment.axioms.can_reorder()) {
        (true, _) => 4..=5,
        (false, false) => 5..=6,
        (false, true) => 6..=7,
    };
    let sizes = answer_sizes(work, usize::MAX)?.unwrap_or_default();
    Ok(sizes.len() == answers && sizes.iter().max().is_some_and(|it| largest.contains(it)))
}
