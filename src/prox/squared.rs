use super::{Family, Prox, WEIGHT, interval};
use crate::base::Halt;
use crate::linalg::{dot, update};
use crate::schema::Spec;

pub static FAMILY: Family = Family {
    spec: Spec::positional("Squared", "The penalty (weight/2)‖x‖²", &[WEIGHT])
        .listed("Penalties", "Squared norm (ridge, Tikhonov)"),
    build: |args, _, _| Ok(squared(args.number("weight")?)),
};

pub fn squared(weight: f64) -> Box<dyn Prox> {
    Box::new(Squared { weight })
}

#[derive(Clone)]
struct Squared {
    weight: f64,
}

impl Prox for Squared {
    fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        let factor = 1.0 / (1.0 + step * self.weight);
        update(z, [], move |z, []| factor * z);
        Ok(())
    }

    fn value(&mut self, x: &[f64]) -> Result<f64, Halt> {
        Ok(0.5 * self.weight * dot(x, x))
    }

    fn known_conjugate(&self, _: usize) -> Option<Box<dyn Prox>> {
        Some(if self.weight > 0.0 { squared(1.0 / self.weight) } else { interval(0.0, 0.0) })
    }
}
