//! The proximal extrapolated gradient methods, whose linesearch needs no prox.

use std::mem::swap;

use super::guarantee::{Assumption, CONVERGES, CONVERGES_WITH_GAP};
use super::steps::{FRACTION, LARGEST_STEP, PROBE, StepEstimate, backtrack, extrapolate, is_within};
use super::{Family, Method, Need, Points, Residual, Start};
use crate::base::{Halt, Result};
use crate::linalg::{distance, norm, norm_of, sum};
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Interval, Kind, Param, Spec};

const ALPHA: Param = Param::default("alpha", Kind::POSITIVE, "0.41", "the bound of the test")
    .symbol("α")
    .slider(0.02, 0.8)
    .theory("<", "sqrt(2)-1");
const SIGMA: Param = Param::default("sigma", FRACTION, "0.7", "shrinks a failed τ").symbol("σ").slider(0.05, 0.95);

pub static FIRST: Family = Family::new(
    Spec::new(
        "Pegm1",
        "Extrapolated gradient, with the largest step that passes the test",
        &[
            Param::optional("tau_start", Kind::POSITIVE, "1", "the first τ of each search; 1/σ if left out")
                .symbol("T")
                .slider(0.2, 3.0),
            ALPHA,
            SIGMA,
            PROBE,
        ],
    )
    .listed("Optimistic and reflected", "PEGM 1")
    .source("Malitsky 2018, Algorithm 1"),
    |args, start| {
        let tau_start = args.optional("tau_start", Args::number)?.unwrap_or(1.0 / args.number("sigma")?);
        build(args, start, Variant::Largest { tau_start }, 1.0)
    },
)
.written_as(lines!("pegm1"))
.theory_needs(Need::Set)
.guarantees(Assumption::Monotone.locally_gives(CONVERGES_WITH_GAP));

pub static SECOND: Family = Family::new(
    Spec::new(
        "Pegm2",
        "Extrapolated gradient for any g",
        &[
            Param::default("tau0", Kind::POSITIVE, "1.618", "τ before the first iteration").symbol("τ₀"),
            ALPHA,
            SIGMA,
            PROBE,
        ],
    )
    .listed("Optimistic and reflected", "PEGM 2")
    .source("Malitsky 2018, Algorithm 2"),
    |args, start| build(args, start, Variant::Scaled { theta: 1.0 }, args.number("tau0")?),
)
.written_as(lines!("pegm2"))
.guarantees(Assumption::Monotone.locally_gives(CONVERGES_WITH_GAP));

pub static THIRD: Family = Family::new(
    Spec::new(
        "Pegm3",
        "Extrapolated gradient for minimisation, with steps longer by G = 2 − 1/θ",
        &[
            Param::default("theta", Kind::Number(Interval::above(0.5)), "2", "at 1 this is Pegm2")
                .symbol("θ")
                .slider(1.0, 3.0)
                .theory("≤", "2"),
            ALPHA,
            SIGMA,
            PROBE,
        ],
    )
    .listed("Optimistic and reflected", "PEGM 3")
    .source("Malitsky 2018, Algorithm 3"),
    |args, start| build(args, start, Variant::Scaled { theta: args.number("theta")? }, 1.0),
)
.written_as(lines!("pegm3"))
.needs(Need::Objective)
.guarantees(Assumption::Convex.locally_gives(CONVERGES));

#[derive(Clone, Copy)]
enum Variant {
    /// Algorithm 1.
    Largest { tau_start: f64 },
    /// Algorithm 2 is Algorithm 3 with θ = 1.
    Scaled { theta: f64 },
}

struct Pegm {
    variant: Variant,
    alpha: f64,
    sigma: f64,
    probe: StepEstimate,
    /// τ of the last iteration.
    tau: f64,
    /// λ of the last iteration.
    step: f64,
    x: Vec<f64>,
    /// x⁻
    x_old: Vec<f64>,
    /// The extrapolated point.
    y: Vec<f64>,
    /// y⁻
    y_old: Vec<f64>,
    /// F(y)
    fy: Vec<f64>,
    /// F(y⁻)
    fy_old: Vec<f64>,
    /// F(x) and F(x⁻), kept where F is affine: then they give F(y) for every τ.
    affine: Option<[Vec<f64>; 2]>,
}

fn build(args: &Args, start: &Start, variant: Variant, tau: f64) -> Result<Box<dyn Method>> {
    Ok(Box::new(Pegm {
        variant,
        alpha: args.number("alpha")?,
        sigma: args.number("sigma")?,
        probe: StepEstimate::new(args, start)?,
        tau,
        step: 0.0,
        x: start.x1(),
        x_old: start.x1(),
        y: start.zeros(),
        y_old: start.x1(),
        fy: start.zeros(),
        fy_old: start.zeros(),
        affine: start.problem.is_affine.then(|| [start.zeros(), start.zeros()]),
    }))
}

impl Pegm {
    /// G
    fn gain(&self) -> f64 {
        match self.variant {
            Variant::Largest { .. } => 1.0,
            Variant::Scaled { theta } => 2.0 - 1.0 / theta,
        }
    }

    /// The τ that a search begins with.
    fn first_tau(&self) -> f64 {
        match self.variant {
            Variant::Largest { tau_start } => tau_start,
            Variant::Scaled { theta } => ((1.0 + theta * self.tau) / (2.0 * theta - 1.0)).sqrt(),
        }
    }

    /// x₀ is the start, and x₁ is a point close by. The slope of F between them gives λ₀.
    fn begin(&mut self, oracle: &mut Oracle) -> Result<(), Halt> {
        let slope = self.probe.slope(oracle, &self.x_old, &mut self.fy_old, [&mut self.x, &mut self.fy])?;
        self.step = self.alpha * self.gain() * slope;
        if let Some([fx, _]) = &mut self.affine {
            fx.copy_from_slice(&self.fy_old);
        }
        Ok(())
    }

    /// Sets y = x + τ(x − x⁻), and F(y).
    fn extrapolate(&mut self, oracle: &mut Oracle, tau: f64) -> Result<(), Halt> {
        let Self { x, x_old, y, y_old, fy, fy_old, affine, .. } = self;
        extrapolate(y, x, tau, x_old);
        match affine {
            // Rounding would give one point two values, which no step could pass.
            Some(_) if y == y_old => fy.copy_from_slice(fy_old),
            Some([fx, fx_old]) => extrapolate(fy, fx, tau, fx_old),
            None => oracle.trial(y, fy)?,
        }
        Ok(())
    }

    /// The λ up to `ceiling` that passes the test with this τ, if there is one.
    fn passing_step(&self, tau: f64, ceiling: f64) -> Option<f64> {
        let bound = self.alpha * self.gain() * distance(&self.y, &self.y_old);
        let step = match self.variant {
            Variant::Largest { .. } => {
                let upper = ceiling.min((1.0 + self.tau) * self.step / tau);
                largest_step(&self.fy, &self.fy_old, tau * self.step, bound, upper)?
            }
            Variant::Scaled { .. } => {
                let step = ceiling.min(self.gain() * tau * self.step);
                is_within(step * distance(&self.fy, &self.fy_old), bound).then_some(step)?
            }
        };
        step.is_normal().then_some(step)
    }
}

impl Method for Pegm {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        if n == 1 {
            self.begin(oracle)?;
        }
        if let Some([fx, fx_old]) = &mut self.affine {
            swap(fx, fx_old);
            oracle.operator(&self.x, fx)?;
        }
        // At a solution every step passes, so it must not grow without end.
        let ceiling = if self.x == self.x_old { self.step } else { LARGEST_STEP };
        (self.tau, self.step) = backtrack(oracle, self.first_tau(), self.sigma, |oracle, tau| {
            self.extrapolate(oracle, tau)?;
            Ok(self.passing_step(tau, ceiling).map(|step| (tau, step)))
        })?;

        let Self { x, x_old: next, y, y_old, fy, fy_old, .. } = self;
        oracle.descend(next, x, self.step, fy)?;
        swap(x, next);
        swap(y, y_old);
        swap(fy, fy_old);
        Ok(self.step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.y_old, &self.x_old).stopping_on(Residual::Sum)
    }
}

/// The largest λ in (0, `upper`] with ‖λa − weight·b‖ ≤ `bound`.
///
/// The textbook discriminant cancels when a and b are nearly parallel, as they are near a solution on the boundary.
/// So this finds the λ that comes closest, and measures from there.
pub fn largest_step(a: &[f64], b: &[f64], weight: f64, bound: f64, upper: f64) -> Option<f64> {
    let length = norm(a);
    if length < f64::MIN_POSITIVE {
        return is_within(weight * norm(b), bound).then_some(upper);
    }
    let inverse = 1.0 / length;
    // b's part along a is (guess + rest)·a. The guess 1 keeps a small difference exact, but would drown a small b.
    let rest_after = |guess: f64| sum([a, b], move |[a, b]| (inverse * a) * (b - guess * a)) * inverse;
    let mut guess = 1.0;
    let mut rest = rest_after(guess);
    if rest <= -0.5 || rest.is_nan() {
        guess = 0.0;
        rest = rest_after(guess);
    }
    let miss = weight * norm_of([a, b], move |[a, b]| (b - guess * a) - rest * a);
    if !is_within(miss, bound) {
        return None;
    }
    let closest = weight * (guess + rest);
    let reach = (bound - miss).sqrt() * (bound + miss).sqrt() * inverse;
    (closest - reach <= upper && closest + reach > 0.0).then(|| upper.min(closest + reach))
}
