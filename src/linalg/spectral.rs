//! The spectral norm, by Lanczos' method on AᵀA.

use std::mem::swap;

use super::{combine, dot, norm, update};
use crate::base::{Halt, interrupt};

/// After k steps the estimate is off by about 1/k² at worst, so further steps would gain nothing.
const MOST_STEPS: usize = 200_000;

/// The largest singular value of A, to a relative 10⁻⁹ or better. `length_of_image(x)` is ‖Ax‖, and
/// `gram(x, out, scale)` sets `out` to AᵀAx/scale².
pub fn spectral_norm(
    width: usize,
    length_of_image: impl FnOnce(&[f64]) -> Result<f64, Halt>,
    mut gram: impl FnMut(&[f64], &mut [f64], f64) -> Result<(), Halt>,
) -> Result<f64, Halt> {
    // Any start without structure does; a constant one is orthogonal to too many singular vectors.
    let mut basis: Vec<f64> = (1..=width).map(|i| 0.3 + (43758.5453 * libm::sin(i as f64)).fract()).collect();
    let length = norm(&basis);
    update(&mut basis, [], |q, []| q / length);
    // Working with A/scale keeps the squares in range.
    let scale = length_of_image(&basis)?;
    if scale == 0.0 || !scale.is_finite() {
        return Ok(scale);
    }
    let mut previous = vec![0.0; width];
    let mut next = vec![0.0; width];
    let mut diagonal = Vec::new();
    let mut beside = vec![0.0];
    let mut estimates = [0.0; 2];
    let mut checkpoint = 4;
    // Without rounding, `width` steps would find every eigenvalue.
    let most_steps = MOST_STEPS.min(100 + 4 * width);
    loop {
        interrupt::check()?;
        gram(&basis, &mut next, scale)?;
        let alpha = dot(&next, &basis);
        let beta = beside[diagonal.len()];
        update(&mut next, [&basis, &previous], |w, [q, p]| w - alpha * q - beta * p);
        let beta = norm(&next);
        diagonal.push(alpha);
        let is_exhausted = beta <= 1e-14 * alpha || !beta.is_finite() || diagonal.len() == most_steps;
        if is_exhausted || diagonal.len() == checkpoint {
            let estimate = largest_eigenvalue(&diagonal, &beside);
            // The estimate only grows; it is final when doubling the steps has not moved it.
            if is_exhausted || estimate - estimates[0] <= 1e-10 * estimate {
                return Ok(scale * estimate.sqrt());
            }
            estimates = [estimates[1], estimate];
            checkpoint += checkpoint / 2;
        }
        beside.push(beta);
        swap(&mut previous, &mut basis);
        combine(&mut basis, [&next], |[w]| w / beta);
    }
}

/// Bisection on a positive semidefinite tridiagonal matrix; `beside[i]` joins rows i − 1 and i.
fn largest_eigenvalue(diagonal: &[f64], beside: &[f64]) -> f64 {
    let is_above_all = |shift: f64| {
        let mut pivot = 1.0;
        diagonal.iter().zip(beside).all(|(alpha, beta)| {
            pivot = shift - alpha - beta * beta / pivot;
            pivot > 0.0
        })
    };
    let mut low = super::largest(diagonal);
    let mut high = low + 2.0 * super::largest(beside);
    for _ in 0..60 {
        let middle = 0.5 * (low + high);
        if is_above_all(middle) { high = middle } else { low = middle }
    }
    high
}
