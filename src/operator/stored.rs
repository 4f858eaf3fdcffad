//! A dense or sparse matrix as a linear map.

use std::sync::Arc;

use super::{Linear, LinearMap};
use crate::base::Halt;
use crate::linalg::Matrix;

pub fn stored(matrix: Matrix) -> LinearMap {
    Box::new(Stored { scratch: matrix.scratch(), matrix: Arc::new(matrix) })
}

#[derive(Clone)]
struct Stored {
    matrix: Arc<Matrix>,
    /// The parts' shares of Aᵀy.
    scratch: Vec<f64>,
}

impl Linear for Stored {
    fn shape(&self) -> (usize, usize) {
        self.matrix.shape()
    }

    fn apply(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.matrix.multiply(x, out);
        Ok(())
    }

    fn apply_transposed(&mut self, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.matrix.multiply_transposed_in_parts(y, out, &mut self.scratch);
        Ok(())
    }

    fn work(&self) -> usize {
        self.matrix.work()
    }

    fn as_matrix(&self) -> Option<&Matrix> {
        Some(&self.matrix)
    }
}
