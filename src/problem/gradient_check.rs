//! Compares a user's F with finite differences of their f.

use super::Problem;
use crate::base::text::short;
use crate::base::{Halt, Result};
use crate::linalg::Stream;

/// `problem`, with a warning if it has an f whose gradient is not F.
pub(super) fn checked(mut problem: Problem) -> Result<Problem> {
    match disagreement(&problem) {
        Ok(warning) => problem.warnings.extend(warning),
        Err(Halt::Undefined(_)) => {}
        Err(halt) => return Err(halt.into()),
    }
    Ok(problem)
}

pub fn disagreement(problem: &Problem) -> Result<Option<String>, Halt> {
    let Some(mut objective) = problem.objective.as_ref().map(|factory| factory()) else { return Ok(None) };
    let size = problem.size;
    let mut stream = Stream::new(123);
    // Off the start, where terms often vanish or agree by chance.
    let mut x: Vec<f64> = problem.start.iter().map(|x| x + stream.uniform(0.01, 0.3)).collect();
    let mut gradient = vec![0.0; size];
    (problem.operator)()(&x, &mut gradient)?;
    // Slips are likeliest at the ends.
    let sampled = (0..12).map(|_| stream.uniform(0.0, size as f64) as usize);
    for component in (0..size.min(12)).chain(size.saturating_sub(4)..size).chain(sampled) {
        let centre = x[component];
        let mut difference = |step: f64| -> Result<(f64, f64), Halt> {
            let mut at = |offset: f64| {
                x[component] = centre + offset;
                objective(&x)
            };
            let above = at(step)?;
            let below = at(-step)?;
            Ok(((above - below) / (2.0 * step), 64.0 * f64::EPSILON * above.abs() / step))
        };
        let step = 1e-5 * centre.abs().max(1.0);
        let (slope, rounding) = difference(step)?;
        let (coarse, _) = difference(2.0 * step)?;
        x[component] = centre;
        if (slope - gradient[component]).abs() > 1e-6 * slope.abs() + rounding + 2.0 * (slope - coarse).abs() + 1e-10 {
            let i = component + 1;
            let [ours, theirs] = [slope, gradient[component]].map(|value| short(value, 6));
            return Ok(Some(format!(
                "F is not the gradient of f: near the start, component {i} of F is {theirs}, and finite differences give {ours}"
            )));
        }
    }
    Ok(None)
}
