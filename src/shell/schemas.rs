//! Reading the files in which `schemas` looks.

use std::io::BufRead;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::term_file::TermFile;
use super::{Attempt, Script, Shell, Source};
use crate::english::quote;
use crate::error::{Error, Result};
use crate::notation::{Dialect, Notation};
use crate::schemas::{Collection, Origin};
use crate::session::Sources;
use crate::session::report::{FilePlace, Report, SchemaList};
use crate::syntax::clean::visible;
use crate::syntax::command::{Ident, SchemaOptions};
use crate::term::Declarations;

/// Each file, with its name.
struct Read(Vec<(Arc<str>, TermFile)>);

impl Sources for Read {
    fn place(&self, Origin { file, offset }: Origin) -> FilePlace {
        let (name, file) = &self.0[file];
        let (line, column) = file.place(offset);
        FilePlace { file: name.clone(), line, column }
    }

    fn dialect(&self, file: usize) -> &Dialect {
        self.0[file].1.dialect()
    }
}

/// A JSON list of strings is in Lisp if its first string begins with a bracket.
fn notation_of(file: &Path, open: &impl Fn(&Path) -> Result<Box<dyn BufRead>>) -> Option<Notation> {
    match &*file.extension()?.to_str()?.to_ascii_lowercase() {
        "pl" | "pro" | "prolog" => Some(Notation::Prolog),
        "scm" | "ss" | "sld" | "sls" | "rkt" | "lisp" | "lsp" | "el" | "smt2" => {
            Some(Notation::Lisp)
        }
        "json" => {
            let mut input = open(file).ok()?;
            let mut signs = input.fill_buf().ok()?.iter().filter(|it| it.is_ascii_graphic());
            signs.by_ref().take(3).eq(b"[\"(").then_some(Notation::Lisp)
        }
        _ => None,
    }
}

/// The notation that the names of these files show, if any does.
pub fn common_notation(
    files: &[PathBuf],
    open: impl Fn(&Path) -> Result<Box<dyn BufRead>>,
) -> Result<Option<Notation>> {
    let mut known = files.iter().filter_map(|file| Some((file, notation_of(file, &open)?)));
    let first = known.next();
    match first.zip(known.find(|other| first.is_some_and(|first| first.1 != other.1))) {
        Some(both) => {
            let [first, other] = <[_; 2]>::from(both).map(|(file, notation)| {
                format!("{} is {}", quote(&visible(&file.to_string_lossy())), notation.title())
            });
            Err(Error::new(format!("{first}, and {other}")).help("give files of one notation"))
        }
        None => Ok(first.map(|(_, notation)| notation)),
    }
}

impl Shell {
    /// `schemas`, as the command `source` asks for it.
    pub(super) fn schemas_of_names(
        &mut self,
        names: &[Ident],
        options: SchemaOptions,
        source: &Source,
    ) -> Attempt<Report> {
        let fail = |error| source.diagnose(Some("schemas"), error);
        let folder = source.file.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let paths: Vec<_> = names.iter().map(|it| self.files.locate(folder, &it.name)).collect();
        let notation = common_notation(&paths, |path| self.files.open(path)).map_err(fail)?;
        let open = |shell: &Self, index: usize| {
            let input = shell.files.open(&paths[index]);
            let input = input.map_err(|error| fail(error.at(names[index].span)))?;
            Ok(Script::new(input, Some(paths[index].as_path().into())))
        };
        let declarations =
            self.session.declarations_in(notation.unwrap_or(self.session.notation()));
        self.schemas(&paths, open, &declarations, options)
            .map(|list| Report::Schemas(Box::new(list)))
    }

    /// `open` gives the file with an index. A term that cannot be read is skipped, and so is one of
    /// several files that is no text.
    pub fn schemas(
        &mut self,
        paths: &[PathBuf],
        open: impl Fn(&Self, usize) -> Attempt<Script>,
        declarations: &Declarations,
        options: SchemaOptions,
    ) -> Attempt<SchemaList> {
        let (mut collection, mut read) = (Collection::default(), Read(Vec::new()));
        let mut skipped = Vec::new();
        for (index, path) in paths.iter().enumerate() {
            let name: Arc<str> = visible(&path.to_string_lossy()).replace('\n', " ").into();
            let mut skip = |(line, column), error: &Error| {
                let help = error.help.as_ref().map_or(String::new(), |help| format!("; {help}"));
                let place = FilePlace { file: name.clone(), line, column };
                skipped.push((place, format!("{}{help}", error.message)));
            };
            let file = match TermFile::read(open(self, index)?, path, &declarations.dialect) {
                Err(fault) if paths.len() > 1 => {
                    skip((fault.location.line, fault.location.column), &fault.error);
                    continue;
                }
                file => file?,
            };
            for (span, code) in file.terms() {
                let fail = |error: Error| file.diagnose("schemas", error.at(span));
                self.watch.report(span.len() as u64).map_err(|stop| fail(stop.into()))?;
                collection.require_room().map_err(fail)?;
                let add = |code| collection.add(declarations, read.0.len(), file.text(), code);
                if let Err(error) = code.and_then(add) {
                    skip(file.place(error.span.unwrap_or(span).start), &error);
                }
            }
            read.0.push((name, file));
        }
        Ok(SchemaList {
            unread: skipped.len(),
            skipped,
            files: read.0.iter().map(|(name, _)| name.clone()).collect(),
            ..self.session.schemas(&collection, &read, declarations.dialect.notation, options)
        })
    }
}
