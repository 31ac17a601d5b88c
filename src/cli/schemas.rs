//! `hopau schemas`.

use std::io;
use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueHint};

use super::symbols::SymbolArgs;
use crate::api::Problem;
use crate::console::{Console, Exit, open};
use crate::notation::Notation;
use crate::render::{json_schemas, text};
use crate::session::report::{Report, SchemaList};
use crate::shell::disk::open_any;
use crate::shell::schemas::common_notation;
use crate::shell::{Attempt, Shell, Source};
use crate::syntax::command::SchemaOptions;

#[derive(Debug, Args)]
pub struct Schemas {
    /// Prolog (.pl), Lisp (.scm, .lisp, .rkt, .smt2), or a term a line; `-` is standard input
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// How many schemas to list [default: 10]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    top: Option<usize>,
    /// The most variables in a schema, besides those that stand only for variables [default: 3]
    #[arg(long, value_name = "K")]
    variables: Option<usize>,
    /// The fewest rigid symbols in a schema [default: 4 that are no punctuation]
    #[arg(long, value_name = "S")]
    smallest: Option<usize>,
    /// How many members of each schema to show; JSON has all [default: 5]
    #[arg(long, value_name = "M")]
    members: Option<usize>,
    #[command(flatten)]
    symbols: SymbolArgs,
}

impl Schemas {
    /// Without a notation, the names of the files choose it.
    pub fn run(
        self,
        console: &mut Console,
        notation: Option<Notation>,
        heads: bool,
    ) -> io::Result<Exit> {
        let mut list = match console.working(|shell| self.find(shell, notation, heads)) {
            Ok(list) => list,
            Err(mut diagnostic) => {
                diagnostic.command = "schemas".into();
                return console.fail(&diagnostic).map(|()| Exit::of(&Err(diagnostic)));
            }
        };
        for skipped in std::mem::take(&mut list.skipped) {
            console.note(Some(text::skipped(&skipped)))?;
        }
        let status = if list.stop.is_some() { Exit::Stopped } else { Exit::Success };
        if console.options.json {
            json_schemas::schemas(&list).try_for_each(|it| console.print(&format!("{it}\n")))?;
            console.note(list.stop.map(|stop| format!("the search was {stop}")))?;
        } else {
            console.show("schemas", &Report::Schemas(Box::new(list)))?;
        }
        Ok(status)
    }

    fn find(
        self,
        shell: &mut Shell,
        notation: Option<Notation>,
        heads: bool,
    ) -> Attempt<SchemaList> {
        let Self { files, top, variables, smallest, members, symbols } = self;
        let notation =
            notation.map_or_else(|| common_notation(&files, open_any), |it| Ok(Some(it)));
        let notation = notation.map_err(|error| Source::default().diagnose(None, error))?;
        let problem = Problem::many(Vec::<String>::new()).notation(notation.unwrap_or_default());
        let declarations = symbols.declared_in(problem).declarations()?;
        let options = SchemaOptions { top, variables, smallest, members, heads };
        shell.watch.start(shell.timeout);
        shell.schemas(&files, |_, index| open(&files[index]), &declarations, options)
    }
}
