//! A problem as primal–dual methods see it: min f(x) + g(x) + h(Kx), or min_x max_y f(x) + g(x) + ⟨Kx, y⟩ − h\*(y).

use super::catalogue::signals::denoising::Sweep;
use super::definition::Factory;
use super::{Constant, Operator, Oracle};
use crate::base::Halt;
use crate::linalg::combine;
use crate::operator::{LinearMap, spectral_norm};
use crate::prox::Prox;

pub struct Saddle {
    /// K
    pub map: LinearMap,
    /// ‖K‖
    pub norm: Constant,
    pub g: Box<dyn Prox>,
    /// h\*
    pub dual_penalty: Box<dyn Prox>,
    pub smooth: Option<Smooth>,
    /// g − (μ/2)‖·‖² is convex for this μ.
    pub convexity: f64,
    pub sweep: Option<Sweep>,
}

/// The parts of z and z⁺.
pub struct Halves<'a> {
    pub x: &'a [f64],
    pub y: &'a [f64],
    pub x_next: &'a mut [f64],
    pub y_next: &'a mut [f64],
}

/// Of x⁺ = P_τ(x − τKᵀy) and y⁺ = Q_σ(y + σK(x⁺ + θ(x⁺ − x))).
#[derive(Clone, Copy)]
pub struct Steps {
    pub tau: f64,
    pub theta: f64,
    pub sigma: f64,
}

/// f
pub struct Smooth {
    pub gradient: Factory<Operator>,
    /// L_f
    pub lipschitz: Constant,
}

impl Saddle {
    pub fn new(map: LinearMap, g: Box<dyn Prox>, dual_penalty: Box<dyn Prox>) -> Self {
        let own = map.clone();
        Self {
            map,
            norm: Constant::computed(move || spectral_norm(&own)),
            g,
            dual_penalty,
            smooth: None,
            convexity: 0.0,
            sweep: None,
        }
    }

    /// The components of x.
    pub fn primal_size(&self) -> usize {
        self.map.shape().1
    }

    /// The components of y.
    pub fn dual_size(&self) -> usize {
        self.map.shape().0
    }

    /// L_f, or 0 without an f.
    pub fn smoothness(&self) -> Constant {
        self.smooth.as_ref().map_or_else(|| Constant::given(0.0), |smooth| smooth.lipschitz.clone())
    }

    /// One run's copy of the parts.
    pub fn parts(&self) -> Parts {
        Parts {
            map: self.map.clone(),
            g: self.g.clone(),
            dual_penalty: self.dual_penalty.clone(),
            gradient: self.smooth.as_ref().map(|smooth| (smooth.gradient)()),
            sweep: self.sweep.clone(),
            has_odd_product: false,
            has_odd_prox: false,
        }
    }
}

/// A primal–dual method's way to the problem. A product with K and one with Kᵀ count together as one value of F, and
/// the two proximal maps as one prox. Half of either counts as a whole.
pub struct Parts {
    map: LinearMap,
    g: Box<dyn Prox>,
    dual_penalty: Box<dyn Prox>,
    gradient: Option<Operator>,
    sweep: Option<Sweep>,
    has_odd_product: bool,
    has_odd_prox: bool,
}

fn count_half(count: &mut u64, is_odd: &mut bool) {
    *is_odd = !*is_odd;
    *count += u64::from(*is_odd);
}

impl Parts {
    /// Takes both half-steps at once, where the problem has a quicker way to do that.
    pub fn sweep(&mut self, oracle: &mut Oracle, halves: Halves, steps: Steps) -> Option<Result<(), Halt>> {
        let sweep = self.sweep.as_mut()?;
        oracle.f_evals += 1;
        oracle.prox_evals += 1;
        Some(sweep.step(halves, steps))
    }

    /// Sets `out` to Kx.
    pub fn apply(&mut self, oracle: &mut Oracle, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        count_half(&mut oracle.f_evals, &mut self.has_odd_product);
        self.map.apply(x, out)
    }

    /// Sets `out` to Kᵀy.
    pub fn apply_transposed(&mut self, oracle: &mut Oracle, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        count_half(&mut oracle.f_evals, &mut self.has_odd_product);
        self.map.apply_transposed(y, out)
    }

    /// Sets `out` to ∇f(x). That is part of a value of F, so it is not counted apart.
    pub fn gradient(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        match &mut self.gradient {
            Some(gradient) => gradient(x, out)?,
            None => out.fill(0.0),
        }
        Ok(())
    }

    /// Sets `out` to P_τ(x − τ·direction).
    pub fn descend(
        &mut self,
        oracle: &mut Oracle,
        out: &mut [f64],
        x: &[f64],
        tau: f64,
        direction: &[f64],
    ) -> Result<(), Halt> {
        count_half(&mut oracle.prox_evals, &mut self.has_odd_prox);
        self.g.descend(out, x, tau, direction)
    }

    /// Sets `out` to Q_σ(y + σ·direction).
    pub fn ascend(
        &mut self,
        oracle: &mut Oracle,
        out: &mut [f64],
        y: &[f64],
        sigma: f64,
        direction: &[f64],
    ) -> Result<(), Halt> {
        combine(out, [y, direction], move |[y, d]| y + sigma * d);
        self.dual_prox(oracle, out, sigma)
    }

    /// Replaces `x` by P_τ(x).
    #[cfg(feature = "python")]
    pub fn prox(&mut self, oracle: &mut Oracle, x: &mut [f64], tau: f64) -> Result<(), Halt> {
        count_half(&mut oracle.prox_evals, &mut self.has_odd_prox);
        self.g.prox(x, tau)
    }

    /// Replaces `y` by Q_σ(y).
    pub fn dual_prox(&mut self, oracle: &mut Oracle, y: &mut [f64], sigma: f64) -> Result<(), Halt> {
        count_half(&mut oracle.prox_evals, &mut self.has_odd_prox);
        self.dual_penalty.prox(y, sigma)
    }
}
