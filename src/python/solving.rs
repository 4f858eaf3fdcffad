//! Solves on the engine's threads, while the calling thread watches for Ctrl-C and shows the progress.

use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use pyo3::prelude::*;

use super::errors::{self, Refusal, in_arguments};
use super::results::{Home, Results};
use super::settings::Settings;
use super::{gil, guest};
use crate::base::interrupt::{self, Cancel};
use crate::base::{Error, Result, panics, threads};
use crate::preset::{Origin, Preset};
use crate::results::Manifest;
use crate::results::folder::{self, Folder};
use crate::run::{self, Conditions, Experiment, Selection, Tally, Workers};

/// After Ctrl-C, work that has not ended by then is left to end by itself.
const GRACE: Duration = Duration::from_millis(500);

/// Waits for `work`. Now and then it calls `tick` with the share that is done.
pub fn wait<T: Send + 'static>(
    tick: &Bound<PyAny>,
    work: impl FnOnce(&Workers, &Tally) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let py = tick.py();
    gil::refuse_reentry()?;
    let cancel = Cancel::default();
    let workers = Workers::new(None, cancel.clone()).map_err(Refusal)?;
    let settings = Settings::of_caller(py)?;
    workers.on_each_thread(|| settings.give_to_this_thread());
    let tally = Arc::new(Tally::default());
    let progress = Arc::clone(&tally);
    let (sender, mut receiver) = mpsc::channel();
    threads::spawn(move || {
        settings.give_to_this_thread();
        sender.send(panics::contained(|| interrupt::watching(&workers.cancel, || work(&workers, &progress)))).ok();
    });
    let mut receive = |patience: Duration| {
        let receiver = &mut receiver;
        py.detach(move || {
            gil::interrupt_overdue();
            receiver.recv_timeout(patience).ok()
        })
    };
    loop {
        if let Some(outcome) = receive(gil::POLL) {
            return outcome.map_err(Refusal)?;
        }
        let [done, total] = tally.counts();
        if let Err(interruption) = py.check_signals().and_then(|()| tick.call1((done / total.max(1.0),))) {
            cancel.raise();
            receive(GRACE);
            return Err(interruption);
        }
    }
}

/// A preset that the package wrote.
pub fn written(text: &str) -> Result<Preset> {
    Preset::parse(text.to_owned(), Origin::named("Python")).map(|preset| preset.hosted_by(&guest::host()))
}

/// A preset's file, or the built-in preset of that name.
pub fn found(name: &Path) -> Result<Preset> {
    Preset::find(name).map(|preset| preset.hosted_by(&guest::host()))
}

/// Solves the one run of a preset that the package wrote. A callback's exception comes out as itself.
#[pyfunction]
pub fn solve(text: String, tick: &Bound<PyAny>) -> PyResult<Results> {
    wait(tick, move |workers, progress| {
        let solve = || Experiment::solve_alone(written(&text)?, workers.threads(), progress);
        match workers.install(|| errors::catching(solve)) {
            (_, Some(exception)) => Err(exception),
            (Ok(results), None) => Ok(Results::new(results, Home::Memory)),
            (Err(error), None) => Err(Refusal(in_arguments(&text, error)).into()),
        }
    })
}

/// Solves a preset that the package wrote.
#[pyfunction]
pub fn compare(text: String, tick: &Bound<PyAny>) -> PyResult<Results> {
    wait(tick, move |workers, progress| {
        let results = written(&text).and_then(|preset| conduct(preset, workers, progress));
        Ok(results.map_err(|error| Refusal(in_arguments(&text, error)))?)
    })
}

/// Solves a preset's file, or the built-in preset of that name.
#[pyfunction]
pub fn run_preset(preset: PathBuf, allow_python: bool, tick: &Bound<PyAny>) -> PyResult<Results> {
    wait(tick, move |workers, progress| {
        let preset = found(&preset).map_err(Refusal)?;
        if allow_python {
            preset.allow_python();
        }
        Ok(conduct(preset, workers, progress).map_err(Refusal)?)
    })
}

/// The runs go to a temporary folder, since a sweep may be larger than the memory.
fn conduct(preset: Preset, workers: &Workers, progress: &Tally) -> Result<Results> {
    let experiment = Experiment::check(preset, workers)?;
    let plan = Arc::clone(&experiment.plan);
    let temporary = temporary_folder()?;
    let (folder, keys) = Folder::solve(temporary.path(), experiment, Selection::default(), workers, progress)?;
    let results = run::Results::on_disk(plan, folder.store, keys, workers)?;
    Ok(Results::new(results, Home::Temporary(temporary)))
}

/// The runs of `earlier`, which did without J\*, as runs of the preset `text`, which has it solved for.
pub fn with_optimum(earlier: &run::Results, text: &str, workers: &Workers) -> Result<Results> {
    let experiment = Experiment::check(Preset { files: earlier.plan.preset.files.clone(), ..written(text)? }, workers)?;
    let Experiment { plan, inputs, .. } = &experiment;
    let keys = experiment.keys(workers)?;
    let temporary = temporary_folder()?;
    let manifest = Manifest::new(plan, inputs, &keys, temporary.path(), None, workers.threads());
    let store = Folder::claim(temporary.path(), manifest)?.store;
    let launcher = experiment.launcher(Conditions::of(plan, 0, workers.threads()));
    // The runs of one problem come together, so that it is built and solved once.
    let mut jobs: Vec<usize> = (0..keys.len()).collect();
    jobs.sort_by_cached_key(|&job| inputs.problem_key(plan, job));
    for job in jobs {
        let Some(mut record) = earlier.record(job)?.map(Arc::unwrap_or_clone) else { continue };
        workers.install(|| launcher.add_optimum(job, &mut record))?;
        store.write(keys[job], &record)?;
    }
    let results = run::Results::on_disk(Arc::clone(plan), store, keys, workers)?;
    Ok(Results::new(results, Home::Temporary(temporary)))
}

pub fn temporary_folder() -> Result<tempfile::TempDir> {
    let temporary = tempfile::Builder::new().prefix("phibench-").tempdir();
    temporary.map_err(|cause| Error::cannot_write(&std::env::temp_dir(), cause))
}

#[pyfunction]
pub fn load(py: Python, folder: PathBuf) -> Result<Results, Refusal> {
    py.detach(|| {
        let folder = std::path::absolute(&folder).unwrap_or(folder);
        Ok(Results::new(folder::open(&folder, &guest::host())?, Home::Folder(folder)))
    })
}
