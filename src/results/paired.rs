//! How sure it is that one method costs less than another.
//!
//! Two methods are compared by the logarithm of their ratio on each run that both have. Runs of one *unit*, such as the
//! seeds of one problem, are alike, so they are averaged first and count as one observation. The interval is that of a
//! bootstrap of Student's statistic over the units. With few units a bootstrap is too sure of itself, so the interval
//! is never narrower than Student's own.

use std::f64::consts::FRAC_PI_2;

use super::statistics::geometric_mean;
use crate::linalg::Stream;

/// The chance that an interval misses the truth.
const LEVEL: f64 = 0.05;
const RESAMPLES: usize = 999;
const SEED: u32 = 1;

/// The chance that Student's variable with so many `degrees` of freedom lies beyond ±t (Abramowitz and Stegun, 26.7).
pub fn student_tail(t: f64, degrees: usize) -> f64 {
    let angle = libm::atan(t.abs() / (degrees as f64).sqrt());
    let (sin, cos) = libm::sincos(angle);
    let is_odd = degrees % 2 == 1;
    let mut term = if is_odd { cos } else { 1.0 };
    let mut sum = 0.0;
    for power in (usize::from(is_odd)..degrees.saturating_sub(1)).step_by(2) {
        sum += term;
        term *= cos * cos * (power + 1) as f64 / (power + 2) as f64;
    }
    1.0 - if is_odd { (angle + sin * sum) / FRAC_PI_2 } else { sin * sum }
}

fn student_quantile(degrees: usize) -> f64 {
    let halve = |[low, high]: [f64; 2], _| match (low + high) / 2.0 {
        middle if student_tail(middle, degrees) > LEVEL => [middle, high],
        middle => [low, middle],
    };
    (0..40).fold([0.0, 16.0], halve)[1]
}

/// The mean, and its standard error.
fn mean_and_error(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let variance = values.iter().map(|value| (value - mean) * (value - mean)).sum::<f64>() / (count - 1.0);
    // What rounding alone leaves is no spread.
    (mean, if variance < 1e-26 { 0.0 } else { (variance / count).sqrt() })
}

/// The ratio of two methods' costs, as a geometric mean.
pub struct Ratio {
    /// The mean logarithm of each unit.
    logs: Vec<f64>,
    /// One unit is all that there is to know, since nothing is random.
    is_exact: bool,
}

impl Ratio {
    fn log(&self) -> f64 {
        self.logs.iter().sum::<f64>() / self.logs.len() as f64
    }

    pub fn value(&self) -> f64 {
        libm::exp(self.log())
    }

    /// Half the width of the interval of the logarithm.
    fn reach(&self) -> f64 {
        let count = self.logs.len();
        if count == 1 {
            return if self.is_exact { 0.0 } else { f64::INFINITY };
        }
        let (mean, error) = mean_and_error(&self.logs);
        let mut stream = Stream::new(SEED);
        let mut drawn = vec![0.0; count];
        let statistic = |_| {
            drawn.fill_with(|| self.logs[stream.uniform(0.0, count as f64) as usize % count]);
            let (own_mean, own_error) = mean_and_error(&drawn);
            (own_error > 0.0).then(|| (own_mean - mean).abs() / own_error)
        };
        let mut statistics: Vec<f64> = (0..RESAMPLES).filter_map(statistic).collect();
        statistics.sort_unstable_by(f64::total_cmp);
        let quantile = statistics.get(((1.0 - LEVEL) * statistics.len() as f64) as usize).copied().unwrap_or(0.0);
        error * quantile.max(student_quantile(count - 1))
    }

    /// It holds the true ratio 19 times in 20.
    pub fn interval(&self) -> [f64; 2] {
        let reach = self.reach();
        [-reach, reach].map(|side| libm::exp(self.log() + side))
    }

    /// By Student's law, the chance of a ratio so far from 1 between equal methods.
    fn chance(&self) -> f64 {
        match (self.logs.len(), mean_and_error(&self.logs)) {
            _ if self.log() == 0.0 => 1.0,
            (1, _) => f64::from(!self.is_exact),
            (count, (mean, error)) => student_tail(mean / error, count - 1),
        }
    }

    /// Whether the whole interval lies below 1.
    pub fn is_surely_less(&self) -> bool {
        // The first two tests spare most pairs the bootstrap.
        self.log() < 0.0 && self.chance() <= LEVEL && self.interval()[1] < 1.0
    }
}

/// The costs of several methods on the same runs.
pub struct Costs {
    /// For each run its unit, and each method's cost. Those of a unit follow each other. NaN takes no part.
    pub runs: Vec<(usize, Vec<f64>)>,
    /// Nothing is random, so one unit leaves no doubt.
    pub is_exact: bool,
}

impl Costs {
    /// The ratio of a method's cost to what `other` makes of each run's costs. None where no run has both.
    pub fn ratio_to(&self, method: usize, other: impl Fn(&[f64]) -> f64) -> Option<Ratio> {
        let of_unit = |runs: &[(usize, Vec<f64>)]| {
            let logs =
                runs.iter().map(|(_, costs)| libm::log(costs[method] / other(costs))).filter(|log| !log.is_nan());
            let (count, sum) = logs.fold((0, 0.0), |(count, sum), log| (count + 1, sum + log));
            (count > 0).then(|| sum / f64::from(count))
        };
        let logs: Vec<f64> = self.runs.chunk_by(|a, b| a.0 == b.0).filter_map(of_unit).collect();
        (!logs.is_empty()).then_some(Ratio { logs, is_exact: self.is_exact })
    }

    pub fn ratio(&self, method: usize, rival: usize) -> Option<Ratio> {
        self.ratio_to(method, |costs| costs[rival])
    }

    /// The ratio to the cheapest method of each run.
    pub fn ratio_to_best(&self, method: usize) -> Option<Ratio> {
        self.ratio_to(method, |costs| costs.iter().copied().fold(f64::NAN, f64::min))
    }

    /// The geometric mean of a method's costs.
    pub fn mean(&self, method: usize) -> Option<f64> {
        geometric_mean(self.runs.iter().map(|(_, costs)| costs[method]).filter(|cost| !cost.is_nan()))
    }

    /// For each method, 1 and the number of others that surely cost less.
    ///
    /// Among many equal methods some pair would differ by chance. So all share the first rank, unless one pair differs
    /// by more than chance allows among that many (Bonferroni's bound, as a guard on Fisher's pairwise tests).
    pub fn ranks(&self) -> Vec<usize> {
        let count = self.runs.first().map_or(0, |(_, costs)| costs.len());
        let pairs = (0..count).flat_map(|method| (0..count).map(move |rival| (method, rival)));
        let leads: Vec<(usize, Ratio)> = pairs
            .filter_map(|(method, rival)| Some((rival, self.ratio(method, rival).filter(|ratio| ratio.log() < 0.0)?)))
            .collect();
        let mut ranks = vec![1; count];
        if leads.iter().any(|(_, ratio)| ratio.chance() * leads.len() as f64 <= LEVEL) {
            leads.iter().filter(|(_, ratio)| ratio.is_surely_less()).for_each(|(rival, _)| ranks[*rival] += 1);
        }
        ranks
    }
}
