//! A Python function of one array.

use std::sync::Arc;

use pyo3::prelude::*;

use crate::base::Halt;
use crate::python::arrays::{read_into, to_array, to_number};
use crate::python::gil;

#[derive(Clone)]
pub struct Callback {
    /// The argument that it was given as.
    name: &'static str,
    function: Arc<Py<PyAny>>,
    /// The shape of the array that it takes.
    shape: Vec<usize>,
    /// How an error speaks of its result.
    result: String,
}

impl Callback {
    pub fn new(name: &'static str, function: Py<PyAny>, shape: &[usize]) -> Self {
        Self { name, function: Arc::new(function), shape: shape.to_vec(), result: format!("what `{name}` returned") }
    }

    /// Sets `out` to its value, which has the shape of x unless `shape` gives another.
    pub fn vector(&self, x: &[f64], out: &mut [f64], shape: Option<&[usize]>) -> Result<(), Halt> {
        gil::enter(self.name, |py| {
            let value = self.function.bind(py).call1((to_array(py, x, &self.shape)?,))?;
            read_into(&value, shape.unwrap_or(&self.shape), out, &self.result)
        })
    }

    pub fn number(&self, x: &[f64]) -> Result<f64, Halt> {
        gil::enter(self.name, |py| {
            to_number(&self.function.bind(py).call1((to_array(py, x, &self.shape)?,))?, &self.result)
        })
    }

    /// Replaces `z` by its value at z and `step`.
    pub fn prox(&self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        gil::enter(self.name, |py| {
            let value = self.function.bind(py).call1((to_array(py, z, &self.shape)?, step))?;
            read_into(&value, &self.shape, z, &self.result)
        })
    }
}
