//! weight·‖x‖₁ on a box. Both act on each component alone, so the prox is the one after the other.

use super::{Prox, l1};
use crate::base::Halt;

pub fn l1_in_box(weight: f64, bounds: Box<dyn Prox>) -> Box<dyn Prox> {
    Box::new(L1InBox { l1: l1(weight), bounds })
}

#[derive(Clone)]
struct L1InBox {
    l1: Box<dyn Prox>,
    bounds: Box<dyn Prox>,
}

impl Prox for L1InBox {
    fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        self.l1.prox(z, step)?;
        self.project(z)
    }

    fn project(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        self.bounds.project(z)
    }

    fn constrains(&self) -> bool {
        self.bounds.constrains()
    }

    fn value(&mut self, x: &[f64]) -> Result<f64, Halt> {
        self.l1.value(x)
    }
}
