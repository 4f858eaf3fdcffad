use super::conjugate::Moreau;
use super::{Family, Prox, interval};
use crate::base::Halt;
use crate::linalg::{clamp, dot, sum, update};
use crate::schema::{Kind, Param, Spec};

pub static FAMILY: Family = Family {
    spec: Spec::positional(
        "Huber",
        "The sum of t²/2 where |t| ≤ delta, and else of delta·(|t| − delta/2)",
        &[Param::required("delta", Kind::POSITIVE, "1", "where it turns from square to linear")],
    )
    .listed("Penalties", "Huber"),
    build: |args, _, _| Ok(Box::new(Huber { delta: args.number("delta")? })),
};

#[derive(Clone, Copy)]
struct Huber {
    delta: f64,
}

impl Prox for Huber {
    /// x = z − step·g′(x), and g′ is x itself, cut off at ±δ.
    fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        let delta = self.delta;
        let factor = 1.0 / (1.0 + step);
        update(
            z,
            [],
            move |z, []| if (factor * z).abs() <= delta { factor * z } else { z - (step * delta).copysign(z) },
        );
        Ok(())
    }

    fn value(&mut self, x: &[f64]) -> Result<f64, Halt> {
        let delta = self.delta;
        Ok(sum([x], move |[x]| {
            let slope = clamp(x, -delta, delta);
            slope * (x - 0.5 * slope)
        }))
    }

    fn known_conjugate(&self, size: usize) -> Option<Box<dyn Prox>> {
        Some(Moreau::of(Box::new(*self), size).valued(|y| 0.5 * dot(y, y), interval(-self.delta, self.delta)))
    }
}
