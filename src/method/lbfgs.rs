//! The limited-memory BFGS estimate H of an inverse Jacobian, from the last pairs (Δx, Δr).

use crate::linalg::{add_scaled, combine, dot, sum, update};

struct Pair {
    /// Δx
    step: Vec<f64>,
    /// Δr
    change: Vec<f64>,
    /// ⟨Δx, Δr⟩
    curvature: f64,
    /// α of the two-loop recursion.
    weight: f64,
}

pub(super) struct Lbfgs {
    /// The newest first. Past `count` they are unused buffers.
    pairs: Vec<Pair>,
    count: usize,
    /// ⟨Δx, Δr⟩/‖Δr‖² of the newest.
    scale: f64,
}

impl Lbfgs {
    pub fn new(memory: usize, zeros: &[f64]) -> Self {
        let pair = |_| Pair { step: zeros.to_vec(), change: zeros.to_vec(), curvature: 0.0, weight: 0.0 };
        Self { pairs: (0..memory).map(pair).collect(), count: 0, scale: 1.0 }
    }

    pub fn clear(&mut self) {
        self.count = 0;
        self.scale = 1.0;
    }

    /// Takes in the pair between two points, unless it would make H indefinite.
    pub fn push(&mut self, [x, x_old]: [&[f64]; 2], [r, r_old]: [&[f64]; 2]) {
        let curvature = sum([x, x_old, r, r_old], |[x, x_old, r, r_old]| (x - x_old) * (r - r_old));
        let scale = curvature / sum([r, r_old], |[r, r_old]| (r - r_old) * (r - r_old));
        if self.pairs.is_empty() || !(curvature > 0.0 && curvature.is_normal() && scale.is_normal()) {
            return;
        }
        self.pairs.rotate_right(1);
        let newest = &mut self.pairs[0];
        combine(&mut newest.step, [x, x_old], |[x, x_old]| x - x_old);
        combine(&mut newest.change, [r, r_old], |[r, r_old]| r - r_old);
        newest.curvature = curvature;
        self.count = self.pairs.len().min(self.count + 1);
        self.scale = scale;
    }

    /// Replaces `vector` by H times it.
    pub fn apply(&mut self, vector: &mut [f64]) {
        let pairs = &mut self.pairs[..self.count];
        for pair in pairs.iter_mut() {
            pair.weight = dot(&pair.step, vector) / pair.curvature;
            add_scaled(vector, -pair.weight, &pair.change);
        }
        let scale = self.scale;
        update(vector, [], move |entry, []| scale * entry);
        for pair in pairs.iter().rev() {
            add_scaled(vector, pair.weight - dot(&pair.change, vector) / pair.curvature, &pair.step);
        }
    }
}
