//! The linesearch and the probe, which rules and the methods in Rust share.

use crate::base::{Halt, interrupt};
use crate::linalg::{Stream, add_scaled, distance, is_finite, norm};
use crate::problem::Oracle;

use super::numbers::ratio;

/// A growing step stops here, or it would reach ∞ and hang the next linesearch.
pub const LARGEST_STEP: f64 = 1e100;

/// A factor a hair from 1 would otherwise search for years.
const MOST_TRIALS: usize = 1_000_000;

/// Multiplies `trial` by `factor` until `passes` gives a result.
pub fn backtrack<T>(
    oracle: &mut Oracle,
    trial: f64,
    factor: f64,
    passes: impl FnMut(&mut Oracle, f64) -> Result<Option<T>, Halt>,
) -> Result<T, Halt> {
    search(oracle, trial, factor, passes)
}

/// The same, for trials that have errors of their own.
pub(super) fn search<T, E: From<Halt>>(
    oracle: &mut Oracle,
    mut trial: f64,
    factor: f64,
    mut passes: impl FnMut(&mut Oracle, f64) -> Result<Option<T>, E>,
) -> Result<T, E> {
    for _ in 0..MOST_TRIALS {
        if trial < f64::MIN_POSITIVE || trial.is_nan() {
            break;
        }
        if let Some(result) = passes(oracle, trial)? {
            return Ok(result);
        }
        interrupt::check()?;
        trial *= factor;
        if factor > 1.0 && trial > LARGEST_STEP {
            return Err(Halt::Stalled("the search's trials grew past 1e100, and none passed its test".into()).into());
        }
    }
    Err(oracle.stalled().into())
}

/// ‖a − b‖ / ‖F(a) − F(b)‖, a local estimate of 1/L.
pub fn inverse_slope(a: &[f64], b: &[f64], fa: &[f64], fb: &[f64]) -> f64 {
    match distance(a, b) {
        // F may differ at one and the same point only by rounding, which says nothing of its slope.
        0.0 => f64::INFINITY,
        length => ratio(length, distance(fa, fb)),
    }
}

/// Finds a first step from the slope of F between the start and a point close by.
#[derive(Default)]
pub struct Probe {
    direction: Vec<f64>,
}

impl Probe {
    pub fn new(unknowns: usize) -> Self {
        Self { direction: Stream::new(123).vector(unknowns, 0.0, 1.0) }
    }

    /// Sets `near` to the point that lies `length` from x, and `f_near` to its value of F. Gives ‖Δx‖/‖ΔF‖.
    ///
    /// Where rounding or a flat F leaves that undefined, the probe grows. If F stays flat, the slope is 1.
    pub fn slope(
        &self,
        oracle: &mut Oracle,
        mut length: f64,
        [x, fx]: [&[f64]; 2],
        [near, f_near]: [&mut [f64]; 2],
    ) -> Result<f64, Halt> {
        loop {
            near.copy_from_slice(x);
            add_scaled(near, length, &self.direction);
            oracle.trial(near, f_near)?;
            let slope = inverse_slope(near, x, f_near, fx);
            if slope.is_normal() {
                return Ok(slope.min(LARGEST_STEP));
            }
            let may_grow = length > 0.0 && length < 1e-3 * norm(x).max(1.0);
            if !may_grow || !is_finite(f_near) {
                near.copy_from_slice(x);
                f_near.copy_from_slice(fx);
                return Ok(1.0);
            }
            length *= 1e3;
        }
    }
}
