//! Results as plain values, so that they can go to another process, as with joblib and Dask.

use std::path::Path;
use std::sync::Arc;

use pyo3::prelude::*;

use super::errors::Refusal;
use super::results::{Home, Results};
use super::solving::{temporary_folder, written};
use crate::base::interrupt::Cancel;
use crate::base::{Error, Result, atomic};
use crate::preset::Plan;
use crate::results::Manifest;
use crate::run::{self, Record, Store, Workers, store};

/// The preset; the manifest, where the results have a folder; and the file of each run that is there.
pub type Packed = (String, Option<String>, Vec<Option<Vec<u8>>>);

pub fn pack(results: &run::Results, folder: Option<&Path>) -> Result<Packed> {
    // From the root, every path is written in full.
    let preset = results.plan.preset.completed_text(Path::new("/"));
    let manifest = folder.map(Manifest::read).transpose()?.map(|mut manifest| {
        manifest.preset.clone_from(&preset);
        manifest.text()
    });
    let encode = |record: Arc<Record>| {
        let mut bytes = Vec::new();
        store::encode(&record, &mut bytes).map(|()| bytes).map_err(|cause| Error::system(cause.to_string()))
    };
    let runs = (0..results.plan.jobs.len()).map(|job| results.record(job)?.map(encode).transpose());
    Ok((preset, manifest, runs.collect::<Result<_>>()?))
}

#[pyfunction]
pub fn unpack_results(packed: Packed) -> Result<Results, Refusal> {
    let (preset, manifest, runs) = packed;
    let damaged = || Error::input("these pickled results are damaged, or come from a later phibench");
    let decode = |bytes: Vec<u8>| store::from_bytes(&bytes).map(Arc::new).ok_or_else(damaged);
    let records = runs.into_iter().map(|run| run.map(decode).transpose()).collect::<Result<Vec<_>>>()?;
    let Some(manifest) = manifest else {
        let plan = Some(Plan::new(written(&preset)?)?).filter(|plan| plan.jobs.len() == records.len());
        let results = run::Results::in_memory(Arc::new(plan.ok_or_else(damaged)?), records);
        return Ok(Results::new(results, Home::Memory));
    };

    let temporary = temporary_folder()?;
    let folder = temporary.path();
    atomic::write(&folder.join(Manifest::NAME), manifest.as_bytes())?;
    let (plan, keys) = Manifest::read(folder)?.plan(folder, &super::guest::host())?;
    let store = Store::in_results(folder);
    store.create()?;
    for (&key, record) in keys.iter().zip(records) {
        record.map_or(Ok(()), |record| store.write(key, &record))?;
    }
    let results = run::Results::on_disk(Arc::new(plan), store, keys, &Workers::new(None, Cancel::default())?)?;
    Ok(Results::new(results, Home::Temporary(temporary)))
}
