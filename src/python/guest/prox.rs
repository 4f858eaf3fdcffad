//! A g whose proximal map Python computes.

use pyo3::prelude::*;

use super::callback::Callback;
use super::with_object;
use crate::base::{Halt, Result};
use crate::prox::{self, Prox};
use crate::python::errors;
use crate::schema::Args;

/// The package's `Penalty`.
#[derive(FromPyObject)]
struct Definition {
    prox: Py<PyAny>,
    #[pyo3(attribute("_value"))]
    value: Option<Py<PyAny>>,
    is_set: Option<bool>,
    #[pyo3(attribute("_shape"))]
    shape: Option<Vec<usize>>,
}

#[derive(Clone)]
struct PythonG {
    prox: Callback,
    value: Option<Callback>,
    is_set: bool,
    /// It is no set, but infinite outside one.
    holds_a_set: bool,
}

pub fn build(args: &Args, size: usize) -> Result<Box<dyn Prox>> {
    let definition: Definition = with_object(args, "g", |object| object.extract())?;
    let shape = definition.shape.unwrap_or_else(|| vec![size]);
    let prox = Callback::new("g", definition.prox, &shape);
    // An exception at points that we chose is none of the user's business. If it is a bug, the run will meet it.
    let probe = || errors::catching(|| prox::is_projection(&vec![0.0; size], |z, step| prox.prox(z, step))).0;
    let is_set = definition.is_set.unwrap_or_else(|| probe().unwrap_or(false));
    let value = definition.value.filter(|_| !is_set).map(|value| Callback::new("g", value, &shape));
    let ask = || with_object(args, "g", |object| object.call_method1("_holds_a_set", (&shape,))?.extract());
    let holds_a_set = !is_set && errors::catching(ask).0.unwrap_or(false);
    Ok(Box::new(PythonG { prox, value, is_set, holds_a_set }))
}

impl Prox for PythonG {
    fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        self.prox.prox(z, step)
    }

    fn value(&mut self, x: &[f64]) -> Result<f64, Halt> {
        self.value.as_ref().map_or(Ok(0.0), |value| value.number(x))
    }

    fn is_set(&self) -> bool {
        self.is_set
    }

    fn project(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        match (self.is_set, self.holds_a_set) {
            (true, _) => self.prox(z, 1.0),
            (_, true) => self.prox(z, prox::VANISHING_STEP),
            _ => Ok(()),
        }
    }

    fn constrains(&self) -> bool {
        self.is_set || self.holds_a_set
    }

    fn has_value(&self) -> bool {
        self.is_set || self.value.is_some()
    }
}
