//! `phibench._core`, on which the package in `python/` is built.
//!
//! The package writes a preset for whatever its user asks, so the engine and the window do the rest as for any other.

mod arrays;
mod built;
mod columns;
mod crowd;
mod declarations;
mod errors;
mod figure;
mod gil;
mod guest;
mod loans;
mod pickling;
mod results;
mod settings;
mod solving;
mod source;
mod tables;
mod theory;
mod tuning;
mod window;

use std::ffi::OsString;

use pyo3::prelude::*;

/// The allocator of the binary. The tests, which have `internals`, bring one that counts.
#[cfg(not(feature = "internals"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// What `__reduce__` gives: this function of the module, and the one argument that it rebuilds the object from.
fn reduced<'py, T>(py: Python<'py>, function: &str, argument: T) -> PyResult<(Bound<'py, PyAny>, (T,))> {
    Ok((py.import("phibench._core")?.getattr(function)?, (argument,)))
}

/// Carries out a command line, and gives its exit status.
#[pyfunction]
fn command_line(py: Python, words: Vec<OsString>) -> u8 {
    gil::watched(py, || crate::cli::exit_status(words, &guest::host()))
}

#[pymodule(gil_used = true)]
mod _core {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        built::{BuiltPenalty, BuiltProblem},
        command_line,
        crowd::set_crowded,
        declarations::{
            Kind, Param, Spec, check, cost_name, metric_names, quoted, root, solves_in_python, suggestion, variable,
        },
        errors::{Diverged, Stalled, Undefined},
        gil::close,
        guest::{Oracle, Step},
        loans::Loan,
        pickling::unpack_results,
        results::Results,
        solving::{compare, load, run_preset, solve},
        tables::{Table, unpack_table},
        theory::{analyse, hunt, work_out},
        tuning::tune_methods,
        window::{close_window, show},
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("VERSION", env!("CARGO_PKG_VERSION"))
    }
}
