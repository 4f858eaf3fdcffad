//! What runs keep of their history.

use crate::metric::{Metric, Metrics};
use crate::preset::{Inputs, Key, Plan};

/// The metrics, and the components of x.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tracing {
    pub metrics: Metrics,
    pub coordinates: Vec<usize>,
    /// How many numbers a run may spend on whole iterates.
    pub checkpoint_budget: usize,
    /// Someone asked for the distance, so x\* is worth solving for. The window traces it unasked where it costs nothing.
    pub seeks_solution: bool,
    /// Whether a rule works out its `watch` and `check` lines. A run that is only timed or tuned does without.
    pub watches: bool,
}

impl Tracing {
    /// What the preset itself asks for.
    pub fn of(plan: &Plan) -> Self {
        Self { coordinates: plan.coordinates(), watches: true, ..Self::only(plan.metrics.clone(), plan) }
    }

    /// As little as gives these metrics. A formula needs those that it is made of.
    pub fn only(needed: Metrics, plan: &Plan) -> Self {
        let metrics = if needed.iter().any(Metric::is_own) { plan.metrics.clone() } else { needed };
        let watches = metrics.iter().any(Metric::is_own);
        Self { seeks_solution: metrics.has(Metric::Distance), watches, metrics, ..Self::default() }
    }

    pub fn key(&self, plan: &Plan, inputs: &Inputs, job: usize) -> Key {
        let key = inputs.run_key(plan, job, &self.metrics, &self.coordinates);
        // A window's run that traced the distance unasked may have had no x*.
        if self.metrics.has(Metric::Distance) && !self.seeks_solution {
            Key::of(format_args!("{key} unasked"))
        } else {
            key
        }
    }
}
