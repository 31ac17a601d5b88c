//! What a shell asks of its front end in the place of a disk.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};

use crate::english::abridge;
use crate::error::{Error, Result};
use crate::syntax::clean::visible;

/// Where a command comes from.
#[derive(Clone, Copy, Debug)]
pub enum Author {
    /// Someone at the prompt, who can be asked whether to overwrite a file.
    Person(fn(&Path) -> bool),
    /// A script that someone presents. It writes where a script may, but can ask to overwrite.
    Talk(fn(&Path) -> bool),
    /// A program that uses the library, and could write the file itself.
    Program,
    /// A file, or piped input.
    Script,
}

impl Author {
    /// Whether the command may be someone else's.
    pub fn is_script(self) -> bool {
        matches!(self, Self::Talk(_) | Self::Script)
    }
}

/// The files of `load`, `save` and `export`.
pub trait Files: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The path that a name means in a script of this folder.
    fn locate(&self, folder: &Path, name: &str) -> PathBuf {
        folder.join(name)
    }

    /// One path for all those that lead to this file, if it exists.
    fn identity(&self, path: &Path) -> Option<PathBuf>;

    fn open(&self, path: &Path) -> Result<Box<dyn io::BufRead>>;

    /// Notes that the user has opened this script, and that it has run to its end.
    fn opened(&mut self, _path: &Path) {}

    /// False if the user has thought better of it.
    fn write(&mut self, path: &Path, content: &str, author: Author) -> Result<bool>;
}

/// Files in memory, for where there is no disk.
impl Files for BTreeMap<PathBuf, Vec<u8>> {
    fn identity(&self, path: &Path) -> Option<PathBuf> {
        self.contains_key(path).then(|| path.into())
    }

    fn open(&self, path: &Path) -> Result<Box<dyn io::BufRead>> {
        let bytes = self.get(path).ok_or_else(|| trouble("read", path, "there is no such file"))?;
        Ok(Box::new(io::Cursor::new(bytes.clone())))
    }

    fn write(&mut self, path: &Path, content: &str, _: Author) -> Result<bool> {
        self.insert(path.into(), content.into());
        Ok(true)
    }
}

/// The system's words for an error, without its number.
pub fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    let words = text.split(" (os error").next().unwrap_or_default();
    visible(&words.to_lowercase())
}

pub fn trouble(verb: &str, path: &Path, cause: impl Display) -> Error {
    Error::new(format!(
        "cannot {verb} `{}`: {cause}",
        abridge(&visible(&path.to_string_lossy()), 200)
    ))
}
