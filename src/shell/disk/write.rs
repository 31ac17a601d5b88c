//! Writing a file so that it is there whole or not at all, and is still the same file.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use tempfile::NamedTempFile;

/// Symbolic links that may lead to one another.
const LINKS: usize = 40;

pub fn last_change(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|metadata| metadata.modified()).ok()
}

/// The folder that a file is in.
pub fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

/// The file that `path` leads to through all symbolic links. It need not exist, but its folder must.
pub fn destination(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..LINKS {
        let folder = folder(&path).canonicalize()?;
        path = match path.read_link() {
            Ok(target) => folder.join(target),
            Err(_) => {
                let name = path.file_name().unwrap_or_default();
                return path.canonicalize().or_else(|_| Ok(folder.join(name)));
            }
        };
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

/// Some file systems, such as those of a network, cannot be asked to do this.
fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| match error.kind() {
        ErrorKind::Unsupported | ErrorKind::InvalidInput => Ok(()),
        // ENOTSUP and ENOTTY, with which macOS refuses `F_FULLFSYNC` there.
        _ if cfg!(target_vendor = "apple") && matches!(error.raw_os_error(), Some(45 | 25)) => {
            Ok(())
        }
        _ => Err(error),
    })
}

/// Gives the new file the permissions and the owner of the old. False if it cannot take its place
/// all the same: the owner cannot be given, or the old file has other names.
fn succeeds(new: &File, old: &Metadata) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if old.nlink() > 1 || fchown(new, Some(old.uid()), Some(old.gid())).is_err() {
            return false;
        }
    }
    new.set_permissions(old.permissions()).is_ok()
}

/// Writes over the old content, and puts that back if this fails.
fn write_in_place(mut file: &File, path: &Path, content: &[u8]) -> io::Result<()> {
    let old = std::fs::read(path)?;
    let mut fill = |bytes: &[u8]| {
        file.rewind()?;
        file.write_all(bytes)?;
        file.set_len(bytes.len() as u64)?;
        sync(file)
    };
    fill(content).inspect_err(|_| _ = fill(&old))
}

/// For a volume that has neither a rename which spares an existing file, nor hard links. An empty
/// file claims the name, and so the rename can replace nothing else.
fn claim_and_rename(new: NamedTempFile, path: &Path) -> io::Result<()> {
    File::create_new(path)?;
    new.persist(path).map(drop).map_err(|failure| {
        let _ = std::fs::remove_file(path);
        failure.error
    })
}

/// Writes a temporary file beside `path`, and renames it. Unless `replace`, that fails if `path`
/// has come to exist meanwhile. A file that no other can stand in for is written in place.
pub fn write_atomically(path: &Path, content: &str, replace: bool) -> io::Result<()> {
    // A rename asks only the folder's permission, so the file's own is asked here.
    let old = match File::options().write(true).open(path) {
        Ok(_) if !replace => return Err(ErrorKind::AlreadyExists.into()),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        old => Some(old?),
    };
    // Unlike the default for temporary files, this gives the permissions of any other new file.
    let create = |path: &Path| File::create_new(path);
    let new = tempfile::Builder::new().prefix(".hopau").make_in(folder(path), create);
    if let Some(old) = old {
        let is_in_place = match &new {
            Ok(new) => !succeeds(new.as_file(), &old.metadata()?),
            Err(error) => error.kind() == ErrorKind::PermissionDenied,
        };
        if is_in_place {
            return write_in_place(&old, path, content.as_bytes());
        }
    }
    let mut new = new?;
    new.as_file_mut().write_all(content.as_bytes())?;
    sync(new.as_file())?;
    let outcome = if replace { new.persist(path) } else { new.persist_noclobber(path) };
    match outcome {
        Ok(_) => {}
        Err(failure) if replace || failure.error.kind() == ErrorKind::AlreadyExists => {
            return Err(failure.error);
        }
        Err(failure) => claim_and_rename(failure.file, path)?,
    }
    // The rename lasts once the folder is on the disk. Windows opens no folder, and needs no such step.
    File::open(folder(path)).map_or(Ok(()), |folder| sync(&folder))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn without_an_exclusive_rename_no_file_is_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        let write = |content: &str| {
            let mut new = NamedTempFile::new_in(&folder).unwrap();
            new.write_all(content.as_bytes()).unwrap();
            claim_and_rename(new, &path).map_err(|error| error.kind())
        };
        assert_eq!([write("first"), write("second")], [Ok(()), Err(ErrorKind::AlreadyExists)]);
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "first");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
