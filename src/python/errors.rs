//! From Python's exceptions to the engine's errors, and back.

use std::cell::Cell;
use std::time::Instant;

use pyo3::create_exception;
use pyo3::exceptions::{
    PyArithmeticError, PyBaseException, PyKeyboardInterrupt, PyOSError, PyRuntimeError, PyValueError,
};
use pyo3::prelude::*;

use crate::base::text::printable;
use crate::base::{Error, ErrorKind, Halt, interrupt};

create_exception!(phibench, Diverged, PyArithmeticError, "A value is no longer finite. It ends the run as diverged.");
create_exception!(phibench, Stalled, PyArithmeticError, "No step makes progress. It ends the run as stalled.");
create_exception!(phibench, Undefined, PyArithmeticError, "F has no value here. A linesearch tries another point.");
create_exception!(phibench, Interrupted, PyBaseException, "The run was stopped, or its time ran out.");

thread_local! {
    /// The first exception that failed something on this thread. The engine carries only its words.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

/// What an exception means for the run in which it was raised.
pub fn halt(py: Python, error: PyErr) -> Halt {
    let message = || printable(&error.value(py).to_string());
    if error.is_instance_of::<Interrupted>(py) {
        Halt::Interrupted
    } else if error.is_instance_of::<Diverged>(py) {
        Halt::Diverged(message())
    } else if error.is_instance_of::<Stalled>(py) {
        Halt::Stalled(message())
    } else if error.is_instance_of::<Undefined>(py) {
        Halt::Undefined(message())
    } else {
        let words = printable(&described(py, &error));
        RAISED.set(RAISED.take().or(Some(error)));
        Halt::Failed(words)
    }
}

/// An exception in words, with the line of the user's code that raised it.
fn described(py: Python, error: &PyErr) -> String {
    let exception = error.clone_ref(py).into_value(py);
    let words = py.import("phibench._guests").and_then(|guests| guests.call_method1("describe", (exception,)));
    words.map_or_else(|_| error.to_string(), |words| words.to_string())
}

/// Does `work`, and also gives the exception that failed something in it.
pub fn catching<T>(work: impl FnOnce() -> T) -> (T, Option<PyErr>) {
    let outer = RAISED.take();
    let result = work();
    (result, RAISED.replace(outer))
}

/// Does `work` for Python, so that a callback's exception comes out as itself.
pub fn raising<T, E: Into<PyErr>>(work: impl FnOnce() -> Result<T, E>) -> PyResult<T> {
    let (result, raised) = catching(work);
    result.map_err(|error| raised.unwrap_or_else(|| error.into()))
}

/// Like [`raising`], for work on the caller's own thread, which Ctrl-C must be able to end.
pub fn interruptibly<T, E: Into<PyErr>>(work: impl FnOnce() -> Result<T, E>) -> PyResult<T> {
    thread_local!(static LOOKED: Cell<Instant> = Cell::new(Instant::now()));
    let has_signal = || {
        if LOOKED.get().elapsed() < super::gil::POLL {
            return false;
        }
        LOOKED.set(Instant::now());
        Python::attach(|py| py.check_signals()).map_err(|raised| RAISED.set(Some(raised))).is_err()
    };
    raising(|| interrupt::asking(has_signal, work))
}

impl From<Halt> for PyErr {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Diverged(reason) => Diverged::new_err(reason),
            Halt::Stalled(reason) => Stalled::new_err(reason),
            Halt::Undefined(reason) => Undefined::new_err(reason),
            Halt::Failed(reason) => PyRuntimeError::new_err(reason),
            Halt::Interrupted => Interrupted::new_err(()),
        }
    }
}

/// An [`Error`] on its way to Python. The public type must not depend on PyO3.
pub struct Refusal(pub Error);

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl From<Refusal> for PyErr {
    fn from(Refusal(error): Refusal) -> Self {
        match error.kind {
            ErrorKind::Input | ErrorKind::Misfit | ErrorKind::Raised => PyValueError::new_err(error.to_string()),
            ErrorKind::System => PyOSError::new_err(error.to_string()),
            ErrorKind::Cancelled => PyKeyboardInterrupt::new_err(()),
        }
    }
}

/// An error about a preset that the package wrote. Its user never saw that text, so the argument is named instead.
pub fn in_arguments(text: &str, mut error: Error) -> Error {
    error.place = None;
    let tree = crate::schema::parse(text).ok();
    let blamed = tree.as_ref().zip(error.span.as_ref()).and_then(|(tree, span)| argument_at(tree, span.start));
    match blamed {
        Some(name) if !error.message.contains(&format!("`{name}`")) => error.within(format!("`{name}`")),
        _ => error,
    }
}

/// The innermost argument that the user gave, of those that hold this place of the text.
fn argument_at(node: &crate::schema::Node, offset: usize) -> Option<&str> {
    let child = node.children().find(|child| child.span.contains(&offset))?;
    let own = node.args().iter().find(|arg| std::ptr::eq(&arg.node, child)).map(|arg| arg.name.as_str());
    argument_at(child, offset).or(own.filter(|name| !["", "name", "problems", "methods"].contains(name)))
}
