//! What the driver asks of a method.

use crate::base::Halt;
use crate::problem::Oracle;
use crate::rule::Machine;

/// An iterative method. It knows nothing of stopping, counting, timing or printing.
///
/// ```
/// use phibench::{Halt, Method, Metric, Oracle, Points, Problem, Solver};
///
/// /// x⁺ = P(x − F(x)/2)
/// struct Descent {
///     next: Vec<f64>,
///     x: Vec<f64>,
///     value: Vec<f64>,
/// }
///
/// impl Method for Descent {
///     fn step(&mut self, oracle: &mut Oracle, _: u64) -> Result<f64, Halt> {
///         std::mem::swap(&mut self.x, &mut self.next);
///         oracle.operator(&self.x, &mut self.value)?;
///         oracle.descend(&mut self.next, &self.x, 0.5, &self.value)?;
///         oracle.count("passes", 2.0);
///         Ok(0.5)
///     }
///
///     fn points(&self) -> Points<'_> {
///         Points::new(&self.next, &self.next, &self.x)
///     }
/// }
///
/// let problem = Problem::new(vec![8.0], |x, out| Ok(out.copy_from_slice(x)));
/// let solver = Solver::new(problem, 3).record(Metric::Own("passes"));
/// let outcome = solver.run(Descent { next: solver.start().to_vec(), x: vec![0.0], value: vec![0.0] })?;
/// assert_eq!(outcome.solution(), [1.0]);
/// assert_eq!(outcome.value(Metric::Own("passes")), Some(6.0));
/// # Ok::<(), phibench::Error>(())
/// ```
pub trait Method: Send {
    /// Does iteration `n`, counted from 1, and returns the step size λ that it used.
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt>;

    /// The points of the last iteration. Before the first, only the iterate is read: it is the start.
    fn points(&self) -> Points<'_>;

    /// The machine of a method that is a rule. It has names, checks, and work to do off the clock.
    #[doc(hidden)]
    fn machine(&self) -> Option<&Machine> {
        None
    }

    #[doc(hidden)]
    fn machine_mut(&mut self) -> Option<&mut Machine> {
        None
    }
}

impl dyn Method + '_ {
    /// Does what is left of an iteration off the clock. `step` is what it returned, and the result is its step size.
    pub(crate) fn observe(&mut self, oracle: &mut Oracle, step: f64) -> Result<f64, Halt> {
        self.machine_mut().map_or(Ok(step), |machine| machine.observe(oracle))
    }

    /// A whole iteration, for a solve that has no clock.
    pub(crate) fn untimed_step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let step = self.step(oracle, n)?;
        self.observe(oracle, step)
    }
}

/// How a method's own residual comes from its points.
#[derive(Clone, Copy, Debug)]
pub enum Residual {
    /// √D_n
    Both,
    /// ‖w − v‖
    FromBase,
    /// ‖x⁺ − w‖
    ToNext,
    /// ‖x⁺ − w‖ + ‖w − v‖
    Sum,
    /// ‖x⁺ − v‖
    Change,
    Given(f64),
}

/// The three points of D_n = ‖x⁺ − w‖² + ‖w − v‖².
///
/// ```
/// use phibench::Points;
///
/// // An extragradient step went from x by way of y to x⁺, and its paper stops on ‖x − y‖.
/// let [x, y, next] = [[4.0], [2.0], [3.0]];
/// let points = Points::new(&next, &y, &x).with_residual(2.0);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Points<'a> {
    pub(crate) next: &'a [f64],
    pub(crate) auxiliary: &'a [f64],
    pub(crate) base: &'a [f64],
    pub(crate) residual: Residual,
    /// Where the metrics are measured: x⁺, unless the method is averaged.
    pub(crate) reported: &'a [f64],
    /// x stood still while a variable that the method keeps to itself moved, so x is not known to be at rest.
    pub(crate) has_only_hidden_moved: bool,
}

impl<'a> Points<'a> {
    /// The new iterate x⁺, the auxiliary point w and the base point v. The method's own residual is √D_n.
    pub fn new(next: &'a [f64], auxiliary: &'a [f64], base: &'a [f64]) -> Self {
        Self { next, auxiliary, base, residual: Residual::Both, reported: next, has_only_hidden_moved: false }
    }

    /// Gives another own residual.
    pub fn with_residual(self, residual: f64) -> Self {
        self.stopping_on(Residual::Given(residual))
    }

    pub(crate) fn stopping_on(self, residual: Residual) -> Self {
        Self { residual, ..self }
    }
}
