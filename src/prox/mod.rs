//! g: sets and penalties, with their proximal maps.

mod active_set;
mod declare;
mod polyhedron;
mod simplex;
#[cfg(test)]
mod tests;

pub use declare::{G, build};
use polyhedron::Polyhedron;

use crate::base::Halt;
use crate::linalg::{clamp, combine, norm, sum, update};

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
}

impl Prox {
    pub const ORTHANT: Self = Self::Box { low: 0.0, high: f64::INFINITY };

    pub fn simplex(total: f64) -> Self {
        Self::Simplex { total, threshold: f64::NEG_INFINITY }
    }

    pub fn is_set(&self) -> bool {
        match self {
            Self::L1 { .. } => false,
            Self::Blocks(blocks) => blocks.iter().all(|(_, g)| g.is_set()),
            _ => true,
        }
    }

    /// Whether g is infinite anywhere.
    pub fn constrains(&self) -> bool {
        match self {
            Self::Free | Self::L1 { .. } => false,
            Self::Blocks(blocks) => blocks.iter().any(|(_, g)| g.constrains()),
            _ => true,
        }
    }

    /// g(x) for a feasible x.
    pub fn value(&self, x: &[f64]) -> f64 {
        match self {
            Self::L1 { weight } => weight * sum([x], |[x]| x.abs()),
            Self::Blocks(blocks) => {
                let mut rest = x;
                blocks.iter().map(|(size, g)| g.value(rest.split_off(..*size).unwrap_or_default())).sum()
            }
            _ => 0.0,
        }
    }

    /// Replaces `z` by the proximal point of `step`·g. With a step of 0 that is the nearest feasible point.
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
