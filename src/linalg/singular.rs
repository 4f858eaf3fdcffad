//! The singular value decomposition, by Jacobi's one-sided method (Hestenes 1958).
//!
//! It is ours because a prox needs it in every iteration: it allocates nothing, gives the same bits on every processor,
//! and begins with the singular vectors of the last call, which leaves few rotations to do.

use super::{add_scaled, dot, largest_magnitude, rotate, update};
use crate::base::{Halt, interrupt};

const MOST_SWEEPS: usize = 60;
/// Each rotation adds a rounding error to U, so it is renewed after this many calls.
const MOST_WARM_STARTS: u32 = 100;

/// A = UW, where U is orthogonal and the rows of W are orthogonal, with the singular values as their lengths.
/// Of a matrix that is taller than wide, this holds the transpose.
#[derive(Clone)]
pub struct Singular {
    /// The columns of the matrix as it is given.
    columns: usize,
    /// The shorter side, and the longer.
    rank: usize,
    length: usize,
    /// Uᵀ: a left singular vector in each row.
    left: Vec<f64>,
    /// W/scale
    right: Vec<f64>,
    /// A/scale, and later the result.
    copy: Vec<f64>,
    /// Keeps squares in range.
    scale: f64,
    /// The singular values, in no order; while rotating, the squares of W's lengths.
    pub values: Vec<f64>,
    calls: u32,
}

impl Singular {
    pub fn new(rows: usize, columns: usize) -> Self {
        let rank = rows.min(columns);
        Self {
            columns,
            rank,
            length: rows.max(columns),
            left: vec![0.0; rank * rank],
            right: vec![0.0; rows * columns],
            copy: vec![0.0; rows * columns],
            scale: 1.0,
            values: vec![0.0; rank],
            calls: 0,
        }
    }

    /// Where entry `place` of the given matrix stands in the wide one.
    fn wide_place(&self, place: usize) -> usize {
        if self.columns == self.length { place } else { place % self.columns * self.length + place / self.columns }
    }

    /// `matrix` is finite, and lies row by row.
    pub fn decompose(&mut self, matrix: &[f64]) -> Result<(), Halt> {
        if self.calls.is_multiple_of(MOST_WARM_STARTS) {
            self.left.fill(0.0);
            self.left.iter_mut().step_by(self.rank + 1).for_each(|diagonal| *diagonal = 1.0);
        }
        self.calls = self.calls.wrapping_add(1);
        self.scale = largest_magnitude(matrix).max(f64::MIN_POSITIVE);
        for (place, entry) in matrix.iter().enumerate() {
            let wide_place = self.wide_place(place);
            self.copy[wide_place] = entry / self.scale;
        }
        for (w, u) in self.right.chunks_exact_mut(self.length).zip(self.left.chunks_exact(self.rank)) {
            interrupt::check()?;
            w.fill(0.0);
            self.copy.chunks_exact(self.length).zip(u).for_each(|(row, &weight)| add_scaled(w, weight, row));
        }
        for _ in 0..MOST_SWEEPS {
            if !self.sweep()? {
                break;
            }
        }
        let scale = self.scale;
        update(&mut self.values, [], move |square, []| scale * square.max(0.0).sqrt());
        Ok(())
    }

    /// Turns each pair of W's rows until they are orthogonal, and tells whether any had to be.
    fn sweep(&mut self) -> Result<bool, Halt> {
        for (square, w) in self.values.iter_mut().zip(self.right.chunks_exact(self.length)) {
            *square = dot(w, w);
        }
        let tolerance = f64::EPSILON * (self.length as f64).sqrt();
        // A row this short is rounding noise, and points anywhere.
        let negligible = f64::EPSILON * f64::EPSILON * super::largest(&self.values);
        let mut has_turned = false;
        for j in 1..self.rank {
            interrupt::check()?;
            for i in 0..j {
                let [a, b] = two_rows(&mut self.right, self.length, i, j);
                let [alpha, beta] = [self.values[i], self.values[j]];
                let gamma = dot(a, b);
                if alpha.min(beta) <= negligible || gamma.abs() <= tolerance * (alpha * beta).sqrt() {
                    continue;
                }
                let zeta = (alpha - beta) / (2.0 * gamma);
                let tan = 1f64.copysign(zeta) / (zeta.abs() + (1.0 + zeta * zeta).sqrt());
                let cos = 1.0 / (1.0 + tan * tan).sqrt();
                rotate(a, b, cos, cos * tan);
                let [a, b] = two_rows(&mut self.left, self.rank, i, j);
                rotate(a, b, cos, cos * tan);
                self.values[i] = alpha + tan * gamma;
                self.values[j] = beta - tan * gamma;
                has_turned = true;
            }
        }
        Ok(has_turned)
    }

    /// Sets `out` to the matrix with the same singular vectors, and with `new_values` in place of [`Self::values`].
    pub fn recompose(&mut self, new_values: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.copy.fill(0.0);
        let terms = self.left.chunks_exact(self.rank).zip(self.right.chunks_exact(self.length));
        for ((u, w), (&new, &old)) in
            terms.zip(new_values.iter().zip(&self.values)).filter(|(_, (new, old))| **new != 0.0 && **old > 0.0)
        {
            interrupt::check()?;
            for (row, &share) in self.copy.chunks_exact_mut(self.length).zip(u) {
                add_scaled(row, share * (new / old), w);
            }
        }
        for (place, out) in out.iter_mut().enumerate() {
            *out = self.scale * self.copy[self.wide_place(place)];
        }
        Ok(())
    }
}

/// Rows i < j of a matrix.
fn two_rows(entries: &mut [f64], width: usize, i: usize, j: usize) -> [&mut [f64]; 2] {
    let (above, from_j) = entries.split_at_mut(j * width);
    [&mut above[i * width..][..width], &mut from_j[..width]]
}
