//! Some consecutive rows and columns of a linear map, without a copy of them.

use std::ops::Range;

use super::{Linear, LinearMap};
use crate::base::Halt;

#[derive(Clone)]
pub struct Block {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
    map: LinearMap,
    /// Scratch space: a vector with a component for each row of the map, and one for each column. A stored map needs none.
    of_rows: Vec<f64>,
    of_columns: Vec<f64>,
}

impl Block {
    pub fn whole(map: LinearMap) -> Self {
        let (height, width) = map.shape();
        Self { rows: 0..height, columns: 0..width, map, of_rows: Vec::new(), of_columns: Vec::new() }
    }

    fn is_whole(&self) -> bool {
        self.shape() == self.map.shape()
    }

    fn clear_scratch(&mut self) {
        let (height, width) = self.map.shape();
        for (scratch, length) in [(&mut self.of_rows, height), (&mut self.of_columns, width)] {
            scratch.clear();
            scratch.resize(length, 0.0);
        }
    }
}

impl Linear for Block {
    fn shape(&self) -> (usize, usize) {
        (self.rows.len(), self.columns.len())
    }

    fn apply(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        if self.is_whole() {
            self.map.apply(x, out)?;
        } else if let Some(matrix) = self.map.as_matrix() {
            matrix.multiply_block(self.rows.clone(), self.columns.clone(), x, out);
        } else {
            self.clear_scratch();
            self.of_columns[self.columns.clone()].copy_from_slice(x);
            self.map.apply(&self.of_columns, &mut self.of_rows)?;
            out.copy_from_slice(&self.of_rows[self.rows.clone()]);
        }
        Ok(())
    }

    fn apply_transposed(&mut self, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        if self.is_whole() {
            self.map.apply_transposed(y, out)?;
        } else if let Some(matrix) = self.map.as_matrix() {
            matrix.multiply_block_transposed(self.rows.clone(), self.columns.clone(), y, out);
        } else {
            self.clear_scratch();
            self.of_rows[self.rows.clone()].copy_from_slice(y);
            self.map.apply_transposed(&self.of_rows, &mut self.of_columns)?;
            out.copy_from_slice(&self.of_columns[self.columns.clone()]);
        }
        Ok(())
    }

    fn known_norm(&self) -> Option<f64> {
        self.map.known_norm().filter(|_| self.is_whole())
    }
}
