//! A linear map that Python applies.

use pyo3::prelude::*;

use super::callback::Callback;
use super::{WORK_OF_A_CALL, with_object};
use crate::base::{Halt, Result};
use crate::operator::{Linear, LinearMap};
use crate::schema::Args;

#[derive(Clone)]
struct PythonMap {
    height: usize,
    width: usize,
    matvec: Callback,
    rmatvec: Callback,
}

pub fn build(args: &Args) -> Result<LinearMap> {
    with_object(args, "operator", |object| {
        let (height, width) = object.getattr("shape")?.extract()?;
        let matvec = Callback::new("matvec", object.getattr("matvec")?.unbind(), &[width]);
        let rmatvec = Callback::new("rmatvec", object.getattr("rmatvec")?.unbind(), &[height]);
        Ok(Box::new(PythonMap { height, width, matvec, rmatvec }) as LinearMap)
    })
}

impl Linear for PythonMap {
    fn shape(&self) -> (usize, usize) {
        (self.height, self.width)
    }

    fn apply(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.matvec.vector(x, out, Some(&[self.height]))
    }

    fn apply_transposed(&mut self, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.rmatvec.vector(y, out, Some(&[self.width]))
    }

    fn work(&self) -> usize {
        WORK_OF_A_CALL + self.height + self.width
    }
}
