//! The `p` of a Python method.

use std::sync::{Arc, MutexGuard};

use numpy::PyUntypedArrayMethods;
use pyo3::exceptions::{PyAttributeError, PyRuntimeError};
use pyo3::prelude::*;

use crate::base::Halt;
use crate::method::{SetupCost, Start};
use crate::problem::{self, OracleSlot, Problem, Saddle};
use crate::python::arrays::{as_doubles, checked_step, shape_of, to_array, to_vector};
use crate::python::{errors, gil};

type Array<'py> = PyResult<Bound<'py, PyAny>>;

/// A method's way to the problem, which counts what it is asked.
#[pyclass(frozen, module = "phibench")]
pub struct Oracle {
    problem: Arc<Problem>,
    shape: Vec<usize>,
    setup_cost: SetupCost,
    slot: OracleSlot,
    previous: Vec<f64>,
    /// A NumPy generator that follows the seed, apart from the one that draws the problem.
    #[pyo3(get)]
    rng: Py<PyAny>,
}

impl Problem {
    /// The components of the x that K acts on. Without a K, all.
    pub(super) fn columns_of_operator(&self) -> usize {
        self.saddle.as_ref().map_or(self.size, |saddle| saddle.primal_size())
    }
}

impl Oracle {
    pub fn new(py: Python, start: &Start, slot: OracleSlot) -> PyResult<Self> {
        let rng = py.import("numpy.random")?.call_method1("default_rng", ([start.stream.seed(), 1],))?;
        Ok(Self {
            problem: Arc::clone(start.problem),
            shape: shape_of(start.problem),
            setup_cost: start.setup_cost.clone(),
            slot,
            previous: start.x0(),
            rng: rng.unbind(),
        })
    }

    fn lock(&self) -> PyResult<MutexGuard<'_, problem::Oracle>> {
        self.slot.borrow().ok_or_else(|| {
            PyRuntimeError::new_err(
                "`p` was called while it was answering another call: from within `F` or `g`, or by a second thread",
            )
        })
    }

    fn ask<T>(&self, question: impl FnOnce(&mut problem::Oracle) -> Result<T, Halt>) -> PyResult<T> {
        let mut oracle = self.lock()?;
        errors::raising(|| question(&mut oracle))
    }

    fn saddle(&self) -> PyResult<&Saddle> {
        self.problem.saddle.as_deref().ok_or_else(|| PyAttributeError::new_err("this problem has no operator K"))
    }

    /// What `map` makes of `vector`, as a flat array.
    fn mapped<'py>(
        &self,
        py: Python<'py>,
        mut vector: Vec<f64>,
        map: impl FnOnce(&mut problem::Oracle, &mut [f64]) -> Result<(), Halt>,
    ) -> Array<'py> {
        self.ask(|oracle| map(oracle, &mut vector))?;
        to_array(py, &vector, &[])
    }

    fn evaluate<'py>(
        &self,
        x: &Bound<'py, PyAny>,
        evaluate: impl FnOnce(&mut problem::Oracle, &[f64], &mut [f64]) -> Result<(), Halt>,
    ) -> Array<'py> {
        let point = to_vector(x, &self.shape, "the `x` of p.F")?;
        let mut value = vec![0.0; point.len()];
        self.ask(|oracle| evaluate(oracle, &point, &mut value))?;
        to_array(x.py(), &value, &self.shape)
    }
}

#[pymethods]
impl Oracle {
    /// F(x). A value that is not finite raises `Diverged`.
    #[pyo3(name = "F")]
    fn operator<'py>(&self, x: &Bound<'py, PyAny>) -> Array<'py> {
        self.evaluate(x, problem::Oracle::operator)
    }

    /// F(x) for a linesearch, which must reject what is not finite. Where F is undefined that is NaN.
    fn trial<'py>(&self, x: &Bound<'py, PyAny>) -> Array<'py> {
        self.evaluate(x, problem::Oracle::trial)
    }

    /// The proximal point of step·g at z. For a method that uses K, that is the g of g(x) + h(Kx).
    fn prox<'py>(&self, z: &Bound<'py, PyAny>, step: f64) -> Array<'py> {
        const WHAT: &str = "the `z` of p.prox";
        let step = checked_step(step)?;
        let z = as_doubles(z, WHAT)?;
        let primal_size = self.problem.columns_of_operator();
        if z.shape() == [primal_size] && self.lock()?.means_primal_prox(primal_size, self.problem.size) {
            let x = to_vector(&z, &[primal_size], WHAT)?;
            return self.mapped(z.py(), x, |oracle, x| oracle.primal_prox(x, step));
        }
        let mut point = to_vector(&z, &self.shape, WHAT)?;
        self.ask(|oracle| oracle.prox(&mut point, step))?;
        to_array(z.py(), &point, &self.shape)
    }

    /// f(x), where F is the gradient of an f.
    fn f(&self, x: &Bound<PyAny>) -> PyResult<f64> {
        let point = to_vector(x, &self.shape, "the `x` of p.f")?;
        self.ask(|oracle| oracle.objective(&point))
    }

    /// A Lipschitz constant of F. Computing it is off the clock, and figures of times say so.
    #[getter(L)]
    fn lipschitz(&self, py: Python) -> PyResult<f64> {
        let unknown = || PyAttributeError::new_err(format!("{}; give it `lipschitz`", crate::schema::NO_LIPSCHITZ));
        let lipschitz = || match self.setup_cost.seconds() {
            Some(_) if self.problem.saddle.is_none() => self.problem.lipschitz(),
            _ => gil::excused(py, || self.setup_cost.lipschitz(&self.problem)),
        };
        errors::raising(lipschitz)?.ok_or_else(unknown)
    }

    /// The point before the start, for a method that looks back. It is the start, unless `previous` gives another.
    #[getter]
    fn x0<'py>(&self, py: Python<'py>) -> Array<'py> {
        to_array(py, &self.previous, &self.shape)
    }

    /// What the problem was given as its `data`, such as the rows that a stochastic method samples.
    #[getter]
    fn data(&self, py: Python) -> PyResult<Py<PyAny>> {
        let data = self.problem.data.as_ref().and_then(|data| data.downcast_ref::<Py<PyAny>>());
        let absent = || PyAttributeError::new_err("this problem has no data; give it some, as in Problem(…, data=A)");
        data.map(|data| data.clone_ref(py)).ok_or_else(absent)
    }

    /// Adds to a cost of the method's own, such as "epochs". It is traced if `record` names it.
    #[pyo3(signature = (name, amount=1.0))]
    fn count(&self, name: &str, amount: f64) -> PyResult<()> {
        self.lock().map(|mut oracle| oracle.count(name, amount))
    }

    /// The x and the y to start a primal-dual method from, where the problem has an operator.
    fn split<'py>(&self, z: &Bound<'py, PyAny>) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyAny>)> {
        let saddle = self.saddle()?;
        let (x, y) = saddle.split(&to_vector(z, &self.shape, "the `z` of p.split")?);
        Ok((to_array(z.py(), &x, &[])?, to_array(z.py(), &y, &[])?))
    }

    /// Kx. Together with a KT it counts as one value of F.
    #[pyo3(name = "K")]
    fn apply<'py>(&self, x: &Bound<'py, PyAny>) -> Array<'py> {
        let saddle = self.saddle()?;
        let point = to_vector(x, &[saddle.primal_size()], "the `x` of p.K, which p.split gives,")?;
        self.mapped(x.py(), vec![0.0; saddle.dual_size()], |oracle, out| oracle.apply(&point, out))
    }

    /// The transpose of K, times y.
    #[pyo3(name = "KT")]
    fn apply_transposed<'py>(&self, y: &Bound<'py, PyAny>) -> Array<'py> {
        let saddle = self.saddle()?;
        let point = to_vector(y, &[saddle.dual_size()], "the `y` of p.KT")?;
        let image = vec![0.0; saddle.primal_size()];
        self.mapped(y.py(), image, |oracle, out| oracle.apply_transposed(&point, out))
    }

    /// The proximal point of step·h* at y. Together with a prox it counts as one.
    fn dual_prox<'py>(&self, y: &Bound<'py, PyAny>, step: f64) -> Array<'py> {
        let step = checked_step(step)?;
        let point = to_vector(y, &[self.saddle()?.dual_size()], "the `y` of p.dual_prox")?;
        self.mapped(y.py(), point, |oracle, y| oracle.dual_prox(y, step))
    }

    /// The gradient of the f in f(x) + g(x) + h(Kx), which is 0 where there is none.
    fn gradient<'py>(&self, x: &Bound<'py, PyAny>) -> Array<'py> {
        let point = to_vector(x, &[self.saddle()?.primal_size()], "the `x` of p.gradient")?;
        self.mapped(x.py(), vec![0.0; point.len()], |oracle, out| oracle.gradient(&point, out))
    }

    /// The norm of K. Like L, it is computed off the clock.
    #[getter(K_norm)]
    fn norm(&self, py: Python) -> PyResult<f64> {
        let saddle = self.saddle()?;
        errors::raising(|| gil::excused(py, || self.setup_cost.hand_over(&saddle.norm)))
    }
}
