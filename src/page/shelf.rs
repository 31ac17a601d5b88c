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
use crate::shell::{Author, Files};

/// Bytes in all files together.
pub const CAPACITY: usize = 64 << 20;

/// Its clones are the same shelf.
#[derive(Clone, Debug, Default)]
pub struct Shelf(Arc<Mutex<Contents>>);

#[derive(Debug, Default)]
struct Contents {
    files: BTreeMap<String, File>,
    written: Vec<Written>,
    last_opened: Option<String>,
}

#[derive(Debug)]
struct File {
    bytes: Arc<[u8]>,
    /// A script has written it, and so a script may replace it.
    is_a_scripts: bool,
}

#[derive(Debug)]
pub struct Written {
    pub name: String,
    pub by_script: bool,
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
        self.store(name, File { bytes: bytes.into(), is_a_scripts: false })?;
        self.contents().last_opened = Some(name.into());
        Ok(())
    }

    pub fn last_opened(&self) -> Option<String> {
        self.contents().last_opened.clone()
    }

    pub fn names(&self) -> Vec<String> {
        self.contents().files.keys().cloned().collect()
    }

    pub fn bytes(&self, name: &str) -> Option<Arc<[u8]>> {
        self.contents().files.get(name).map(|file| file.bytes.clone())
    }

    pub fn text(&self, name: &str) -> Option<String> {
        self.bytes(name).map(|bytes| String::from_utf8_lossy(&bytes).into())
    }

    /// The files that have been written since this was last asked.
    pub fn take_written(&self) -> Vec<Written> {
        std::mem::take(&mut self.contents().written)
    }

    /// Another shelf with the same files.
    pub fn copy(&self) -> Self {
        let copy = Self::default();
        let share = |(name, file): (&String, &File)| {
            (name.clone(), File { bytes: file.bytes.clone(), is_a_scripts: true })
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
        let old = self.contents().files.get(&name).map(|old| (old.is_a_scripts, old.bytes.clone()));
        match old {
            Some((false, old)) if by_script && *old != *content.as_bytes() => {
                let cause = "it exists, and a script may not overwrite a file";
                return Err(trouble("write", path, cause));
            }
            Some((false, _)) if by_script => {}
            _ => self
                .store(&name, File { bytes: content.as_bytes().into(), is_a_scripts: by_script })?,
        }
        self.contents().written.push(Written { name, by_script });
        Ok(true)
    }
}
