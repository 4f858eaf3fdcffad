//! x\* from a solve of its own, for `Distance` on a problem that gives none.
//!
//! A distance from one of many solutions would mislead. So the problem is solved again from starts on opposite sides
//! of the first solution, which a segment of solutions cannot both lead back to its one point.

use std::sync::Arc;

use super::limits::budget;
use super::reference::METHODS;
use crate::base::text::short;
use crate::base::{Halt, interrupt};
use crate::linalg::{Stream, distance, norm};
use crate::method;
use crate::metric::Metric;
use crate::problem::{Oracle, Problem};
use crate::run::driver::meter::Meter;

/// Each pair of further starts lies on opposite sides of the first solution.
const PAIRS_OF_STARTS: usize = 2;
/// Solutions that are this close, as a share of the problem's scale, are the same one.
const SAME: f64 = 1e-7;

/// Why there is no x\* to measure from, in words that say what to do.
pub type Obstacle = String;

#[derive(Clone)]
pub struct Solution {
    /// The solution, without the y of z = (x, y).
    pub x: Arc<Vec<f64>>,
    /// How far from it the other starts ended.
    pub spread: f64,
}

pub fn solve(problem: &Arc<Problem>) -> Result<Result<Solution, Obstacle>, Halt> {
    let obstacle =
        |cause: &str| Ok(Err(format!("`Distance` needs x*, and {cause}; give it as the problem's `solution`")));
    let Some(found) = settle(problem, problem.start.clone())? else {
        return obstacle("the reference solve did not converge");
    };
    let size = problem.primal_size;
    let scale = norm(&found[..size]).max(distance(&found[..size], &problem.start[..size]));
    let scale = if scale > 0.0 { scale } else { 1.0 };
    let typical = scale / (size as f64).sqrt();

    let mut stream = Stream::new(123);
    let mut spread = 0.0f64;
    for _ in 0..PAIRS_OF_STARTS {
        let offsets: Vec<f64> = found.iter().map(|x| stream.uniform(-0.5, 0.5) * (x.abs() + typical)).collect();
        for side in [1.0, -1.0] {
            let mut start: Vec<f64> = found.iter().zip(&offsets).map(|(x, offset)| x + side * offset).collect();
            problem.g.clone().project(&mut start)?;
            let Some(other) = settle(problem, start)? else {
                return obstacle("the reference solve did not converge from every start, so x* may not be unique");
            };
            spread = spread.max(distance(&other[..size], &found[..size]));
            if spread > SAME * scale {
                return obstacle(&format!("it is not unique: two reference solves ended {} apart", short(spread, 2)));
            }
        }
    }
    Ok(Ok(Solution { x: Arc::new(found[..size].to_vec()), spread }))
}

/// The methods to try, each from the best point of those before it.
fn methods(problem: &Problem) -> &'static [&'static str] {
    match &problem.saddle {
        _ if problem.objective.is_some() => &METHODS,
        Some(saddle) if saddle.smooth.is_some() => &["Pd3o()", "CondatVu()"],
        Some(_) => &["PrimalDualLinesearch()", "PrimalDualLinesearch(beta: 0.01)"],
        None => &["Agraal()", "TsengLinesearch()"],
    }
}

/// A solution to the last digits that the natural residual can tell, if a method finds one from `start`.
fn settle(problem: &Arc<Problem>, start: Vec<f64>) -> Result<Option<Vec<f64>>, Halt> {
    let mut best = Best { meter: Meter::new(problem, 1.0), point: start, residual: f64::INFINITY };
    for text in methods(problem) {
        match best.improve(problem, text) {
            Ok(true) => return Ok(Some(best.point)),
            Err(Halt::Interrupted) => return Err(Halt::Interrupted),
            Ok(false) | Err(_) => {}
        }
    }
    Ok(None)
}

/// The point with the least natural residual so far.
struct Best {
    meter: Meter,
    point: Vec<f64>,
    residual: f64,
}

impl Best {
    /// Runs a method until the residual stops falling at a stationary point, and tells whether it got there.
    fn improve(&mut self, problem: &Arc<Problem>, text: &str) -> Result<bool, Halt> {
        // One that does not fit the problem leaves the work to the next.
        let Ok((mut method, _)) = method::from_text(text, problem, &self.point) else {
            return interrupt::check().map(|()| false);
        };
        let mut oracle = Oracle::for_method(problem);
        let (iterations, _) = budget(problem);
        let mut next_trial = 0;
        for n in 1..=iterations {
            interrupt::check()?;
            method.untimed_step(&mut oracle, n)?;
            if n % 10 != 0 && n < iterations {
                continue;
            }
            let x = method.points().next;
            let residual = self.meter.probe.measure(Metric::NaturalResidual, x)?.unwrap_or(f64::NAN);
            let patience = 40 + n / 4;
            if residual < self.residual {
                self.residual = residual;
                self.point.copy_from_slice(x);
                next_trial = n + patience;
            }
            if n >= next_trial || n == iterations {
                next_trial = n + patience;
                if self.meter.stationary_accuracy(&self.point)?.is_some() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}
