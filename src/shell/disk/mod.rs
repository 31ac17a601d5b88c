//! The files of this system, and who may write where. A script may be someone else's, so it gets
//! less trust than its reader.

mod write;

use std::fs::File;
use std::io::{BufRead, BufReader, ErrorKind};
use std::path::{Path, PathBuf, is_separator};
use std::time::SystemTime;

use rustc_hash::{FxHashMap, FxHashSet};

use self::write::{destination, folder};
pub use self::write::{last_change, write_atomically};
use super::files::{Author, Files, cause, trouble};
use super::reader::too_large;
use crate::error::Result;
use crate::limits;
use crate::notation::Notation;
use crate::session::format_of;
use crate::syntax::clean::clean;

/// What the user has last done with a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Dealing {
    Opened,
    Saved,
    Exported,
}

impl Dealing {
    fn of_writing(content: &str) -> Self {
        if content.lines().next().and_then(format_of).is_some() {
            Self::Saved
        } else {
            Self::Exported
        }
    }
}

#[derive(Debug, Default)]
pub struct Disk {
    /// Scripts may write anywhere.
    allow_write: bool,
    /// Nothing is written, and that is no error.
    is_read_only: bool,
    /// The files that the user has opened or written, with the time of their last change then.
    users: FxHashMap<PathBuf, (Dealing, Option<SystemTime>)>,
    /// The files that the running script has made, and may overwrite.
    scripts: FxHashSet<PathBuf>,
}

/// Opens a file, or a pipe or a device.
pub fn open_any(path: &Path) -> Result<Box<dyn BufRead>> {
    let opened = File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
    match opened.map_err(|error| trouble("read", path, cause(&error))) {
        // Not every system lets a folder be opened.
        _ if path.is_dir() => Err(trouble("read", path, "it is a folder")),
        Ok((length, _)) if length > limits::FILE_BYTES => Err(too_large()),
        opened => Ok(Box::new(BufReader::with_capacity(1 << 16, opened?.1))),
    }
}

/// Commands are cleaned, so `week–1` is read with a hyphen. If there is no such file, this gives
/// the only one whose name is read in the same way.
fn look_alike(path: &Path) -> Option<PathBuf> {
    let is_missing =
        path.symlink_metadata().is_err_and(|error| error.kind() == ErrorKind::NotFound);
    if !is_missing || path.to_str()?.ends_with(is_separator) {
        return None;
    }
    let (parent, name) = (path.parent()?, path.file_name()?.to_str()?);
    let within = look_alike(parent).unwrap_or_else(|| parent.into()).join(name);
    let entries = folder(&within).read_dir().ok()?.flatten().map(|entry| entry.file_name());
    let alike: Vec<_> = entries
        .filter(|other| {
            other
                .to_str()
                .is_some_and(|it| clean(Notation::Default, it) == clean(Notation::Default, name))
        })
        .collect();
    Some(if let [only] = &alike[..] { within.with_file_name(only) } else { within })
}

fn holds(path: &Path, content: &str) -> bool {
    path.metadata().is_ok_and(|file| file.is_file() && file.len() == content.len() as u64)
        && std::fs::read(path).is_ok_and(|bytes| bytes == content.as_bytes())
}

impl Disk {
    pub fn new(allow_write: bool) -> Self {
        Self { allow_write, ..Self::default() }
    }

    pub fn read_only() -> Self {
        Self { is_read_only: true, ..Self::default() }
    }

    /// Whether the content is just a later state of the file. `save` keeps no comments, so a script
    /// that has some would lose them.
    fn is_own(&self, target: &Path, content: &str) -> bool {
        let is_bare = |old: String| {
            Dealing::of_writing(&old) == Dealing::Saved && old.matches('#').count() == 1
        };
        match self.users.get(target).filter(|(_, changed)| *changed == last_change(target)) {
            Some((Dealing::Opened, _)) => std::fs::read_to_string(target).is_ok_and(is_bare),
            Some(&(dealing, _)) => dealing == Dealing::of_writing(content),
            None => false,
        }
    }
}

impl Files for Disk {
    /// `~/` is the home folder.
    fn locate(&self, folder: &Path, name: &str) -> PathBuf {
        let from_home = name.strip_prefix('~').and_then(|rest| rest.strip_prefix(is_separator));
        let at_home = from_home.and_then(|rest| Some(std::env::home_dir()?.join(rest)));
        let path = at_home.unwrap_or_else(|| folder.join(name));
        look_alike(&path).unwrap_or(path)
    }

    fn identity(&self, path: &Path) -> Option<PathBuf> {
        path.canonicalize().ok()
    }

    /// Refuses devices and pipes, which could keep it waiting for ever.
    fn open(&self, path: &Path) -> Result<Box<dyn BufRead>> {
        match path.metadata() {
            Ok(metadata) if !metadata.is_file() && !metadata.is_dir() => {
                Err(trouble("read", path, "it is not a regular file"))
            }
            _ => open_any(path),
        }
    }

    fn opened(&mut self, path: &Path) {
        self.users
            .extend(path.canonicalize().map(|file| (file, (Dealing::Opened, last_change(path)))));
        self.scripts.clear();
    }

    fn write(&mut self, path: &Path, content: &str, author: Author) -> Result<bool> {
        if self.is_read_only {
            return Ok(false);
        }
        let refuse = |why: &str| trouble("write", path, why);
        let name = path
            .file_name()
            .filter(|_| !path.is_dir() && !path.to_string_lossy().ends_with(is_separator));
        name.ok_or_else(|| refuse("it names a folder"))?;
        let target = destination(path).map_err(|error| match error.kind() {
            ErrorKind::NotFound => refuse("its folder does not exist"),
            _ => refuse(&cause(&error)),
        })?;
        let exists = target.exists();
        let is_wanted = |confirm: fn(&Path) -> bool| self.is_own(&target, content) || confirm(path);
        if author.is_script() && !self.allow_write {
            let here = std::env::current_dir().and_then(|here| here.canonicalize());
            let help = "if you trust the script, start hopau with `--allow-write`";
            if !here.is_ok_and(|here| target.starts_with(here)) {
                return Err(refuse("a script may not write outside the working folder").help(help));
            }
            match author {
                _ if !exists || self.scripts.contains(&target) => {}
                // A script that is run again finds what it has written before.
                _ if holds(&target, content) => return Ok(true),
                Author::Talk(confirm) if !is_wanted(confirm) => return Ok(false),
                Author::Talk(_) => {}
                _ => {
                    return Err(
                        refuse("it exists, and a script may not overwrite a file").help(help)
                    );
                }
            }
        } else if let Author::Person(confirm) = author
            && exists
            && !is_wanted(confirm)
        {
            return Ok(false);
        }
        match target.metadata() {
            Ok(old) if !old.is_file() => return Err(refuse("it is not a regular file")),
            Ok(old) if old.permissions().readonly() => return Err(refuse("it is read-only")),
            _ => write_atomically(&target, content, exists)
                .map_err(|error| refuse(&cause(&error)))?,
        }
        if author.is_script() {
            self.scripts.insert(target);
        } else {
            self.scripts.remove(&target);
            let changed = last_change(&target);
            self.users.insert(target, (Dealing::of_writing(content), changed));
        }
        Ok(true)
    }
}
