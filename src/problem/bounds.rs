//! What can be shown of the least value J\* of a problem.

use serde::{Deserialize, Serialize};

use crate::base::Halt;

/// Bounds J\* from a point near the solution. Its second argument is the multiplications that finding the point took,
/// in step with which it keeps its own.
pub type Certifier = Box<dyn FnMut(&[f64], f64) -> Result<Bounds, Halt>>;

/// J\* lies between `lower` and `upper`, give or take `rounding`.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub lower: f64,
    pub upper: f64,
    pub rounding: f64,
    pub evidence: Evidence,
}

/// What shows that a value is close to J\*.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Evidence {
    DualBound,
    DirectSolve,
    /// Every component of the gradient mapping vanishes to within the tenth digit of x.
    Stationarity,
}
