//! The constraints that hold with equality, as an orthogonal factorisation that is updated one at a time.

use crate::linalg::{add_scaled, dot, norm, rotate, update};

/// The factors N = QR of the matrix N whose columns are the active normals.
#[derive(Clone, Debug)]
pub(super) struct ActiveSet {
    size: usize,
    capacity: usize,
    /// The constraints' numbers, in the order of R's columns. The vectors below are used up to its length.
    members: Vec<usize>,
    count: usize,
    /// The columns of Q, one after another.
    basis: Vec<f64>,
    /// The columns of R, each `capacity` long.
    triangle: Vec<f64>,
    /// Qᵀx for every x on the active constraints.
    levels: Vec<f64>,
    pub multipliers: Vec<f64>,
    /// Qᵀ times the vector last given to [`Self::split`].
    coordinates: Vec<f64>,
    /// R⁻¹ times the coordinates.
    pub weights: Vec<f64>,
    /// The part of that vector outside the span of the normals.
    pub remainder: Vec<f64>,
}

impl ActiveSet {
    pub fn new(size: usize, constraints: usize) -> Self {
        let capacity = size.min(constraints);
        let short = || vec![0.0; capacity];
        Self {
            size,
            capacity,
            members: vec![0; capacity],
            count: 0,
            basis: vec![0.0; capacity * size],
            triangle: vec![0.0; capacity * capacity],
            levels: short(),
            multipliers: short(),
            coordinates: short(),
            weights: short(),
            remainder: vec![0.0; size],
        }
    }

    pub fn members(&self) -> &[usize] {
        &self.members[..self.count]
    }

    pub fn is_full(&self) -> bool {
        self.count == self.capacity
    }

    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// Splits `vector` into coordinates and remainder. For a point, these are measured from the active constraints,
    /// which makes the remainder its projection onto them.
    pub fn split(&mut self, vector: &[f64], is_point: bool) {
        self.remainder.copy_from_slice(vector);
        self.coordinates[..self.count].fill(0.0);
        self.sweep(is_point);
        // Where most of the vector cancelled, what is left is not yet orthogonal.
        if self.count > 0 && norm(&self.remainder) < 0.1 * norm(vector) {
            self.sweep(is_point);
        }
        self.solve();
    }

    fn sweep(&mut self, is_point: bool) {
        for (k, column) in self.basis.chunks_exact(self.size).take(self.count).enumerate() {
            let excess = dot(column, &self.remainder) - if is_point { self.levels[k] } else { 0.0 };
            self.coordinates[k] += excess;
            add_scaled(&mut self.remainder, -excess, column);
        }
    }

    fn solve(&mut self) {
        self.weights[..self.count].copy_from_slice(&self.coordinates[..self.count]);
        for k in (0..self.count).rev() {
            let column = &self.triangle[k * self.capacity..];
            self.weights[k] /= column[k];
            let weight = self.weights[k];
            add_scaled(&mut self.weights[..k], -weight, column);
        }
    }

    /// Makes the constraint whose normal was last split an active one.
    pub fn add(&mut self, constraint: usize, bound: f64, multiplier: f64) {
        let k = self.count;
        let length = norm(&self.remainder);
        update(&mut self.basis[k * self.size..][..self.size], [&self.remainder], move |_, [r]| r / length);
        let column = &mut self.triangle[k * self.capacity..];
        column[..k].copy_from_slice(&self.coordinates[..k]);
        column[k] = length;
        self.levels[k] = (bound - dot(&self.coordinates[..k], &self.levels)) / length;
        self.members[k] = constraint;
        self.multipliers[k] = multiplier;
        self.count += 1;
    }

    /// Releases the constraint at `place`, and keeps the last split up to date.
    pub fn remove(&mut self, place: usize) {
        let last = self.count - 1;
        let capacity = self.capacity;
        self.members.copy_within(place + 1..=last, place);
        self.multipliers.copy_within(place + 1..=last, place);
        for k in place..last {
            self.triangle.copy_within((k + 1) * capacity..(k + 1) * capacity + k + 2, k * capacity);
        }
        for k in place..last {
            let [a, b] = [0, 1].map(|below| self.triangle[k * capacity + k + below]);
            let cos = a / libm::hypot(a, b);
            let sin = b / libm::hypot(a, b);
            let turn =
                |pair: &mut [f64]| (pair[0], pair[1]) = (cos * pair[0] + sin * pair[1], cos * pair[1] - sin * pair[0]);
            (k..last).for_each(|column| turn(&mut self.triangle[column * capacity + k..]));
            turn(&mut self.levels[k..]);
            turn(&mut self.coordinates[k..]);
            let (first, second) = self.basis[k * self.size..][..2 * self.size].split_at_mut(self.size);
            rotate(first, second, cos, sin);
        }
        add_scaled(&mut self.remainder, self.coordinates[last], &self.basis[last * self.size..]);
        self.count = last;
        self.solve();
    }
}
