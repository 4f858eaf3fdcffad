//! A problem as primal–dual methods see it: min f(x) + g(x) + h(Kx), or min_x max_y f(x) + g(x) + ⟨Kx, y⟩ − h\*(y).

use dyn_clone::DynClone;

use super::definition::Factory;
use super::{Constant, Operator};
use crate::base::Halt;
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
    pub fused_step: Option<Box<dyn FusedStep>>,
}

/// Both half-steps of Chambolle and Pock's method in one pass, where a problem has such a pass.
pub trait FusedStep: DynClone + Send + Sync {
    fn step(&mut self, halves: Halves, steps: Steps) -> Result<(), Halt>;
}

dyn_clone::clone_trait_object!(FusedStep);

/// The parts of z and z⁺.
pub struct Halves<'a> {
    pub x: &'a [f64],
    pub y: &'a [f64],
    pub x_next: &'a mut [f64],
    pub y_next: &'a mut [f64],
}

/// The numbers in x⁺ = P_τ(x − τKᵀy) and y⁺ = Q_σ(y + σK(x⁺ + θ(x⁺ − x))).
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
            fused_step: None,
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

    /// The x and the y of an unknown. Where x is the whole unknown, y is 0.
    pub fn split(&self, unknown: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let (x, y) = unknown.split_at(self.primal_size());
        let mut y = y.to_vec();
        y.resize(self.dual_size(), 0.0);
        (x.to_vec(), y)
    }

    /// L_f, or 0 without an f.
    pub fn smoothness(&self) -> Constant {
        self.smooth.as_ref().map_or_else(|| Constant::given(0.0), |smooth| smooth.lipschitz.clone())
    }
}
