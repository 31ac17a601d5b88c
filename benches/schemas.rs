//! The tables of `docs/schemas.md`: `cargo bench --bench schemas -- [FOLDER] [--cpu]`.
//!
//! FOLDER has stitch's `nuts-bolts.json` and `dials.json`.

#[allow(dead_code, reason = "the other benchmark uses the rest")]
#[path = "speed/measure.rs"]
mod measure;

use std::path::Path;
use std::process::Command;

use measure::{Job, has_flag, median};
use serde_json::Value;

const HOPAU: &str = env!("CARGO_BIN_EXE_hopau");
const ROUNDS: usize = 5;

/// Prints the best abstraction, and the wall time and the processor time of finding it.
const STITCH: &str = "
import json, sys, time, stitch_core
programs = json.load(open(sys.argv[1]))
wall, cpu = time.perf_counter(), time.process_time()
found = stitch_core.compress(programs, iterations=1, max_arity=3, threads=1)
wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
print(json.dumps({'schema': found.abstractions[0].body, 'wall': wall, 'cpu': cpu}))";

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if arguments.first().is_some_and(|first| first == measure::MEASURE) {
        return measure::measure(&arguments[1..]);
    }
    // `cargo test --all-targets` runs this too, without `--bench`.
    if has_flag("--bench") {
        match arguments.iter().map(Path::new).find(|word| word.is_dir()) {
            Some(folder) => beside_stitch(folder),
            None => println!("To compare with stitch, give the folder of its two files."),
        }
        prolog_library();
    }
}

/// What a program prints, if it is there and succeeds.
fn output(command: &[&str]) -> Option<String> {
    let output = Command::new(command[0]).args(&command[1..]).output().ok()?;
    String::from_utf8(output.stdout).ok().filter(|_| output.status.success())
}

/// The words of a schema, with each variable named by the place of its first occurrence.
fn canonical(schema: &str) -> Vec<String> {
    let spaced = schema.replace('(', " ( ").replace(')', " ) ");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    let first = |word| words.iter().position(|&other| other == word).unwrap();
    let name = |&word| match str::starts_with(word, ['?', '#']) {
        true => format!("?{}", first(word)),
        false => word.to_owned(),
    };
    words.iter().map(name).collect()
}

fn beside_stitch(folder: &Path) {
    println!("\n| file | symbols saved | hopau | stitch | its schema |\n|{}", " --- |".repeat(5));
    for name in ["nuts-bolts.json", "dials.json"] {
        let file = folder.join(name).to_string_lossy().into_owned();
        let command = [HOPAU, "schemas", "--json", "--top", "1", "--smallest", "1", &file];
        let ours: Value = serde_json::from_str(&output(&command).expect("hopau runs")).unwrap();
        let (job, mut costs, mut times, mut theirs) =
            (Job::new(&command, ""), vec![], vec![], None);
        for _ in 0..ROUNDS {
            costs.push(job.run());
            if let Some(printed) = output(&["python3", "-c", STITCH, &file]) {
                let found: Value = serde_json::from_str(&printed).unwrap();
                times.extend(found[if has_flag("--cpu") { "cpu" } else { "wall" }].as_f64());
                theirs = found["schema"].as_str().map(canonical);
            }
        }
        times.sort_by(f64::total_cmp);
        let stitch = theirs.map_or("`stitch-core` is not installed | ".into(), |theirs| {
            let is_same = theirs == canonical(ours["text"].as_str().unwrap());
            let schema = if is_same { "the same".into() } else { theirs.join(" ") };
            format!("{:.0} ms | {schema}", 1000.0 * times[times.len() / 2])
        });
        println!("| `{name}` | {} | {} | {stitch} |", ours["saving"], median(costs));
    }
}

fn prolog_library() {
    let goal = "current_prolog_flag(home, Home), write(Home)";
    let Some(home) = output(&["swipl", "-g", goal, "-t", "halt"]) else {
        return println!("SWI-Prolog is not installed: there is no `swipl` on the path.");
    };
    let entries = std::fs::read_dir(Path::new(&home).join("library")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path().to_string_lossy().into_owned());
    let mut all: Vec<String> = paths.filter(|path| path.ends_with(".pl")).collect();
    all.sort();
    let all: Vec<&str> = all.iter().map(String::as_str).collect();
    let lines = |file: &&str| std::fs::read(file).unwrap().split(|&byte| byte == b'\n').count() - 1;

    println!("\n| files | lines | options | ten schemas |\n|{}", " --- |".repeat(4));
    let tenth = all.iter().copied().step_by(10).collect();
    for (label, files, options) in [
        ("every tenth", &tenth, "--heads --assoc ,"),
        ("all", &all, "--heads --assoc ,"),
        ("all, ten times", &all.repeat(10), "--heads --assoc ,"),
        ("all", &all, "--top 10"),
        ("all", &all, "--ac ,"),
    ] {
        let options: Vec<&str> = options.split(' ').collect();
        let cost =
            Job::new(&[&[HOPAU, "schemas", "--json"], &options[..], files].concat(), "").run();
        assert!(cost.succeeded, "a run has failed");
        let lines: usize = files.iter().map(lines).sum();
        println!("| {label} | {lines} | `{}` | {cost} |", options.join(" "));
    }
}
