//! Takes the caller's settings, such as `np.errstate`, to the threads that run its callbacks. See `_settings.py`.

use std::cell::RefCell;
use std::sync::{Arc, Mutex};

use pyo3::prelude::*;

use crate::base::lock;

#[derive(Clone)]
pub struct Settings(Arc<Py<PyAny>>);

thread_local!(static OF_THREAD: RefCell<Option<Settings>> = const { RefCell::new(None) });
/// The window starts threads as it goes, and there is only one window.
static OF_WINDOW: Mutex<Option<Settings>> = Mutex::new(None);

impl Settings {
    pub fn of_caller(py: Python) -> PyResult<Self> {
        Ok(Self(Arc::new(py.import("phibench._settings")?.call_method0("Settings")?.unbind())))
    }

    /// Keeps them for the first visit of this thread to Python, which may never come.
    pub fn give_to_this_thread(&self) {
        OF_THREAD.set(Some(self.clone()));
    }

    /// Until the guard is dropped, they go to each thread that has none of its own.
    pub fn give_to_window(self) -> impl Sized {
        *lock(&OF_WINDOW) = Some(self);
        scopeguard::guard((), |()| *lock(&OF_WINDOW) = None)
    }

    /// Gives this thread its caller's settings, at its first visit to Python.
    pub fn adopt(py: Python) -> PyResult<()> {
        let settings = OF_THREAD.take().or_else(|| lock(&OF_WINDOW).clone());
        settings.map_or(Ok(()), |settings| settings.0.call_method0(py, "adopt").map(drop))
    }
}
