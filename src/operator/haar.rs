//! The image that has given orthonormal Haar coefficients. The transpose gives the coefficients of an image.
//!
//! Each level splits the top left block into four quarters: the approximation, and three details.

use super::Linear;
use crate::base::Halt;

#[derive(Clone)]
pub struct Haar {
    rows: usize,
    columns: usize,
    levels: usize,
    /// The approximation of the level in hand.
    block: Vec<f64>,
}

impl Haar {
    /// Both sides must be multiples of 2^levels.
    pub fn new([rows, columns]: [usize; 2], levels: usize) -> Self {
        Self { rows, columns, levels, block: vec![0.0; rows * columns] }
    }

    /// Calls `visit` with the places of each square of four pixels at this level, and of its four coefficients.
    fn for_each_square(rows: usize, columns: usize, level: usize, mut visit: impl FnMut([usize; 4], [usize; 4])) {
        let half_height = rows >> (level + 1);
        let half_width = columns >> (level + 1);
        let down = half_height * columns;
        for row in 0..half_height {
            for column in 0..half_width {
                let pixel = 2 * (row * columns + column);
                let coefficient = row * columns + column;
                visit(
                    [pixel, pixel + 1, pixel + columns, pixel + columns + 1],
                    [coefficient, coefficient + half_width, coefficient + down, coefficient + down + half_width],
                );
            }
        }
    }

    fn keep_block(&mut self, values: &[f64], level: usize) {
        for row in 0..self.rows >> level {
            let places = row * self.columns..row * self.columns + (self.columns >> level);
            self.block[places.clone()].copy_from_slice(&values[places]);
        }
    }
}

/// Turns a square's four pixels into its coefficients. It is its own inverse.
fn butterfly([a, b, c, d]: [f64; 4]) -> [f64; 4] {
    [(a + b) + (c + d), (a - b) + (c - d), (a + b) - (c + d), (a - b) - (c - d)].map(|sum| 0.5 * sum)
}

/// Sets four places of `out` to the butterfly of four of `block`.
fn turn(block: &[f64], from: [usize; 4], out: &mut [f64], to: [usize; 4]) {
    for (place, value) in to.into_iter().zip(butterfly(from.map(|place| block[place]))) {
        out[place] = value;
    }
}

impl Linear for Haar {
    fn shape(&self) -> (usize, usize) {
        (self.block.len(), self.block.len())
    }

    fn apply(&mut self, coefficients: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        out.copy_from_slice(coefficients);
        for level in (0..self.levels).rev() {
            self.keep_block(out, level);
            Self::for_each_square(self.rows, self.columns, level, |pixels, places| {
                turn(&self.block, places, out, pixels)
            });
        }
        Ok(())
    }

    fn apply_transposed(&mut self, image: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        out.copy_from_slice(image);
        for level in 0..self.levels {
            self.keep_block(out, level);
            Self::for_each_square(self.rows, self.columns, level, |pixels, places| {
                turn(&self.block, pixels, out, places)
            });
        }
        Ok(())
    }

    fn work(&self) -> usize {
        6 * self.block.len()
    }

    fn known_norm(&self) -> Option<f64> {
        Some(1.0)
    }

    fn is_isometry(&self) -> bool {
        true
    }
}
