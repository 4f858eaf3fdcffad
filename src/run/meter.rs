//! Measures an iterate. It has its own F and prox, so the method's counts and warm starts are not touched.

use std::sync::Arc;

use super::Row;
use super::stationarity::Stationarity;
use crate::base::Halt;
use crate::linalg::{distance, norm};
use crate::method::{Points, Residual};
use crate::preset::{Metric, Metrics};
use crate::problem::{Function, Oracle, Problem};

pub struct Meter {
    problem: Arc<Problem>,
    oracle: Oracle,
    duality_gap: Option<Function>,
    residual_step: f64,
    value: Vec<f64>,
    point: Vec<f64>,
    /// Few runs ever need it.
    stationarity: Option<Stationarity>,
}

/// The metrics that have a meaning for this problem.
pub fn available(problem: &Problem) -> Metrics {
    let applies = |metric: &Metric| match metric {
        Metric::Objective => problem.has_objective(),
        Metric::Gap => problem.has_objective() || problem.duality_gap.is_some(),
        Metric::Distance => problem.solution.is_some(),
        _ => true,
    };
    Metrics::all().iter().filter(applies).collect()
}

/// D_n and the method's own residual.
pub fn movement(points: &Points) -> [f64; 2] {
    let apart = |a: &[f64], b: &[f64]| if std::ptr::eq(a, b) { 0.0 } else { distance(a, b) };
    let (ahead, behind) = (apart(points.next, points.auxiliary), apart(points.auxiliary, points.base));
    let dn = ahead * ahead + behind * behind;
    let own = match points.residual {
        Residual::Both if dn.is_normal() => dn.sqrt(),
        Residual::Both => libm::hypot(ahead, behind),
        Residual::FromBase => behind,
        Residual::ToNext => ahead,
        Residual::Sum => ahead + behind,
        Residual::Given(residual) => residual,
    };
    [dn, own]
}

impl Meter {
    pub fn new(problem: &Arc<Problem>, residual_step: f64) -> Self {
        Self {
            problem: Arc::clone(problem),
            oracle: Oracle::new(problem),
            duality_gap: problem.duality_gap.as_ref().map(|factory| factory()),
            residual_step,
            value: vec![0.0; problem.size],
            point: vec![0.0; problem.size],
            stationarity: None,
        }
    }

    /// Sets those of the `wanted` metrics that depend on x alone. A gap from J\* is left to whoever knows J\*.
    pub fn measure(&mut self, x: &[f64], wanted: Metrics, row: &mut Row) -> Result<(), Halt> {
        for metric in wanted.iter() {
            let value = match (metric, &self.problem.solution) {
                (Metric::NaturalResidual, _) => self.natural_residual(x),
                (Metric::Objective, _) => self.objective(x),
                (Metric::Gap, _) if !self.problem.has_objective() => self.gap(x),
                (Metric::Distance, Some(solution)) => Ok(distance(x, solution)),
                (Metric::Norm, _) => Ok(norm(x)),
                _ => continue,
            };
            // Whether a method may step outside F's domain must not depend on what is measured.
            row.values[metric as usize] =
                value.or_else(|halt| if let Halt::Undefined(_) = halt { Ok(f64::NAN) } else { Err(halt) })?;
        }
        Ok(())
    }

    fn natural_residual(&mut self, x: &[f64]) -> Result<f64, Halt> {
        self.oracle.evaluate(x, &mut self.value)?;
        self.oracle.descend(&mut self.point, x, self.residual_step, &self.value)?;
        Ok(distance(x, &self.point))
    }

    /// How much of a residual at x rounding hides, where that could be more than `tolerance`. `step` is the method's,
    /// or none for the natural residual.
    pub fn swallowed_residual(&mut self, x: &[f64], step: Option<f64>, tolerance: f64) -> Result<f64, Halt> {
        if 4.0 * f64::EPSILON * norm(x) <= tolerance {
            return Ok(0.0);
        }
        let step = step.filter(|step| *step > 0.0).unwrap_or(self.residual_step);
        let stationarity = self.stationarity.get_or_insert_with(|| Stationarity::new(x.len()));
        match stationarity.swallowed(&mut self.oracle, x, step) {
            // Without a value of F here, the method's own residual is all that there is to go by.
            Err(Halt::Undefined(_)) => Ok(0.0),
            outcome => outcome,
        }
    }

    /// How well J(x) gives J\*, if x is stationary to ten digits.
    pub fn stationary_accuracy(&mut self, x: &[f64]) -> Result<Option<f64>, Halt> {
        let stationarity = self.stationarity.get_or_insert_with(|| Stationarity::new(x.len()));
        stationarity.accuracy(&mut self.oracle, x, &self.problem.start)
    }

    /// Some methods step outside the set, where J is infinite.
    fn project(&mut self, x: &[f64]) -> Result<(), Halt> {
        self.point.copy_from_slice(x);
        self.oracle.g.project(&mut self.point)
    }

    pub fn objective(&mut self, x: &[f64]) -> Result<f64, Halt> {
        self.project(x)?;
        Ok(self.oracle.objective(&self.point)? + self.oracle.g.value(&self.point)?)
    }

    fn gap(&mut self, x: &[f64]) -> Result<f64, Halt> {
        self.project(x)?;
        self.duality_gap.as_mut().map_or(Ok(f64::NAN), |gap| gap(&self.point))
    }
}
