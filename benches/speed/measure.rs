//! Time and memory of whole processes.

use std::fs::File;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use serde_json::Value;
use wait4::Wait4;

#[derive(Clone, Copy, Debug)]
pub struct Cost {
    /// Of the wall clock, or with `--cpu` of the processor.
    pub seconds: f64,
    pub megabytes: f64,
    pub succeeded: bool,
}

impl std::fmt::Display for Cost {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.seconds {
            ..0.01 => write!(f, "{:.1} ms", 1000.0 * self.seconds),
            ..1.0 => write!(f, "{:.0} ms", 1000.0 * self.seconds),
            _ => write!(f, "{:.1} s", self.seconds),
        }?;
        write!(f, ", {:.0} MB", self.megabytes)
    }
}

/// The argument that makes this program measure another, and print what it cost.
pub const MEASURE: &str = "--measure";

/// A child's peak memory starts at its parent's, so each is started by a fresh, small process.
pub fn measure(arguments: &[String]) {
    let [input, output, program, arguments @ ..] = arguments else {
        panic!("usage: {MEASURE} INPUT OUTPUT PROGRAM ...")
    };
    let mut command = Command::new(program);
    command
        .args(arguments)
        .stdin(File::open(input).unwrap())
        .stdout(File::create(output).unwrap())
        .stderr(Stdio::null());
    let start = Instant::now();
    if let Ok(used) = command.spawn().and_then(|child| child.wait4()) {
        println!(
            "{} {} {} {}",
            start.elapsed().as_secs_f64(),
            (used.rusage.utime + used.rusage.stime).as_secs_f64(),
            used.rusage.maxrss,
            u8::from(used.status.success())
        );
    }
}

/// A program with its input, ready to be run.
pub struct Job {
    folder: tempfile::TempDir,
    command: Vec<String>,
}

impl Job {
    pub fn new(command: &[&str], input: &str) -> Self {
        let job = Self {
            folder: tempfile::tempdir().unwrap(),
            command: command.iter().map(|word| word.to_string()).collect(),
        };
        std::fs::write(job.file("input"), input).unwrap();
        job
    }

    /// `run --json` of a hopau, with each command stopped after so many seconds. With `--cpu` the
    /// machine is taken to be busy, and the clock allows four times as long.
    pub fn hopau(program: &str, script: &str, timeout: f64) -> Self {
        let timeout = if has_flag("--cpu") { 4.0 * timeout } else { timeout };
        Self::new(&[program, "run", "--json", "--timeout", &timeout.to_string(), "-"], script)
    }

    fn file(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// `None` if the program is not installed.
    pub fn try_run(&self) -> Option<Cost> {
        let mut measurer = Command::new(std::env::current_exe().unwrap());
        let printed = measurer
            .arg(MEASURE)
            .arg(self.file("input"))
            .arg(self.file("output"))
            .args(&self.command)
            .output()
            .unwrap()
            .stdout;
        let figures: Vec<f64> = String::from_utf8(printed)
            .unwrap()
            .split_whitespace()
            .map(|figure| figure.parse().unwrap())
            .collect();
        let &[wall, cpu, bytes, succeeded] = &figures[..] else { return None };
        let seconds = if has_flag("--cpu") { cpu } else { wall };
        Some(Cost { seconds, megabytes: bytes / 1e6, succeeded: succeeded == 1.0 })
    }

    pub fn run(&self) -> Cost {
        self.try_run().expect("hopau starts")
    }

    /// The last reply of the last run.
    pub fn reply(&self) -> Value {
        let output = std::fs::read_to_string(self.file("output")).unwrap();
        serde_json::from_str(output.lines().last().unwrap()).unwrap()
    }

    /// The generalizations in that.
    pub fn answers(&self) -> Vec<Value> {
        serde_json::from_value(self.reply()["generalizations"].take()).unwrap_or_default()
    }
}

pub fn has_flag(flag: &str) -> bool {
    std::env::args().any(|argument| argument == flag)
}

pub fn median(mut costs: Vec<Cost>) -> Cost {
    costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    costs[costs.len() / 2]
}

/// The median cost of each job. They take turns, so that a slow spell of the machine hits all alike.
pub fn side_by_side<const N: usize>(jobs: [&Job; N], rounds: usize) -> [Cost; N] {
    let runs: Vec<[Cost; N]> = (0..rounds).map(|_| jobs.map(Job::run)).collect();
    assert!(runs.iter().flatten().all(|cost| cost.succeeded), "a run has failed");
    std::array::from_fn(|job| median(runs.iter().map(|round| round[job]).collect()))
}
