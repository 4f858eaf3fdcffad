use super::{Family, Prox, WEIGHT, ball};
use crate::base::Halt;
use crate::linalg::{norm, update};
use crate::schema::Spec;

pub static FAMILY: Family = Family {
    spec: Spec::positional("L2", "The penalty weight·‖x‖", &[WEIGHT]).listed("Penalties", "ℓ₂ norm"),
    build: |args, _, _| Ok(Box::new(L2 { weight: args.number("weight")? })),
};

/// The factor that shortens a vector of this length by `threshold`, and at most to nothing.
#[inline(always)]
pub(super) fn shortening(length: f64, threshold: f64) -> f64 {
    if length <= threshold { 0.0 } else { 1.0 - threshold / length }
}

#[derive(Clone)]
pub(super) struct L2 {
    pub weight: f64,
}

impl Prox for L2 {
    fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        let factor = shortening(norm(z), step * self.weight);
        update(z, [], move |z, []| factor * z);
        Ok(())
    }

    fn value(&mut self, x: &[f64]) -> Result<f64, Halt> {
        Ok(self.weight * norm(x))
    }

    fn known_conjugate(&self, _: usize) -> Option<Box<dyn Prox>> {
        Some(ball(self.weight))
    }
}
