//! Compares a user's F with finite differences of their f. It stays in g's set, since f may mean nothing outside.

use std::collections::BTreeSet;

use super::{Function, Operator, Problem};
use crate::base::text::short;
use crate::base::{Halt, Result};
use crate::linalg::precision_of;
use crate::linalg::{Stream, distance, largest_magnitude, sum};
use crate::prox::Prox;

/// `problem`, with a warning if it has an f whose gradient is not F.
pub(super) fn checked(mut problem: Problem) -> Result<Problem> {
    match disagreement(&problem) {
        Ok(warning) => problem.presentation.warnings.extend(warning),
        Err(Halt::Undefined(_)) => {}
        Err(halt) => return Err(halt.into()),
    }
    Ok(problem)
}

pub fn disagreement(problem: &Problem) -> Result<Option<String>, Halt> {
    let Some(objective) = &problem.objective else { return Ok(None) };
    let mut check = Check { objective: objective(), operator: (problem.operator)(), g: problem.g.clone() };
    let size = problem.size;
    let mut stream = Stream::new(123);
    // Off the start, where terms often vanish or agree by chance. The mean of points of a set tends to lie inside it.
    let mut near_start = |low: f64, high: f64| {
        let mut point: Vec<f64> = problem.start.iter().map(|x| x + stream.uniform(low, high)).collect();
        check.g.project(&mut point).map(|()| point)
    };
    let [first, second] = [near_start(0.01, 0.3)?, near_start(-0.05, -0.01)?];
    let x = between(&first, &second, 0.1);
    let noise = check.noise(&x, &first)?;
    // The noisier f is, the longer a difference must be for its slope to show.
    let reach = (noise / (check.objective)(&x)?.abs()).cbrt().clamp(1e-5, 1e-2);
    let reach = if reach.is_nan() { 1e-5 } else { reach };

    // Slips are likeliest at the ends.
    let sampled = (0..12).map(|_| stream.uniform(0.0, size as f64) as usize);
    let components: BTreeSet<usize> = (0..size.min(12)).chain(size.saturating_sub(4)..size).chain(sampled).collect();
    for component in components {
        let step = reach * x[component].abs().max(1.0);
        if let Some(warning) = check.along(&x, component, step, noise)? {
            return Ok(Some(warning));
        }
    }
    Ok(None)
}

/// The point at this share of the way from `a` to `b`.
fn between(a: &[f64], b: &[f64], share: f64) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a + share * (b - a)).collect()
}

struct Check {
    objective: Function,
    operator: Operator,
    g: Box<dyn Prox>,
}

impl Check {
    /// The rounding in a value of f. Fourth differences over a short way from x keep that, and lose the smooth part.
    fn noise(&mut self, x: &[f64], towards: &[f64]) -> Result<f64, Halt> {
        let values = (0..9).map(|place| (self.objective)(&between(x, towards, 0.004 * f64::from(place))));
        let mut values = values.collect::<Result<Vec<f64>, Halt>>()?;
        let precision = values.iter().copied().map(precision_of).fold(1.0, f64::min);
        let last_digit = largest_magnitude(&values) * precision;
        for _ in 0..4 {
            values = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
        }
        // A fourth difference of noise is about √70 times the noise.
        Ok(last_digit.max(largest_magnitude(&values) / 8.0))
    }

    /// Compares the slopes of F and of f between the projections of x ± `step` in one component.
    fn along(&mut self, x: &[f64], component: usize, step: f64, noise: f64) -> Result<Option<String>, Halt> {
        let mut ends = [x.to_vec(), x.to_vec()];
        for (end, offset) in ends.iter_mut().zip([-step, step]) {
            end[component] += offset;
            self.g.project(end)?;
        }
        let [from, to] = &ends;
        let length = distance(from, to);
        // The set leaves this component no room to move.
        if length < 1e-3 * step {
            return Ok(None);
        }
        let mut gradient = vec![0.0; x.len()];
        (self.operator)(&between(from, to, 0.5), &mut gradient)?;
        let by_gradient = sum([&gradient, to, from], |[gradient, to, from]| gradient * (to - from)) / length;
        let mut at = |share: f64| (self.objective)(&between(from, to, share));
        let slope = (at(0.75)? - at(0.25)?) / (0.5 * length);
        let coarse = (at(1.0)? - at(0.0)?) / length;
        let tolerance = 1e-6 * slope.abs() + 256.0 * noise / length + 2.0 * (slope - coarse).abs() + 1e-10;
        Ok(((slope - by_gradient).abs() > tolerance).then(|| {
            let i = component + 1;
            let [of_f, of_operator] = [slope, by_gradient].map(|value| short(value, 6));
            let finding = if from.iter().zip(to).filter(|(from, to)| from != to).count() == 1 {
                format!("component {i} of F is {of_operator}")
            } else {
                format!("F gives a slope of {of_operator} along the set as component {i} rises")
            };
            format!("F is not the gradient of f: near the start, {finding}, and finite differences give {of_f}")
        }))
    }
}
