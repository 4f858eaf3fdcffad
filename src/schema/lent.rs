//! `Lent(…)`: an array that a Python program has handed over in memory.

use std::sync::Arc;

use super::{Args, Kind, Param, Spec};
use crate::base::Result;
use crate::linalg::Matrix;

pub static LENT: Spec = Spec::positional(
    "Lent",
    "An array of the Python program that made this preset",
    &[Param::required("name", Kind::Text, r#""""#, "which the Python package gave it")],
);

impl Args<'_> {
    pub(super) fn lent_array(&self) -> Result<Matrix> {
        let found = self.host().interpreter().ok().and_then(|python| (python.lent_array)(&self.text("name")?));
        let gone = || self.error("name", "this array was in the memory of a Python program; run that program again");
        found.map(Arc::unwrap_or_clone).ok_or_else(gone)
    }
}
