//! First-order matching modulo A, C, AC and units, against Maude's.

use std::process::Command;

use fastrand::Rng;

use crate::support::{Dialogue, finish, seeds};

/// The symbols with axioms, as hopau declares them and as Maude does.
const AXIOMS: [(&str, &str, &str); 4] = [
    ("seq", "assoc", "assoc"),
    ("eq", "comm", "comm"),
    ("sum", "ac", "assoc comm"),
    ("prod", "ac", "assoc comm"),
];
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
    THEORIES.into_iter().for_each(|heads| compare(heads, &[]));
}

#[test]
#[ignore = "needs Maude"]
fn matching_with_units_agrees_with_maude() {
    for (heads, f) in THEORIES.into_iter().zip(["seq", "eq", "sum", "sum"]) {
        compare(heads, &[(f, "c")]);
    }
    compare(&["p", "p", "p", "g"], &[("p", "c")]);
    compare(&["sum", "sum", "prod", "prod", "g"], &[("sum", "c"), ("prod", "b")]);
}

/// `units` has symbols with their units.
fn compare(heads: &[&str], units: &[(&str, &str)]) {
    let (mut script, mut module) = (String::new(), String::new());
    for (f, keyword, attributes) in AXIOMS.into_iter().chain([("p", "free", "")]) {
        let unit = units.iter().find(|(symbol, _)| *symbol == f);
        script += &format!(
            "{keyword} {f}\n{}",
            unit.map_or(String::new(), |(_, e)| format!("unit {f} {e}\n"))
        );
        module += &format!(
            "op {f} : I I -> I [ctor {attributes}{}] .\n",
            unit.map_or(String::new(), |(_, e)| format!(" id: {e}"))
        );
    }
    let module = format!(
        "fmod THEORY is sort I . ops a b c : -> I . op g : I -> I .\n{module}vars X Y Z W : I . endfm\n"
    );
    let draw = |seed| {
        let rng = &mut Rng::with_seed(seed);
        let values = VARIABLES.map(|_| ground(rng, heads, 2));
        instance(rng, heads, &values, 3)
    };
    let instances: Vec<_> = seeds(1000).map(draw).collect();
    let commands = instances.iter().map(|[r, t]| format!("match [1] {r} <=? {t} .\n"));
    let input = module + &commands.collect::<String>();
    let run = finish(Command::new("maude").args(["-no-banner", "-no-prelude"]), input);
    let verdict = |line: &str| match line.trim() {
        "No match." => Some(false),
        "Matcher 1" | "Solution 1" => Some(true),
        _ => None,
    };
    let verdicts: Vec<bool> = run.out.lines().filter_map(verdict).collect();
    assert_eq!(verdicts.len(), instances.len(), "{:.2000}", run.errors);

    let mut dialogue = Dialogue::after(&script);
    for ([pattern, term], &matches) in instances.iter().zip(&verdicts) {
        let reply = dialogue.json(&format!("compare {pattern}, {term}"));
        assert_eq!(reply["substitution"].is_object(), matches, "{pattern} <=? {term}");
    }
    let share = verdicts.iter().filter(|&&matches| matches).count() * 100 / verdicts.len();
    assert!((20..=80).contains(&share), "{share}% of the instances match under {heads:?}");
}
