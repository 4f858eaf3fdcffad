//! J* from a solve of its own, so that no plotted run is measured against itself.

use std::sync::Arc;

use super::limits::{CLOSE, TIGHT, bounded, budget};
use super::{Accuracy, Optimum};
use crate::base::{Halt, Result, interrupt};
use crate::method::{self, Method};
use crate::problem::{Bounds, Certifier, Evidence, Oracle, Problem};
use crate::run::driver::meter;
use crate::run::driver::meter::Meter;

/// The first is usually the fastest, the third copes best with bad conditioning, and the last never leaves F's domain.
pub(crate) const METHODS: [&str; 4] = [
    "Panoc(search: true, memory: 20)",
    "AdaptiveProximalGradient()",
    "FistaBacktracking(restart: true)",
    "ForwardBackwardLinesearch()",
];

pub fn solve(problem: &Arc<Problem>) -> Result<Optimum> {
    if let Some(bounds) = problem.known.solved {
        return Ok(bounded(bounds));
    }
    if let Some(saddle) = problem.saddle.as_ref().filter(|_| problem.known.primal_value.is_some()) {
        return super::reference_saddle::solve(problem, saddle);
    }
    let mut search = ReferenceSolve::new(problem);
    for method in METHODS {
        // One that does not fit in memory leaves the work to the next.
        let Ok((method, _)) = method::from_text(method, problem, &search.best_point) else { continue };
        match search.descend(method) {
            Ok(true) => return Ok(search.optimum(true)),
            Err(Halt::Interrupted) => return Err(Halt::Interrupted.into()),
            Ok(false) | Err(_) => {}
        }
    }
    Ok(search.optimum(false))
}

struct ReferenceSolve<'a> {
    problem: &'a Problem,
    meter: Meter,
    certifier: Option<Certifier>,
    /// The least J that was met, by a method or by the certifier.
    best: f64,
    /// The best iterate of any method, and its J.
    best_point: Vec<f64>,
    at_best_point: f64,
    /// The highest lower bound so far.
    bounds: Option<Bounds>,
    /// The multiplications so far.
    work: f64,
}

impl<'a> ReferenceSolve<'a> {
    fn new(problem: &'a Arc<Problem>) -> Self {
        Self {
            problem,
            meter: Meter::new(problem, 1.0),
            certifier: problem.known.certifier.as_ref().map(|factory| factory()),
            best: f64::INFINITY,
            best_point: problem.start.clone(),
            at_best_point: f64::INFINITY,
            bounds: None,
            work: 0.0,
        }
    }

    fn optimum(&self, converged: bool) -> Optimum {
        let accuracy = self.bounds.map(|bounds| Accuracy {
            within: (self.best - bounds.lower).max(0.0) + bounds.rounding,
            evidence: bounds.evidence,
        });
        Optimum::Reference { value: self.best, converged, accuracy }
    }

    /// Whether the method converged within its budget.
    fn descend(&mut self, mut method: Box<dyn Method>) -> Result<bool, Halt> {
        let (budget, work) = budget(self.problem);
        let mut oracle = Oracle::for_method(self.problem);
        let mut last_gain = 0;
        let mut next_trial = 20;
        for n in 1..=budget {
            interrupt::check()?;
            method.untimed_step(&mut oracle, n)?;
            self.work += work as f64;
            let [_, movement] = meter::movement(&method.points());
            let is_last = n == budget || movement == 0.0;
            if n % 20 != 0 && !is_last {
                continue;
            }
            let x = method.points().next;
            if self.gains(x)? {
                last_gain = n;
            }
            if n >= next_trial || is_last {
                next_trial = n + n / 4;
                let is_at_rest = is_last || n - last_gain >= 40 + n / 8;
                if self.is_proven(x, is_at_rest)? {
                    return Ok(true);
                }
            }
            if is_last {
                break;
            }
        }
        Ok(false)
    }

    /// Notes J(x), and tells whether it beats the best iterate by more than rounding.
    fn gains(&mut self, x: &[f64]) -> Result<bool, Halt> {
        let value = self.meter.probe.objective(x)?;
        let gain = self.at_best_point - value;
        if gain > 0.0 {
            self.at_best_point = value;
            self.best_point.copy_from_slice(x);
            self.best = self.best.min(value);
        }
        Ok(gain > 4.0 * f64::EPSILON * value.abs())
    }

    /// A J that has come to rest proves nothing by itself: bad scaling looks the same.
    fn is_proven(&mut self, x: &[f64], is_at_rest: bool) -> Result<bool, Halt> {
        let Some(certifier) = &mut self.certifier else { return Ok(is_at_rest && self.is_stationary(x)?) };
        let found = certifier(x, self.work)?;
        self.best = self.best.min(found.upper);
        let highest = self.bounds.filter(|earlier| earlier.lower > found.lower).unwrap_or(found);
        self.bounds = Some(Bounds { rounding: found.rounding, ..highest });
        let share = if is_at_rest { CLOSE } else { TIGHT };
        Ok(self.best - highest.lower <= share * self.best.abs() + found.rounding)
    }

    fn is_stationary(&mut self, x: &[f64]) -> Result<bool, Halt> {
        let Some(accuracy) = self.meter.stationary_accuracy(x)?.filter(|_| self.best.is_finite()) else {
            return Ok(false);
        };
        let rounding = 16.0 * f64::EPSILON * self.best.abs();
        self.bounds =
            Some(Bounds { lower: self.best - accuracy, upper: self.best, rounding, evidence: Evidence::Stationarity });
        Ok(true)
    }
}
