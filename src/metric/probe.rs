//! What the metrics measure with. It has its own F and prox, so a method's counts and warm starts are not touched.

use std::sync::Arc;

use super::Metric;
use crate::base::Halt;
use crate::problem::{Function, Oracle, Problem};

pub struct Probe {
    pub problem: Arc<Problem>,
    pub oracle: Oracle,
    /// t in the natural residual.
    pub residual_step: f64,
    /// The iterate before the last step, where a metric needs it.
    pub previous: Vec<f64>,
    pub(super) duality_gap: Option<Function>,
    /// The problem's own metrics, in its order.
    own: Vec<Function>,
    /// Scratch space, for a value of F and for a point.
    pub(super) value: Vec<f64>,
    pub(super) point: Vec<f64>,
}

impl Probe {
    pub fn new(problem: &Arc<Problem>, residual_step: f64) -> Self {
        Self {
            problem: Arc::clone(problem),
            oracle: Oracle::new(problem),
            residual_step,
            previous: Vec::new(),
            duality_gap: problem.duality_gap.as_ref().map(|factory| factory()),
            own: problem.metrics.iter().map(|(_, factory)| factory()).collect(),
            value: vec![0.0; problem.size],
            point: vec![0.0; problem.size],
        }
    }

    /// A metric that applies to the problem, at x. None where x alone does not give it.
    pub fn measure(&mut self, metric: Metric, x: &[f64]) -> Result<Option<f64>, Halt> {
        let value = match metric.family() {
            Some(family) => family.measure.map(|measure| measure(self, x)),
            None => {
                let place = self.problem.metrics.iter().position(|(name, _)| name == metric.column());
                place.map(|place| self.own[place](x))
            }
        };
        match value {
            // Whether a method may step outside F's domain must not depend on what is measured.
            Some(Err(Halt::Undefined(_))) => Ok(Some(f64::NAN)),
            value => value.transpose(),
        }
    }

    /// Sets `point` to the point of g's domain that is nearest to x. Some methods step outside, where J is infinite.
    pub(super) fn project(&mut self, x: &[f64]) -> Result<(), Halt> {
        self.point.copy_from_slice(x);
        self.oracle.g.project(&mut self.point)
    }
}
