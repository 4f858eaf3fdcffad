//! The preset that `tune` and the tests of a theorem work on.

use std::path::PathBuf;

use pyo3::prelude::*;

use super::errors::{Refusal, in_arguments};
use super::solving::{found, wait, written};
use crate::base::Result;
use crate::preset::{Plan, Preset};
use crate::run::{Tally, Workers};

/// The package's `_source.Source`: a preset that the package wrote, or else a file or a built-in name.
#[derive(FromPyObject)]
pub struct Source {
    text: Option<String>,
    preset: Option<PathBuf>,
    allow_python: bool,
}

impl Source {
    fn open(&self) -> Result<Preset> {
        let preset = self.text.as_deref().map_or_else(|| found(&self.preset.clone().unwrap_or_default()), written)?;
        if self.allow_python {
            preset.allow_python();
        }
        Ok(preset)
    }

    /// Does `work` on the preset while Python waits. An error names the argument that is at fault.
    pub fn work_on<T: Send + 'static>(
        self,
        tick: &Bound<PyAny>,
        work: impl FnOnce(Preset, &Workers, &Tally) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        wait(tick, move |workers, progress| {
            let named = |error| if let Some(text) = &self.text { in_arguments(text, error) } else { error };
            Ok(self.open().and_then(|preset| work(preset, workers, progress)).map_err(|error| Refusal(named(error)))?)
        })
    }

    /// The same, on its plan.
    pub fn answer<T: Send + 'static>(
        self,
        tick: &Bound<PyAny>,
        work: impl FnOnce(&Plan, &Workers, &Tally) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        self.work_on(tick, |preset, workers, progress| work(&Plan::new(preset)?, workers, progress))
    }
}
