//! J\* of f(x) + g(x) + h(Kx), by a primal–dual method. J does not fall along its way, so only the end tells.

use std::sync::Arc;

use super::Optimum;
use super::limits::{TIGHT, bounded, budget};
use crate::base::{Halt, Result, interrupt};
use crate::method;
use crate::metric::Metric;
use crate::problem::{Bounds, Evidence, Oracle, Problem, Saddle};
use crate::run::driver::meter::Meter;

/// The methods to try, each from where the last ended.
fn methods(saddle: &Saddle) -> Vec<String> {
    if saddle.smooth.is_some() {
        return vec!["Pd3o()".to_owned(), "CondatVu()".to_owned()];
    }
    if saddle.convexity > 0.0 {
        return vec![format!("ChambollePock(convexity: {:?})", saddle.convexity / 2.0)];
    }
    // The best ratio of the two steps depends on the scales of x and y.
    vec!["PrimalDualLinesearch()".to_owned(), "PrimalDualLinesearch(beta: 0.01)".to_owned()]
}

pub(crate) fn solve(problem: &Arc<Problem>, saddle: &Saddle) -> Result<Optimum> {
    let mut search =
        SaddleSolve { meter: Meter::new(problem, 1.0), value: f64::INFINITY, lower: None, at_stationary: None };
    let mut start = problem.start.clone();
    let (iterations, _) = budget(problem);
    for text in methods(saddle) {
        let (mut method, _) = method::from_text(&text, problem, &start)?;
        let mut oracle = Oracle::for_method(problem);
        let mut next_trial = 20;
        for n in 1..=iterations {
            interrupt::check()?;
            match method.untimed_step(&mut oracle, n) {
                Err(Halt::Interrupted) => return Err(Halt::Interrupted.into()),
                Err(_) => return Ok(search.unproven()),
                Ok(_) if n < next_trial && n < iterations => continue,
                Ok(_) => next_trial = n + n / 4,
            }
            if let Some(bounds) = search.proof(method.points().next)? {
                return Ok(bounded(bounds));
            }
        }
        start = method.points().next.to_vec();
    }
    Ok(search.unproven())
}

struct SaddleSolve {
    meter: Meter,
    /// The least J that was met; the last one, where J leaves a constraint out.
    value: f64,
    /// The highest value of the dual objective, where the problem has one.
    lower: Option<f64>,
    /// J at the last point that was tried, if that was stationary.
    at_stationary: Option<f64>,
}

impl SaddleSolve {
    fn bounds(&self, lower: f64, evidence: Evidence) -> Bounds {
        Bounds { lower, upper: self.value, rounding: 16.0 * f64::EPSILON * self.value.abs(), evidence }
    }

    /// Notes J at z, and gives the bounds that end the solve, if z has any.
    fn proof(&mut self, z: &[f64]) -> Result<Option<Bounds>, Halt> {
        let probe = &mut self.meter.probe;
        let value = probe.objective(z)?;
        self.value = if probe.problem.known.violation.is_some() { value } else { self.value.min(value) };
        if let Some(gap) = probe.measure(Metric::DualityGap, z)?.filter(|gap| gap.is_finite()) {
            let lower = self.lower.map_or(value - gap, |lower| lower.max(value - gap));
            self.lower = Some(lower);
            return Ok(
                (self.value - lower <= TIGHT * self.value.abs()).then(|| self.bounds(lower, Evidence::DualBound))
            );
        }
        // At a kink J errs as much as x does, so it must also have held still since the last stationary point.
        let accuracy = self.meter.stationary_accuracy(z)?;
        let before = std::mem::replace(&mut self.at_stationary, accuracy.map(|_| value));
        let within = accuracy.zip(before).map(|(accuracy, before)| accuracy + (value - before).abs());
        Ok(within
            .filter(|within| *within <= 1e-11 * value.abs())
            .map(|within| self.bounds(self.value - within, Evidence::Stationarity)))
    }

    fn unproven(&self) -> Optimum {
        match self.lower {
            Some(lower) => bounded(self.bounds(lower, Evidence::DualBound)),
            None => Optimum::Reference { value: self.value, converged: false, accuracy: None },
        }
    }
}
