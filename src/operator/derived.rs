//! Linear maps that are made of others.

use super::{Linear, LinearMap};
use crate::base::Halt;
use crate::linalg::Matrix;

/// `outer` after `inner`.
pub fn product(outer: LinearMap, inner: LinearMap) -> LinearMap {
    Box::new(Product { between: vec![0.0; inner.shape().0], outer, inner })
}

pub fn transposed(map: LinearMap) -> LinearMap {
    Box::new(Transposed(map))
}

/// `map`, for whose norm this value or upper bound is to stand.
pub fn with_norm(map: LinearMap, norm: f64) -> LinearMap {
    Box::new(WithNorm { map, norm })
}

#[derive(Clone)]
struct Product {
    outer: LinearMap,
    inner: LinearMap,
    between: Vec<f64>,
}

impl Linear for Product {
    fn shape(&self) -> (usize, usize) {
        (self.outer.shape().0, self.inner.shape().1)
    }

    fn apply(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.inner.apply(x, &mut self.between)?;
        self.outer.apply(&self.between, out)
    }

    fn apply_transposed(&mut self, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.outer.apply_transposed(y, &mut self.between)?;
        self.inner.apply_transposed(&self.between, out)
    }

    fn work(&self) -> usize {
        self.outer.work() + self.inner.work()
    }

    /// An orthogonal `inner` changes no length.
    fn known_norm(&self) -> Option<f64> {
        let (height, width) = self.inner.shape();
        self.outer.known_norm().filter(|_| self.inner.is_isometry() && height == width)
    }
}

#[derive(Clone)]
struct Transposed(LinearMap);

impl Linear for Transposed {
    fn shape(&self) -> (usize, usize) {
        let (height, width) = self.0.shape();
        (width, height)
    }

    fn apply(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.0.apply_transposed(x, out)
    }

    fn apply_transposed(&mut self, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.0.apply(y, out)
    }

    fn work(&self) -> usize {
        self.0.work()
    }

    fn known_norm(&self) -> Option<f64> {
        self.0.known_norm()
    }
}

#[derive(Clone)]
struct WithNorm {
    map: LinearMap,
    norm: f64,
}

impl Linear for WithNorm {
    fn shape(&self) -> (usize, usize) {
        self.map.shape()
    }

    fn apply(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.map.apply(x, out)
    }

    fn apply_transposed(&mut self, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.map.apply_transposed(y, out)
    }

    fn work(&self) -> usize {
        self.map.work()
    }

    fn known_norm(&self) -> Option<f64> {
        Some(self.norm)
    }

    fn as_matrix(&self) -> Option<&Matrix> {
        self.map.as_matrix()
    }
}
