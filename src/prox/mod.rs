//! g: sets and penalties, with their proximal maps.

mod active_set;
mod declare;
mod polyhedron;
mod simplex;
#[cfg(test)]
mod tests;

pub use declare::{G, build};
use dyn_clone::DynClone;
use polyhedron::Polyhedron;

use crate::base::Halt;
use crate::linalg::{clamp, combine, norm, sum, update};

/// A g that a user has written.
pub trait Own: DynClone + Send + Sync {
    fn prox(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt>;
    fn value(&mut self, x: &[f64]) -> Result<f64, Halt>;
    fn is_set(&self) -> bool;
    fn has_value(&self) -> bool;
}

dyn_clone::clone_trait_object!(Own);

impl std::fmt::Debug for dyn Own {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("Own")
    }
}

/// A convex g. Each run has its own copy, since some keep what they learnt from the last call.
#[derive(Clone, Debug)]
pub enum Prox {
    Free,
    Box {
        low: f64,
        high: f64,
    },
    Ball {
        radius: f64,
    },
    /// `threshold` is where the last search ended, and the next begins.
    Simplex {
        total: f64,
        threshold: f64,
    },
    L1 {
        weight: f64,
    },
    Polyhedron(Box<Polyhedron>),
    Blocks(Vec<(usize, Prox)>),
    Own(Box<dyn Own>),
}

impl Prox {
    pub const ORTHANT: Self = Self::Box { low: 0.0, high: f64::INFINITY };

    pub fn simplex(total: f64) -> Self {
        Self::Simplex { total, threshold: f64::NEG_INFINITY }
    }

    pub fn is_set(&self) -> bool {
        match self {
            Self::L1 { .. } => false,
            Self::Own(own) => own.is_set(),
            Self::Blocks(blocks) => blocks.iter().all(|(_, g)| g.is_set()),
            _ => true,
        }
    }

    pub fn has_value(&self) -> bool {
        if let Self::Own(own) = self { own.has_value() } else { true }
    }

    /// g(x) for a feasible x.
    pub fn value(&mut self, x: &[f64]) -> Result<f64, Halt> {
        match self {
            Self::L1 { weight } => Ok(*weight * sum([x], |[x]| x.abs())),
            Self::Own(own) => own.value(x),
            Self::Blocks(blocks) => {
                let mut rest = x;
                blocks.iter_mut().map(|(size, g)| g.value(rest.split_off(..*size).unwrap_or_default())).sum()
            }
            _ => Ok(0.0),
        }
    }

    /// Replaces `z` by the nearest point at which g is finite: the limit of the proximal point as its step vanishes.
    pub fn project(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        match self {
            Self::L1 { .. } => Ok(()),
            // A script may divide by the step.
            Self::Own(own) => own.prox(z, 1e-100),
            _ => self.apply(z, 0.0),
        }
    }

    /// Replaces `z` by the proximal point of `step`·g.
    pub fn apply(&mut self, z: &mut [f64], step: f64) -> Result<(), Halt> {
        match self {
            Self::Free => {}
            &mut Self::Box { low, high } => update(z, [], move |z, []| clamp(z, low, high)),
            &mut Self::L1 { weight } => update(z, [], move |z, []| shrink(z, step * weight)),
            &mut Self::Ball { radius } => {
                let scale = radius / norm(z);
                if scale < 1.0 {
                    update(z, [], move |z, []| scale * z);
                }
            }
            Self::Simplex { total, threshold } => simplex::project(z, *total, threshold),
            Self::Polyhedron(polyhedron) => polyhedron.project(z)?,
            Self::Own(own) => own.prox(z, step)?,
            Self::Blocks(blocks) => {
                let mut rest = z;
                for (size, g) in blocks {
                    g.apply(rest.split_off_mut(..*size).unwrap_or_default(), step)?;
                }
            }
        }
        Ok(())
    }

    /// Sets `out` to the proximal point of `base − step·direction`, in one pass where g allows it.
    pub fn descend(&mut self, out: &mut [f64], base: &[f64], step: f64, direction: &[f64]) -> Result<(), Halt> {
        match *self {
            Self::Box { low, high } => combine(out, [base, direction], move |[x, d]| clamp(x - step * d, low, high)),
            Self::L1 { weight } => combine(out, [base, direction], move |[x, d]| shrink(x - step * d, step * weight)),
            _ => {
                combine(out, [base, direction], move |[x, d]| x - step * d);
                self.apply(out, step)?;
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn shrink(z: f64, threshold: f64) -> f64 {
    z - clamp(z, -threshold, threshold)
}

pub fn polyhedron(rows: Vec<f64>, bounds: Vec<f64>) -> crate::base::Result<Prox> {
    Polyhedron::new(rows, bounds).map(|polyhedron| Prox::Polyhedron(Box::new(polyhedron)))
}
