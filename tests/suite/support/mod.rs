//! What the tests share.

pub mod awkward;
#[cfg(unix)]
pub mod browser;
pub mod oracle;
pub mod random;
#[cfg(unix)]
pub mod terminal;
pub mod typed;

use std::ffi::OsStr;
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use hopau::{Generalization, Reply, Session};
use serde_json::Value;

use self::oracle::{Term, Theory, parse};

/// The seeds of a property test. `HOPAU_EFFORT=100` tries a hundred times as many.
pub fn seeds(count: u64) -> Range<u64> {
    0..count * std::env::var("HOPAU_EFFORT").map_or(1, |effort| effort.parse().unwrap())
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files of a folder of the project that have this extension, in order.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(project(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut found: Vec<PathBuf> =
        entries.filter(|path| path.extension() == Some(extension.as_ref())).collect();
    found.sort();
    assert!(!found.is_empty(), "{folder} has no .{extension} file");
    found
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}

/// Holds a file to its content. `HOPAU_BLESS=1` rewrites the file instead.
#[track_caller]
pub fn assert_golden(path: &Path, content: &str) {
    if std::env::var_os("HOPAU_BLESS").is_some() {
        std::fs::write(path, content).unwrap();
    }
    let known = read(path).replace("\r\n", "\n");
    let difference = known.lines().zip(content.lines()).find(|(known, new)| known != new);
    assert!(
        known == content,
        "{path:?} is out of date, first at {difference:#?}. HOPAU_BLESS=1 rewrites it."
    );
}

/// A session in which every command must succeed.
pub struct Dialogue {
    pub session: Session,
    /// All that has been said, for the message of a failure.
    pub said: String,
}

impl Dialogue {
    pub fn after(script: &str) -> Self {
        let mut dialogue = Self { session: Session::new(), said: String::new() };
        dialogue.ask(script);
        dialogue
    }

    /// The reply to the last of these commands.
    #[track_caller]
    pub fn ask(&mut self, commands: &str) -> Reply {
        self.said += &format!("{}\n", commands.trim_end());
        self.session
            .run(commands)
            .unwrap_or_else(|error| panic!("{error}\nin\n{:.3000}", self.said))
            .pop()
            .unwrap()
    }

    #[track_caller]
    pub fn json(&mut self, commands: &str) -> Value {
        serde_json::from_str(&self.ask(commands).json()).unwrap()
    }

    /// The text of the reply, on one line.
    #[track_caller]
    pub fn text(&mut self, commands: &str) -> String {
        one_line(&self.ask(commands).to_string())
    }

    /// The terms of the generalizations in the reply.
    #[track_caller]
    pub fn terms(&mut self, commands: &str) -> Vec<String> {
        self.ask(commands).generalizations().into_iter().map(|one| one.term).collect()
    }

    /// The error of a command that must fail, and must leave the session as it was.
    #[track_caller]
    pub fn refusal(&mut self, command: &str) -> hopau::Error {
        let before = self.session.script();
        let Err(error) = self.session.run(command) else { panic!("`{command:.200}` was accepted") };
        assert!(self.session.script() == before, "`{command:.200}` changed the session");
        error
    }

    /// Takes random branches, at random problems of A, for so many steps or to the end.
    pub fn wander(&mut self, rng: &mut fastrand::Rng, steps: usize) {
        for _ in 0..steps {
            let rules = self.json("rules");
            let Some(one) = rng.choice(rules["rules"].as_array().unwrap()) else { return };
            self.ask(&format!(
                "pick {} at {}",
                rng.u64(1..=one["total"].as_u64().unwrap()),
                one["at"].as_str().unwrap()
            ));
        }
    }
}

pub fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The term of an answer, once it is shown to be a pattern whose substitutions give back the sides.
#[track_caller]
pub fn verified(answer: &Generalization, sides: &[String; 2], theory: &Theory) -> Term {
    let term = parse(&answer.term);
    assert!(term.is_pattern(), "{answer:?} is no pattern");
    for (values, side) in [&answer.left, &answer.right].into_iter().zip(sides) {
        assert_eq!(
            theory.canonical(&term.instance(values)),
            theory.canonical(&parse(side)),
            "{answer:?} does not give {side}"
        );
    }
    term
}

/// What the program has done.
#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub errors: String,
}

impl Run {
    pub fn replies(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Fails unless the program has refused its input with these words.
    #[track_caller]
    pub fn assert_refused(&self, words: &str) {
        assert!(
            self.status == Some(1) && one_line(&self.errors).contains(words),
            "expected `{words}`, got {:?}: {:.2000}",
            self.status,
            self.errors
        );
    }
}

/// The program, in `folder`, with no colour forced or forbidden by the environment.
pub fn program(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hopau"));
    command
        .current_dir(folder)
        .env_remove("NO_COLOR")
        .env_remove("CLICOLOR")
        .env_remove("CLICOLOR_FORCE");
    command
}

pub fn finish(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let started =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = started.unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // The program may well leave before it has read all.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Run { status: output.status.code(), out, errors }
}

/// A temporary folder to run the program in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        read(self.path(name))
    }

    pub fn hopau(&self, arguments: &[impl AsRef<OsStr>], input: impl AsRef<[u8]>) -> Run {
        finish(program(self.0.path()).args(arguments), input)
    }

    /// Pipes a script to `hopau run -`.
    pub fn run(&self, script: impl AsRef<[u8]>) -> Run {
        self.hopau(&["run", "-"], script)
    }
}

/// The words of a command line, where single quotes keep spaces.
pub fn words(line: &str) -> Vec<&str> {
    let split = |(index, part): (usize, _)| {
        if index % 2 == 1 { vec![part] } else { str::split_whitespace(part).collect() }
    };
    line.split('\'').enumerate().flat_map(split).collect()
}
