//! A method that is handed L has had help, which its own time does not show.

use std::sync::{Arc, OnceLock};

use crate::problem::Problem;

/// Hands out L, and remembers what that cost.
#[derive(Clone, Default)]
pub struct Receipt(Arc<OnceLock<f64>>);

impl Receipt {
    pub fn lipschitz(&self, problem: &Problem) -> Option<f64> {
        let lipschitz = problem.lipschitz_with_cost()?;
        self.0.get_or_init(|| lipschitz.seconds);
        Some(lipschitz.value)
    }

    /// None while the method has not asked for L.
    pub fn seconds(&self) -> Option<f64> {
        self.0.get().copied()
    }
}
