//! Vectors cross to Python and back as copies, so that nothing either side does to one reaches the other.

use numpy::{PyArray1, PyArrayDyn, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::linalg::Matrix;
use crate::problem::Problem;

/// The shape of the arrays that stand for a problem's unknown.
pub fn shape_of(problem: &Problem) -> Vec<usize> {
    if problem.presentation.dimensions.is_empty() {
        vec![problem.size]
    } else {
        problem.presentation.dimensions.clone()
    }
}

pub fn to_array<'py>(py: Python<'py>, vector: &[f64], shape: &[usize]) -> PyResult<Bound<'py, PyAny>> {
    let array = PyArray1::from_slice(py, vector);
    if shape.len() <= 1 { Ok(array.into_any()) } else { Ok(array.reshape(shape)?.into_any()) }
}

/// A NumPy array, or a sparse one of SciPy's.
pub fn to_matrix<'py>(py: Python<'py>, matrix: &Matrix) -> PyResult<Bound<'py, PyAny>> {
    let (height, width) = matrix.shape();
    if let Matrix::Dense(_) = matrix {
        return to_array(py, &matrix.clone().into_entries(), &[height, width]);
    }
    let mut triples = Vec::new();
    matrix.for_each_entry(|row, column, value| triples.extend([row as f64, column as f64, value]));
    let triples = to_array(py, &triples, &[triples.len() / 3, 3])?;
    py.import("phibench._arrays")?.call_method1("from_triples", (triples, (height, width)))
}

/// `value` as an array of doubles in C's order. `what` names it in an error.
pub fn as_doubles<'py>(value: &Bound<'py, PyAny>, what: &str) -> PyResult<Bound<'py, PyArrayDyn<f64>>> {
    match value.cast_exact::<PyArrayDyn<f64>>() {
        Ok(array) if array.is_c_contiguous() && array.is_aligned() => Ok(array.clone()),
        _ => Ok(value.py().import("phibench._arrays")?.call_method1("real", (value, what))?.cast_into()?),
    }
}

/// Copies `value`, which must have this shape, to `out`.
pub fn read_into(value: &Bound<PyAny>, shape: &[usize], out: &mut [f64], what: &str) -> PyResult<()> {
    let array = as_doubles(value, what)?;
    if array.shape() != shape {
        let found = PyTuple::new(value.py(), array.shape())?;
        let wanted = PyTuple::new(value.py(), shape)?;
        return Err(PyValueError::new_err(format!("{what} has the shape {found}, but must have {wanted}")));
    }
    out.copy_from_slice(array.try_readonly()?.as_slice()?);
    Ok(())
}

pub fn to_vector(value: &Bound<PyAny>, shape: &[usize], what: &str) -> PyResult<Vec<f64>> {
    let mut vector = vec![0.0; shape.iter().product()];
    read_into(value, shape, &mut vector, what).map(|()| vector)
}

pub fn to_number(value: &Bound<PyAny>, what: &str) -> PyResult<f64> {
    if value.is_instance_of::<pyo3::types::PyFloat>() {
        return value.extract();
    }
    let array = as_doubles(value, what)?;
    let shape = if array.len() == 1 { array.shape() } else { &[] };
    Ok(to_vector(array.as_any(), shape, what)?[0])
}

pub fn checked_step(step: f64) -> PyResult<f64> {
    if step >= 0.0 { Ok(step) } else { Err(PyValueError::new_err(format!("`step` must be ≥ 0, but is {step}"))) }
}
