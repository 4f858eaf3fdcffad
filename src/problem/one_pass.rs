//! Steps that have no further use for F(x). Where g is a box and F is tridiagonal, such a step is a single pass.

use std::sync::Arc;

use super::{Oracle, Problem};
use crate::base::Halt;
use crate::linalg::{clamp, stencil, update_both, update_by_stencil};
use crate::prox::UniformBox;

/// A step of this size, and then the projection onto a box.
#[derive(Clone, Copy)]
pub(super) struct Descent(f64, UniformBox);

impl Descent {
    #[inline(always)]
    fn of(self, base: f64, value: f64) -> f64 {
        let Self(step, UniformBox { low, high }) = self;
        clamp(base - step * value, low, high)
    }

    /// The new x̄ and x.
    #[inline(always)]
    fn golden(self, average: f64, weight: f64, x: f64, value: f64) -> [f64; 2] {
        let average = x + weight * (average - x);
        [average, self.of(average, value)]
    }
}

/// F_i as a function of x_{i−1}, x_i and x_{i+1}. Both steps tell whether F(x) was finite.
pub(super) trait Tridiagonal: Send + Sync {
    fn forward_backward(&self, out: &mut [f64], base: &[f64], x: &[f64], descent: Descent) -> bool;
    fn golden_step(&self, average_and_out: [&mut [f64]; 2], weight: f64, x: &[f64], descent: Descent) -> bool;
}

impl<F: Fn([f64; 3]) -> f64 + Copy + Send + Sync> Tridiagonal for F {
    fn forward_backward(&self, out: &mut [f64], base: &[f64], x: &[f64], descent: Descent) -> bool {
        update_by_stencil([out], [base], x, *self, move |value, _, _, [base]| [descent.of(base, value)])
    }

    fn golden_step(&self, outs: [&mut [f64]; 2], weight: f64, x: &[f64], descent: Descent) -> bool {
        update_by_stencil(outs, [], x, *self, move |value, x, [average, _], []| {
            descent.golden(average, weight, x, value)
        })
    }
}

impl Problem {
    pub(super) fn tridiagonal(
        start: Vec<f64>,
        formula: impl Fn([f64; 3]) -> f64 + Copy + Send + Sync + 'static,
    ) -> Self {
        let mut problem = Self::new(start, move |x, out| {
            stencil(out, x, formula);
            Ok(())
        });
        problem.tridiagonal = Some(Arc::new(formula));
        problem
    }
}

impl Oracle {
    /// Sets `out` to the proximal point of `step`·g at `base − step·F(x)`. It may use `room` for F(x).
    pub(crate) fn forward_backward(
        &mut self,
        out: &mut [f64],
        base: &[f64],
        step: f64,
        x: &[f64],
        room: &mut [f64],
    ) -> Result<(), Halt> {
        let (Some(operator), Some(bounds)) = (&self.tridiagonal, self.bounds) else {
            self.operator(x, room)?;
            return self.descend(out, base, step, room);
        };
        self.f_evals += 1;
        Self::require_finite(operator.forward_backward(out, base, x, Descent(step, bounds)))?;
        self.prox_evals += 1;
        Ok(())
    }

    /// Sets x̄ to x + weight·(x̄ − x), and then `out` to the proximal point of `step`·g at x̄ − step·F(x).
    pub(crate) fn golden_step(
        &mut self,
        [average, out]: [&mut [f64]; 2],
        weight: f64,
        step: f64,
        x: &[f64],
    ) -> Result<(), Halt> {
        let whole_space = UniformBox { low: f64::NEG_INFINITY, high: f64::INFINITY };
        let descent = Descent(step, self.bounds.unwrap_or(whole_space));
        Self::require_finite(if let Some(operator) = &self.tridiagonal {
            self.f_evals += 1;
            operator.golden_step([average, out], weight, x, descent)
        } else {
            self.evaluate(x, out)?;
            update_both(average, out, x, move |[average, value, x]| descent.golden(average, weight, x, value))
        })?;
        if self.bounds.is_none() {
            return self.prox(out, step);
        }
        self.prox_evals += 1;
        Ok(())
    }
}
