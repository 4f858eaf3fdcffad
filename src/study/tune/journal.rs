//! Finished trials, a line each. The search is deterministic, so with them it comes back to where it was stopped.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::score::TrialResult;
use crate::base::{Error, FolderLock, Result, lock};
use crate::preset::Key;

const HEADING: &str = "// Trials of phibench tune, for --resume. Version 1.";

/// The default keeps nothing.
#[derive(Default)]
pub struct Journal {
    earlier: HashMap<Key, TrialResult>,
    file: Option<(PathBuf, Mutex<File>)>,
    recalled: AtomicUsize,
    _lock: Option<FolderLock>,
}

impl Journal {
    pub const NAME: &str = "trials.log";

    pub fn is_in(folder: &Path) -> bool {
        fs::read_to_string(folder.join(Self::NAME)).is_ok_and(|text| text.starts_with(HEADING))
    }

    pub fn open(folder: &Path, resumes: bool) -> Result<Self> {
        let lock = FolderLock::alone(folder)?;
        let path = folder.join(Self::NAME);
        let text = if resumes { fs::read_to_string(&path).unwrap_or_default() } else { String::new() };
        // A line that a kill cut off is only a trial to be made again.
        let entry = |line: &str| {
            let (key, outcome) = line.split_once(' ')?;
            Some((Key::parse(key)?, ron::from_str(outcome).ok()?))
        };
        let earlier: HashMap<Key, TrialResult> = text.lines().filter_map(entry).collect();
        let begin = || {
            // Windows does not let a file be emptied through a handle that appends.
            if earlier.is_empty() {
                fs::write(&path, HEADING)?;
            }
            File::options().append(true).open(&path)
        };
        let file = begin().map_err(|cause: std::io::Error| Error::cannot_write(&path, cause))?;
        Ok(Self { earlier, file: Some((path, Mutex::new(file))), recalled: AtomicUsize::new(0), _lock: Some(lock) })
    }

    /// How many trials did not have to be made again.
    pub fn recalled(&self) -> usize {
        self.recalled.load(Ordering::Relaxed)
    }

    pub(super) fn recall_or(&self, key: Key, solve: impl FnOnce() -> Result<TrialResult>) -> Result<TrialResult> {
        if let Some(outcome) = self.earlier.get(&key) {
            self.recalled.fetch_add(1, Ordering::Relaxed);
            return Ok(outcome.clone());
        }
        let outcome = solve()?;
        if let Some((path, file)) = &self.file {
            let line =
                format!("\n{key} {}", ron::to_string(&outcome).map_err(|cause| Error::cannot_write(path, cause))?);
            let mut file = lock(file);
            file.write_all(line.as_bytes()).map_err(|cause| Error::cannot_write(path, cause))?;
        }
        Ok(outcome)
    }
}
