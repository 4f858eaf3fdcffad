//! A method that is handed L has had help, which its own time does not show.

use std::sync::{Arc, OnceLock};

use crate::problem::{Lipschitz, Problem};

/// Hands out L, and remembers what that cost.
#[derive(Clone, Default)]
pub struct Receipt(Arc<OnceLock<f64>>);

impl Receipt {
    pub fn lipschitz(&self, problem: &Problem) -> Option<f64> {
        problem.lipschitz_with_cost().map(|lipschitz| self.hand_over(lipschitz))
    }

    /// The value of L, or of a part of it such as ‖K‖.
    pub fn hand_over(&self, constant: Lipschitz) -> f64 {
        self.0.get_or_init(|| constant.seconds);
        constant.value
    }

    /// None while the method has not asked for L.
    pub fn seconds(&self) -> Option<f64> {
        self.0.get().copied()
    }
}
