//! Keeps the components that are seen, and sets the others to 0.

use std::sync::Arc;

use super::Linear;
use crate::base::Halt;
use crate::linalg::{combine, largest};

/// 1 for a component that is seen, and else 0.
#[derive(Clone)]
pub struct Mask(pub Arc<[f64]>);

impl Linear for Mask {
    fn shape(&self) -> (usize, usize) {
        (self.0.len(), self.0.len())
    }

    fn apply(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        combine(out, [x, &self.0], |[x, seen]| seen * x);
        Ok(())
    }

    fn apply_transposed(&mut self, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.apply(y, out)
    }

    fn known_norm(&self) -> Option<f64> {
        Some(largest(&self.0))
    }
}
