//! `Python(file: …, name: …)`, which stands for an object of a Python file, or of the Python program that runs us.
//!
//! The engine links no Python. The package sets a [`Hook`] for each thing that such an object can be.

use std::any::Any;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use super::{Kind, Node, Param, Spec};
use crate::base::text::printable;
use crate::base::{Error, Result, lock};
use crate::data::Files;

pub const NAME: &str = "Python";
pub const FILE: Param = Param::optional("file", Kind::Path, r#""mine.py""#, "the Python file, relative to the preset");
pub const OBJECT: Param =
    Param::optional("name", Kind::Text, r#""mine""#, "of the object in it; may be left out where only one fits");

/// Set where this is the Python package, and not the binary that Cargo builds.
pub static PACKAGE: Hook<()> = Hook::new();

/// Runs a file's text.
pub static RUN: Hook<Run> = Hook::new();

type Run = fn(&Path, Vec<u8>) -> Result<Program>;

/// A Python file that has been run.
pub struct Program {
    #[cfg_attr(not(feature = "python"), expect(dead_code, reason = "only the package can use it"))]
    pub module: Box<dyn Any + Send + Sync>,
    /// The modules of the user's own that it imports, each with its SHA-256.
    pub imports: Vec<(PathBuf, String)>,
}

/// An experiment keeps the program that it first got, whatever becomes of the file. The file must have been allowed.
pub fn program(files: &Files, file: &Path) -> Result<Arc<Program>> {
    files.made_from(file, |source| RUN.get()?(file, source))
}

pub const fn spec(summary: &'static str) -> Spec {
    Spec::new(NAME, summary, &[FILE, OBJECT]).listed("Your own", "Python (NumPy)")
}

/// Something that only the Python package provides.
pub struct Hook<T>(OnceLock<T>);

impl<T> Hook<T> {
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    #[cfg(feature = "python")]
    pub fn set(&self, value: T) {
        self.0.get_or_init(|| value);
    }

    pub fn get(&self) -> Result<&T> {
        self.0.get().ok_or_else(|| {
            Error::input(
                "this phibench was built by Cargo, and links no Python; run `pip install .` in its source folder, \
                 or pip install its wheel, and use the `phibench` that comes with that",
            )
        })
    }
}

/// The files that may be run, each as often as there is a [`Consent`] to it.
fn allowed() -> MutexGuard<'static, Vec<PathBuf>> {
    static ALLOWED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    lock(&ALLOWED)
}

fn resolved(file: &Path) -> PathBuf {
    file.canonicalize().unwrap_or_else(|_| file.to_owned())
}

pub fn is_allowed(file: &Path) -> bool {
    let file = resolved(file);
    allowed().contains(&file)
}

/// The user's leave to run some Python files, which cannot be confined. It ends when this is dropped.
#[derive(Default)]
pub struct Consent(Vec<PathBuf>);

impl Consent {
    pub fn to(files: &[PathBuf]) -> Self {
        let files: Vec<PathBuf> = files.iter().map(|file| resolved(file)).collect();
        allowed().extend_from_slice(&files);
        Self(files)
    }
}

impl Drop for Consent {
    fn drop(&mut self) {
        let mut allowed = allowed();
        for file in &self.0 {
            if let Some(place) = allowed.iter().position(|other| other == file) {
                allowed.swap_remove(place);
            }
        }
    }
}

/// The file of a `Python(…)`, if it has one. It is an error unless that may be run.
pub fn allowed_file(call: &Node, folder: &Path) -> Result<Option<PathBuf>> {
    PACKAGE.get().map_err(|error| error.at(&call.span))?;
    match file_of(call, folder) {
        Some(file) if !is_allowed(&file) => {
            let file = printable(&file.display().to_string());
            let advice = "if you trust it, allow that with --allow-python, or from Python with allow_python=True";
            Err(Error::input(format!("this runs {file}, and Python can do anything that you can; {advice}"))
                .at(&call.span))
        }
        file => Ok(file),
    }
}

pub fn file_of(call: &Node, folder: &Path) -> Option<PathBuf> {
    Some(folder.join(call.get(FILE.name)?.text()?))
}

/// Each `Python(…)` in `node`.
pub fn calls_in(node: &Node) -> Vec<&Node> {
    let own = (node.name() == NAME).then_some(node);
    own.into_iter().chain(node.children().flat_map(calls_in)).collect()
}
