//! Bounds on the least value of a regression's J.
//!
//! Newton's method polishes a point, and a dual point bounds J\* from below. Neither minds how the columns are scaled.

use super::regression::{Fit, Regression};
use crate::base::{Halt, interrupt};
use crate::linalg::{Triangle, update};
use crate::operator;
use crate::problem::definition::Factory;
use crate::problem::{Bounds, Certifier, Evidence};

/// The most numbers in the columns that a direct solve copies.
const MOST_NUMBERS: f64 = 5e7;
/// The multiplications that direct solves may take where they are the only evidence, and where they merely polish.
const WORK_WITHOUT_PENALTY: f64 = 6e10;
const WORK_WITH_PENALTY: f64 = 3e8;

/// The components that are not 0 or would leave it, each with the side of 0 on which J is smooth for it. That is 0 for
/// one that is under no ℓ₁ term.
type Support = Vec<(usize, f64)>;

impl Regression {
    fn has_penalty(&self) -> bool {
        self.l1 > 0.0 || self.l2 > 0.0
    }

    /// None where there is no penalty and the data is too large for a direct solve.
    pub fn certifier(&self) -> Option<Factory<Certifier>> {
        let is_solvable = self.newton_work(self.features.shape().1) <= WORK_WITHOUT_PENALTY / 4.0;
        let allowance = if self.has_penalty() { WORK_WITH_PENALTY } else { WORK_WITHOUT_PENALTY };
        let regression = self.clone();
        let factory = move || -> Certifier {
            let mut regression = regression.clone();
            let mut spent = 0.0;
            Box::new(move |x, work_so_far| regression.bounds(x, allowance + work_so_far, &mut spent))
        };
        if self.has_penalty() || is_solvable { Some(Box::new(factory)) } else { None }
    }

    fn fit_at(&mut self, x: &[f64]) -> Result<Fit, Halt> {
        let mut fit = self.blank_fit();
        self.fit(x, &mut fit).map(|()| fit)
    }

    /// The multiplications of a Newton step in so many unknowns.
    fn newton_work(&self, unknowns: usize) -> f64 {
        let rows = (self.labels.len() + if self.l2 > 0.0 { unknowns } else { 0 }) as f64;
        let numbers = rows * unknowns as f64;
        let of_columns =
            if self.features.as_matrix().is_some() { 0.0 } else { (unknowns * self.features.work()) as f64 };
        if numbers > MOST_NUMBERS { f64::INFINITY } else { 2.0 * numbers * rows.min(unknowns as f64) + of_columns }
    }

    fn support(&self, fit: &Fit) -> Support {
        let side = |j: usize| match fit.x[j] {
            _ if j >= self.penalised || self.l1 == 0.0 => Some(0.0),
            0.0 => (fit.correlations[j].abs() >= self.l1).then(|| -fit.correlations[j].signum()),
            x => Some(x.signum()),
        };
        (0..fit.x.len()).filter_map(|j| Some((j, side(j)?))).collect()
    }

    /// Newton's direction on the support, and twice the fall in J that it promises.
    fn direction(&mut self, fit: &Fit, support: &Support) -> Result<(Vec<f64>, f64), Halt> {
        let places: Vec<usize> = support.iter().map(|&(j, _)| j).collect();
        let roots: Vec<f64> = fit.predictions.iter().map(|&z| self.loss.curvature(z).sqrt()).collect();
        let mut columns = operator::columns(&mut self.features, &places)?;
        let ridge = |j: usize| if j < self.penalised { self.l2 } else { 0.0 };
        for (column, &j) in columns.iter_mut().zip(&places) {
            update(column, [&roots], |entry, [root]| entry * root);
            if self.l2 > 0.0 {
                column.extend(places.iter().map(|&other| if other == j { ridge(j).sqrt() } else { 0.0 }));
            }
        }
        let downhill = |&(j, side): &(usize, f64)| -(fit.correlations[j] + ridge(j) * fit.x[j] + self.l1 * side);
        Ok(Triangle::of(columns.into_iter())?.solve(&support.iter().map(downhill).collect::<Vec<_>>()))
    }

    /// The first point along `direction`, halving, at which J is no higher. A penalised component stops at 0.
    fn search(&mut self, fit: &Fit, support: &Support, direction: &[f64]) -> Result<Option<Fit>, Halt> {
        for halvings in 0..20 {
            let mut x = fit.x.clone();
            for (&(j, side), d) in support.iter().zip(direction) {
                x[j] += d * 0.5f64.powi(halvings);
                if x[j] * side < 0.0 {
                    x[j] = 0.0;
                }
            }
            let next = self.fit_at(&x)?;
            if next.value <= fit.value * (1.0 + 4.0 * f64::EPSILON) {
                return Ok(Some(next));
            }
        }
        Ok(None)
    }

    /// Polishes x for as long as `spent` stays within `allowance`.
    fn bounds(&mut self, x: &[f64], allowance: f64, spent: &mut f64) -> Result<Bounds, Halt> {
        let mut fit = self.fit_at(x)?;
        let at_zero = self.loss.total(&mut vec![0.0; self.labels.len()], &self.labels);
        // Rounding in Ax − b moves J by this much.
        let rounding = |value: f64| 8.0 * f64::EPSILON * ((value * at_zero).sqrt() + 64.0 * f64::EPSILON * at_zero);
        let mut lower = self.dual_value(&mut fit.clone())?.max(0.0);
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
            let (direction, promised) = self.direction(&fit, &support)?;
            let is_close = promised <= 1e-10 * fit.value;
            // Without an ℓ₁ term J is smooth, and close to its minimum Newton's model of it is as good as exact.
            if self.l1 == 0.0 && is_close {
                lower = fit.value - promised;
                evidence = Evidence::DirectSolve;
            }
            if is_close && promised >= promised_before {
                break;
            }
            promised_before = promised;
            let Some(next) = self.search(&fit, &support, &direction)? else { break };
            fit = next;
            lower = lower.max(self.dual_value(&mut fit.clone())?);
        }
        Ok(Bounds { lower, upper: fit.value, rounding: rounding(fit.value), evidence })
    }
}
