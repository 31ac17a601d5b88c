//! The tables of `docs/speed.md`. `cargo bench` prints them all, and `cargo bench -- growth` one.

mod families;
mod measure;
#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/suite/support/random.rs"]
mod random;

use families::*;
use measure::{Cost, Job, median, side_by_side};
use random::Style;

const PATIENT: f64 = 600.0;

const TABLES: [(&str, fn()); 8] = [
    ("prolog", against_prolog),
    ("terms", many_terms),
    ("growth", growth),
    ("all", complete_sets),
    ("reach", reach),
    ("baseline", against_exhaustive),
    ("prompt", prompt),
    ("random", random_problems),
];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if arguments.first().is_some_and(|first| first == measure::MEASURE) {
        return measure::measure(&arguments[1..]);
    }
    // `cargo test --all-targets` runs this too, without `--bench`.
    let is_wanted =
        |name: &str| arguments.iter().any(|given| given == name) || arguments == ["--bench"];
    for (name, table) in TABLES.into_iter().filter(|(name, _)| is_wanted(name)) {
        println!("\n## {name}\n");
        table();
    }
}

fn heading(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

fn job(family: Family, size: usize, seed: u64, command: &str, timeout: f64) -> Job {
    Job::hopau(&(family.problem(size, seed) + command), timeout)
}

fn against_prolog() {
    let [left, right] = TREE.sides(1_000_000, 0);
    let goal =
        "use_module(library(terms)), read(pair(A, B)), term_subsumer(A, B, G), write_canonical(G)";
    let prolog =
        Job::new(&["swipl", "-g", goal, "-t", "halt"], &format!("pair({left}, {right}).\n"));
    if prolog.try_run().is_none() {
        return println!("SWI-Prolog is not installed: there is no `swipl` on the path.");
    }
    let [default, in_prolog] = ["default", "prolog"].map(|notation| {
        Job::hopau(&format!("notation {notation}\nproblem {left} =^= {right}\nlgg"), PATIENT)
    });
    let [default, in_prolog, theirs] = side_by_side([&default, &in_prolog, &prolog], 9);
    heading(&["notation", "hopau `lgg`", "SWI-Prolog", "speed"]);
    for (notation, ours) in [("default", default), ("prolog", in_prolog)] {
        println!("| {notation} | {ours} | {theirs} | {:.1} times |", theirs.seconds / ours.seconds);
    }
}

fn many_terms() {
    let script = format!("problem {}\nlgg", variations(10_000, 100).join(" =^= "));
    let [many, two] =
        side_by_side([&Job::hopau(&script, PATIENT), &job(TREE, 500_000, 0, "lgg", PATIENT)], 9);
    heading(&["10,000 terms of 100 nodes", "tree 500,000", "ratio"]);
    println!("| {many} | {two} | {:.1} |", many.seconds / two.seconds);
}

fn growth() {
    heading(&["command", "family", "n", "at n", "at 10 n", "time grows", "memory grows"]);
    let lgg = [TREE, BINDERS, DEEP].map(|family| ("lgg", family, 100_000));
    let linear = [A_DETERMINED, AC_DISTINCT].map(|family| ("greedy", family, 100_000));
    let others = [A_EDITED, C_TREE, AC_RECORDS].map(|family| ("greedy", family, 200));
    for (command, family, size) in lgg.into_iter().chain(linear).chain(others) {
        let [small, large] = side_by_side(
            [size, 10 * size].map(|size| job(family, size, 0, command, PATIENT)).each_ref(),
            7,
        );
        let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
        println!(
            "| `{command}` | {} | {size} | {small} | {large} | {time:.1} | {memory:.1} |",
            family.name
        );
    }
}

/// The cost of `all` for each seed, with the number of answers, if all of them finish in time.
fn complete(
    family: Family,
    size: usize,
    seeds: u64,
    command: &str,
    timeout: f64,
) -> Option<Vec<(Cost, usize)>> {
    let one = |seed| {
        let job = job(family, size, seed, command, timeout);
        let cost = job.run();
        (cost.succeeded && cost.seconds < timeout)
            .then(|| (cost, job.reply()["generalizations"].as_array().map_or(0, Vec::len)))
    };
    (0..seeds).map(one).collect()
}

fn slowest(runs: &[(Cost, usize)]) -> String {
    let cost =
        runs.iter().map(|(cost, _)| *cost).max_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap();
    format!("{cost} | {}", runs.iter().map(|(_, answers)| answers).max().unwrap())
}

fn complete_sets() {
    heading(&["family", "n", "median of 100 seeds", "slowest", "most answers"]);
    for (family, size) in [(AC_DISTINCT, 100), (AC_RECORDS, 10), (A_EDITED, 16), (C_TREE, 64)] {
        match complete(family, size, 100, "all", 10.0) {
            Some(runs) => println!(
                "| {} | {size} | {} | {} |",
                family.name,
                median(runs.iter().map(|run| run.0).collect()),
                slowest(&runs)
            ),
            None => println!("| {} | {size} | | over 10 s | |", family.name),
        }
    }
}

/// The last of the sizes, up to the first that fails, and what `attempt` gave for it.
fn largest<T>(
    sizes: impl Iterator<Item = usize>,
    attempt: impl Fn(usize) -> Option<T>,
) -> (usize, T) {
    sizes.map_while(|size| Some((size, attempt(size)?))).last().expect("the smallest size is easy")
}

fn reach() {
    heading(&["family", "largest n", "slowest of 5 seeds", "most answers"]);
    let by_tens = || (2..6).flat_map(|zeros| [2, 5, 10].map(|first| first * 10usize.pow(zeros)));
    for family in [AC_DISTINCT, AC_RECORDS, C_TREE, A_EDITED, AC_UNRELATED] {
        let attempt = |size| {
            complete(family, size, 5, "all", 10.0)
                .filter(|runs| runs.iter().all(|(cost, _)| cost.megabytes < 1000.0))
        };
        let is_exponential = [A_EDITED.name, AC_UNRELATED.name].contains(&family.name);
        let (size, runs) = if is_exponential {
            largest((10..).step_by(2), attempt)
        } else {
            largest(by_tens(), attempt)
        };
        println!("| {} | {size} | {} |", family.name, slowest(&runs));
    }
}

fn against_exhaustive() {
    heading(&["family", "largest n in a minute", "`all exhaustive`", "`all`", "speed"]);
    for family in [AC_DISTINCT, AC_RECORDS, A_EDITED, C_TREE] {
        let (size, plain) = largest(4.., |size| complete(family, size, 1, "all exhaustive", 60.0));
        let ((plain, answers), job) = (plain[0], job(family, size, 0, "all", PATIENT));
        let [fast] = side_by_side([&job], 9);
        assert_eq!(job.reply()["generalizations"].as_array().map(Vec::len), Some(answers));
        println!(
            "| {} | {size} | {plain} | {fast} | {:.0} times |",
            family.name,
            plain.seconds / fast.seconds
        );
    }
}

fn prompt() {
    heading(&["work", "size", "cost", "a command"]);
    let [start] = side_by_side([&Job::hopau("quit", PATIENT)], 21);
    println!("| starting and leaving | | {start} | |");
    let rounds = 20_000;
    for size in [1000, 1_000_000] {
        let opening = TREE.problem(size, 0) + "step 100\n";
        let scripts = [opening.clone() + &"step\nstate\nundo\n".repeat(rounds), opening];
        let [with, without] =
            side_by_side(scripts.map(|script| Job::hopau(&script, PATIENT)).each_ref(), 3);
        let each = (with.seconds - without.seconds) * 1e6 / (3 * rounds) as f64;
        println!(
            "| `step`, `state` and `undo`, {rounds} times | tree {size} | {with} | {each:.0} µs |"
        );
    }
    for steps in [0, 100_000, 1_000_000] {
        let [cost] = side_by_side([&job(DEEP, 400_000, 0, &format!("step {steps}"), PATIENT)], 3);
        println!("| `step {steps}` | deep 400000 | {cost} | |");
    }
}

fn random_problems() {
    heading(&[
        "widest A or AC application",
        "finished in 1 s",
        "median",
        "most answers",
        "`greedy` is least",
    ]);
    for arity in [4, 7] {
        let style =
            Style { size: (30, 60), arity, constants: &["a", "b", "c", "d", "e"], ..Style::MIXED };
        let (mut costs, mut finished, mut least, mut most) = (Vec::new(), 0, 0, 0);
        let problems = 500;
        for problem in (0..problems).map(|seed| random::problem(seed, style)) {
            let job = Job::hopau(&format!("{problem}all"), 1.0);
            let cost = job.run();
            costs.push(cost);
            if cost.succeeded && cost.seconds <= 1.0 {
                finished += 1;
                most = most.max(job.reply()["generalizations"].as_array().map_or(0, Vec::len));
                let mut session = hopau::Session::new();
                let greedy = session
                    .run(&format!("{problem}greedy"))
                    .unwrap()
                    .pop()
                    .unwrap()
                    .generalizations()
                    .remove(0);
                least += usize::from(
                    session.run(&format!("check {}", greedy.term)).unwrap()[0]
                        .json()
                        .contains(r#""least":true"#),
                );
            }
        }
        println!(
            "| {arity} as written | {finished} of {problems} | {} | {most} | {least} of {finished} |",
            median(costs)
        );
    }
}
