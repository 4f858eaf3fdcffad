//! What the front end that opened a preset gives it besides its text: Python, and the user's leave to run files.
//!
//! The engine links no Python, and keeps no global state about it. The binary that Cargo builds hands down
//! `Host::default()`, and the Python package a host with its [`Interpreter`]. The host travels with the preset, and
//! reaches each builder through its arguments.

use std::any::Any;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::base::{Error, Result, lock};
use crate::linalg::Matrix;

/// A clone shares the list of allowed files, so that the window can allow one for a preset that is open already.
#[derive(Clone, Default)]
pub struct Host {
    interpreter: Option<&'static Interpreter>,
    /// The Python files that the user has allowed to run, with links resolved.
    allowed: Arc<Mutex<Vec<PathBuf>>>,
}

/// The ways in which the engine reaches Python.
pub struct Interpreter {
    /// Runs the text of a file.
    pub run: fn(&Path, Vec<u8>) -> Result<Program>,
    /// Runs a file, and lists its methods and problems.
    pub contents: fn(&Path) -> Result<Vec<Definition>>,
    /// The array that the Python program has lent under this name.
    pub lent_array: fn(&str) -> Option<Arc<Matrix>>,
    /// What the calling thread's visits to Python add up to.
    pub time_of_thread: fn() -> PythonTime,
    /// What builds an operator, a penalty, a problem or a method from a Python object. Those types belong to later
    /// folders, so each folder declares its own `FromPython`, and finds it here with [`Host::builder`].
    pub builders: &'static [&'static (dyn Any + Sync)],
}

/// A method or a problem in a Python file: the field of a preset that it belongs in, and its name.
pub type Definition = (String, String);

/// A Python file that has been run.
pub struct Program {
    #[cfg_attr(
        not(any(feature = "python", feature = "internals")),
        expect(dead_code, reason = "only the package can use it")
    )]
    pub module: Box<dyn Any + Send + Sync>,
    /// The modules of the user's own that it imports, each with its SHA-256.
    pub imports: Vec<(PathBuf, String)>,
}

/// Totals since a thread began. A stopwatch takes the difference of two readings.
#[derive(Clone, Copy, Default)]
pub struct PythonTime {
    pub visits: u64,
    /// The visits during which other threads wanted the GIL too, and may have had it in between.
    pub crowded_visits: u64,
    /// Time that is not the method's: waiting for the GIL on the way in, or computing L.
    pub excused: Duration,
}

impl Host {
    #[cfg(feature = "python")]
    pub fn with_python(interpreter: &'static Interpreter) -> Self {
        Self { interpreter: Some(interpreter), ..Self::default() }
    }

    /// Without Python, the error says how to get it.
    pub fn interpreter(&self) -> Result<&'static Interpreter> {
        self.interpreter.ok_or_else(|| {
            Error::input(
                "this phibench was built by Cargo, and links no Python; run `pip install .` in its source folder, \
                 or pip install its wheel, and use the `phibench` that comes with that",
            )
        })
    }

    pub fn has_python(&self) -> bool {
        self.interpreter.is_some()
    }

    /// The interpreter's builder of this type.
    pub fn builder<T: Any>(&self) -> Result<&'static T> {
        let found = self.interpreter()?.builders.iter().find_map(|&builder| (builder as &dyn Any).downcast_ref());
        Ok(found.expect("the package has a builder for each folder"))
    }

    /// Lets these Python files run. Python cannot be confined, so only the user may decide that.
    pub fn allow(&self, files: &[PathBuf]) {
        lock(&self.allowed).extend(files.iter().map(|file| resolved(file)));
    }

    pub fn allows(&self, file: &Path) -> bool {
        let file = resolved(file);
        lock(&self.allowed).contains(&file)
    }
}

fn resolved(file: &Path) -> PathBuf {
    file.canonicalize().unwrap_or_else(|_| file.to_owned())
}

impl fmt::Debug for Host {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Host").field("has_python", &self.has_python()).field("allowed", &self.allowed).finish()
    }
}
