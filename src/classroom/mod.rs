//! `hopau export` and `hopau mark`.

mod export;
mod mark;
mod roster;

use std::io::Cursor;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use encoding_rs::{UTF_8, WINDOWS_1252};

pub use export::Export;
pub use mark::MarkCommand;

use crate::console::open;
use crate::shell::disk::Disk;
use crate::shell::sheet::{Sheet, Solutions};
use crate::shell::{Attempt, Script, Shell};
use crate::syntax::clean::visible;
use crate::watch::Watch;

fn shown(path: &Path) -> String {
    visible(&path.to_string_lossy()).replace('\n', " ")
}

/// A script that is read anew for each student.
struct Master<'m> {
    path: &'m Path,
    /// Standard input can be read only once.
    input: Option<Arc<[u8]>>,
    watch: Watch,
    timeout: Option<Duration>,
}

impl<'m> Master<'m> {
    fn open(path: &'m Path, shell: &Shell) -> Attempt<Self> {
        let mut input = None;
        if !path.is_file() {
            let (mut script, mut text) = (open(path)?, Vec::new());
            while let Some((line, legacy)) = script.line().map_err(|error| script.failure(error))? {
                // A line stays in its code page, so that the reader tells of its guess.
                text.extend(&*if legacy { WINDOWS_1252 } else { UTF_8 }.encode(&line).0);
                text.push(b'\n');
            }
            input = Some(text.into());
        }
        Ok(Self { path, input, watch: shell.watch.clone(), timeout: shell.timeout })
    }

    /// The script is only read: its `save` and `export` write nothing.
    fn sheet(&self, student: Option<&str>, solving: Solutions) -> Attempt<(Shell, Sheet)> {
        let script = match &self.input {
            Some(input) => Script::new(Cursor::new(input.clone()), None),
            None => open(self.path)?,
        };
        let mut shell = Shell::new(false, self.watch.clone(), Disk::read_only());
        shell.timeout = self.timeout;
        let sheet = Sheet::read_for(student, &mut shell, script, solving)?;
        Ok((shell, sheet))
    }
}
