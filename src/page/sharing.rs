//! What is passed on to others: sheets, keys, and the scripts of links. The session stays as it is.

use std::path::Path;

use super::prompt::{Prompt, refusal};
use super::request::LinkContent;
use crate::error::Error;
use crate::render::export::Document;
use crate::shell::sheet::{Sheet, without_solutions};
use crate::shell::{Attempt, Author, Script, ScriptItem, Shell};
use crate::syntax::parse;
use crate::syntax::table::Section;

impl Prompt {
    /// A shell with nothing declared, and a copy of the page's files.
    pub(super) fn scratch(&self) -> Shell {
        Shell::new(false, self.shell.watch.clone(), self.shelf.copy())
    }

    /// Downloads what `hopau export` makes of a file, or else of the session.
    pub fn document(&self, name: Option<&str>, extension: &str, with_solutions: bool) {
        let stem = name.map_or("session", |name| name.strip_suffix(".hopau").unwrap_or(name));
        let file = format!("{stem}-{}.{extension}", if with_solutions { "key" } else { "sheet" });
        let set = || {
            let format = Document::of_file(Path::new(&file)).map_err(refusal)?;
            let mut sheet = Sheet::read(&mut self.scratch(), self.script(name)?, true)?;
            if sheet.is_cut_short {
                return Err(refusal(Error::new("a command was stopped, so there is no document")));
            }
            sheet.passages.retain(|passage| with_solutions || !passage.is_solution);
            Ok(format.write(sheet.passages))
        };
        match set() {
            Ok(text) => self.log.download(&file, &text),
            Err(diagnostic) => self.log.fail(&diagnostic),
        }
    }

    /// The script of a link. A whole script is that of the named file, or else of the session.
    pub fn share(&self, what: LinkContent, name: Option<&str>) -> Attempt<Vec<u8>> {
        Ok(match (what, name.and_then(|name| self.shelf.bytes(name))) {
            (LinkContent::Problem | LinkContent::Steps, _) => {
                self.current_problem(what == LinkContent::Steps)?.into()
            }
            (LinkContent::Sheet, _) => {
                without_solutions(&mut self.scratch(), self.script(name)?)?.into()
            }
            (LinkContent::All, Some(file)) => file.to_vec(),
            (LinkContent::All, None) => self.typescript.text().into(),
        })
    }

    /// The saved script without the earlier problems, and without what a `reset` has undone.
    fn current_problem(&self, with_steps: bool) -> Attempt<String> {
        if self.shell.session.status().is_none() {
            return Err(refusal(Error::new("there is no problem yet to link to")));
        }
        let saved = self.shell.session.script().0;
        let header = saved.lines().next().unwrap_or_default().to_owned();
        // It takes the declarations, since they say how the commands after them are read.
        let (mut reader, mut script) = (self.scratch(), Script::from_text(saved));
        let (mut in_force, mut posed) = (Vec::<String>::new(), Vec::new());
        while let Some(item) = script.next_in(reader.session.notation()) {
            let ScriptItem::Command(source) = item? else { continue };
            let entry = parse(reader.session.dialect(), &source.text).0;
            match entry.map(|entry| (entry.name, entry.section)) {
                None | Some(("problem", _)) => {
                    posed.clone_from(&in_force);
                    posed.push(source.text);
                }
                Some((_, Section::Stepping)) => posed.extend(with_steps.then_some(source.text)),
                Some((name, _)) => {
                    reader.execute(&source, Author::Script)?;
                    if name == "reset" {
                        in_force.retain(|it| it.starts_with("notation") || it.starts_with("set "));
                    }
                    if name != "reset" || in_force.iter().any(|it| it.starts_with("set ")) {
                        in_force.push(source.text.clone());
                    }
                    // These two are all that changes the answers of a problem after it is posed.
                    posed.extend(matches!(name, "keep" | "set").then_some(source.text));
                }
            }
        }
        Ok([header].into_iter().chain(posed).map(|line| line + "\n").collect())
    }
}
