//! (w/2)‖x − b‖² + g(x): the fit of a denoising problem, joined with its g.

use std::sync::Arc;

use super::Prox;
use crate::base::Halt;
use crate::linalg::{combine, distance, square, update};

pub fn with_fit(g: Box<dyn Prox>, weight: f64, data: Arc<[f64]>) -> Box<dyn Prox> {
    Box::new(Fit { g, weight, data })
}

#[derive(Clone)]
struct Fit {
    g: Box<dyn Prox>,
    /// w
    weight: f64,
    /// b
    data: Arc<[f64]>,
}

impl Prox for Fit {
    /// The two squares make one, about (z + λwb)/(1 + λw).
    fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        let pull = step * self.weight;
        let share = 1.0 / (1.0 + pull);
        update(z, [&self.data], move |z, [b]| share * (z + pull * b));
        self.g.prox(z, share * step)
    }

    fn descend(&mut self, out: &mut [f64], base: &[f64], step: f64, direction: &[f64]) -> Result<(), Halt> {
        let pull = step * self.weight;
        let share = 1.0 / (1.0 + pull);
        combine(out, [base, direction, &self.data], move |[x, d, b]| share * ((x - step * d) + pull * b));
        self.g.prox(out, share * step)
    }

    fn project(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        self.g.project(z)
    }

    fn value(&mut self, x: &[f64]) -> Result<f64, Halt> {
        Ok(0.5 * self.weight * square(distance(x, &self.data)) + self.g.value(x)?)
    }

    fn constrains(&self) -> bool {
        self.g.constrains()
    }

    fn has_value(&self) -> bool {
        self.g.has_value()
    }
}
