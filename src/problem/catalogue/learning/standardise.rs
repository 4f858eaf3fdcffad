//! Brings each column of the data to mean 0 and population deviation 1. A constant column becomes 0.

use crate::linalg::{Matrix, SparseBuilder, square};

/// The standardised matrix. A sparse one is only scaled, and comes with the means that are still to be taken off it.
pub(crate) fn standardise(matrix: &Matrix) -> (Matrix, Option<Vec<f64>>) {
    let (height, width) = matrix.shape();
    let (means, deviations) = moments(matrix);
    let scaled = |column: usize, value: f64| if deviations[column] > 0.0 { value / deviations[column] } else { 0.0 };
    let Matrix::Sparse(sparse) = matrix else {
        let mut entries = Vec::with_capacity(height * width);
        matrix.for_each_entry(|_, column, value| entries.push(scaled(column, value - means[column])));
        return (Matrix::from_rows(height, width, entries), None);
    };
    let mut builder = SparseBuilder::new();
    for row in 0..height {
        sparse.row(row).for_each(|(column, value)| builder.push(column as u32, scaled(column, value)));
        builder.end_row();
    }
    (Matrix::Sparse(builder.finish(width, 0)), Some((0..width).map(|column| scaled(column, means[column])).collect()))
}

/// The mean and the deviation of each column.
fn moments(matrix: &Matrix) -> (Vec<f64>, Vec<f64>) {
    let (height, width) = matrix.shape();
    let rows = height as f64;
    let mut means = vec![0.0; width];
    let mut unstored = vec![rows; width];
    matrix.for_each_entry(|_, column, value| {
        means[column] += value / rows;
        unstored[column] -= 1.0;
    });
    let mut squares: Vec<f64> = means.iter().zip(unstored).map(|(&mean, zeros)| zeros * square(mean)).collect();
    matrix.for_each_entry(|_, column, value| squares[column] += square(value - means[column]));
    let deviation = |(squares, mean): (&f64, &f64)| {
        let deviation = (squares / rows).sqrt();
        // The mean of a constant column misses it by rounding.
        if deviation > rows * f64::EPSILON * mean.abs() { deviation } else { 0.0 }
    };
    let deviations = squares.iter().zip(&means).map(deviation).collect();
    (means, deviations)
}
