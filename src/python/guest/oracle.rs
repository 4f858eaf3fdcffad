//! The `p` of a Python method.

use std::sync::{Arc, Mutex, MutexGuard, TryLockError};

use numpy::PyUntypedArrayMethods;
use pyo3::exceptions::{PyAttributeError, PyRuntimeError};
use pyo3::prelude::*;

use crate::base::Halt;
use crate::method::{Receipt, Start};
use crate::problem::{self, Parts, Problem, Saddle};
use crate::python::arrays::{as_doubles, checked_step, shape_of, to_array, to_vector};
use crate::python::{errors, gil};

type Array<'py> = PyResult<Bound<'py, PyAny>>;

/// A method's way to the problem, which counts what it is asked.
#[pyclass(frozen, module = "phibench")]
pub struct Oracle {
    problem: Arc<Problem>,
    shape: Vec<usize>,
    receipt: Receipt,
    counted: Mutex<Counted>,
    /// A NumPy generator that follows the seed, apart from the one that draws the problem.
    #[pyo3(get)]
    rng: Py<PyAny>,
}

struct Counted {
    oracle: problem::Oracle,
    /// K and the two proximal maps, from when the method first uses one of them.
    parts: Option<Parts>,
}

impl Problem {
    /// The components of the x that K acts on. Without a K, all.
    pub(super) fn columns_of_operator(&self) -> usize {
        self.saddle.as_ref().map_or(self.size, |saddle| saddle.primal_size())
    }
}

impl Oracle {
    pub fn new(py: Python, start: &Start) -> PyResult<Self> {
        let rng = py.import("numpy.random")?.call_method1("default_rng", ([start.stream.seed(), 1],))?;
        Ok(Self {
            problem: Arc::clone(start.problem),
            shape: shape_of(start.problem),
            receipt: start.receipt.clone(),
            counted: Mutex::new(Counted { oracle: problem::Oracle::new(start.problem), parts: None }),
            rng: rng.unbind(),
        })
    }

    pub fn pass_counts_to(&self, oracle: &mut problem::Oracle) {
        if let Ok(counted) = self.counted.try_lock() {
            oracle.copy_counts(&counted.oracle);
        }
    }

    fn lock(&self) -> PyResult<MutexGuard<'_, Counted>> {
        match self.counted.try_lock() {
            Ok(counted) => Ok(counted),
            Err(TryLockError::Poisoned(poisoned)) => Ok(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => Err(PyRuntimeError::new_err(
                "`p` was called while it was answering another call: from within `F` or `g`, or by a second thread",
            )),
        }
    }

    fn ask<T>(&self, question: impl FnOnce(&mut Counted) -> Result<T, Halt>) -> PyResult<T> {
        let mut counted = self.lock()?;
        errors::raising(|| question(&mut counted))
    }

    fn saddle(&self) -> PyResult<&Saddle> {
        self.problem.saddle.as_deref().ok_or_else(|| PyAttributeError::new_err("this problem has no operator K"))
    }

    /// What `map` makes of `vector`, with the parts of the primal–dual form.
    fn through_parts<'py>(
        &self,
        py: Python<'py>,
        mut vector: Vec<f64>,
        map: impl FnOnce(&mut Parts, &mut problem::Oracle, &mut [f64]) -> Result<(), Halt>,
    ) -> Array<'py> {
        let saddle = self.saddle()?;
        self.ask(|Counted { oracle, parts }| map(parts.get_or_insert_with(|| saddle.parts()), oracle, &mut vector))?;
        to_array(py, &vector, &[])
    }

    fn evaluate<'py>(
        &self,
        x: &Bound<'py, PyAny>,
        evaluate: impl FnOnce(&mut problem::Oracle, &[f64], &mut [f64]) -> Result<(), Halt>,
    ) -> Array<'py> {
        let point = to_vector(x, &self.shape, "the `x` of p.F")?;
        let mut value = vec![0.0; point.len()];
        self.ask(|counted| evaluate(&mut counted.oracle, &point, &mut value))?;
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
        if z.shape() == [primal_size] && (primal_size < self.problem.size || self.lock()?.parts.is_some()) {
            let x = to_vector(&z, &[primal_size], WHAT)?;
            return self.through_parts(z.py(), x, |parts, oracle, x| parts.prox(oracle, x, step));
        }
        let mut point = to_vector(&z, &self.shape, WHAT)?;
        self.ask(|counted| counted.oracle.prox(&mut point, step))?;
        to_array(z.py(), &point, &self.shape)
    }

    /// f(x), where F is the gradient of an f.
    fn f(&self, x: &Bound<PyAny>) -> PyResult<f64> {
        let point = to_vector(x, &self.shape, "the `x` of p.f")?;
        self.ask(|counted| counted.oracle.objective(&point))
    }

    /// A Lipschitz constant of F. Computing it is off the clock, and figures of times say so.
    #[getter(L)]
    fn lipschitz(&self, py: Python) -> PyResult<f64> {
        let unknown = || PyAttributeError::new_err("this problem has no known L; give it `lipschitz`");
        let lipschitz = || match self.receipt.seconds() {
            Some(_) if self.problem.saddle.is_none() => self.problem.lipschitz(),
            _ => gil::excused(py, || self.receipt.lipschitz(&self.problem)),
        };
        errors::raising(lipschitz)?.ok_or_else(unknown)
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
        self.lock().map(|mut counted| counted.oracle.count(name, amount))
    }

    /// The x and the y to start a primal-dual method from, where the problem has an operator.
    fn split<'py>(&self, z: &Bound<'py, PyAny>) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyAny>)> {
        let saddle = self.saddle()?;
        let mut whole = to_vector(z, &self.shape, "the `z` of p.split")?;
        whole.resize(saddle.primal_size() + saddle.dual_size(), 0.0);
        let (x, y) = whole.split_at(saddle.primal_size());
        Ok((to_array(z.py(), x, &[])?, to_array(z.py(), y, &[])?))
    }

    /// Kx. Together with a KT it counts as one value of F.
    #[pyo3(name = "K")]
    fn apply<'py>(&self, x: &Bound<'py, PyAny>) -> Array<'py> {
        let saddle = self.saddle()?;
        let point = to_vector(x, &[saddle.primal_size()], "the `x` of p.K, which p.split gives,")?;
        self.through_parts(x.py(), vec![0.0; saddle.dual_size()], |parts, oracle, out| parts.apply(oracle, &point, out))
    }

    /// The transpose of K, times y.
    #[pyo3(name = "KT")]
    fn apply_transposed<'py>(&self, y: &Bound<'py, PyAny>) -> Array<'py> {
        let saddle = self.saddle()?;
        let point = to_vector(y, &[saddle.dual_size()], "the `y` of p.KT")?;
        let image = vec![0.0; saddle.primal_size()];
        self.through_parts(y.py(), image, |parts, oracle, out| parts.apply_transposed(oracle, &point, out))
    }

    /// The proximal point of step·h* at y. Together with a prox it counts as one.
    fn dual_prox<'py>(&self, y: &Bound<'py, PyAny>, step: f64) -> Array<'py> {
        let step = checked_step(step)?;
        let point = to_vector(y, &[self.saddle()?.dual_size()], "the `y` of p.dual_prox")?;
        self.through_parts(y.py(), point, |parts, oracle, y| parts.dual_prox(oracle, y, step))
    }

    /// The gradient of the f in f(x) + g(x) + h(Kx), which is 0 where there is none.
    fn gradient<'py>(&self, x: &Bound<'py, PyAny>) -> Array<'py> {
        let point = to_vector(x, &[self.saddle()?.primal_size()], "the `x` of p.gradient")?;
        self.through_parts(x.py(), vec![0.0; point.len()], |parts, _, out| parts.gradient(&point, out))
    }

    /// The norm of K. Like L, it is computed off the clock.
    #[getter(K_norm)]
    fn norm(&self, py: Python) -> PyResult<f64> {
        let saddle = self.saddle()?;
        errors::raising(|| gil::excused(py, || self.receipt.hand_over(&saddle.norm)))
    }
}
