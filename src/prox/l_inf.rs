//! By Moreau's identity, the prox takes away the projection onto the ℓ₁ ball of radius step·weight.

use super::interface::indicator;
use super::l1_ball::L1Ball;
use super::{Family, Prox, WEIGHT};
use crate::base::Halt;
use crate::linalg::{largest_magnitude, update};
use crate::schema::Spec;

pub static FAMILY: Family = Family {
    spec: Spec::positional("LInf", "The penalty weight·‖x‖∞", &[WEIGHT]).listed("Penalties", "ℓ∞ norm"),
    build: |args, size, _| Ok(Box::new(LInf::new(args.number("weight")?, size))),
};

#[derive(Clone)]
pub(super) struct LInf {
    weight: f64,
    ball: L1Ball,
}

impl LInf {
    pub fn new(weight: f64, size: usize) -> Self {
        Self { weight, ball: L1Ball::new(weight, size) }
    }
}

impl Prox for LInf {
    fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        self.ball.radius = step * self.weight;
        self.ball.find_magnitudes(z);
        update(z, [&self.ball.magnitudes], |z, [magnitude]| z - magnitude.copysign(z));
        Ok(())
    }

    fn value(&mut self, x: &[f64]) -> Result<f64, Halt> {
        Ok(self.weight * largest_magnitude(x))
    }

    fn known_conjugate(&self, size: usize) -> Option<Box<dyn Prox>> {
        Some(indicator(L1Ball::new(self.weight, size)))
    }
}
