//! The random numbers of NumPy's `RandomState(seed)`, so that an instance can be drawn again in Python.

use ndarray::Array2;
use rand::Rng;
use rand_mt::Mt;

#[derive(Clone)]
pub struct Stream {
    seed: u32,
    twister: Mt,
    /// Normal numbers come in pairs.
    spare_normal: Option<f64>,
}

impl Stream {
    pub fn new(seed: u32) -> Self {
        Self { seed, twister: Mt::new(seed), spare_normal: None }
    }

    pub fn seed(&self) -> u32 {
        self.seed
    }

    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        let a = Rng::next_u32(&mut self.twister) >> 5;
        let b = Rng::next_u32(&mut self.twister) >> 6;
        low + (high - low) * ((f64::from(a) * 67_108_864.0 + f64::from(b)) / 9_007_199_254_740_992.0)
    }

    /// A standard normal number, by Marsaglia's polar method.
    pub fn normal(&mut self) -> f64 {
        if let Some(spare) = self.spare_normal.take() {
            return spare;
        }
        loop {
            let a = self.uniform(-1.0, 1.0);
            let b = self.uniform(-1.0, 1.0);
            let r = a * a + b * b;
            if 0.0 < r && r < 1.0 {
                let s = (-2.0 * libm::log(r) / r).sqrt();
                self.spare_normal = Some(s * a);
                return s * b;
            }
        }
    }

    /// −1 or 1, with equal chance.
    pub fn sign(&mut self) -> f64 {
        if self.uniform(-1.0, 1.0) < 0.0 { -1.0 } else { 1.0 }
    }

    pub fn vector(&mut self, size: usize, low: f64, high: f64) -> Vec<f64> {
        (0..size).map(|_| self.uniform(low, high)).collect()
    }

    /// Drawn row by row.
    pub fn matrix(&mut self, height: usize, width: usize, low: f64, high: f64) -> Array2<f64> {
        Array2::from_shape_simple_fn((height, width), || self.uniform(low, high))
    }
}
