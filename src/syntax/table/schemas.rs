//! The commands that find what recurs in files.

use super::{Entry, NOTHING, Section, Takes};
use crate::english::quote;
use crate::error::{Error, Result};
use crate::syntax::command::{Command, Instruction, Request, SchemaOptions};
use crate::syntax::rest::Rest;

pub static ENTRIES: &[Entry] = &[
    Entry {
        name: "schemas",
        section: Section::Files,
        usage: "schemas FILE... [OPTION...]",
        summary: "finds what recurs in files of terms",
        details: "It lists the schemas that save the most symbols, modulo the declared axioms. The extension chooses the notation. The options are `--top N` schemas, `--variables K` at most, `--smallest S` rigid symbols, `--members M` shown, and `--heads`.",
        takes: Takes::File,
        parse: schemas,
    },
    Entry {
        name: "examine",
        section: Section::Files,
        usage: "examine N",
        summary: "poses the members of schema N as a problem",
        details: "N is from the last `schemas`. The notation becomes that of the files.",
        takes: NOTHING,
        parse: |rest| {
            rest.words(|words| {
                let number = words.optional_number()?;
                let (number, span) =
                    number.ok_or_else(|| rest.missing("the number of a schema"))?;
                Ok(Instruction::Examine(number, span).into())
            })
        },
    },
];

fn schemas(mut rest: Rest) -> Result<Command> {
    let (mut files, mut options) = (Vec::new(), SchemaOptions::default());
    while let Some((word, after)) = rest.raw_word() {
        let (number, least) = match &*word.name {
            "--top" => (&mut options.top, 1),
            "--variables" => (&mut options.variables, 0),
            "--smallest" => (&mut options.smallest, 0),
            "--members" => (&mut options.members, 0),
            "--heads" => {
                (options.heads, rest) = (true, after);
                continue;
            }
            other if other.starts_with("--") => {
                return Err(Error::new(format!("there is no option {}", quote(other)))
                    .at(word.span)
                    .help("`help schemas` lists the options; axioms are declared beforehand"));
            }
            _ => {
                let (file, after) = rest.file()?;
                files.push(file);
                rest = after;
                continue;
            }
        };
        let (value, after) = after.raw_word().ok_or_else(|| after.missing("a number"))?;
        let wrong = || Error::new(format!("expected a number from {least} up")).at(value.span);
        *number = Some(value.name.parse().ok().filter(|&it| it >= least).ok_or_else(wrong)?);
        rest = after;
    }
    if files.is_empty() {
        return Err(rest.missing("a file name"));
    }
    Ok(Command::Shell(Request::Schemas(files, options)))
}
