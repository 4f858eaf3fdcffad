//! The rate at which a method converges on F(z) = az, for each complex a with |a| ≤ 1.
//!
//! A real a > 0 is the gradient of a parabola, and an imaginary a is a rotation. The rate is measured and not derived, so
//! adaptive methods have one too.

use std::sync::Arc;

use super::{Candidate, Team};
use crate::base::text::short;
use crate::base::{Halt, Result};
use crate::linalg::{largest, norm};
use crate::problem::Problem;
#[cfg(feature = "gui")]
use crate::{preset::Preset, preset::excerpt::Excerpt, schema::quoted, theory::Answers};

/// The rate is that of the second half of so many iterations.
pub const ITERATIONS: usize = 1000;
/// A method squares its norms, which would underflow or overflow soon after this.
const EXTREME: f64 = 1e140;
/// An iterate that oscillates may pass through 0, so its size is the largest of so many.
const WINDOW: usize = 10;

/// The rates at the corners of square cells. Those below the real axis mirror those above it.
#[derive(Clone, Debug)]
pub struct Map {
    /// How many cells lie between 0 and 1.
    pub cells: usize,
    /// The method needs an f, so only real a ≥ 0 have a rate.
    pub is_real: bool,
    /// Row by row from the real axis up, each from −1 to 1. NaN where there is none.
    rows: Vec<Vec<f64>>,
}

impl Map {
    pub fn of(candidate: &Candidate, cells: usize, team: &Team) -> Result<Self> {
        let is_real = needs_objective(candidate)?;
        let at = |place: usize| place as f64 / cells as f64;
        let rows = team.map(if is_real { 1 } else { cells + 1 }, |row| {
            let rate = |column: usize| match [at(column) - 1.0, at(row)] {
                // The cells that the circle crosses need all their corners.
                a if norm(&a) > 1.0 + 1.5 * at(1) || is_real && a[0] < 0.0 => Ok(f64::NAN),
                a => rate(candidate, a, is_real),
            };
            (0..=2 * cells).map(rate).collect()
        })?;
        Ok(Self { cells, is_real, rows })
    }

    /// The rate at a corner. Both places count from −1.
    pub fn at(&self, [column, row]: [usize; 2]) -> f64 {
        self.rows[if self.is_real { 0 } else { row.abs_diff(self.cells) }][column]
    }
}

/// F(z) = az in the plane. A real a may come with its f.
fn problem([re, im]: [f64; 2], has_objective: bool) -> Arc<Problem> {
    let operator = move |z: &[f64], out: &mut [f64]| {
        out.copy_from_slice(&[re * z[0] - im * z[1], im * z[0] + re * z[1]]);
        Ok(())
    };
    let problem = Problem::new(vec![1.0, 0.0], operator).with_lipschitz(1.0);
    let objective = move |z: &[f64]| Ok(re * (z[0] * z[0] + z[1] * z[1]) / 2.0);
    Arc::new(if has_objective { problem.with_objective(objective) } else { problem })
}

/// The same problem as a preset writes it, with a to three digits.
pub fn written_problem(a: [f64; 2], has_objective: bool) -> String {
    let [re, im, opposite] = [a[0], a[1], -a[1]].map(|part| short(part, 3));
    let operator = format!(r#"["{re}*x[1] + {opposite}*x[2]", "{im}*x[1] + {re}*x[2]"]"#).replace("+ -", "- ");
    let objective = if has_objective { format!(r#" objective: "{re}*norm(x)^2/2","#) } else { String::new() };
    format!("Formula(size: 2, operator: {operator},{objective} lipschitz: 1, solution: [0, 0])")
}

/// The experiment at a point of the maps. One `near_axis` is taken for real, and has its f; at any other the methods
/// that need an f are left out. None outside the disc, and where no method has a rate.
#[cfg(feature = "gui")]
pub fn experiment(shown: &[Candidate], answers: &Answers, a: [f64; 2], near_axis: f64) -> Result<Option<Preset>> {
    let is_real = |candidate: &Candidate| answers.map(candidate).and_then(Result::ok).map(|map| map.is_real);
    let has_objective =
        a[0] >= 0.0 && a[1].abs() <= near_axis && shown.iter().any(|candidate| is_real(candidate) == Some(true));
    // A click is no finer than two decimals. Adding 0 turns −0 into 0.
    let a = if has_objective { [a[0], 0.0] } else { a }.map(|part| (100.0 * part).round() / 100.0 + 0.0);
    let fits = |candidate: &&Candidate| is_real(candidate).is_some_and(|is_real| has_objective || !is_real);
    let Some(first) = shown.iter().find(fits).filter(|_| norm(&a) <= 1.0) else { return Ok(None) };
    let value = format!("{} {} {}i", short(a[0], 3), if a[1] < 0.0 { '−' } else { '+' }, short(a[1].abs(), 3));
    let excerpt = Excerpt {
        title: format!("F(z) = az for a = {value}"),
        notes: "A point of the map of convergence. The two unknowns are the real and the imaginary part of z."
            .to_owned(),
        problem: format!("{}: {}", quoted(&format!("a = {value}")), written_problem(a, has_objective)),
        curves: shown.iter().filter(fits).map(|candidate| candidate.curve).collect(),
        fields: ["start: Point([1, 0])", "stop: (iterations: 200)", "figures: [(y: Distance), Path(over: Field)]"]
            .map(str::to_owned)
            .to_vec(),
    };
    excerpt.of(first.plan, first.curve.combination).map(Some)
}

/// Whether the method cannot take a step without f. It is an error if it cannot take one with f either.
fn needs_objective(candidate: &Candidate) -> Result<bool> {
    let try_with = |has_objective| -> Result<()> {
        let problem = problem([0.5, 0.0], has_objective);
        Ok(candidate.start(&problem, &problem.start, 1)?.step().map(drop)?)
    };
    match try_with(false) {
        Ok(()) => Ok(false),
        Err(error) if error.is_cancelled() => Err(error),
        Err(_) => try_with(true).map(|()| true),
    }
}

/// The factor by which ‖z‖ shrinks in an iteration, from the start 1.
pub fn rate(candidate: &Candidate, a: [f64; 2], has_objective: bool) -> Result<f64> {
    let problem = problem(a, has_objective);
    let mut stepper = candidate.start(&problem, &problem.start, 1)?;
    let mut sizes = Vec::with_capacity(ITERATIONS + 1);
    sizes.push(1.0);
    while sizes.len() <= ITERATIONS {
        match stepper.step().map(norm) {
            Ok(size) if size.is_finite() => sizes.push(size),
            Ok(_) | Err(Halt::Diverged(_) | Halt::Stalled(_) | Halt::Undefined(_)) => break,
            Err(halt) => return Err(halt.into()),
        }
        let latest = &sizes[sizes.len().saturating_sub(3)..];
        if latest.iter().all(|&size| size < 1.0 / EXTREME) || latest.iter().any(|&size| size > EXTREME) {
            break;
        }
    }
    let last = sizes.len() - 1;
    let size_at = |n: usize| largest(&sizes[n - (WINDOW - 1).min(last / 4)..=n]);
    Ok(match (size_at(last / 2), size_at(last)) {
        _ if last == 0 => f64::INFINITY,
        (_, 0.0) => 0.0,
        (halfway, end) => libm::pow(end / halfway, 1.0 / (last - last / 2) as f64),
    })
}
