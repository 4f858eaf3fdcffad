//! `results.ron`: what a results folder holds, and what made it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::base::{Error, Result};
use crate::data::Files;
use crate::linalg;
use crate::preset::{Inputs, Key, Origin, Plan, Preset};
use crate::run::Share;
use crate::schema::Host;

/// The version of the whole folder. Version 2 differs from 1 only in its runs.
const VERSION: u32 = 2;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Machine {
    pub system: String,
    pub cpu: String,
    pub instructions: String,
    pub threads: usize,
}

impl Machine {
    pub fn this(threads: usize) -> Self {
        let cpu = sysinfo::System::new().ok().and_then(|mut system| {
            system.refresh_cpu_list(sysinfo::CpuRefreshKind::nothing());
            system.cpus().first().map(|cpu| cpu.brand().trim().to_owned())
        });
        let system = format!("{} {}", std::env::consts::OS, std::env::consts::ARCH);
        Self { system, cpu: cpu.unwrap_or_default(), instructions: linalg::instruction_set().to_owned(), threads }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Manifest {
    /// The version of this format.
    version: u32,
    /// The version of phibench.
    pub program: String,
    /// Several, where shares were merged.
    pub machines: Vec<Machine>,
    /// The SHA-256 of each data file and script.
    pub inputs: BTreeMap<String, String>,
    /// A fingerprint of the preset and those files.
    pub experiment: String,
    pub share: Option<Share>,
    /// The files besides the runs that phibench wrote here, and may replace.
    pub files: Vec<String>,
    /// The preset as it ran. `preset.ron` is a copy that may be edited.
    pub preset: String,
    /// The name of each run's file, in the order of the plan's jobs.
    runs: Vec<String>,
}

impl Manifest {
    pub const NAME: &str = "results.ron";

    pub fn new(
        plan: &Plan,
        inputs: &Inputs,
        keys: &[Key],
        folder: &Path,
        share: Option<Share>,
        threads: usize,
    ) -> Self {
        Self {
            version: VERSION,
            program: env!("CARGO_PKG_VERSION").to_owned(),
            machines: vec![Machine::this(threads)],
            inputs: inputs.files.clone(),
            experiment: inputs.experiment.to_string(),
            share,
            files: Vec::new(),
            preset: plan.preset.completed_text(folder),
            runs: keys.iter().map(Key::to_string).collect(),
        }
    }

    pub fn read(folder: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        #[serde(rename = "Manifest")]
        struct Versioned {
            version: u32,
        }
        let path = folder.join(Self::NAME);
        let fault = |cause: String| Error::input(format!("{}: {cause}", path.display()));
        if !path.is_file() {
            return Err(Error::input(format!(
                "{} holds no results of phibench: it has no {}",
                folder.display(),
                Self::NAME
            )));
        }
        let text = std::fs::read_to_string(&path).map_err(|cause| fault(cause.to_string()))?;
        let version =
            ron::from_str::<Versioned>(&text).map_err(|cause| fault(format!("it is damaged at {cause}")))?.version;
        if version > VERSION {
            return Err(fault(format!(
                "this is version {version} of the results format, and this phibench knows version {VERSION}; update it"
            )));
        }
        let mut manifest: Self = ron::from_str(&text).map_err(|cause| fault(format!("it is damaged at {cause}")))?;
        // If it is written again, then with runs of this version.
        manifest.version = VERSION;
        // These names are deleted from, so none may lead out of the folder.
        manifest.files.retain(|file| Path::new(file).components().all(|part| matches!(part, Component::Normal(_))));
        Ok(manifest)
    }

    pub fn text(&self) -> String {
        let config = ron::ser::PrettyConfig::new().escape_strings(false).new_line("\n");
        ron::ser::to_string_pretty(self, config).expect("a manifest is plain data") + "\n"
    }

    /// The plan that ran, and the key of each of its jobs. The plan warns of each file that has changed since.
    pub fn plan(&self, folder: &Path, host: &Host) -> Result<(Plan, Vec<Key>)> {
        let preset = Preset::parse(self.preset.clone(), Origin::file(&folder.join("preset.ron")))?;
        let mut plan = Plan::new(preset.hosted_by(host))?;
        let keys: Option<Vec<Key>> = self.runs.iter().map(|run| Key::parse(run)).collect();
        let damaged = || Error::input(format!("{}: its list of runs is damaged", folder.join(Self::NAME).display()));
        let keys = keys.filter(|keys| keys.len() == plan.jobs.len()).ok_or_else(damaged)?;
        let paths = plan.preset.paths().into_iter().filter_map(|node| node.text());
        for path in paths.map(|path| plan.preset.origin.folder.join(path)).collect::<BTreeSet<_>>() {
            if let Some(changed) = self.changed_file(&plan.preset.files, &path) {
                plan.preset.files.mark_changed(&path);
                plan.warnings.push(format!(
                    "{} has changed since these results were made, so nothing is drawn or computed from it",
                    changed.canonicalize().unwrap_or(changed).display()
                ));
            }
        }
        Ok((plan, keys))
    }

    /// `path`, or a module that it imports, if that can be read and is not as it was.
    fn changed_file(&self, files: &Files, path: &Path) -> Option<PathBuf> {
        // The stored preset writes its paths from the results folder, and with links resolved.
        let is_namesake = |written: &str| Path::new(written).file_name() == path.file_name();
        let has_namesake = self.inputs.keys().any(|written| is_namesake(written));
        let hash = files.hash(path).ok()?;
        let is_it =
            |(written, stored): &(&String, &String)| **stored == hash && (is_namesake(written) || !has_namesake);
        let Some((written, _)) = self.inputs.iter().find(is_it) else { return Some(path.to_owned()) };
        self.inputs.iter().find_map(|(name, stored)| {
            let module = path.with_file_name(name.strip_prefix(written)?.strip_prefix(Inputs::IMPORTS)?);
            (files.hash(&module).ok()? != *stored).then_some(module)
        })
    }
}
