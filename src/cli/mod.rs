//! The command line.

mod schemas;
mod solve;
mod symbols;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anstream::ColorChoice;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum, ValueHint};

use self::schemas::Schemas;
use self::solve::Solve;
use crate::classroom;
use crate::console::{Console, Exit, Options, open};
use crate::notation::Notation;
use crate::repl::Repl;
use crate::shell::disk::Disk;
use crate::shell::{Attempt, Script, Shell, files};
use crate::watch::Watch;

const EXAMPLES: &str = r"Examples:
  hopau                            open the prompt; `lesson` there is a short course
  hopau work.hopau                 replay a saved session, and stay at the prompt
  hopau run --json work.hopau      replay it for a program, one line a command
  hopau present talk.hopau         show it one command a key press
  hopau solve --ac + 'a + g(b)' 'g(c) + a'
  hopau solve --assoc f --mode greedy '\x. f(x, a, b)' '\x. f(x, b)'
  hopau schemas --heads --assoc ',' library/*.pl

Exit status: 0 success, 1 an error in the input or a failed check, 2 wrong usage,
3 a search stopped early.";

/// Higher-order pattern anti-unification modulo associativity and commutativity, rule by rule.
#[derive(Debug, Parser)]
#[command(name = "hopau", version, after_help = EXAMPLES)]
struct CommandLine {
    /// A script to replay before the prompt opens
    #[arg(value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    #[command(subcommand)]
    job: Option<Job>,
    /// Answer each command with one line of JSON
    #[arg(long, global = true)]
    json: bool,
    /// How terms are read and shown
    #[arg(long, global = true, value_name = "NAME")]
    notation: Option<NotationArg>,
    /// Allow head variables, as in F1(F1(a, b), c)
    #[arg(long, global = true)]
    heads: bool,
    /// Write notation in ASCII
    #[arg(long, global = true)]
    ascii: bool,
    /// When to use colours; `auto` heeds NO_COLOR and pipes
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    color: When,
    /// Lay text out to this many columns, and not to the terminal's
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    width: Option<u32>,
    /// Stop any command that takes longer
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Let scripts overwrite files, and write outside the working folder
    #[arg(long, global = true)]
    allow_write: bool,
    /// Go on after an error in a script; on standard input, an empty line then ends any command
    #[arg(long, global = true)]
    keep_going: bool,
}

#[derive(Debug, Subcommand)]
enum Job {
    /// Replay a script, up to its end or its first error
    Run {
        /// The script, or `-` for standard input
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
    },
    /// Generalize two terms or more, with no session
    Solve(Solve),
    /// Find what recurs in files of Prolog, Lisp or terms
    Schemas(Schemas),
    /// Replay a script one command a key press, with its comments as narration
    Present {
        /// The script
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
    },
    /// Set a whole script as one .tex, .html or .md document
    Export(classroom::Export),
    /// Mark answer files against the problems of a script
    Mark(classroom::MarkCommand),
    /// Print the completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum When {
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum NotationArg {
    Default,
    Prolog,
    Lisp,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("it must be a number of seconds, such as 10 or 0.5")
}

/// Whether a word such as `-(a, b)`, `-7` or `->` is a term or a symbol, and no option.
fn is_notation(word: &str) -> bool {
    let is_long_option = word
        .strip_prefix("--")
        .is_some_and(|name| name.chars().next().is_none_or(|first| first.is_ascii_alphabetic()));
    word.starts_with('-') && !is_long_option && !["-", "-h"].contains(&word)
}

fn arguments(mut words: Vec<OsString>) -> CommandLine {
    // Help and errors of usage are printed while the words are parsed, before `color` is known.
    let joined = words.windows(2).filter(|pair| pair[0] == "--color").map(|pair| pair[1].to_str());
    let attached = words.iter().map(|word| word.to_str()?.strip_prefix("--color="));
    let colour = joined.chain(attached).flatten().find_map(|when| when.parse().ok());
    // A zero-width space hides the hyphen from clap, and is dropped when the term is read.
    for word in words.iter_mut().skip_while(|word| *word != "solve" && *word != "schemas") {
        if let Some(notation) = word.to_str().filter(|word| is_notation(word)) {
            *word = format!("\u{200B}{notation}").into();
        }
    }
    let matches = CommandLine::command().color(colour.unwrap_or_default()).get_matches_from(words);
    CommandLine::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
}

/// Runs the `hopau` program with the arguments of this process. It sets a handler for Ctrl-C.
pub fn main() -> ExitCode {
    // Past a limit on file size, a write then fails and does not end the program.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
    let arguments = arguments(std::env::args_os().collect());
    if let (Some(file), Some(_)) = (&arguments.file, &arguments.job) {
        let message = format!("{file:?} cannot come before a subcommand");
        CommandLine::command().error(clap::error::ErrorKind::ArgumentConflict, message).exit();
    }
    match run(arguments) {
        Ok(Exit::Success) => ExitCode::SUCCESS,
        Ok(Exit::Rejected | Exit::Failed) => ExitCode::FAILURE,
        Ok(Exit::Stopped) => ExitCode::from(3),
        // The reader has all that it wants.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            let _ = io::Write::write_all(
                &mut io::stderr(),
                format!("error: cannot go on: {}\n", files::cause(&error)).as_bytes(),
            );
            ExitCode::FAILURE
        }
    }
}

fn run(
    CommandLine {
        file,
        job,
        json,
        notation,
        heads,
        ascii,
        color,
        width,
        timeout,
        allow_write,
        keep_going,
    }: CommandLine,
) -> io::Result<Exit> {
    let mut shell = Shell::new(json, Watch::new(Instant::now()), Disk::new(allow_write));
    shell.timeout = timeout;
    let chosen = notation.map(|notation| Notation::ALL[notation as usize]);
    let notation = chosen.unwrap_or_default();
    shell.session.choose_notation(Some(notation));
    if heads {
        shell.session.allow_heads(true);
    }
    let colour = [ColorChoice::Auto, ColorChoice::Always, ColorChoice::Never][color as usize];
    let mut console = Console::new(
        shell,
        Options { json, keep_going, ascii, colour, width: width.map(|width| width as usize) },
    );
    let interactive = io::stdin().is_terminal() && !json;
    let status = match (job, file) {
        (Some(Job::Present { file }), _) if interactive && io::stdout().is_terminal() => {
            let items = |mut script: Script| {
                let items = script.next_in(notation).into_iter().chain(&mut script);
                Ok((items.collect::<Attempt<_>>()?, script.note()))
            };
            return match open(&file).and_then(items) {
                Ok((talk, note)) => {
                    console.note(note)?;
                    Repl::new(console)?.run(Some(talk)).map(|()| Exit::Success)
                }
                Err(diagnostic) => console.fail(&diagnostic).map(|()| Exit::Failed),
            };
        }
        (Some(Job::Run { file } | Job::Present { file }), _) => replay(&mut console, &file),
        (Some(Job::Solve(solve)), _) if solve.terms.len() == 1 => {
            let kind = clap::error::ErrorKind::TooFewValues;
            CommandLine::command().error(kind, "`hopau solve` needs two terms or more").exit()
        }
        (Some(Job::Solve(solve)), _) => solve.run(&mut console, heads),
        (Some(Job::Schemas(schemas)), _) => schemas.run(&mut console, chosen, heads),
        (Some(Job::Export(export)), _) => export.run(&mut console, allow_write),
        (Some(Job::Mark(mark)), _) => mark.run(&mut console, json),
        (Some(Job::Completions { shell }), _) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut CommandLine::command(), "hopau", &mut script);
            console.print(&String::from_utf8_lossy(&script)).map(|()| Exit::Success)
        }
        (None, file) if interactive => return prompt(console, file.as_deref()),
        (None, file) => replay(&mut console, file.as_deref().unwrap_or(Path::new("-"))),
    };
    // The system takes the memory back faster than a large session can be taken apart.
    std::mem::forget(console);
    status
}

fn replay(console: &mut Console, file: &Path) -> io::Result<Exit> {
    match open(file) {
        Ok(mut script) => {
            if console.options.keep_going && file == Path::new("-") {
                script.end_commands_at_empty_lines();
            }
            console.replay(script)
        }
        Err(diagnostic) => console.fail(&diagnostic).map(|()| Exit::Failed),
    }
}

fn prompt(mut console: Console, file: Option<&Path>) -> io::Result<Exit> {
    if let Some(file) = file {
        let status = replay(&mut console, file)?;
        if console.has_quit || (status == Exit::Failed && console.shell.session.is_blank()) {
            return Ok(status);
        }
        // Saving over a file that was only partly read would lose the rest, so then that asks first.
        if status == Exit::Success {
            console.shell.files.opened(file);
        }
    }
    let mut repl = Repl::new(console)?;
    if file.is_none() {
        repl.greet()?;
    }
    repl.run(None).map(|()| Exit::Success)
}
