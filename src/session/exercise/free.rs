//! Exercises without axioms, such as f(g(a), p(c, a), h(b)) ≜ f(g(b), p(c, b), h(a)).
//!
//! Both sides get one shape, with differences at its leaves. One difference stands there twice, so
//! Mer applies, and another only looks like it. All exercises of one level have the same size.

use super::Requirements;
use crate::english::commas;
use crate::session::dice::Dice;

/// What the two sides have at one place.
type Difference = [String; 2];

fn leaves(dice: &mut Dice, assignment: Requirements) -> Vec<Difference> {
    let (mut constants, mut bound) = (["a", "b", "c", "d"], ["x", "y"]);
    dice.shuffle(&mut constants);
    dice.shuffle(&mut bound);
    let ([a, b, c, _], [x, y], g) = (constants, bound, dice.one_of(&["g", "h"]));
    let kept = assignment.leaf(dice);
    let (of_x, of_y) = (format!("{g}({x})"), format!("{g}({y})"));
    let pairs = match assignment.hard {
        // Mer has to exchange the arguments, and the other variables take one and none.
        true => vec![[&*of_x, y], [&of_y, x], [x, a], [b, c], [kept, kept]],
        false => vec![[a, b], [a, b], dice.one_of(&[[b, a], [a, c], [c, b]]), [kept, kept]],
    };
    pairs.into_iter().map(|pair| pair.map(String::from)).collect()
}

/// The symbol over these pairs, on both sides.
fn applied(symbol: &str, arguments: &[Difference]) -> Difference {
    [0, 1].map(|side| format!("{symbol}({})", commas(arguments.iter().map(|it| &it[side]))))
}

pub fn sides(dice: &mut Dice, assignment: Requirements) -> Difference {
    let mut parts = leaves(dice, assignment);
    dice.shuffle(&mut parts);
    let mut symbols = vec![(dice.one_of(&["g", "h"]), 1), (dice.one_of(&["g", "h"]), 1)];
    symbols.resize(parts.len() - 1, ("p", 2));
    dice.shuffle(&mut symbols);
    for (symbol, arity) in symbols {
        let first = dice.roll((parts.len() + 1 - arity) as u32) as usize;
        let joined = applied(symbol, &parts[first..first + arity]);
        parts.splice(first..first + arity, [joined]);
    }
    let mut sides = applied("f", &parts);
    dice.shuffle(&mut sides);
    sides.map(|side| if assignment.hard { format!("\\x, y. {side}") } else { side })
}
