//! Products with some consecutive rows and columns of a linear map, without a copy of them.

use std::ops::Range;

use super::LinearMap;
use crate::base::Halt;

#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

impl Block {
    pub fn whole(map: &LinearMap) -> Self {
        let (height, width) = map.shape();
        Self { rows: 0..height, columns: 0..width }
    }

    /// Sets `out` to the block's product with `x`.
    pub fn apply(&self, map: &mut LinearMap, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        if *self == Self::whole(map) {
            return map.apply(x, out);
        }
        let (height, width) = map.shape();
        match map.as_matrix() {
            Some(matrix) => matrix.multiply_block(self.rows.clone(), self.columns.clone(), x, out),
            None => {
                let mut image = vec![0.0; height];
                map.apply(&padded(x, &self.columns, width), &mut image)?;
                out.copy_from_slice(&image[self.rows.clone()]);
            }
        }
        Ok(())
    }

    /// Sets `out` to the product of the block's transpose with `y`.
    pub fn apply_transposed(&self, map: &mut LinearMap, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        if *self == Self::whole(map) {
            return map.apply_transposed(y, out);
        }
        let (height, width) = map.shape();
        match map.as_matrix() {
            Some(matrix) => matrix.multiply_block_transposed(self.rows.clone(), self.columns.clone(), y, out),
            None => {
                let mut image = vec![0.0; width];
                map.apply_transposed(&padded(y, &self.rows, height), &mut image)?;
                out.copy_from_slice(&image[self.columns.clone()]);
            }
        }
        Ok(())
    }
}

/// `part` at these places of a vector that is otherwise 0.
fn padded(part: &[f64], places: &Range<usize>, length: usize) -> Vec<f64> {
    let mut whole = vec![0.0; length];
    whole[places.clone()].copy_from_slice(part);
    whole
}
