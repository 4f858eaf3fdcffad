//! A dense or sparse matrix as a linear map.

use std::sync::Arc;

use super::{Linear, LinearMap};
use crate::base::Halt;
use crate::linalg::Matrix;

pub fn stored(matrix: Matrix) -> LinearMap {
    Box::new(Stored(Arc::new(matrix)))
}

#[derive(Clone)]
struct Stored(Arc<Matrix>);

impl Linear for Stored {
    fn shape(&self) -> (usize, usize) {
        self.0.shape()
    }

    fn apply(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.0.multiply(x, out);
        Ok(())
    }

    fn apply_transposed(&mut self, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.0.multiply_transposed(y, out);
        Ok(())
    }

    fn work(&self) -> usize {
        self.0.work()
    }

    fn as_matrix(&self) -> Option<&Matrix> {
        Some(&self.0)
    }
}
