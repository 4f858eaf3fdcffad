use super::conjugate::Moreau;
use super::l1::shrink;
use super::{Family, Prox, free, interval};
use crate::base::Halt;
use crate::linalg::{square, sum, update};
use crate::schema::{Kind, Param, Spec};

pub static FAMILY: Family = Family {
    spec: Spec::positional(
        "ElasticNet",
        "The penalty l1·‖x‖₁ + (l2/2)‖x‖²",
        &[
            Param::required("l1", Kind::NON_NEGATIVE, "1", "the weight of the first term"),
            Param::required("l2", Kind::NON_NEGATIVE, "1", "the weight of the second"),
        ],
    )
    .listed("Penalties", "Elastic net"),
    build: |args, _, _| Ok(Box::new(ElasticNet { l1: args.number("l1")?, l2: args.number("l2")? })),
};

#[derive(Clone, Copy)]
struct ElasticNet {
    l1: f64,
    l2: f64,
}

impl Prox for ElasticNet {
    fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        let threshold = step * self.l1;
        let factor = 1.0 / (1.0 + step * self.l2);
        update(z, [], move |z, []| factor * shrink(z, threshold));
        Ok(())
    }

    fn value(&mut self, x: &[f64]) -> Result<f64, Halt> {
        let Self { l1, l2 } = *self;
        Ok(sum([x], move |[x]| l1 * x.abs() + 0.5 * l2 * x * x))
    }

    fn known_conjugate(&self, size: usize) -> Option<Box<dyn Prox>> {
        let Self { l1, l2 } = *self;
        if l2 == 0.0 {
            return Some(interval(-l1, l1));
        }
        let value = move |y: &[f64]| sum([y], move |[y]| square(shrink(y, l1))) / (2.0 * l2);
        Some(Moreau::of(Box::new(*self), size).valued(value, free()))
    }
}
