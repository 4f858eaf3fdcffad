//! The window, on a preset that the package wrote.

use std::sync::{Mutex, MutexGuard};

use pyo3::prelude::*;

use super::errors::{Refusal, in_arguments};
use super::settings::Settings;
use super::{gil, guest, solving};
use crate::base::lock;
use crate::gui::{self, Source};
use crate::preset::Plan;

fn open_window() -> MutexGuard<'static, Option<egui::Context>> {
    static CONTEXT: Mutex<Option<egui::Context>> = Mutex::new(None);
    lock(&CONTEXT)
}

/// Returns when the window is closed. Where none can be opened it raises `OSError`.
#[pyfunction]
pub fn show(py: Python, text: String) -> PyResult<()> {
    gil::refuse_reentry()?;
    solving::written(&text).and_then(Plan::new).map_err(|error| Refusal(in_arguments(&text, error)))?;
    let _settings = Settings::of_caller(py)?.give_to_window();
    let remember = |context: &egui::Context| *open_window() = Some(context.clone());
    let shown = gil::watched(py, || {
        crate::base::panics::contained(|| gui::open(Some(Source::Lent(text)), &guest::host(), remember))
    });
    *open_window() = None;
    Ok(shown.flatten().map_err(Refusal)?)
}

/// Closes the window, from any thread. Tells whether there was one.
#[pyfunction]
pub fn close_window() -> bool {
    open_window().as_ref().inspect(|context| context.send_viewport_cmd(egui::ViewportCommand::Close)).is_some()
}
