//! When a reference solve has done enough, and how much it may do.

use super::{Accuracy, Optimum};
use crate::problem::{Bounds, Problem};

/// The bound on each method's work, in multiplications and in iterations. It is no time, so J\* is reproducible.
const WORK: usize = 30_000_000_000;
const ITERATIONS: std::ops::RangeInclusive<usize> = 500..=200_000;

/// Bounds this close, relative to J, end the solve at once; and this close, once J has come to rest.
pub(crate) const TIGHT: f64 = 1e-13;
pub(crate) const CLOSE: f64 = 1e-9;

/// The upper bound, which has converged if the lower is close.
pub(crate) fn bounded(bounds: Bounds) -> Optimum {
    let Bounds { lower, upper, rounding, evidence } = bounds;
    let accuracy = Accuracy { within: (upper - lower).max(0.0) + rounding, evidence };
    let converged = upper - lower <= CLOSE * upper.abs() + rounding;
    Optimum::Reference { value: upper, converged, accuracy: Some(accuracy) }
}

/// The iterations that a solve of `problem` may take, and the multiplications in each.
pub(crate) fn budget(problem: &Problem) -> (u64, usize) {
    let work = problem.work + 20 * problem.size;
    ((WORK / work).clamp(*ITERATIONS.start(), *ITERATIONS.end()) as u64, work)
}
