//! What runs keep of their history.

use crate::metric::Metrics;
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

    pub fn key(&self, plan: &Plan, inputs: &Inputs, job: usize) -> Key {
        inputs.run_key(plan, job, &self.metrics, &self.coordinates)
    }
}
