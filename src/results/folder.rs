//! A results folder. Its files are all written aside first, so a failure leaves the earlier ones whole.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::csv_files::CsvFile;
pub use super::manifest::Manifest;
use super::table::TableFormat;
use super::tables;
use crate::base::atomic::{self, PARTIAL_PREFIX, Staged};
use crate::base::{Error, Result, escape, latex};
use crate::export::{self, Format, Sheet};
use crate::figure::chart::Sources;
use crate::preset::{Inputs, Key, Plan};
use crate::run::{Problems, Results, Store, Workers};

const PRESET: &str = "preset.ron";

/// How figures are written.
#[derive(Clone, Debug)]
pub struct Drawing {
    pub formats: Vec<Format>,
    pub sheet: Sheet,
}

pub struct Folder {
    path: PathBuf,
    manifest: Manifest,
    /// The files here that are phibench's own.
    owned: HashSet<String>,
    pub store: Store,
}

pub struct Written {
    pub results: Results,
    /// The figures' paths within the folder.
    pub figures: Vec<String>,
    pub warnings: Vec<String>,
}

impl Folder {
    /// Makes `path` ready for the results that `manifest` describes.
    pub fn claim(path: &Path, mut manifest: Manifest) -> Result<Self> {
        let earlier = path.join(Manifest::NAME).exists().then(|| Manifest::read(path)).transpose()?;
        let owned = earlier.iter().flat_map(|earlier| earlier.files.iter().cloned()).collect();
        manifest.files = CsvFile::ALL.iter().map(|file| file.name()).chain([PRESET]).map(str::to_owned).collect();
        let mut folder = Self { path: path.to_owned(), manifest, owned, store: Store::in_results(path) };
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

    fn require_own(&self, name: &str) -> Result<()> {
        let path = self.path.join(name);
        match path.exists() && !self.owned.contains(name) {
            true => Err(Error::foreign_file(&path)),
            false => Ok(()),
        }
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

    fn stage(
        &self,
        name: String,
        fill: impl FnOnce(&mut dyn std::io::Write) -> std::io::Result<()>,
    ) -> Result<(String, Staged)> {
        self.require_own(&name)?;
        let path = self.path.join(&name);
        atomic::create_folder(path.parent().unwrap_or(&self.path))?;
        Ok((name, Staged::new(&path, fill)?))
    }

    /// Puts the stored runs together. A share gets no figures or tables, since it has only part of each.
    pub fn finish(mut self, plan: Arc<Plan>, keys: Vec<Key>, drawing: &Drawing, workers: &Workers) -> Result<Written> {
        let kept: HashSet<Key> = keys.iter().copied().collect();
        let (results, share) = (Results::on_disk(plan, self.store.clone(), keys, workers)?, self.manifest.share);
        let mut files = vec![self.stage(PRESET.to_owned(), |out| out.write_all(self.manifest.preset.as_bytes()))?];
        for file in CsvFile::ALL {
            files.push(self.stage(file.name().to_owned(), |out| {
                file.write(out, &results, &|job| share.is_none_or(|share| share.has(job)), workers)
            })?);
        }
        let (mut figures, mut warnings) = (Vec::new(), Vec::new());
        if share.is_none() {
            for measure in tables::measures(&results.plan) {
                let table = tables::comparison(&results, measure);
                for format in TableFormat::ALL {
                    let name = format!("tables/{}.{}", escape::slug(&measure.word()), format.extension());
                    let text = table.write(format);
                    warnings
                        .extend(latex::warning(text.as_bytes()).map(|warning| format!("in tables/*.tex, {warning}")));
                    files.push(self.stage(name, |out| out.write_all(text.as_bytes()))?);
                }
            }
            let staged = self.stage_figures(&results, drawing, workers, &mut warnings)?;
            figures.extend(staged.iter().map(|(name, _)| name.clone()));
            files.extend(staged);
        }

        // Until all is in place the manifest owns both the old and the new files, so a kill leaves no orphan.
        let names: Vec<String> = files.iter().map(|(name, _)| name.clone()).collect();
        let stale: Vec<String> = self.owned.difference(&names.iter().cloned().collect()).cloned().collect();
        let [both, new] = [[&names[..], &stale].concat(), names].map(|files| {
            self.manifest.files = files;
            Staged::with_bytes(&self.path.join(Manifest::NAME), self.manifest.text().as_bytes())
        });
        let new = new?;
        both?.commit()?;
        files.into_iter().try_for_each(|(_, staged)| staged.commit())?;
        for name in stale {
            fs::remove_file(self.path.join(name)).ok();
        }
        new.commit()?;
        self.store.prune(|key| kept.contains(&key));
        Ok(Written { results, figures, warnings })
    }

    fn stage_figures(
        &self,
        results: &Results,
        drawing: &Drawing,
        workers: &Workers,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<(String, Staged)>> {
        let plan = &results.plan;
        let mut taken = HashSet::new();
        let prefixes: Vec<String> =
            plan.instances.iter().map(|instance| unique(escape::slug(&instance.title), &mut taken)).collect();
        let subjects =
            plan.figures.iter().enumerate().filter(|_| !drawing.formats.is_empty()).flat_map(|(request, figure)| {
                (0..if figure.kind.is_per_instance() { plan.instances.len() } else { 1 })
                    .map(move |instance| (request, instance))
            });
        let subjects: Vec<(usize, usize)> = subjects.collect();
        let inputs = std::sync::LazyLock::new(|| Inputs::read(plan).ok());
        let problem = |job: usize| Problems::default().problem(plan, inputs.as_ref()?, job).ok();
        let sources = Sources { results, problem: &problem, former: &|_| None, hidden: &[] };
        atomic::create_folder(&self.path.join("figures"))?;
        let drawn = workers.map(subjects.len(), |place| {
            let (request, instance) = (&plan.figures[subjects[place].0], subjects[place].1);
            let mut drawn = Vec::new();
            for figure in sources.figures(request, instance)?.into_iter().take_while(|_| !workers.cancel.is_raised()) {
                let name = if request.kind.is_per_instance() {
                    format!("{}-{}", prefixes[instance], figure.name)
                } else {
                    figure.name.clone()
                };
                let stage = |&format: &Format| {
                    let bytes = export::encode(&figure, format, drawing.sheet)?;
                    // Its name is settled only when all are drawn.
                    let staged = Staged::with_bytes(&self.path.join("figures").join(&name), &bytes)?;
                    Ok((format, staged, latex::warning(&bytes)))
                };
                drawn.push((drawing.formats.iter().map(stage).collect::<Result<Vec<_>>>()?, name));
            }
            Ok(drawn)
        })?;

        let shown: HashSet<usize> =
            subjects.iter().zip(&drawn).filter(|(_, drawn)| !drawn.is_empty()).map(|(subject, _)| subject.0).collect();
        if plan.preset.tree.get("figures").is_some() && !subjects.is_empty() && !workers.cancel.is_raised() {
            let empty = (0..plan.figures.len()).filter(|request| !shown.contains(request));
            warnings
                .extend(empty.map(|request| format!("figure {} is not drawn: no run has what it shows", request + 1)));
        }
        let (mut files, mut taken) = (Vec::new(), HashSet::new());
        for (formats, name) in drawn.into_iter().flatten() {
            let name = unique(name, &mut taken);
            for (format, staged, warning) in formats {
                warnings.extend(warning.map(|warning| format!("in figures/*.tex, {warning}")));
                let name = format!("figures/{name}.{}", format.extension());
                self.require_own(&name)?;
                files.push((name.clone(), staged.redirected(&self.path.join(name))?));
            }
        }
        Ok(files)
    }
}

fn unique(name: String, taken: &mut HashSet<String>) -> String {
    let numbered = (2..).map(|number| format!("{name}-{number}"));
    [name.clone()].into_iter().chain(numbered).find(|name| taken.insert(name.clone())).unwrap_or_default()
}
