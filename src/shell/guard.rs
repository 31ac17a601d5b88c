//! Who may write where. A script may be someone else's, so it gets less trust than its reader.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::files::{cause, folder, trouble, write_atomically};
use crate::error::Result;

/// Where a command comes from.
#[derive(Clone, Copy, Debug)]
pub enum Author {
    /// Someone at the prompt, who can be asked whether to overwrite a file.
    Person(fn(&Path) -> bool),
    /// A program that uses the library, and could write the file itself.
    Program,
    /// A file, or piped input.
    Script,
}

#[derive(Debug, Default)]
pub struct Guard {
    /// Scripts may write anywhere.
    pub allow_write: bool,
    /// The files that the user has opened or written, and may overwrite unasked.
    users: FxHashSet<PathBuf>,
    /// The files that the running script has made, and may overwrite.
    scripts: FxHashSet<PathBuf>,
}

impl Guard {
    /// Notes that the user has opened this script, and that it has run to its end.
    pub fn opened(&mut self, path: &Path) {
        self.users.extend(path.canonicalize());
        self.scripts.clear();
    }

    /// False if the user has thought better of it.
    pub fn write(&mut self, path: &Path, content: &str, author: Author) -> Result<bool> {
        let refuse = |why: &str| trouble("write", path, why);
        let name =
            path.file_name().filter(|_| !path.is_dir() && !path.to_string_lossy().ends_with('/'));
        let name = name.ok_or_else(|| refuse("it names a folder"))?;
        let folder = folder(path).canonicalize().map_err(|error| match error.kind() {
            std::io::ErrorKind::NotFound => refuse("its folder does not exist"),
            _ => refuse(&cause(&error)),
        })?;
        // Links are followed, so that the file is replaced and not the link.
        let exists = path.symlink_metadata().is_ok();
        let target = path.canonicalize().unwrap_or_else(|_| folder.join(name));
        match author {
            Author::Script if !self.allow_write => {
                let inside = std::env::current_dir()
                    .and_then(|here| here.canonicalize())
                    .is_ok_and(|here| target.starts_with(here));
                let help = "if you trust the script, start hopau with `--allow-write`";
                if !inside {
                    return Err(
                        refuse("a script may not write outside the working folder").help(help)
                    );
                } else if exists && !self.scripts.contains(&target) {
                    return Err(
                        refuse("it exists, and a script may not overwrite a file").help(help)
                    );
                }
            }
            Author::Person(confirm)
                if exists && !self.users.contains(&target) && !confirm(path) =>
            {
                return Ok(false);
            }
            _ => {}
        }
        match target.metadata() {
            Ok(old) if !old.is_file() => return Err(refuse("it is not a regular file")),
            Ok(old) if old.permissions().readonly() => return Err(refuse("it is read-only")),
            _ => write_atomically(&target, content, exists)
                .map_err(|error| refuse(&cause(&error)))?,
        }
        if matches!(author, Author::Script) {
            self.scripts.insert(target);
        } else {
            self.scripts.remove(&target);
            self.users.insert(target);
        }
        Ok(true)
    }
}
