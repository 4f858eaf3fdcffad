//! Data with its columns' means taken off, or with a column of ones added, which leaves a sparse matrix sparse.

use std::sync::Arc;

use super::{Linear, LinearMap};
use crate::base::Halt;
use crate::linalg::{add_scaled, dot, sum, update};

/// A − 1mᵀ, and then perhaps a last column of ones.
#[derive(Clone)]
pub struct Centred {
    /// A
    pub features: LinearMap,
    /// m
    pub means: Option<Arc<Vec<f64>>>,
    pub has_intercept: bool,
}

impl Linear for Centred {
    fn shape(&self) -> (usize, usize) {
        let (height, width) = self.features.shape();
        (height, width + usize::from(self.has_intercept))
    }

    fn apply(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        let (weights, intercept) = x.split_at(self.features.shape().1);
        self.features.apply(weights, out)?;
        let offset = intercept.first().unwrap_or(&0.0) - self.means.as_ref().map_or(0.0, |means| dot(means, weights));
        update(out, [], move |product, []| product + offset);
        Ok(())
    }

    fn apply_transposed(&mut self, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        let (weights, intercept) = out.split_at_mut(self.features.shape().1);
        self.features.apply_transposed(y, weights)?;
        let total = sum([y], |[y]| y);
        intercept.fill(total);
        if let Some(means) = &self.means {
            add_scaled(weights, -total, means);
        }
        Ok(())
    }

    fn work(&self) -> usize {
        self.features.work() + self.shape().0 + self.shape().1
    }
}
