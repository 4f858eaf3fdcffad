//! A method that is a Python generator. Each yield is one iteration.

use std::mem::swap;

use numpy::PyUntypedArrayMethods;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyIterator, PyTuple};

use super::{Oracle, guests, keywords, with_object};
use crate::base::text::counted;
use crate::base::{Halt, Result};
use crate::method::{Method, Points, Start};
use crate::problem;
use crate::python::arrays::{as_doubles, read_into, shape_of, to_array};
use crate::python::gil;
use crate::schema::Args;
use crate::script::Script;

/// What a method yields where it has more to say than x.
///
/// `step` is the step size that it used. D_n is |x - w|² + |w - v|², where w is x and v the last iterate unless they
/// are given. `residual` is its own residual, and `y` the dual point of a primal-dual method.
#[pyclass(frozen, get_all, module = "phibench")]
pub struct Step {
    x: Py<PyAny>,
    step: Option<f64>,
    w: Option<Py<PyAny>>,
    v: Option<Py<PyAny>>,
    y: Option<Py<PyAny>>,
    residual: Option<f64>,
}

#[pymethods]
impl Step {
    #[new]
    #[pyo3(signature = (x, step=None, w=None, v=None, *, y=None, residual=None))]
    fn new(
        x: Py<PyAny>,
        step: Option<f64>,
        w: Option<Py<PyAny>>,
        v: Option<Py<PyAny>>,
        y: Option<Py<PyAny>>,
        residual: Option<f64>,
    ) -> Self {
        Self { x, step, w, v, y, residual }
    }

    /// The arguments that build it again, for pickling.
    fn __getnewargs_ex__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let keywords = PyDict::new(py);
        keywords.set_item("y", &self.y)?;
        keywords.set_item("residual", self.residual)?;
        ((&self.x, self.step, &self.w, &self.v), keywords).into_pyobject(py)
    }
}

struct Generator {
    iterator: Py<PyIterator>,
    /// Where its `p` finds the run's oracle.
    slot: problem::OracleSlot,
    /// The shape of the unknown.
    shape: Vec<usize>,
    /// The leading components that are x, where the unknown is (x, y).
    primal_size: usize,
    x: Vec<f64>,
    /// x⁻
    x_old: Vec<f64>,
    /// w and v, where the last step gave them.
    auxiliary: Option<Vec<f64>>,
    base: Option<Vec<f64>>,
    residual: Option<f64>,
    has_only_dual_moved: bool,
}

pub fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    let script = Script::load(args)?;
    let values = script.keywords(args, &mut start.stream.clone())?;
    let shape = shape_of(start.problem);
    let slot = problem::OracleSlot::new(start.problem);
    with_object(args, "method", |function| {
        let py = function.py();
        let oracle = Py::new(py, Oracle::new(py, start, slot.clone())?)?;
        let arguments =
            (function, &oracle, to_array(py, start.first, &shape)?, keywords::to_dict(py, &script, &values)?);
        Ok(Box::new(Generator {
            iterator: guests(py)?.call_method1("start_method", arguments)?.cast_into()?.unbind(),
            slot,
            shape,
            primal_size: start.problem.columns_of_operator(),
            x: start.first.to_vec(),
            x_old: start.first.to_vec(),
            auxiliary: None,
            base: None,
            residual: None,
            has_only_dual_moved: false,
        }) as Box<dyn Method>)
    })
}

impl Generator {
    fn advance(&mut self, py: Python, n: u64) -> PyResult<f64> {
        let Some(yielded) = self.iterator.bind(py).clone().next().transpose()? else {
            let iterations = counted(n as usize - 1, "iteration");
            let advice = "it should go on yielding, as in `while True:`, and leave stopping to the run";
            return Err(PyRuntimeError::new_err(format!(
                "the generator of `method` ended after {iterations}; {advice}"
            )));
        };
        let bare = Step::new(yielded.clone().unbind(), None, None, None, None, None);
        let step = yielded.cast::<Step>().map_or(&bare, |step| step.get());
        self.read_iterate(step.x.bind(py), step.y.as_ref().map(|y| y.bind(py)))?;
        swap(&mut self.x, &mut self.x_old);
        let points = [
            (&step.w, &mut self.auxiliary, &self.x, "the `w` that `method` yielded"),
            (&step.v, &mut self.base, &self.x_old, "the `v` that `method` yielded"),
        ];
        for (given, kept, default, what) in points {
            let Some(given) = given else {
                *kept = None;
                continue;
            };
            let point = kept.get_or_insert_default();
            point.clone_from(default);
            read_point(given.bind(py), &self.shape, self.primal_size, point, what)?;
        }
        self.residual = step.residual;
        self.has_only_dual_moved = step.y.is_some() && self.primal_size == self.x.len() && self.x == self.x_old;
        Ok(step.step.unwrap_or(f64::NAN))
    }

    /// Sets `x_old` to the new iterate.
    fn read_iterate(&mut self, x: &Bound<PyAny>, y: Option<&Bound<PyAny>>) -> PyResult<()> {
        let is_whole = read_point(x, &self.shape, self.primal_size, &mut self.x_old, "the x that `method` yielded")?;
        let dual = &mut self.x_old[self.primal_size..];
        match y {
            _ if is_whole => Ok(()),
            Some(y) => read_into(y, &[dual.len()], dual, "the `y` that `method` yielded"),
            None => Err(PyValueError::new_err("this problem's unknown is (x, y), so `method` must yield Step(x, y=y)")),
        }
    }
}

/// Reads a whole unknown, or its part x. Tells whether it was whole.
fn read_point(
    value: &Bound<PyAny>,
    shape: &[usize],
    primal_size: usize,
    out: &mut [f64],
    what: &str,
) -> PyResult<bool> {
    let array = as_doubles(value, what)?;
    if primal_size < out.len() && array.shape() == [primal_size] {
        read_into(&array, &[primal_size], &mut out[..primal_size], what).map(|()| false)
    } else {
        read_into(&array, shape, out, what).map(|()| true)
    }
}

impl Method for Generator {
    fn step(&mut self, oracle: &mut problem::Oracle, n: u64) -> Result<f64, Halt> {
        self.slot.clone().lend(oracle, n, || gil::enter("method", |py| self.advance(py, n)))
    }

    fn points(&self) -> Points<'_> {
        let auxiliary = self.auxiliary.as_ref().unwrap_or(&self.x);
        let mut points = Points::new(&self.x, auxiliary, self.base.as_ref().unwrap_or(&self.x_old));
        points.has_only_hidden_moved = self.has_only_dual_moved;
        self.residual.map_or(points, |residual| points.with_residual(residual))
    }
}
