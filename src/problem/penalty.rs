//! The sets and penalties that the library names.

use super::Problem;
use crate::base::Error;
use crate::prox;

/// The convex function g of a [`Problem`]: a set to stay in, or a penalty. For others, see [`Prox`](crate::Prox).
///
/// ```
/// use phibench::{Penalty, Problem, Solver};
///
/// let problem = Problem::new(vec![0.0], |x, out| Ok(out[0] = x[0] - 3.0)).with_penalty(Penalty::Box(0.0, 1.0));
/// assert_eq!(Solver::new(problem, 1).run_builtin("ForwardBackward(step: 1)")?.solution(), [1.0]);
/// # Ok::<(), phibench::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Penalty {
    /// No constraint.
    Free,
    /// x ≥ 0.
    Orthant,
    /// Every component between a lower and an upper bound.
    Box(f64, f64),
    /// The ball of this radius about 0.
    Ball(f64),
    /// x ≥ 0 with this sum.
    Simplex(f64),
    /// This weight times ‖x‖₁.
    L1(f64),
}

impl Problem {
    /// Sets g.
    pub fn with_penalty(self, g: Penalty) -> Self {
        let (g, is_sound) = match g {
            Penalty::Free => (prox::free(), true),
            Penalty::Orthant => (prox::orthant(), true),
            Penalty::Box(low, high) => (prox::interval(low, high), low <= high),
            Penalty::Ball(radius) => (prox::ball(radius), radius > 0.0),
            Penalty::Simplex(total) => (prox::simplex(total), total > 0.0),
            Penalty::L1(weight) => (prox::l1(weight), weight >= 0.0),
        };
        let fault = (!is_sound).then(|| Error::input("the penalty's set is empty, or its weight is negative"));
        let mut problem = self.on(g);
        problem.fault = fault;
        problem
    }
}
