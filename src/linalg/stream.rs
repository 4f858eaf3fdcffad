//! The random numbers of NumPy's `RandomState(seed).uniform`, so that an instance can be drawn again in Python.

use ndarray::Array2;
use rand::Rng;
use rand_mt::Mt;

#[derive(Clone)]
pub struct Stream {
    seed: u32,
    twister: Mt,
}

impl Stream {
    pub fn new(seed: u32) -> Self {
        Self { seed, twister: Mt::new(seed) }
    }

    pub fn seed(&self) -> u32 {
        self.seed
    }

    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        let a = Rng::next_u32(&mut self.twister) >> 5;
        let b = Rng::next_u32(&mut self.twister) >> 6;
        low + (high - low) * ((f64::from(a) * 67_108_864.0 + f64::from(b)) / 9_007_199_254_740_992.0)
    }

    pub fn vector(&mut self, size: usize, low: f64, high: f64) -> Vec<f64> {
        (0..size).map(|_| self.uniform(low, high)).collect()
    }

    /// Drawn row by row.
    pub fn matrix(&mut self, height: usize, width: usize, low: f64, high: f64) -> Array2<f64> {
        Array2::from_shape_simple_fn((height, width), || self.uniform(low, high))
    }
}
