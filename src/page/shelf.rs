//! The page's files: those that were opened in it, and those that it has written.
//!
//! What a person saves is downloaded at once. What a script saves is only offered, since the
//! script may have come in a link from anyone.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::error::Result;
use crate::shell::files::trouble;
use crate::shell::{Author, Files, Script, ScriptItem};

/// Bytes in all files together.
pub const CAPACITY: usize = 64 << 20;

/// Bytes of the files that go on to the next session without being needed there.
const INHERITED: usize = 100_000;

/// Its clones are the same shelf.
#[derive(Clone, Debug, Default)]
pub struct Shelf(Arc<Mutex<Contents>>);

#[derive(Debug, Default)]
struct Contents {
    files: BTreeMap<String, File>,
    written: Vec<WrittenFile>,
}

#[derive(Clone, Debug)]
struct File {
    bytes: Arc<[u8]>,
    origin: WrittenBy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum WrittenBy {
    /// The user has opened it. Nothing that is saved replaces it, since its text would be lost.
    Opened,
    /// The user has written it, or it is a saved session. A script may not replace it.
    Saved,
    Script,
}

#[derive(Debug)]
pub struct WrittenFile {
    pub name: String,
    pub text: String,
    pub by_script: bool,
    /// An opened file has this name, and has kept it.
    pub is_shadowed: bool,
}

/// Whether `save` has written this, and nobody has added comments.
fn is_saved_session(bytes: Arc<[u8]>) -> bool {
    let mut items = Script::from_text(bytes).map_while(Result::ok);
    matches!(items.next(), Some(ScriptItem::Header))
        && !items.any(|item| matches!(item, ScriptItem::Comment(_)))
}

/// The name of a file as a command takes it.
pub fn file_argument(name: &str) -> String {
    let is_plain = name.chars().all(|it| it.is_ascii_alphanumeric() || "._-".contains(it));
    if is_plain { name.into() } else { format!("\"{name}\"") }
}

fn name_of(path: &Path) -> String {
    path.to_string_lossy().into()
}

impl Shelf {
    fn contents(&self) -> MutexGuard<'_, Contents> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn store(&self, name: &str, file: File) -> Result<()> {
        let files = &mut self.contents().files;
        let others = files.iter().filter(|(other, _)| *other != name);
        if others.map(|(_, other)| other.bytes.len()).sum::<usize>() + file.bytes.len() > CAPACITY {
            let cause = format!("the page holds up to {} MiB of files", CAPACITY >> 20);
            return Err(trouble("keep", Path::new(name), cause));
        }
        files.insert(name.into(), file);
        Ok(())
    }

    /// Takes in a file of the user's.
    pub fn put(&self, name: &str, bytes: &[u8]) -> Result<()> {
        let bytes = Arc::<[u8]>::from(bytes);
        let origin =
            if is_saved_session(bytes.clone()) { WrittenBy::Saved } else { WrittenBy::Opened };
        self.store(name, File { bytes, origin })
    }

    pub fn has_saved_session(&self, name: &str) -> bool {
        self.bytes(name).is_some_and(is_saved_session)
    }

    /// The user's files that go on to the next session: those that it needs, and other small ones.
    pub fn heirlooms(&self, is_needed: impl Fn(&str) -> bool) -> Vec<(String, Vec<u8>)> {
        let (mut room, mut heirlooms) = (INHERITED, Vec::new());
        for (name, File { bytes, origin }) in &self.contents().files {
            let is_wanted = match origin {
                WrittenBy::Opened => true,
                WrittenBy::Saved => is_saved_session(bytes.clone()),
                WrittenBy::Script => false,
            };
            if is_wanted && (bytes.len() <= room || is_needed(name)) {
                room = room.saturating_sub(bytes.len());
                heirlooms.push((name.clone(), bytes.to_vec()));
            }
        }
        heirlooms
    }

    /// Whether it has nothing but what the session has written.
    pub fn is_empty(&self) -> bool {
        self.contents().files.values().all(|file| file.origin != WrittenBy::Opened)
    }

    pub fn names(&self) -> Vec<String> {
        self.contents().files.keys().cloned().collect()
    }

    pub fn bytes(&self, name: &str) -> Option<Arc<[u8]>> {
        self.contents().files.get(name).map(|file| file.bytes.clone())
    }

    /// The files that have been written since this was last asked.
    pub fn take_written(&self) -> Vec<WrittenFile> {
        std::mem::take(&mut self.contents().written)
    }

    /// Another shelf with the same files.
    pub fn copy(&self) -> Self {
        let copy = Self::default();
        let share = |(name, file): (&String, &File)| {
            (name.clone(), File { bytes: file.bytes.clone(), origin: WrittenBy::Script })
        };
        copy.contents().files = self.contents().files.iter().map(share).collect();
        copy
    }
}

impl Files for Shelf {
    /// The page has no folders, so a script finds `parts/one.hopau` once `one.hopau` is opened.
    fn locate(&self, _: &Path, name: &str) -> PathBuf {
        name.rsplit(['/', '\\']).next().unwrap_or(name).into()
    }

    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.bytes(&name_of(path)).map(|_| path.into())
    }

    fn open(&self, path: &Path) -> Result<Box<dyn io::BufRead>> {
        let missing = || {
            trouble("read", path, "the page has no such file")
                .help("it sees only the files that you open in it, or drop on it")
        };
        Ok(Box::new(io::Cursor::new(self.bytes(&name_of(path)).ok_or_else(missing)?)))
    }

    fn write(&mut self, path: &Path, content: &str, author: Author) -> Result<bool> {
        let (name, by_script) = (name_of(path), author.is_script());
        if name.is_empty() {
            return Err(trouble("write", path, "it names a folder"));
        }
        let old = self.contents().files.get(&name).cloned();
        let is_shadowed = match old.map(|old| (old.origin, *old.bytes == *content.as_bytes())) {
            Some((WrittenBy::Opened | WrittenBy::Saved, true)) => false,
            Some((WrittenBy::Opened | WrittenBy::Saved, _)) if by_script => {
                let cause = "it exists, and a script may not overwrite a file";
                return Err(trouble("write", path, cause));
            }
            Some((WrittenBy::Opened, _)) => true,
            _ => {
                let origin = if by_script { WrittenBy::Script } else { WrittenBy::Saved };
                self.store(&name, File { bytes: content.as_bytes().into(), origin })?;
                false
            }
        };
        self.contents().written.push(WrittenFile {
            name,
            text: content.into(),
            by_script,
            is_shadowed,
        });
        Ok(true)
    }
}
