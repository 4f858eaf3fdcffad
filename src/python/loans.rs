//! Arrays that a Python program hands to the engine in memory.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard};

use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use super::arrays::to_matrix;
use super::errors::Refusal;
use crate::base::{limits, lock};
use crate::linalg::{Matrix, SparseBuilder};

/// A copy of an array, which presets can name as `Lent(name)` while this lives.
#[pyclass(frozen, module = "phibench._core")]
pub struct Loan {
    name: String,
    matrix: Arc<Matrix>,
}

/// The arrays of this program's living loans, by name. Results that are saved and loaded again find them here too.
fn arrays() -> MutexGuard<'static, BTreeMap<String, Arc<Matrix>>> {
    static ARRAYS: Mutex<BTreeMap<String, Arc<Matrix>>> = Mutex::new(BTreeMap::new());
    lock(&ARRAYS)
}

pub fn lent_array(name: &str) -> Option<Arc<Matrix>> {
    arrays().get(name).cloned()
}

impl Loan {
    fn new(name: String, matrix: Matrix) -> Self {
        let matrix = Arc::new(matrix);
        arrays().insert(name.clone(), Arc::clone(&matrix));
        Self { name, matrix }
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        arrays().remove(&self.name);
    }
}

#[pymethods]
impl Loan {
    #[staticmethod]
    fn dense(name: String, array: PyReadonlyArray2<f64>) -> Result<Self, Refusal> {
        let array = array.as_array();
        limits::reserve(3.0 * array.len() as f64, "the array")?;
        let matrix = Matrix::from_rows(array.nrows(), array.ncols(), array.iter().copied().collect());
        Ok(Self::new(name, matrix))
    }

    fn array<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        to_matrix(py, &self.matrix)
    }

    /// From compressed rows, whose columns are in order and within `width`.
    #[staticmethod]
    fn sparse(
        name: String,
        width: usize,
        starts: PyReadonlyArray1<usize>,
        columns: PyReadonlyArray1<u32>,
        values: PyReadonlyArray1<f64>,
    ) -> PyResult<Self> {
        limits::check_unknowns(width as f64).map_err(Refusal)?;
        let columns = columns.as_slice()?;
        let values = values.as_slice()?;
        let mut builder = SparseBuilder::new();
        for row in starts.as_slice()?.windows(2) {
            (row[0]..row[1]).for_each(|entry| builder.push(columns[entry], values[entry]));
            builder.end_row();
        }
        Ok(Self::new(name, Matrix::Sparse(builder.finish(width, 0))))
    }
}
