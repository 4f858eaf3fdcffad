//! Aᵀφ(Ax), the gradient of any loss of Ax.

use super::LinearMap;
use crate::base::Halt;

#[derive(Clone)]
pub struct PullBack {
    map: LinearMap,
    /// What a stored matrix needs for its single pass, and else Ax.
    scratch: Vec<f64>,
}

impl PullBack {
    pub fn new(map: LinearMap) -> Self {
        Self { scratch: map.as_matrix().map_or_else(|| vec![0.0; map.shape().0], |matrix| matrix.scratch()), map }
    }

    /// Sets `out` to Aᵀφ(Ax). `link(first_row, products)` applies φ in place to some rows of Ax.
    pub fn apply(&mut self, x: &[f64], out: &mut [f64], link: impl Fn(usize, &mut [f64]) + Sync) -> Result<(), Halt> {
        if let Some(matrix) = self.map.as_matrix() {
            matrix.pull_back(x, out, &mut self.scratch, link);
            return Ok(());
        }
        self.map.apply(x, &mut self.scratch)?;
        link(0, &mut self.scratch);
        self.map.apply_transposed(&self.scratch, out)
    }
}
