//! Bounds on the least value of J = Σ ℓ(⟨a_i, x⟩, b_i) + γ‖x‖₁, for the squared and the logistic loss.
//!
//! Newton's method polishes a point, and a dual point bounds J\* from below. Neither minds how the columns are scaled.

use std::sync::Arc;

use super::definition::{Bounds, Certifier, Evidence};
use crate::base::{Halt, interrupt};
use crate::linalg::{Matrix, Triangle, exp, largest_magnitude, softplus, square, sum, update};

/// The most numbers in the columns that a direct solve copies.
const MOST_NUMBERS: f64 = 5e7;
/// The multiplications that direct solves may take where they are the only evidence, and where they merely polish.
const WORK_WITHOUT_PENALTY: f64 = 6e10;
const WORK_WITH_PENALTY: f64 = 3e8;

#[derive(Clone, Copy)]
pub(super) enum Loss {
    /// ½(z − b)²
    Squared,
    /// log(1 + exp(−bz))
    Logistic,
}

impl Loss {
    fn value(self, z: f64, b: f64) -> f64 {
        match self {
            Self::Squared => 0.5 * square(z - b),
            Self::Logistic => softplus(-b * z),
        }
    }

    fn slope(self, z: f64, b: f64) -> f64 {
        match self {
            Self::Squared => z - b,
            Self::Logistic => -b / (1.0 + exp(b * z)),
        }
    }

    fn curvature(self, z: f64) -> f64 {
        match self {
            Self::Squared => 1.0,
            Self::Logistic => exp(-z.abs()) / square(1.0 + exp(-z.abs())),
        }
    }

    /// ℓ\*(θ)
    fn conjugate(self, theta: f64, b: f64) -> f64 {
        let entropy = |p: f64| if p > 0.0 { p * libm::log(p) } else { 0.0 };
        match self {
            Self::Squared => theta * (0.5 * theta + b),
            Self::Logistic => entropy(-b * theta) + entropy(1.0 + b * theta),
        }
    }
}

#[derive(Clone)]
pub(super) struct Regression {
    /// A
    pub features: Arc<Matrix>,
    /// b
    pub labels: Arc<Vec<f64>>,
    pub loss: Loss,
    /// γ
    pub weight: f64,
}

/// A point with all that is computed from it.
struct Fit {
    x: Vec<f64>,
    /// Ax
    products: Vec<f64>,
    /// θ = ℓ′(Ax)
    slopes: Vec<f64>,
    /// ∇f = Aᵀθ
    gradient: Vec<f64>,
    /// J
    value: f64,
}

impl Regression {
    /// None where there is no penalty and the data is too large for a direct solve.
    pub fn certifier(self) -> Option<impl Fn() -> Certifier> {
        let is_solvable = self.newton_work(self.features.shape().1) <= WORK_WITHOUT_PENALTY / 4.0;
        let allowance = if self.weight > 0.0 { WORK_WITH_PENALTY } else { WORK_WITHOUT_PENALTY };
        (self.weight > 0.0 || is_solvable).then_some(move || -> Certifier {
            let regression = self.clone();
            let mut spent = 0.0;
            Box::new(move |x, work_so_far| regression.bounds(x, allowance + work_so_far, &mut spent))
        })
    }

    fn fit(&self, x: Vec<f64>) -> Fit {
        let loss = self.loss;
        let mut products = vec![0.0; self.labels.len()];
        self.features.multiply(&x, &mut products);
        let mut slopes = products.clone();
        update(&mut slopes, [&self.labels], |z, [b]| loss.slope(z, b));
        let mut gradient = vec![0.0; x.len()];
        self.features.multiply_transposed(&slopes, &mut gradient);
        let value = sum([&products, &self.labels], |[z, b]| loss.value(z, b)) + self.weight * sum([&x], |[x]| x.abs());
        Fit { x, products, slopes, gradient, value }
    }

    /// The dual objective at θ, shrunk until ‖Aᵀθ‖∞ ≤ γ.
    fn dual_value(&self, fit: &Fit) -> f64 {
        let shrinking = (self.weight / largest_magnitude(&fit.gradient)).min(1.0);
        -sum([&fit.slopes, &self.labels], |[theta, b]| self.loss.conjugate(shrinking * theta, b))
    }

    /// The multiplications of a Newton step in so many unknowns.
    fn newton_work(&self, unknowns: usize) -> f64 {
        let rows = self.labels.len() as f64;
        let numbers = rows * unknowns as f64;
        if numbers > MOST_NUMBERS { f64::INFINITY } else { 2.0 * numbers * rows.min(unknowns as f64) }
    }

    /// The components that are not 0 or would leave it, each with the side of 0 on which J is smooth for it.
    fn support(&self, fit: &Fit) -> Vec<(usize, f64)> {
        let side = |j: usize| if fit.x[j] == 0.0 { -fit.gradient[j].signum() } else { fit.x[j].signum() };
        let is_free = |&j: &usize| fit.x[j] != 0.0 || fit.gradient[j].abs() >= self.weight;
        (0..fit.x.len()).filter(is_free).map(|j| (j, side(j))).collect()
    }

    /// Newton's direction on the support, and twice the fall in J that it promises.
    fn direction(&self, fit: &Fit, support: &[(usize, f64)]) -> (Vec<f64>, f64) {
        let places: Vec<usize> = support.iter().map(|&(j, _)| j).collect();
        let roots: Vec<f64> = fit.products.iter().map(|&z| self.loss.curvature(z).sqrt()).collect();
        let weighted = self.features.columns(&places).into_iter().map(|mut column| {
            update(&mut column, [&roots], |entry, [root]| entry * root);
            column
        });
        let downhill: Vec<f64> = support.iter().map(|&(j, side)| -(fit.gradient[j] + self.weight * side)).collect();
        Triangle::of(weighted).solve(&downhill)
    }

    /// The first point along `direction`, halving, at which J is no higher. A penalised component stops at 0.
    fn search(&self, fit: &Fit, support: &[(usize, f64)], direction: &[f64]) -> Option<Fit> {
        let trial = |halvings: i32| {
            let mut x = fit.x.clone();
            for (&(j, side), d) in support.iter().zip(direction) {
                x[j] += d * 0.5f64.powi(halvings);
                if self.weight > 0.0 && x[j] * side < 0.0 {
                    x[j] = 0.0;
                }
            }
            self.fit(x)
        };
        (0..20).map(trial).find(|next| next.value <= fit.value * (1.0 + 4.0 * f64::EPSILON))
    }

    /// Polishes x for as long as `spent` stays within `allowance`.
    fn bounds(&self, x: &[f64], allowance: f64, spent: &mut f64) -> Result<Bounds, Halt> {
        let mut fit = self.fit(x.to_vec());
        let at_zero = sum([&self.labels], |[b]| self.loss.value(0.0, b));
        // Rounding in Ax − b moves J by this much.
        let rounding = |value: f64| 8.0 * f64::EPSILON * ((value * at_zero).sqrt() + 64.0 * f64::EPSILON * at_zero);
        let mut lower = self.dual_value(&fit).max(0.0);
        let mut evidence = Evidence::DualBound;
        let mut promised_before = f64::INFINITY;
        for _ in 0..100 {
            interrupt::check()?;
            let support = self.support(&fit);
            let work = self.newton_work(support.len()) + 4.0 * self.features.work() as f64;
            if fit.value - lower <= rounding(fit.value) || *spent + work > allowance {
                break;
            }
            *spent += work;
            let (direction, promised) = self.direction(&fit, &support);
            let is_close = promised <= 1e-10 * fit.value;
            // Without a penalty J is smooth, and close to its minimum Newton's model of it is as good as exact.
            if self.weight == 0.0 && is_close {
                lower = fit.value - promised;
                evidence = Evidence::DirectSolve;
            }
            if is_close && promised >= promised_before {
                break;
            }
            promised_before = promised;
            let Some(next) = self.search(&fit, &support, &direction) else { break };
            fit = next;
            lower = lower.max(self.dual_value(&fit));
        }
        Ok(Bounds { lower, upper: fit.value, rounding: rounding(fit.value), evidence })
    }
}
