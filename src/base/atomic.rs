//! Files are written whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::{Error, Result};

/// Starts the name of a file that is still being written, so that one left by a kill can be recognised.
pub const PARTIAL_PREFIX: &str = ".phibench-partial-";

/// A complete file beside its destination, which it replaces on [`Staged::commit`]. Dropping it deletes it.
pub struct Staged {
    partial: TempPath,
    destination: PathBuf,
}

impl Staged {
    pub fn new(destination: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Self> {
        // Through a link, the file that it points to is the one to replace.
        let resolved = if destination.is_symlink() { fs::canonicalize(destination).ok() } else { None };
        let destination = resolved.unwrap_or_else(|| destination.to_owned());
        let stage = || {
            let folder = destination.parent().unwrap_or(Path::new(""));
            if !folder.as_os_str().is_empty() && !folder.is_dir() {
                return Err(io::Error::other(format!("there is no folder {}", folder.display())));
            }
            let create = |path: &Path| fs::File::create_new(path);
            let (file, partial) = tempfile::Builder::new().prefix(PARTIAL_PREFIX).make_in(folder, create)?.into_parts();
            if let Some(earlier) = fs::metadata(&destination).ok().filter(fs::Metadata::is_file) {
                file.set_permissions(earlier.permissions())?;
            }
            let mut writer = BufWriter::with_capacity(1 << 16, file);
            fill(&mut writer)?;
            writer.flush()?;
            Ok(partial)
        };
        let partial = stage().map_err(|cause| Error::cannot_write(&destination, cause))?;
        Ok(Self { partial, destination })
    }

    pub fn with_bytes(destination: &Path, bytes: &[u8]) -> Result<Self> {
        Self::new(destination, |file| file.write_all(bytes))
    }

    /// The same contents for another destination, whose link and mode are kept.
    pub fn redirected(self, destination: &Path) -> Result<Self> {
        Self::new(destination, |out| io::copy(&mut fs::File::open(&self.partial)?, out).map(drop))
    }

    pub fn commit(self) -> Result<()> {
        self.partial.persist(&self.destination).map_err(|cause| Error::cannot_write(&self.destination, cause.error))
    }
}

/// Writes a file that cannot be made again, so it reaches the disk before it replaces the old one.
pub fn write(destination: &Path, bytes: &[u8]) -> Result<()> {
    let staged = Staged::with_bytes(destination, bytes)?;
    let flushed = fs::File::options().write(true).open(&staged.partial).and_then(|file| file.sync_all());
    flushed.map_err(|cause| Error::cannot_write(destination, cause))?;
    staged.commit()
}

pub fn create_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).map_err(|cause| Error::cannot_write(folder, cause))
}
