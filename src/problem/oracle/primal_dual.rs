//! What the oracle gives of f(x) + g(x) + h(Kx), part by part.
//!
//! Primal–dual methods race against methods that see only F and one prox. So a product with K and one with Kᵀ count
//! together as one value of F, and the two proximal maps as one prox. Half of either counts as a whole.

use super::Oracle;
use crate::base::Halt;
use crate::linalg::combine;
use crate::operator::LinearMap;
use crate::problem::saddle::FusedStep;
use crate::problem::{Halves, Operator, Saddle, Steps};
use crate::prox::Prox;

/// One run's copy of the terms of a [`Saddle`].
pub(super) struct Terms {
    /// K
    map: LinearMap,
    g: Box<dyn Prox>,
    /// h\*
    dual_penalty: Box<dyn Prox>,
    /// ∇f
    gradient: Option<Operator>,
    fused_step: Option<Box<dyn FusedStep>>,
}

impl Terms {
    pub fn of(saddle: &Saddle) -> Self {
        Self {
            map: saddle.map.clone(),
            g: saddle.g.clone(),
            dual_penalty: saddle.dual_penalty.clone(),
            gradient: saddle.smooth.as_ref().map(|smooth| (smooth.gradient)()),
            fused_step: saddle.fused_step.clone(),
        }
    }
}

impl Oracle {
    fn terms(&mut self) -> Result<&mut Terms, Halt> {
        self.terms.as_mut().ok_or_else(|| Halt::Failed("this problem has no operator K".into()))
    }

    /// Sets `out` to Kx.
    pub(crate) fn apply(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.counts.products += 1;
        self.terms()?.map.apply(x, out)
    }

    /// Sets `out` to Kᵀy.
    pub(crate) fn apply_transposed(&mut self, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.counts.products += 1;
        self.terms()?.map.apply_transposed(y, out)
    }

    /// Sets `out` to ∇f(x), which is 0 where there is no f.
    pub(crate) fn gradient(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        let Some(gradient) = &mut self.terms()?.gradient else {
            out.fill(0.0);
            return Ok(());
        };
        let outcome = gradient(x, out);
        self.counts.gradients += 1;
        outcome
    }

    /// Replaces `x` by the proximal point of τg.
    pub(crate) fn primal_prox(&mut self, x: &mut [f64], tau: f64) -> Result<(), Halt> {
        self.counts.primal_proxes += 1;
        self.terms()?.g.prox(x, tau)
    }

    /// The value of the g of f(x) + g(x) + h(Kx).
    pub(crate) fn primal_penalty(&mut self, x: &[f64]) -> Result<f64, Halt> {
        self.terms()?.g.value(x)
    }

    /// Replaces `y` by the proximal point of σh\*.
    pub(crate) fn dual_prox(&mut self, y: &mut [f64], sigma: f64) -> Result<(), Halt> {
        self.counts.dual_proxes += 1;
        self.terms()?.dual_penalty.prox(y, sigma)
    }

    /// Sets `out` to the proximal point of τg at x − τ·direction.
    pub(crate) fn primal_descend(
        &mut self,
        out: &mut [f64],
        x: &[f64],
        tau: f64,
        direction: &[f64],
    ) -> Result<(), Halt> {
        self.counts.primal_proxes += 1;
        self.terms()?.g.descend(out, x, tau, direction)
    }

    /// Sets `out` to the proximal point of σh\* at y + σ·direction.
    pub(crate) fn dual_ascend(
        &mut self,
        out: &mut [f64],
        y: &[f64],
        sigma: f64,
        direction: &[f64],
    ) -> Result<(), Halt> {
        combine(out, [y, direction], move |[y, d]| y + sigma * d);
        self.dual_prox(out, sigma)
    }

    /// Takes both half-steps at once. None where the problem has no quicker way than one after the other.
    pub(crate) fn both_half_steps(&mut self, halves: Halves, steps: Steps) -> Option<Result<(), Halt>> {
        let fused_step = self.terms.as_mut()?.fused_step.as_mut()?;
        self.counts.products += 2;
        self.counts.primal_proxes += 1;
        self.counts.dual_proxes += 1;
        Some(fused_step.step(halves, steps))
    }

    /// Whether a script's `prox` of so many components means the g of g(x) + h(Kx), and not the whole problem's.
    ///
    /// Where x is the whole unknown, as in a lasso, the two can differ, and a method that has used K means the first.
    pub(crate) fn means_primal_prox(&self, length: usize, problem_size: usize) -> bool {
        let is_primal = self.terms.as_ref().is_some_and(|terms| terms.map.shape().1 == length);
        is_primal && (length < problem_size || self.counts.products + self.counts.dual_proxes > 0)
    }
}
