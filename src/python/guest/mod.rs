//! Python objects as the engine's methods, problems, penalties and operators.
//!
//! Each file builds one of these from the object that a `Python(…)` names, and [`host`] hands the builders to the engine.
//! `callback` calls a Python function on arrays. `oracle` is the `p` that a Python method gets.

mod callback;
mod keywords;
mod method;
mod operator;
mod oracle;
mod problem;
mod prox;

use std::path::Path;

pub use method::Step;
pub use oracle::Oracle;
use pyo3::prelude::*;

use super::{gil, loans};
use crate::base::Result;
use crate::schema::{Args, Definition, Host, Interpreter, Program, python};

/// The multiplications that a call of Python is reckoned as. It bounds the calls that a solve for J\* makes.
const WORK_OF_A_CALL: usize = 5_000_000;

static INTERPRETER: Interpreter = Interpreter {
    run,
    contents,
    lent_array: loans::lent_array,
    time_of_thread: gil::time_of_thread,
    builders: &[
        &crate::operator::python::FromPython(operator::build),
        &crate::prox::python::FromPython(prox::build),
        &crate::script::python::FromPython(keywords::declared),
        &crate::problem::catalogue::own::python::FromPython {
            build: problem::build,
            add_metrics: problem::add_named_metrics,
        },
        &crate::method::python::FromPython(method::build),
    ],
};

/// What the package hands down with a preset. It allows no file yet.
pub fn host() -> Host {
    Host::with_python(&INTERPRETER)
}

/// The half of this module that is written in Python.
fn guests(py: Python<'_>) -> PyResult<Bound<'_, PyModule>> {
    py.import("phibench._guests")
}

/// Gives `work` the object that this `Python(…)` names. `role` says what it should be.
fn with_object<T>(args: &Args, role: &'static str, work: impl FnOnce(Bound<PyAny>) -> PyResult<T>) -> Result<T> {
    let host = args.host();
    let file = python::allowed_file(&host, args.node, args.scope.folder)?;
    let program = file.map(|file| python::program(&host, &args.files(), &file)).transpose()?;
    let module = program.as_ref().and_then(|program| program.module.downcast_ref::<Py<PyAny>>());
    let name = args.text(python::OBJECT.name);
    Ok(gil::enter(role, |py| work(guests(py)?.call_method1("find", (module, name, role))?))?)
}

fn run(file: &Path, source: Vec<u8>) -> Result<Program> {
    let load = |py: Python| py.import("phibench._files")?.call_method1("load", (file, source))?.extract();
    let (module, imports): (Py<PyAny>, _) = gil::enter("file", load)?;
    Ok(Program { module: Box::new(module), imports })
}

fn contents(file: &Path) -> Result<Vec<Definition>> {
    Ok(gil::enter("file", |py| guests(py)?.call_method1("contents", (file,))?.extract())?)
}
