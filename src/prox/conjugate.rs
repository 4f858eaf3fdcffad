//! g\*(y) = sup ⟨x, y⟩ − g(x). Its prox follows from that of g by Moreau's identity, and its value does not.

use std::sync::Arc;

use super::interface::{Set, indicator};
use super::{Family, G, Prox};
use crate::base::Halt;
use crate::linalg::{add_scaled, combine};
use crate::schema::{Param, Spec};

pub static FAMILY: Family = Family {
    spec: Spec::positional(
        "Conjugate",
        "The convex conjugate of g; where its value is not known, J is empty",
        &[Param::required("g", G, "L1(1)", "a set or penalty")],
    )
    .listed("Built from others", "Conjugate (Moreau)"),
    build: |args, size, stream| Ok(conjugate(super::build(&args.call("g"), size, stream)?, size)),
};

pub fn conjugate(g: Box<dyn Prox>, size: usize) -> Box<dyn Prox> {
    g.known_conjugate(size).unwrap_or_else(|| Box::new(Moreau::of(g, size)))
}

type Value = Arc<dyn Fn(&[f64]) -> f64 + Send + Sync>;

#[derive(Clone)]
pub(super) struct Moreau {
    g: Box<dyn Prox>,
    /// z/step, and then its prox.
    scaled: Vec<f64>,
    /// g\* where it is finite, and that set.
    known: Option<(Value, Box<dyn Prox>)>,
}

impl Moreau {
    pub fn of(g: Box<dyn Prox>, size: usize) -> Self {
        Self { g, scaled: vec![0.0; size], known: None }
    }

    pub fn valued(self, value: impl Fn(&[f64]) -> f64 + Send + Sync + 'static, domain: Box<dyn Prox>) -> Box<dyn Prox> {
        Box::new(Self { known: Some((Arc::new(value), domain)), ..self })
    }

    /// The conjugate of a g with g(tx) = t·g(x), which is a set.
    pub fn into_set(self) -> Box<dyn Prox> {
        indicator(self)
    }
}

impl Prox for Moreau {
    /// The prox of t·g\* at z is z − t·(that of g/t at z/t).
    fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        if step == 0.0 {
            return self.project(z);
        }
        combine(&mut self.scaled, [z], move |[z]| z / step);
        self.g.prox(&mut self.scaled, 1.0 / step)?;
        add_scaled(z, -step, &self.scaled);
        // The difference may lie outside by rounding.
        self.known.as_mut().map_or(Ok(()), |(_, domain)| domain.project(z))
    }

    fn project(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        match &mut self.known {
            Some((_, domain)) => domain.project(z),
            // Unlike `VANISHING_STEP` this is a power of two, so a point within the domain comes back to the bit.
            None => self.prox(z, 2f64.powi(-300)),
        }
    }

    fn value(&mut self, y: &[f64]) -> Result<f64, Halt> {
        Ok(self.known.as_ref().map_or(f64::NAN, |(value, _)| value(y)))
    }

    fn constrains(&self) -> bool {
        self.known.as_ref().is_none_or(|(_, domain)| domain.constrains())
    }

    fn has_value(&self) -> bool {
        self.known.is_some()
    }

    fn known_conjugate(&self, _: usize) -> Option<Box<dyn Prox>> {
        Some(self.g.clone())
    }
}

impl Set for Moreau {
    fn project_onto(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        self.prox(z, 1.0)
    }

    fn support(&self, size: usize) -> Option<Box<dyn Prox>> {
        self.known_conjugate(size)
    }
}
