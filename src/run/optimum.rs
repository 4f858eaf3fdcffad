//! J* from a solve of its own, so that no plotted run is measured against itself.

use std::sync::Arc;

use super::meter::{self, Meter};
use super::record::Optimum;
use super::solver::builtin_method;
use crate::base::{Halt, Result, interrupt};
use crate::method::Oracle;
use crate::problem::Problem;

/// The bound on each method's work, in multiplications and in iterations. It is no time, so J\* is reproducible.
const WORK: usize = 30_000_000_000;
const ITERATIONS: std::ops::RangeInclusive<usize> = 500..=200_000;

/// The first needs no L and is usually the faster; the second copes better with bad conditioning.
const METHODS: [&str; 2] = ["AdaptiveProximalGradient()", "FistaBacktracking(restart: true)"];

pub fn reference(problem: &Arc<Problem>) -> Result<Optimum> {
    let budget = (WORK / (problem.work + 20 * problem.size)).clamp(*ITERATIONS.start(), *ITERATIONS.end()) as u64;
    let mut search =
        Search { meter: Meter::new(problem, 1.0), best: f64::INFINITY, best_point: problem.start.clone(), scale: None };
    for method in METHODS {
        match search.descend(problem, method, budget)? {
            Ok(true) => return Ok(Optimum::Reference { value: search.best, converged: true }),
            Err(Halt::Interrupted) => return Err(Halt::Interrupted.into()),
            Ok(false) | Err(_) => {}
        }
    }
    Ok(Optimum::Reference { value: search.best, converged: false })
}

struct Search {
    meter: Meter,
    best: f64,
    best_point: Vec<f64>,
    /// The length of the gradient mapping at the start.
    scale: Option<f64>,
}

impl Search {
    /// Whether the method converged within the budget.
    fn descend(&mut self, problem: &Arc<Problem>, method: &str, budget: u64) -> Result<Result<bool, Halt>> {
        let (mut method, mut oracle) = (builtin_method(problem, method, &self.best_point)?, Oracle::new(problem));
        let mut iterate = || {
            let mut last_gain = 0;
            for n in 1..=budget {
                interrupt::check()?;
                let step = method.step(&mut oracle, n)?;
                let mapping = meter::movement(&method.points())[1] / step;
                let relative = mapping / *self.scale.get_or_insert(mapping);
                if n % 20 != 0 && mapping > 0.0 {
                    continue;
                }
                let value = self.meter.objective(method.points().next)?;
                if value < self.best {
                    if self.best - value > 4.0 * f64::EPSILON * value.abs() {
                        last_gain = n;
                    }
                    self.best = value;
                    self.best_point.copy_from_slice(method.points().next);
                }
                // A small gradient alone proves little after a steep start; J must have come to rest as well.
                if (mapping == 0.0 && step > 1e-30 || relative <= 1e-7 && n - last_gain >= 40 + n / 8)
                    && self.best.is_finite()
                {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        Ok(iterate())
    }
}
