//! The proximal extrapolated gradient methods, whose linesearch needs no prox.

use std::mem::swap;

use super::steps::{FRACTION, LARGEST_STEP, POSITIVE, PROBE, Probe, backtrack, extrapolate, is_within};
use super::{Family, Method, Need, Points, Residual, Start};
use crate::base::{Halt, Result};
use crate::linalg::{distance, norm, norm_of, sum};
use crate::problem::Oracle;
use crate::schema::{Args, Interval, Kind, Param, Spec};

const ALPHA: Param = Param::default("alpha", POSITIVE, "0.41", "the bound of the test")
    .symbol("α")
    .slider(0.02, 0.8)
    .theory("<", "sqrt(2)-1");
const SIGMA: Param = Param::default("sigma", FRACTION, "0.7", "shrinks a failed τ").symbol("σ").slider(0.05, 0.95);

pub static FIRST: Family = Family::new(
    Spec::new(
        "Pegm1",
        "Extrapolated gradient, with the largest step that passes the test",
        &[Param::optional("tau_start", POSITIVE, "1", "the first τ of each search; 1/σ if left out").symbol("T").slider(0.2, 3.0), ALPHA, SIGMA, PROBE],
    )
    .rule("y = x + τ(x − x^{−}), shrinking τ until some λ has\n‖λF(y) − τλ^{−}F(y^{−})‖ ≤ α‖y − y^{−}‖\nx^{+} = P_{λ}(x − λF(y))")
    .source("Malitsky 2018, Algorithm 1"),
    |args, start| {
        let tau_start = args.optional("tau_start", Args::number)?.unwrap_or(1.0 / args.number("sigma")?);
        build(args, start, Variant::Largest { tau_start }, 1.0)
    },
)
.theory_needs(Need::Set);

pub static SECOND: Family = Family::new(
    Spec::new("Pegm2", "Extrapolated gradient for any g", &[Param::default("tau0", POSITIVE, "1.618", "τ before the first iteration").symbol("τ₀"), ALPHA, SIGMA, PROBE])
        .rule("y = x + τ(x − x^{−}), λ = τλ^{−}, shrinking τ until\nλ‖F(y) − F(y^{−})‖ ≤ α‖y − y^{−}‖\nx^{+} = P_{λ}(x − λF(y))")
        .source("Malitsky 2018, Algorithm 2"),
    |args, start| build(args, start, Variant::Scaled { theta: 1.0 }, args.number("tau0")?),
);

pub static THIRD: Family = Family::new(
    Spec::new(
        "Pegm3",
        "Extrapolated gradient for minimisation, with steps longer by G = 2 − 1/θ",
        &[Param::default("theta", Kind::Number(Interval::above(0.5)), "2", "at 1 this is Pegm2").symbol("θ").slider(1.0, 3.0).theory("≤", "2"), ALPHA, SIGMA, PROBE],
    )
    .rule("y = x + τ(x − x^{−}), λ = Gτλ^{−}, shrinking τ until\nλ‖F(y) − F(y^{−})‖ ≤ αG‖y − y^{−}‖\nx^{+} = P_{λ}(x − λF(y))")
    .source("Malitsky 2018, Algorithm 3"),
    |args, start| build(args, start, Variant::Scaled { theta: args.number("theta")? }, 1.0),
)
.needs(Need::Objective);

#[derive(Clone, Copy)]
enum Variant {
    Largest {
        tau_start: f64,
    },
    /// Algorithm 2 is Algorithm 3 with θ = 1.
    Scaled {
        theta: f64,
    },
}

struct Pegm {
    variant: Variant,
    alpha: f64,
    sigma: f64,
    probe: Probe,
    tau: f64,
    step: f64,
    x: Vec<f64>,
    x_old: Vec<f64>,
    y: Vec<f64>,
    y_old: Vec<f64>,
    fy: Vec<f64>,
    fy_old: Vec<f64>,
    /// F(x) and F(x⁻), kept where F is affine: then they give F(y) for every τ.
    affine: Option<[Vec<f64>; 2]>,
}

fn build(args: &Args, start: &Start, variant: Variant, tau: f64) -> Result<Box<dyn Method>> {
    let alpha = args.number("alpha")?;
    let sigma = args.number("sigma")?;
    let probe = Probe::new(args, start)?;
    let x = start.x1();
    let x_old = start.x1();
    let y_old = start.x1();
    let [y, fy, fy_old] = [(); 3].map(|()| start.zeros());
    let affine = start.problem.is_affine.then(|| [start.zeros(), start.zeros()]);
    Ok(Box::new(Pegm { variant, alpha, sigma, probe, tau, step: 0.0, x, x_old, y, y_old, fy, fy_old, affine }))
}

impl Method for Pegm {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let Self { x, x_old, y, y_old, fy, fy_old, affine, .. } = self;
        let (gain, first_tau) = match self.variant {
            Variant::Largest { tau_start } => (1.0, tau_start),
            Variant::Scaled { theta } => (2.0 - 1.0 / theta, ((1.0 + theta * self.tau) / (2.0 * theta - 1.0)).sqrt()),
        };
        if n == 1 {
            self.step = self.alpha * gain * self.probe.slope(oracle, x_old, fy_old, [x, fy])?;
            affine.iter_mut().for_each(|[fx, _]| fx.copy_from_slice(fy_old));
        }
        if let Some([fx, fx_old]) = affine {
            swap(fx, fx_old);
            oracle.operator(x, fx)?;
        }
        let ceiling = if x == x_old { self.step } else { LARGEST_STEP };
        (self.tau, self.step) = backtrack(oracle, first_tau, self.sigma, |oracle, tau| {
            extrapolate(y, x, tau, x_old);
            match affine {
                // Rounding would give one point two values, which no step could pass.
                Some(_) if y == y_old => fy.copy_from_slice(fy_old),
                Some([fx, fx_old]) => extrapolate(fy, fx, tau, fx_old),
                None => oracle.trial(y, fy)?,
            }
            let bound = self.alpha * gain * distance(y, y_old);
            let step = match self.variant {
                Variant::Largest { .. } => {
                    largest_step(fy, fy_old, tau * self.step, bound, ceiling.min((1.0 + self.tau) * self.step / tau))
                }
                Variant::Scaled { .. } => Some(ceiling.min(gain * tau * self.step))
                    .filter(|step| is_within(step * distance(fy, fy_old), bound)),
            };
            Ok(step.filter(|step| step.is_normal()).map(|step| (tau, step)))
        })?;
        oracle.descend(x_old, x, self.step, fy)?;
        swap(x, x_old);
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
fn largest_step(a: &[f64], b: &[f64], weight: f64, bound: f64, upper: f64) -> Option<f64> {
    let length = norm(a);
    if length < f64::MIN_POSITIVE {
        return is_within(weight * norm(b), bound).then_some(upper);
    }
    let inverse = 1.0 / length;
    // b's part along a is (guess + rest)·a. The guess 1 keeps a small difference exact, but would drown a small b.
    let rest_after = |guess: f64| sum([a, b], move |[a, b]| (inverse * a) * (b - guess * a)) * inverse;
    let (guess, rest) =
        Some((1.0, rest_after(1.0))).filter(|(_, rest)| *rest > -0.5).unwrap_or_else(|| (0.0, rest_after(0.0)));
    let miss = weight * norm_of([a, b], move |[a, b]| (b - guess * a) - rest * a);
    if !is_within(miss, bound) {
        return None;
    }
    let closest = weight * (guess + rest);
    let reach = (bound - miss).sqrt() * (bound + miss).sqrt() * inverse;
    (closest - reach <= upper && closest + reach > 0.0).then(|| upper.min(closest + reach))
}

#[cfg(test)]
mod tests {
    use super::largest_step;

    #[test]
    fn the_largest_step_is_right_at_any_ratio_of_the_two_values() {
        for scale in [1e-30, 1.0, 1e30] {
            // ‖(λ·scale − 10, −3)‖ ≤ 5 holds up to λ = 14/scale.
            let step = largest_step(&[scale, 0.0], &[10.0, 3.0], 1.0, 5.0, 1e99).unwrap();
            assert!((step * scale / 14.0 - 1.0).abs() < 1e-15);
            assert_eq!(largest_step(&[-scale, 0.0], &[10.0, 3.0], 1.0, 5.0, 1e99), None);
        }
        assert_eq!(largest_step(&[0.1, 0.7], &[0.1, 0.7], 3.0, 0.0, 1e99), Some(3.0));
    }
}
