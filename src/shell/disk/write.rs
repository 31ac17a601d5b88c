//! Writing a file so that it is there whole or not at all.

use std::io::{self, Write};
use std::path::Path;
use std::time::SystemTime;

pub fn last_change(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|metadata| metadata.modified()).ok()
}

/// The folder that a file is in.
pub fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

/// Writes a temporary file beside `path`, and renames it. Unless `replace`, that fails if `path`
/// has come to exist meanwhile.
pub fn write_atomically(path: &Path, content: &str, replace: bool) -> io::Result<()> {
    // Unlike the default for temporary files, this gives the permissions of any other new file.
    let create = |path: &Path| std::fs::File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".hopau").make_in(folder(path), create)?;
    if let Ok(old) = path.metadata() {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file_mut().write_all(content.as_bytes())?;
    file.as_file().sync_all()?;
    if replace { file.persist(path) } else { file.persist_noclobber(path) }
        .map(drop)
        .map_err(|failure| failure.error)
}
