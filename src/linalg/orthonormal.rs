//! Orthonormal rows with the span and the signs that Gram and Schmidt would give.

use ndarray::Array2;

use super::{add_scaled, dot, gram};
use crate::base::{Halt, interrupt};

/// Replaces A, which has independent rows, by C⁻¹A for the Cholesky factor C of AAᵀ. That takes two products of
/// matrices, where Gram and Schmidt would read A once for every row.
pub fn orthonormalise_rows(a: &mut Array2<f64>) -> Result<(), Halt> {
    // A random matrix that is nearly square is ill-conditioned, and a second pass removes what the first left.
    let passes = if 2 * a.nrows() > a.ncols() { 2 } else { 1 };
    for _ in 0..passes {
        *a = inverse_cholesky(&gram(a.view()))?.dot(a);
    }
    Ok(())
}

fn inverse_cholesky(gram: &Array2<f64>) -> Result<Array2<f64>, Halt> {
    let size = gram.nrows();
    let mut factor: Vec<Vec<f64>> = Vec::with_capacity(size);
    let mut inverse: Vec<Vec<f64>> = Vec::with_capacity(size);
    for i in 0..size {
        interrupt::check()?;
        let mut row = Vec::with_capacity(i + 1);
        for (j, earlier) in factor.iter().enumerate() {
            row.push((gram[[i, j]] - dot(&row, &earlier[..j])) / earlier[j]);
        }
        let diagonal = (gram[[i, i]] - dot(&row, &row)).sqrt();

        // Row i of C·C⁻¹ = I.
        let mut inverse_row = vec![0.0; i + 1];
        inverse_row[i] = 1.0 / diagonal;
        for (j, earlier) in inverse.iter().enumerate() {
            add_scaled(&mut inverse_row[..=j], -row[j] / diagonal, earlier);
        }
        row.push(diagonal);
        factor.push(row);
        inverse.push(inverse_row);
    }
    Ok(Array2::from_shape_fn((size, size), |(i, j)| inverse[i].get(j).copied().unwrap_or(0.0)))
}
