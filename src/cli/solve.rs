//! `hopau solve`.

use std::io;
use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};

use super::symbols::SymbolArgs;
use crate::api::{Mode, Problem, Solved};
use crate::console::{Console, Exit, open};
use crate::shell::term_file::TermFile;
use crate::shell::{Attempt, Shell};

#[derive(Debug, Args)]
pub struct Solve {
    #[command(flatten)]
    symbols: SymbolArgs,
    /// Only answers that keep this constant count
    #[arg(long, value_name = "CONSTANT")]
    keep: Vec<String>,
    /// The minimal complete set, the best answer, the choice function's, or the syntactic lgg
    #[arg(long, default_value = "all")]
    mode: ModeArg,
    /// A file with one term a line, or Prolog clauses, or Lisp forms; `-` is standard input
    #[arg(long = "terms", value_name = "FILE", value_hint = ValueHint::FilePath, conflicts_with = "terms")]
    term_file: Option<PathBuf>,
    /// The terms
    #[arg(value_name = "TERM", required_unless_present = "term_file")]
    pub terms: Vec<String>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum ModeArg {
    All,
    Best,
    Greedy,
    Lgg,
}

impl Solve {
    pub fn run(self, console: &mut Console, heads: bool) -> io::Result<Exit> {
        match console.working(|shell| self.solve(shell, heads)) {
            Ok(Solved { report, notes, .. }) => {
                notes.into_iter().try_for_each(|note| console.note(Some(note)))?;
                console.show("solve", &report)?;
                let status = if report.stop().is_some() { Exit::Stopped } else { Exit::Success };
                // The system takes the memory back faster than a large report can be taken apart.
                std::mem::forget(report);
                Ok(status)
            }
            Err(mut diagnostic) => {
                diagnostic.command = "solve".into();
                console.fail(&diagnostic).map(|()| Exit::of(&Err(diagnostic)))
            }
        }
    }

    fn solve(self, shell: &mut Shell, heads: bool) -> Attempt<Solved> {
        let problem = Problem::many(self.terms).notation(shell.session.notation());
        let problem =
            self.symbols.declared_in(if heads { problem.head_variables() } else { problem });
        let problem = self.keep.iter().fold(problem, |problem, constant| problem.keep(constant));
        let read =
            |file: PathBuf| TermFile::read(open(&file)?, &file, &problem.declarations()?.dialect);
        let file = self.term_file.map(read).transpose()?;
        let mode = match self.mode {
            ModeArg::All => Mode::All,
            ModeArg::Best => Mode::Best,
            ModeArg::Greedy => Mode::Greedy,
            ModeArg::Lgg => Mode::Lgg,
        };
        shell.watch.start(shell.timeout);
        problem.solved(&shell.watch, shell.session.detail, mode, file.as_ref())
    }
}
