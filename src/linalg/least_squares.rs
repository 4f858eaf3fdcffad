//! A direct solve of BᵀBd = r that no scaling of B's columns disturbs.

use super::{add_scaled, dot, norm, update};
use crate::base::{Halt, interrupt};

/// A column whose part outside the span of the earlier ones is shorter than this share of it depends on them.
const DEPENDENT: f64 = 1e-13;

/// The R of B = QR, over a largest set of independent columns.
pub struct Triangle {
    /// For each independent column, its place in B and its column of R.
    columns: Vec<(usize, Vec<f64>)>,
}

impl Triangle {
    /// By Gram and Schmidt's method. The second sweep removes what rounding left of the first.
    pub fn of(columns: impl Iterator<Item = Vec<f64>>) -> Result<Self, Halt> {
        let mut basis: Vec<Vec<f64>> = Vec::new();
        let mut kept = Vec::new();
        for (place, mut column) in columns.enumerate() {
            if basis.len() == column.len() {
                break;
            }
            interrupt::check()?;
            let length = norm(&column);
            let mut shares = vec![0.0; basis.len()];
            for _sweep in 0..2 {
                for (q, share) in basis.iter().zip(&mut shares) {
                    let along = dot(q, &column);
                    add_scaled(&mut column, -along, q);
                    *share += along;
                }
            }
            let rest = norm(&column);
            if rest > DEPENDENT * length {
                update(&mut column, [], |entry, []| entry / rest);
                basis.push(column);
                shares.push(rest);
                kept.push((place, shares));
            }
        }
        Ok(Self { columns: kept })
    }

    /// The d with BᵀBd = `right` that is 0 at the dependent columns, and ⟨d, `right`⟩.
    pub fn solve(&self, right: &[f64]) -> (Vec<f64>, f64) {
        // Rᵀy = right, and then Rd = y.
        let mut y = Vec::new();
        for (k, (place, column)) in self.columns.iter().enumerate() {
            y.push((right[*place] - dot(&column[..k], &y)) / column[k]);
        }
        let product = dot(&y, &y);
        let mut d = vec![0.0; right.len()];
        for (k, (place, column)) in self.columns.iter().enumerate().rev() {
            d[*place] = y[k] / column[k];
            add_scaled(&mut y[..k], -d[*place], &column[..k]);
        }
        (d, product)
    }
}
