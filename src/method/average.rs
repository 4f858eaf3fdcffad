//! Any method, measured at the mean of its auxiliary points w, weighted by the steps. Ergodic rates speak of this point.

use super::{Method, Points};
use crate::base::Halt;
use crate::linalg::update;
use crate::problem::Oracle;
use crate::rule::Machine;
use crate::schema::{Kind, Param};

pub(super) const PARAM: Param =
    Param::optional("average", Kind::Flag, "true", "measure at the mean of the points w, weighted by the steps");

pub(super) struct Averaged {
    method: Box<dyn Method>,
    /// Σλw/Σλ, and before the first step the start.
    mean: Vec<f64>,
    /// Σλ
    total_weight: f64,
}

impl Averaged {
    pub fn new(method: Box<dyn Method>) -> Self {
        Self { mean: method.points().next.to_vec(), method, total_weight: 0.0 }
    }
}

impl Method for Averaged {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let step = self.method.step(oracle, n)?;
        let step = self.method.machine_mut().map_or(Ok(step), |machine| machine.report(oracle))?;
        // A script need not say what its step was.
        let weight = if step.is_nan() { 1.0 } else { step };
        self.total_weight += weight;
        if self.total_weight > 0.0 {
            let share = weight / self.total_weight;
            update(&mut self.mean, [self.method.points().auxiliary], |mean, [w]| (1.0 - share) * mean + share * w);
        }
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points { reported: &self.mean, ..self.method.points() }
    }

    fn machine(&self) -> Option<&Machine> {
        self.method.machine()
    }

    fn machine_mut(&mut self) -> Option<&mut Machine> {
        self.method.machine_mut()
    }
}
