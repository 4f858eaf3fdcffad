//! Keeps two programs from writing into one folder, where each would delete the other's finished runs.
//!
//! Each writer holds the system's lock on a file of its own, whose name says what it is doing. The system drops that
//! lock when the program ends in any way, so a file that a kill leaves behind stops nobody.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::Path;

use tempfile::NamedTempFile;

use super::{Error, Result};

const PREFIX: &str = ".phibench-lock-";

/// Dropping it frees the folder.
pub struct FolderLock {
    _file: NamedTempFile,
    /// Why it keeps nobody out. Some file systems of clusters have no locks, and work must go on there.
    pub failure: Option<io::Error>,
}

impl FolderLock {
    /// Locks the folder for a writer that needs it to itself.
    pub fn alone(folder: &Path) -> Result<Self> {
        Self::shared(folder, "alone", 0)
    }

    /// For one `member` of a `group`, whose other members may write there too. The group's name has no dot.
    pub fn shared(folder: &Path, group: &str, member: usize) -> Result<Self> {
        let of_group = format!("{PREFIX}{group}.");
        let of_member = format!("{of_group}{member}.");
        let (file, failure) = locked_file(folder, &of_member).map_err(|cause| Error::cannot_write(folder, cause))?;
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            let is_another = name.starts_with(PREFIX) && file.path().file_name() != Some(name.as_ref());
            let is_fellow = name.starts_with(&of_group) && !name.starts_with(&of_member);
            if is_another && !is_fellow && is_held(&entry.path()) {
                return Err(Error::input(format!(
                    "another phibench is writing to {}; wait for it to end, or choose another folder",
                    folder.display()
                )));
            }
        }
        Ok(Self { _file: file, failure })
    }
}

/// A new file, and why it could not be locked.
fn locked_file(folder: &Path, prefix: &str) -> io::Result<(NamedTempFile, Option<io::Error>)> {
    loop {
        let file = tempfile::Builder::new().prefix(prefix).make_in(folder, |path| File::create_new(path))?;
        let failure = file.as_file().lock().err();
        // Before it was locked, another writer may have taken it for a leftover.
        if file.path().exists() {
            return Ok((file, failure));
        }
    }
}

/// Whether the writer of this file still runs. If not, the file is removed.
fn is_held(path: &Path) -> bool {
    let Ok(file) = File::open(path) else { return false };
    match file.try_lock_shared() {
        Err(TryLockError::WouldBlock) => true,
        Err(TryLockError::Error(_)) => false,
        Ok(()) => {
            fs::remove_file(path).ok();
            false
        }
    }
}
