//! Warns of data on which every first-order method is slow, and every residual misleading.

use crate::base::text::short;
use crate::linalg::Matrix;

/// The curvatures along two columns differ by the square of this.
const MOST_RATIO: f64 = 1e4;

/// A warning where the columns of `matrix` differ in scale by many orders.
pub(crate) fn warning(matrix: &Matrix) -> Option<String> {
    let mut scales = vec![0.0f64; matrix.shape().1];
    matrix.for_each_entry(|_, column, value| scales[column] = scales[column].max(value.abs()));
    let used = || (1..).zip(scales.iter().copied()).filter(|&(_, scale)| scale > 0.0);
    let (narrowest, least): (usize, f64) = used().min_by(|a, b| a.1.total_cmp(&b.1))?;
    let (widest, most) = used().max_by(|a, b| a.1.total_cmp(&b.1))?;
    (most > MOST_RATIO * least).then(|| {
        format!(
            "the columns differ in scale by {} orders: that of x[{widest}] reaches {}, and that of x[{narrowest}] only {}; \
             methods will be slow and residuals misleading until they are rescaled, as a regression's are by `standardise: true`",
            (most / least).log10().round(),
            short(most, 2),
            short(least, 2)
        )
    })
}
