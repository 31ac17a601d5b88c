//! The tables of `docs/speed.md`, whose first lines say how to run this.

mod families;
mod measure;
#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/suite/support/random.rs"]
mod random;
mod table;

use families::*;
use measure::{Cost, Job, has_flag, median, side_by_side};
use table::{Table, digits};

const HOPAU: &str = env!("CARGO_BIN_EXE_hopau");
const PATIENT: f64 = 600.0;

type Fill = fn(&mut Table);

const TABLES: &[(&str, Fill)] = &[
    ("prolog", against_prolog),
    ("terms", many_terms),
    ("growth", growth),
    ("best", best),
    ("ordinary", ordinary),
    ("count", counted),
    ("families", complete_sets),
    ("units", with_units),
    ("stopped", stopped),
    ("exhaustive", against_exhaustive),
    ("prompt", prompt),
];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if arguments.first().is_some_and(|first| first == measure::MEASURE) {
        return measure::measure(&arguments[1..]);
    }
    let words = arguments.into_iter().filter(|word| !word.starts_with("--"));
    let (tables, rows): (Vec<_>, Vec<_>) =
        words.partition(|word| TABLES.iter().any(|(name, _)| name == word));
    // `cargo test --all-targets` runs this too, without `--bench`.
    for &(name, fill) in TABLES.iter().filter(|_| has_flag("--bench")) {
        if tables.is_empty() || tables.iter().any(|given| given == name) {
            let mut table = Table::new(name, rows.clone());
            fill(&mut table);
            if has_flag("--write") {
                table.write();
            }
        }
    }
}

fn label(family: Family, size: usize) -> String {
    format!(
        "{} {}{}",
        family.name,
        digits(size),
        if family.has_unit() { " with a unit" } else { "" }
    )
}

fn job(family: Family, size: usize, command: &str) -> Job {
    Job::hopau(HOPAU, &(family.problem(size, 0) + command), PATIENT)
}

fn against_prolog(table: &mut Table) {
    if Job::new(&["swipl", "--version"], "").try_run().is_none() {
        return println!("SWI-Prolog is not installed: there is no `swipl` on the path.");
    }
    table.heading(&["notation", "hopau `lgg`", "SWI-Prolog", "speed"]);
    let [left, right] = TREE.sides(1_000_000, 0);
    let goal =
        "use_module(library(terms)), read(pair(A, B)), term_subsumer(A, B, G), write_canonical(G)";
    let prolog =
        Job::new(&["swipl", "-g", goal, "-t", "halt"], &format!("pair({left}, {right}).\n"));
    for notation in ["default", "prolog"] {
        table.row(notation, || {
            let script = format!("notation {notation}\nproblem {left} =^= {right}\nlgg");
            let [ours, theirs] = side_by_side([&Job::hopau(HOPAU, &script, PATIENT), &prolog], 3);
            vec![
                ours.to_string(),
                theirs.to_string(),
                format!("{:.1} times", theirs.seconds / ours.seconds),
            ]
        });
    }
}

fn many_terms(table: &mut Table) {
    table.heading(&["command", "10,000 terms of 100 nodes", "tree 500,000", "ratio"]);
    table.row("`lgg`", || {
        let script = format!("problem {}\nlgg", variations(10_000, 100).join(" =^= "));
        let [many, two] =
            side_by_side([&Job::hopau(HOPAU, &script, PATIENT), &job(TREE, 500_000, "lgg")], 5);
        vec![many.to_string(), two.to_string(), format!("{:.1}", many.seconds / two.seconds)]
    });
}

fn growth(table: &mut Table) {
    table.heading(&["command, family and n", "at n", "at 10 n", "time grows", "memory grows"]);
    let lgg = [TREE, BINDERS, DEEP].map(|family| ("lgg", family, 100_000));
    let linear = [A_DETERMINED, AC_DISTINCT].map(|family| ("greedy", family, 100_000));
    let others = [C_TREE, A_EDITED, A_EDITED.with_unit(), AC_RECORDS, AC_RECORDS.with_unit()]
        .map(|family| ("greedy", family, 2000));
    for (command, family, size) in lgg.into_iter().chain(linear).chain(others) {
        table.row(&format!("`{command}` {}", label(family, size)), || {
            let jobs = [size, 10 * size].map(|size| job(family, size, command));
            let [small, large] = side_by_side(jobs.each_ref(), 3);
            vec![
                small.to_string(),
                large.to_string(),
                format!("{:.1}", large.seconds / small.seconds),
                format!("{:.1}", large.megabytes / small.megabytes),
            ]
        });
    }
}

/// The runs of one command on the problems of some seeds.
struct Runs {
    costs: Vec<Cost>,
    timeout: f64,
    /// For each that has finished in time, its seed and the number of its answers that are proven least.
    finished: Vec<(u64, usize)>,
}

impl Runs {
    fn new(command: &str, family: Family, size: usize, seeds: u64, timeout: f64) -> Self {
        let mut runs = Self { costs: Vec::new(), timeout, finished: Vec::new() };
        for seed in 0..seeds {
            let job = Job::hopau(HOPAU, &(family.problem(size, seed) + command), timeout);
            let cost = job.run();
            runs.costs.push(cost);
            if cost.succeeded && cost.seconds <= timeout {
                let proven = job.answers().iter().filter(|answer| answer["least"] == true).count();
                runs.finished.extend((proven > 0).then_some((seed, proven)));
            }
        }
        runs
    }

    fn share(&self) -> String {
        format!("{} of {}", self.finished.len(), self.costs.len())
    }

    fn shown(&self, cost: Cost) -> String {
        match cost.succeeded && cost.seconds <= self.timeout {
            true => cost.to_string(),
            false => format!("not in {} s", self.timeout),
        }
    }

    fn median(&self) -> String {
        self.shown(median(self.costs.clone()))
    }

    fn slowest(&self) -> String {
        let key = |cost: &&Cost| (!cost.succeeded, cost.seconds.to_bits());
        self.shown(*self.costs.iter().max_by_key(key).unwrap())
    }

    fn most_memory(&self) -> String {
        format!("{:.0} MB", self.costs.iter().map(|cost| cost.megabytes).fold(0.0, f64::max))
    }

    fn most_answers(&self) -> String {
        digits(self.finished.iter().map(|&(_, answers)| answers).max().unwrap_or(0))
    }
}

fn best(table: &mut Table) {
    table.heading(&["problems", "proven least in 1 s", "median", "most memory"]);
    for (family, size) in
        [(FORMULAS, 50), (FORMULAS, 2000), (C_REPEATED, 256), (WORDS, 10), (POLYNOMIALS, 4)]
    {
        table.row(&label(family, size), || {
            let runs = Runs::new("best", family, size, 100, 1.0);
            vec![runs.share(), runs.median(), runs.most_memory()]
        });
    }
}

fn counted(table: &mut Table) {
    table.heading(&["problem", "`count`", "time"]);
    table.row(&label(PLACES, 40), || {
        let job = job(PLACES, 40, "count");
        let [cost] = side_by_side([&job], 5);
        assert_eq!(job.reply()["count"], 1u64 << 40);
        vec![job.reply()["count"].to_string(), cost.to_string()]
    });
}

fn ordinary(table: &mut Table) {
    table.heading(&["problems", "finished in 1 s", "median", "most answers", "`greedy` is least"]);
    for (family, size, seeds) in [
        (FORMULAS, 30, 1000),
        (FORMULAS, 50, 200),
        (RANDOM, 4, 500),
        (RANDOM, 7, 200),
        (WORDS, 7, 100),
        (POLYNOMIALS, 3, 100),
    ] {
        table.row(&label(family, size), || {
            let runs = Runs::new("all", family, size, seeds, 1.0);
            let is_least = |&&(seed, _): &&(u64, usize)| {
                let mut session = hopau::Session::new();
                let reply =
                    session.run(&(family.problem(size, seed) + "greedy")).unwrap().pop().unwrap();
                let check = format!("check {}", reply.generalizations()[0].term);
                session.run(&check).unwrap()[0].json().contains(r#""least":true"#)
            };
            let least = runs.finished.iter().filter(is_least).count();
            vec![
                runs.share(),
                runs.median(),
                runs.most_answers(),
                format!("{least} of {}", runs.finished.len()),
            ]
        });
    }
}

fn complete_sets(table: &mut Table) {
    table.heading(&["problems", "seeds", "median", "slowest", "most answers"]);
    for (family, size, seeds) in [
        (A_EDITED, 16, 21),
        (A_EDITED, 24, 5),
        (C_REPEATED, 24, 3),
        (AC_REPEATED, 11, 21),
        (AC_UNRELATED, 32, 3),
        (AC_TWICE, 100, 1),
        (AC_RECORDS_BOUND, 1000, 1),
        (C_TREE, 1000, 3),
        (AC_RECORDS, 500_000, 1),
        (AC_DISTINCT, 1_000_000, 1),
    ] {
        table.row(&label(family, size), || {
            let runs = Runs::new("all", family, size, seeds, 10.0);
            vec![seeds.to_string(), runs.median(), runs.slowest(), runs.most_answers()]
        });
    }
}

fn with_units(table: &mut Table) {
    table.heading(&["problems", "finished in 10 s", "median", "most answers"]);
    for (family, size) in [(A_EDITED, 12), (AC_DISTINCT, 100), (AC_RECORDS, 8)] {
        table.row(&label(family, size), || {
            let runs = Runs::new("all", family.with_unit(), size, 9, 10.0);
            vec![runs.share(), runs.median(), runs.most_answers()]
        });
    }
}

fn stopped(table: &mut Table) {
    table.heading(&["problem", "proven answers after 3 s"]);
    for (family, size) in [(C_REPEATED, 40), (A_EDITED, 60)] {
        table.row(&label(family, size), || {
            let job =
                Job::new(&[HOPAU, "--json", "--timeout", "3"], &(family.problem(size, 0) + "all"));
            job.run();
            vec![digits(job.answers().iter().filter(|answer| answer["least"] == true).count())]
        });
    }
}

fn against_exhaustive(table: &mut Table) {
    table.heading(&["problem", "`all exhaustive`", "`all`", "speed"]);
    for (family, size) in [(AC_REPEATED, 4), (A_EDITED, 13), (C_TREE, 20)] {
        table.row(&label(family, size), || {
            let jobs = ["all exhaustive", "all"].map(|command| job(family, size, command));
            let ([plain], [fast]) = (side_by_side([&jobs[0]], 1), side_by_side([&jobs[1]], 9));
            assert_eq!(jobs[0].answers().len(), jobs[1].answers().len());
            let speed = digits((plain.seconds / fast.seconds) as usize);
            vec![plain.to_string(), fast.to_string(), format!("{speed} times")]
        });
    }
}

fn prompt(table: &mut Table) {
    table.heading(&["work", "cost", "a command"]);
    table.row("starting and leaving", || {
        let [start] = side_by_side([&Job::hopau(HOPAU, "quit", PATIENT)], 21);
        vec![start.to_string(), String::new()]
    });
    let rounds = 5000;
    for size in [1000, 1_000_000] {
        let work = format!(
            "`step`, `state` and `undo`, {} times, on {}",
            digits(rounds),
            label(TREE, size)
        );
        table.row(&work, || {
            let steps = "step\nstate\nundo\n".repeat(rounds);
            let jobs = [&steps, ""].map(|more| job(TREE, size, &format!("step 100\n{more}")));
            let [with, without] = side_by_side(jobs.each_ref(), 3);
            let each = (with.seconds - without.seconds) * 1e6 / (3 * rounds) as f64;
            vec![with.to_string(), format!("{each:.0} µs")]
        });
    }
    for steps in [0, 100_000, 1_000_000] {
        table.row(&format!("`step {steps}` on {}", label(DEEP, 400_000)), || {
            let [cost] = side_by_side([&job(DEEP, 400_000, &format!("step {steps}"))], 3);
            vec![cost.to_string(), String::new()]
        });
    }
}
