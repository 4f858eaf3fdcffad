//! A results folder. Its files are all written aside first, so a failure leaves the earlier ones whole.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::csv_files::CsvFile;
use super::manifest::{Machine, Manifest};
use crate::base::atomic::{self, PARTIAL_PREFIX, Staged};
use crate::base::{Error, FolderLock, Result};
use crate::preset::Key;
use crate::run::{Experiment, Progress, Results, Selection, Store, Workers};

const PRESET: &str = "preset.ron";

/// A file that is written aside, with the path within the folder that it is to have.
pub type Pending = (String, Staged);

pub struct Folder {
    pub path: PathBuf,
    manifest: Manifest,
    /// The files here that are phibench's own.
    owned: HashSet<String>,
    pub store: Store,
    lock: FolderLock,
}

impl Folder {
    /// Makes `path` ready for the results that `manifest` describes.
    pub fn claim(path: &Path, mut manifest: Manifest) -> Result<Self> {
        atomic::create_folder(path)?;
        let lock = match manifest.share {
            Some(share) => FolderLock::shared(path, &format!("{}-{}", manifest.experiment, share.count), share.index),
            None => FolderLock::alone(path),
        }?;
        let earlier = path.join(Manifest::NAME).exists().then(|| Manifest::read(path)).transpose()?;
        let owned = earlier.iter().flat_map(|earlier| earlier.files.iter().cloned()).collect();
        manifest.files = CsvFile::ALL.iter().map(|file| file.name()).chain([PRESET]).map(str::to_owned).collect();
        let mut folder = Self { path: path.to_owned(), manifest, owned, store: Store::in_results(path), lock };
        folder.manifest.files.iter().try_for_each(|name| folder.require_own(name))?;
        folder.store.create()?;
        // Shares may be running side by side in one folder.
        if folder.manifest.share.is_none() {
            folder.remove_partial_files();
        }
        // Staged in any case, to learn now rather than after the solving whether the folder can be written.
        let staged = Staged::with_bytes(&path.join(Manifest::NAME), folder.manifest.text().as_bytes())?;
        if earlier.is_none() {
            staged.commit()?;
            Staged::with_bytes(&path.join(PRESET), folder.manifest.preset.as_bytes())?.commit()?;
            folder.owned.extend(folder.manifest.files.iter().cloned());
        }
        Ok(folder)
    }

    /// Claims `path`, and solves an experiment into it. Also gives the key of each run.
    pub fn solve(
        path: &Path,
        experiment: Experiment,
        selection: Selection,
        workers: &Workers,
        progress: &dyn Progress,
    ) -> Result<(Self, Vec<Key>)> {
        let keys = experiment.keys(workers)?;
        let Experiment { plan, inputs, .. } = &experiment;
        let folder = Self::claim(path, Manifest::new(plan, inputs, &keys, path, selection.share, workers.threads()))?;
        experiment.solve(path, &keys, selection, workers, progress)?;
        Ok((folder, keys))
    }

    pub fn require_own(&self, name: &str) -> Result<()> {
        let path = self.path.join(name);
        if path.exists() && !self.owned.contains(name) { Err(Error::foreign_file(&path)) } else { Ok(()) }
    }

    /// What a killed run left half-written.
    fn remove_partial_files(&self) {
        let entries = ["", "runs", "figures", "tables"]
            .into_iter()
            .flat_map(|part| fs::read_dir(self.path.join(part)))
            .flatten()
            .flatten();
        for entry in entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(PARTIAL_PREFIX)) {
            fs::remove_file(entry.path()).ok();
        }
    }

    /// What to say where the folder could not be locked.
    pub fn warning(&self) -> Option<String> {
        let cause = self.lock.failure.as_ref()?;
        Some(format!("{} cannot be locked ({cause}), so let only one experiment write to it", self.path.display()))
    }

    /// Those that have solved its runs.
    pub fn machines(&self) -> &[Machine] {
        &self.manifest.machines
    }

    /// Whether it holds only a share of the runs.
    pub fn is_share(&self) -> bool {
        self.manifest.share.is_some()
    }

    pub fn stage(&self, name: String, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Pending> {
        self.require_own(&name)?;
        let path = self.path.join(&name);
        atomic::create_folder(path.parent().unwrap_or(&self.path))?;
        Ok((name, Staged::new(&path, fill)?))
    }

    /// Names a file that was staged before its name was settled.
    pub fn adopt(&self, name: String, staged: Staged) -> Result<Pending> {
        self.require_own(&name)?;
        let staged = staged.redirected(&self.path.join(&name))?;
        Ok((name, staged))
    }

    /// The preset and the CSV files.
    pub fn stage_data(&self, results: &Results, workers: &Workers) -> Result<Vec<Pending>> {
        let is_included = |job| self.manifest.share.is_none_or(|share| share.has(job));
        let mut files = vec![self.stage(PRESET.to_owned(), |out| out.write_all(self.manifest.preset.as_bytes()))?];
        for file in CsvFile::ALL {
            files.push(self.stage(file.name().to_owned(), |out| file.write(out, results, &is_included, workers))?);
        }
        Ok(files)
    }

    /// Puts `files` in the place of the earlier ones, and keeps only the runs of these keys. It gives a warning for
    /// each earlier file that should have gone, and could not be removed.
    pub fn commit(mut self, files: Vec<Pending>, keys: &[Key]) -> Result<Vec<String>> {
        let (mut names, files): (Vec<String>, Vec<Staged>) = files.into_iter().unzip();
        let stale: Vec<String> = self.owned.difference(&names.iter().cloned().collect()).cloned().collect();
        // Until all is in place the manifest owns both the old and the new files, so a kill leaves no orphan.
        let meanwhile = self.stage_manifest([&names[..], &stale].concat())?;
        atomic::commit_all([meanwhile].into_iter().chain(files)).map_err(|mut error| {
            error.message += ", and the finished runs are kept for --resume";
            error
        })?;
        let mut warnings = Vec::new();
        for name in stale {
            let path = self.path.join(&name);
            if let Some(cause) = fs::remove_file(&path).err().filter(|_| path.exists()) {
                warnings.push(format!("{} is of earlier results, and cannot be removed: {cause}", path.display()));
                names.push(name);
            }
        }
        self.stage_manifest(names)?.commit()?;
        let kept: HashSet<&Key> = keys.iter().collect();
        self.store.prune(|key| kept.contains(&key));
        Ok(warnings)
    }

    fn stage_manifest(&mut self, files: Vec<String>) -> Result<Staged> {
        self.manifest.files = files;
        Staged::with_bytes(&self.path.join(Manifest::NAME), self.manifest.text().as_bytes())
    }
}

/// The results that are stored in a folder.
#[cfg(feature = "gui")]
pub fn open(folder: &Path, host: &crate::schema::Host) -> Result<Results> {
    let (plan, keys) = Manifest::read(folder)?.plan(folder, host)?;
    let workers = crate::run::Workers::new(None, Default::default())?;
    Results::on_disk(plan.into(), Store::in_results(folder), keys, &workers)
}
