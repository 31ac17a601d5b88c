//! First-order matching modulo A, C and AC, against Maude's.

use std::process::Command;

use fastrand::Rng;

use crate::support::{Dialogue, finish, seeds};

const MODULE: &str = "fmod THEORY is sort I .
  ops a b c : -> I .  op g : I -> I .  op p : I I -> I .
  op seq : I I -> I [assoc] .  op eq : I I -> I [comm] .  ops sum prod : I I -> I [assoc comm] .
  vars X Y Z W : I .
endfm\n";
const CONSTANTS: [&str; 3] = ["a", "b", "c"];
const VARIABLES: [&str; 4] = ["X", "Y", "Z", "W"];
const THEORIES: [&[&str]; 4] = [
    &["seq", "seq", "seq", "g"],
    &["eq", "eq", "eq", "p"],
    &["sum", "sum", "sum", "g"],
    &["seq", "eq", "sum", "prod", "p", "g"],
];

fn pick<'o>(rng: &mut Rng, options: &[&'o str]) -> &'o str {
    options[rng.usize(..options.len())]
}

fn arity(rng: &mut Rng, head: &str) -> usize {
    match head {
        "g" => 1,
        "p" | "eq" => 2,
        _ => rng.usize(2..=3),
    }
}

fn ground(rng: &mut Rng, heads: &[&str], depth: usize) -> String {
    if depth == 0 || rng.bool() {
        return pick(rng, &CONSTANTS).into();
    }
    let head = pick(rng, heads);
    let args: Vec<_> = (0..arity(rng, head)).map(|_| ground(rng, heads, depth - 1)).collect();
    format!("{head}({})", args.join(", "))
}

/// A pattern, and its instance under `values` with the arguments moved and now and then a fault.
fn instance(rng: &mut Rng, heads: &[&str], values: &[String], depth: usize) -> [String; 2] {
    if depth == 0 {
        let (variable, constant) = (rng.usize(..VARIABLES.len()), pick(rng, &CONSTANTS));
        return match rng.u8(..12) {
            0..3 => [VARIABLES[variable].into(), ground(rng, heads, 1)],
            3 => [constant.into(), ground(rng, heads, 1)],
            4..7 => [constant.into(), constant.into()],
            _ => [VARIABLES[variable].into(), values[variable].clone()],
        };
    }
    let head = pick(rng, heads);
    let arity = arity(rng, head);
    let below = |_| {
        let depth = rng.usize(..depth);
        instance(rng, heads, values, depth).into()
    };
    let (patterns, mut args): (Vec<String>, Vec<String>) = (0..arity).map(below).unzip();
    if ["eq", "sum", "prod"].contains(&head) || rng.u8(..6) == 0 {
        rng.shuffle(&mut args);
    }
    [patterns, args].map(|args| format!("{head}({})", args.join(", ")))
}

#[test]
#[ignore = "needs Maude"]
fn matching_agrees_with_maude() {
    for heads in THEORIES {
        let draw = |seed| {
            let rng = &mut Rng::with_seed(seed);
            let values = VARIABLES.map(|_| ground(rng, heads, 2));
            instance(rng, heads, &values, 3)
        };
        let instances: Vec<_> = seeds(1000).map(draw).collect();
        let commands = instances.iter().map(|[r, t]| format!("match [1] {r} <=? {t} .\n"));
        let input = MODULE.to_owned() + &commands.collect::<String>();
        let run = finish(Command::new("maude").args(["-no-banner", "-no-prelude"]), input);
        let verdict = |line: &str| match line.trim() {
            "No match." => Some(false),
            "Matcher 1" | "Solution 1" => Some(true),
            _ => None,
        };
        let verdicts: Vec<bool> = run.out.lines().filter_map(verdict).collect();
        assert_eq!(verdicts.len(), instances.len(), "{:.2000}", run.errors);

        let mut dialogue = Dialogue::after("assoc seq\ncomm eq\nac sum, prod");
        for ([pattern, term], &matches) in instances.iter().zip(&verdicts) {
            let reply = dialogue.json(&format!("compare {pattern}, {term}"));
            assert_eq!(reply["substitution"].is_object(), matches, "{pattern} <=? {term}");
        }
        let share = verdicts.iter().filter(|&&matches| matches).count() * 100 / verdicts.len();
        assert!((25..=75).contains(&share), "{share}% of the instances match under {heads:?}");
    }
}
