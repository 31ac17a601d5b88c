//! A copy of the session that outlives a killed terminal.
//!
//! Each prompt keeps its own script in the state folder, and holds a lock on a file beside it. A
//! script whose lock is free is an orphan: its prompt ended without leaving.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::session::{Bookmark, Session};
use crate::shell::disk::{last_change, write_atomically};
use crate::shell::files::cause;
use crate::shell::{Attempt, Script, Shell};

/// A script, with its lock held.
struct Claim {
    script: PathBuf,
    _lock: File,
}

impl Claim {
    fn new(folder: &Path) -> io::Result<Self> {
        let lock =
            tempfile::Builder::new().prefix("recovery-").suffix(".lock").tempfile_in(folder)?;
        lock.as_file().lock()?;
        let (lock, path) = lock.keep()?;
        Ok(Self { script: path.with_extension("hopau"), _lock: lock })
    }

    fn of_orphan(script: PathBuf) -> Option<Self> {
        // Windows cannot lock a file that is open only for appending.
        let lock = OpenOptions::new()
            .create(true)
            .write(true)
            .truncate(false)
            .open(script.with_extension("lock"))
            .ok()?;
        lock.try_lock().ok().filter(|()| script.exists()).map(|()| Self { script, _lock: lock })
    }

    fn discard(self) {
        let _ = fs::remove_file(&self.script);
        let _ = fs::remove_file(self.script.with_extension("lock"));
    }
}

pub struct Recovery {
    folder: Option<PathBuf>,
    own: Option<Claim>,
    /// How much of the session the script has.
    written: Option<Bookmark>,
    /// An orphan that has been resumed. It goes once its work is in this prompt's script.
    adopted: Option<Claim>,
    has_warned: bool,
}

impl Recovery {
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self { folder, own: None, written: None, adopted: None, has_warned: false }
    }

    /// Brings the script up to date. The first time that this fails, it gives a warning.
    pub fn record(&mut self, session: &Session) -> Option<String> {
        let error = self.write(session).err()?;
        self.written = None;
        let is_first = !std::mem::replace(&mut self.has_warned, true);
        is_first.then(|| {
            format!("No recovery file can be kept ({}), so `save` what matters.", cause(&error))
        })
    }

    fn write(&mut self, session: &Session) -> io::Result<()> {
        if session.is_blank() {
            return Ok(());
        }
        let folder =
            self.folder.as_deref().ok_or_else(|| io::Error::other("there is no state folder"))?;
        let own = match &self.own {
            Some(own) => own,
            None => self.own.insert(Claim::new(folder)?),
        };
        match self.written.as_mut().and_then(|bookmark| session.script_since(bookmark)) {
            Some(moves) if moves.is_empty() => {}
            Some(moves) => {
                OpenOptions::new().append(true).open(&own.script)?.write_all(moves.as_bytes())?
            }
            None => {
                let (script, bookmark) = session.script();
                write_atomically(&own.script, &script, true)?;
                self.written = Some(bookmark);
            }
        }
        self.adopted.take().into_iter().for_each(Claim::discard);
        Ok(())
    }

    /// To be called when the session has been put back to an earlier one.
    pub fn rewrite(&mut self) {
        self.written = None;
    }

    /// The user has left of their own accord.
    pub fn discard(self) {
        self.own.into_iter().for_each(Claim::discard);
    }

    /// The newest orphan.
    fn orphan(&self) -> Option<Claim> {
        let entries = fs::read_dir(self.folder.as_ref()?).ok()?.flatten().map(|entry| entry.path());
        let is_script = |path: &PathBuf| {
            path.file_name()
                .and_then(|name| name.to_str())
                .is_some_and(|name| name.starts_with("recovery-") && name.ends_with(".hopau"))
        };
        let mut scripts: Vec<PathBuf> = entries.filter(is_script).collect();
        scripts.sort_by_cached_key(|path| std::cmp::Reverse(last_change(path)));
        scripts.into_iter().find_map(Claim::of_orphan)
    }

    pub fn has_orphan(&self) -> bool {
        self.orphan().is_some()
    }

    /// Loads the newest orphan, if there is one.
    pub fn recover(&mut self, shell: &mut Shell) -> Option<Attempt<()>> {
        let orphan = self.orphan()?;
        let mut bytes = fs::read(&orphan.script).ok()?;
        // The prompt may have died in the middle of a line.
        bytes.truncate(bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1));
        let script = Script::new(io::Cursor::new(bytes), Some(orphan.script.as_path().into()));
        let loaded = shell.absorb(script, orphan.script.clone());
        Some(loaded.map(|_| self.adopted = Some(orphan)))
    }
}
