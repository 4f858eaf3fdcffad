//! Thousands of small simplices, one after another, as the paths of a traffic network make them.

use std::sync::Arc;

use super::Prox;
use super::interface::{Set, indicator};
use crate::base::Halt;
use crate::linalg::largest;

/// A product of simplices. Each has a number of components, and their total.
pub fn simplices(parts: Vec<(usize, f64)>) -> Box<dyn Prox> {
    indicator(Simplices(parts.into()))
}

#[derive(Clone)]
struct Simplices(Arc<[(usize, f64)]>);

impl Set for Simplices {
    fn as_simplices(&self, _: usize) -> Option<Vec<(usize, f64)>> {
        Some(self.0.to_vec())
    }

    fn project_onto(&mut self, mut z: &mut [f64]) -> Result<(), Halt> {
        for &(size, total) in self.0.iter() {
            match z.split_off_mut(..size).unwrap_or_default() {
                [only] => *only = if only.is_finite() { total } else { f64::NAN },
                several => project(several, total),
            }
        }
        Ok(())
    }
}

/// Michelot's iteration as in `simplex.rs`, without the vector instructions that a few components cannot repay.
fn project(z: &mut [f64], total: f64) {
    if !z.iter().all(|z| z.is_finite()) {
        return z.fill(f64::NAN);
    }
    // The projection does not change when the same is taken from every component, and z − θ then cannot cancel.
    let shift = largest(z);
    z.iter_mut().for_each(|z| *z -= shift);
    let mut theta = -total;
    loop {
        let above = z.iter().filter(|&&z| z > theta);
        let next = (above.clone().sum::<f64>() - total) / above.count() as f64;
        if next <= theta {
            break;
        }
        theta = next;
    }
    z.iter_mut().for_each(|z| *z = (*z - theta).max(0.0));
}
