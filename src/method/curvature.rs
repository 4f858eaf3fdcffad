//! The test that f lies below a quadratic model, where rounding in f could decide it.
//!
//! A linesearch compares f(x⁺) − f(x) − ⟨F(x), d⟩ with a multiple of ‖d‖², for d = x⁺ − x. Near a solution the values
//! of f cancel, and their rounding fails the test for every step. The same quantity is ½⟨F(x⁺) − F(x), d⟩ up to third
//! order in d, and that does not cancel (Becker, Candès and Grant 2011, section 5.3). It costs a value of F, so it is
//! asked only about a failure that rounding could explain.

use super::steps::is_within;
use crate::base::Halt;
use crate::linalg::precision_of;
use crate::linalg::{distance, norm, square, sum};
use crate::problem::Oracle;

/// The relative rounding of single precision, which is the coarsest that is allowed for.
pub(super) const SINGLE: f64 = f32::EPSILON as f64;
/// The rounding errors that a value of f or of F may have gathered.
const ULPS: f64 = 64.0;

/// The point that a model of f is built around.
#[derive(Clone, Copy)]
pub(super) struct Model<'a> {
    pub x: &'a [f64],
    /// f(x)
    pub value: f64,
    /// F(x)
    pub gradient: &'a [f64],
    /// λ, which stands for 1/L.
    pub step: f64,
}

impl Model<'_> {
    /// The size of the terms that f is made of. It may be far above f, as where f is the square of a small residual.
    fn scale(&self) -> f64 {
        self.value.abs() + square(norm(self.x)) / self.step
    }

    /// Whether arithmetic of this precision could have put `excess` into a value of f.
    pub fn may_be_rounding(&self, excess: f64, precision: f64) -> bool {
        excess.is_finite() && excess <= ULPS * precision * self.scale()
    }

    /// Whether f(`next`) ≤ f(x) + ⟨F(x), d⟩ + `share`·‖d‖²/(2λ), judged by F alone. It leaves F(`next`) in `scratch`.
    pub fn holds_by_gradients(
        &self,
        oracle: &mut Oracle,
        next: &[f64],
        share: f64,
        scratch: &mut [f64],
    ) -> Result<bool, Halt> {
        oracle.trial(next, scratch)?;
        let bound = share * square(distance(next, self.x)) / self.step;
        let curvature =
            sum([scratch, self.gradient, next, self.x], |[after, before, next, x]| (after - before) * (next - x));
        // Over a step within the rounding of x, the change in F is rounding too, and says nothing against λ.
        let is_negligible = bound <= square(ULPS * precision_of(self.value)) * self.scale();
        Ok(is_within(curvature, bound) || is_negligible && curvature.is_finite())
    }
}
