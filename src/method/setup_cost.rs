//! A method that is handed L has had help, which its own time does not show.

use std::sync::{Arc, Mutex};

use crate::base::{Halt, lock};
use crate::problem::{Constant, Problem};

/// Hands out L and its parts, and remembers the seconds that each took to compute.
#[derive(Clone, Default)]
pub struct SetupCost(Arc<Mutex<Vec<(Constant, f64)>>>);

impl SetupCost {
    pub fn lipschitz(&self, problem: &Problem) -> Result<Option<f64>, Halt> {
        problem.lipschitz.as_ref().map(|lipschitz| self.hand_over(lipschitz)).transpose()
    }

    /// The value of L, or of a part of it such as ‖K‖.
    pub fn hand_over(&self, constant: &Constant) -> Result<f64, Halt> {
        constant.value_with_costs(&mut |part, seconds| {
            let mut handed = lock(&self.0);
            if !handed.iter().any(|(earlier, _)| earlier.is(part)) {
                handed.push((part.clone(), seconds));
            }
        })
    }

    /// What all that it has handed out took. None while the method has asked for nothing.
    pub fn seconds(&self) -> Option<f64> {
        lock(&self.0).iter().map(|(_, seconds)| *seconds).reduce(|total, seconds| total + seconds)
    }
}
