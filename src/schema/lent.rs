//! `Lent(…)`: an array that a Python program has handed over in memory.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard};

use super::{Args, Kind, Param, Spec};
use crate::base::{Result, lock};
use crate::linalg::Matrix;

pub static LENT: Spec = Spec::positional(
    "Lent",
    "An array of the Python program that made this preset",
    &[Param::required("name", Kind::Text, r#""""#, "which the Python package gave it")],
);

fn arrays() -> MutexGuard<'static, BTreeMap<String, Arc<Matrix>>> {
    static ARRAYS: Mutex<BTreeMap<String, Arc<Matrix>>> = Mutex::new(BTreeMap::new());
    lock(&ARRAYS)
}

/// While this lives, presets can name its array.
#[cfg(feature = "python")]
pub struct Loan {
    name: String,
    pub matrix: Arc<Matrix>,
}

#[cfg(feature = "python")]
impl Loan {
    pub fn new(name: String, matrix: Matrix) -> Self {
        let matrix = Arc::new(matrix);
        arrays().insert(name.clone(), Arc::clone(&matrix));
        Self { name, matrix }
    }
}

#[cfg(feature = "python")]
impl Drop for Loan {
    fn drop(&mut self) {
        arrays().remove(&self.name);
    }
}

impl Args<'_> {
    pub(super) fn lent_array(&self) -> Result<Matrix> {
        let found = self.text("name").and_then(|name| arrays().get(&name).cloned());
        let gone = || self.error("name", "this array was in the memory of a Python program; run that program again");
        found.map(Arc::unwrap_or_clone).ok_or_else(gone)
    }
}
