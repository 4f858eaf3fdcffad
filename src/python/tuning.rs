//! The tuner, for the package's `tune`.

use std::path::PathBuf;

use clap::ValueEnum;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::source::Source;
use super::tables::Table;
use crate::schema::Value;
use crate::study::tune::{self, Cost, Journal, Options};

/// The package's `_tuning.Request`.
#[derive(FromPyObject)]
pub struct Request {
    budget: usize,
    cost: String,
    beyond_theory: bool,
    only: Vec<String>,
    out: Option<PathBuf>,
    resume: bool,
}

#[derive(IntoPyObject)]
pub struct Tuned {
    /// The label of a method, the name of a parameter, and its new number or formula.
    changes: Vec<(String, String, Py<PyAny>)>,
    table: Table,
    trials: Table,
    notices: Vec<String>,
}

#[pyfunction]
pub fn tune_methods(source: Source, request: Request, tick: &Bound<PyAny>) -> PyResult<Tuned> {
    let cost = Cost::from_str(&request.cost, true)
        .map_err(|_| PyValueError::new_err("`cost` is evaluations, iterations or time"))?;
    let options = Options {
        budget: request.budget,
        cost: cost.axis(),
        leaves_theory: request.beyond_theory,
        only: request.only.clone(),
    };
    let tuning = source.work_on(tick, move |preset, workers, progress| {
        let journal = request.out.as_ref().map(|out| tune::claim_folder(out, request.resume)).transpose()?;
        let tuning = tune::tune(preset, &options, &journal.unwrap_or_else(Journal::default), workers, progress)?;
        request.out.iter().try_for_each(|out| tuning.write(out)).map(|()| tuning)
    })?;
    let mut changes = Vec::new();
    for (label, name, node) in tuning.changes() {
        let value = match node.value {
            Value::Number(number) => number.into_py_any(tick.py())?,
            _ => node.text().into_py_any(tick.py())?,
        };
        changes.push((label.to_owned(), name.to_owned(), value));
    }
    Ok(Tuned { changes, table: Table(tuning.table()), trials: Table(tuning.trials()), notices: tuning.notices() })
}
