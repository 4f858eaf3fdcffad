//! What runs keep of their history.

use crate::metric::{Metric, Metrics};
use crate::preset::{Inputs, Key, Plan};

/// The metrics, and the components of x.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tracing {
    pub metrics: Metrics,
    pub coordinates: Vec<usize>,
    /// How many numbers a run may spend on whole iterates.
    pub room_for_stills: usize,
}

impl Tracing {
    /// What the preset itself asks for.
    pub fn of(plan: &Plan) -> Self {
        Self { metrics: plan.metrics.clone(), coordinates: plan.coordinates(), room_for_stills: 0 }
    }

    /// As little as gives these metrics. A formula needs those that it is made of.
    pub fn only(needed: Metrics, plan: &Plan) -> Self {
        let metrics = if needed.iter().any(Metric::is_own) { plan.metrics.clone() } else { needed };
        Self { metrics, ..Self::default() }
    }

    pub fn key(&self, plan: &Plan, inputs: &Inputs, job: usize) -> Key {
        inputs.run_key(plan, job, &self.metrics, &self.coordinates)
    }
}
