//! The counts and metrics after an iteration.

use serde::{Deserialize, Serialize};

use crate::metric::{Metric, Stored};
use crate::preset::Axis;

/// A metric that was not measured is NaN.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Row {
    pub iteration: u64,
    pub f_evals: u64,
    pub prox_evals: u64,
    pub seconds: f64,
    /// The values of the standard metrics.
    values: [f64; Metric::STANDARD_COUNT],
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    extras: Vec<(Stored, f64)>,
}

impl Row {
    pub const START: Self = Self {
        iteration: 0,
        f_evals: 0,
        prox_evals: 0,
        seconds: 0.0,
        values: [f64::NAN; Metric::STANDARD_COUNT],
        extras: Vec::new(),
    };
    /// The numbers that come before the metrics in [`Self::numbers`].
    pub const COSTS: usize = 4;

    pub fn value(&self, metric: Metric) -> f64 {
        match metric.place() {
            Ok(place) if metric.is_standard() => self.values[place],
            _ => self.extras.iter().find(|(known, _)| known.0 == metric).map_or(f64::NAN, |extra| extra.1),
        }
    }

    pub fn set(&mut self, metric: Metric, value: f64) {
        match metric.place() {
            Ok(place) if metric.is_standard() => self.values[place] = value,
            _ => match self.extras.iter_mut().find(|(known, _)| known.0 == metric) {
                Some(extra) => extra.1 = value,
                None => self.extras.push((Stored(metric), value)),
            },
        }
    }

    /// Like [`Self::value`], but with the gap taken from this J\* where the run stored none.
    pub fn value_with(&self, metric: Metric, optimum: Option<f64>) -> f64 {
        match (metric, optimum) {
            (Metric::Gap, Some(optimum)) => self.value(Metric::Objective) - optimum,
            _ => self.value(metric),
        }
    }

    pub fn cost(&self, axis: Axis) -> f64 {
        match axis {
            Axis::Iteration => self.iteration as f64,
            Axis::Time => self.seconds,
            Axis::Evaluations => self.f_evals as f64,
            Axis::ProxEvaluations => self.prox_evals as f64,
            Axis::Recorded(metric) => self.value(metric),
        }
    }

    /// The metrics of a step have no value before the first.
    pub fn can_have(&self, metric: Metric) -> bool {
        self.iteration > 0 || !metric.is_of_a_step()
    }

    /// Its costs and then these metrics, as traces keep them in memory and on disk.
    pub fn numbers(&self, metrics: &[Metric]) -> impl Iterator<Item = f64> {
        let costs = [self.iteration as f64, self.f_evals as f64, self.prox_evals as f64, self.seconds];
        costs.into_iter().chain(metrics.iter().map(|&metric| self.value(metric)))
    }

    pub fn from_numbers(numbers: &[f64], metrics: &[Metric]) -> Self {
        let mut row = Self {
            iteration: numbers[0] as u64,
            f_evals: numbers[1] as u64,
            prox_evals: numbers[2] as u64,
            seconds: numbers[3],
            ..Self::START
        };
        for (&metric, &value) in metrics.iter().zip(&numbers[Self::COSTS..]) {
            row.set(metric, value);
        }
        row
    }
}
