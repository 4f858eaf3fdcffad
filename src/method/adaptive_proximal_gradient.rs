//! The proximal gradient method whose step follows the local curvature of f.

use std::mem::swap;

use super::steps::{LARGEST_STEP, PROBE, StepEstimate, backtrack, inverse_slope, is_within, ratio};
use super::{Family, Method, Need, Points, Start};
use crate::base::{Halt, Result};
use crate::linalg::{distance, square};
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Spec};

pub static ADAPTIVE: Family = Family::new(
    Spec::new(
        "AdaptiveProximalGradient",
        "The proximal gradient method with a step from the local curvature ℓ = ‖ΔF‖/‖Δx‖; the first is halved until λℓ ≤ 2",
        &[PROBE],
    ).listed("Proximal gradient", "AdProxGD (AdGD)")
    .source("Malitsky and Mishchenko 2024"),
    build,
)
.written_as(lines!("adaptive-proximal-gradient"))
.needs(Need::Objective);

struct Adaptive {
    probe: StepEstimate,
    /// λ
    step: f64,
    /// θ, the last step over the one before it.
    theta: f64,
    x: Vec<f64>,
    /// x⁻
    x_old: Vec<f64>,
    /// F(x)
    fx: Vec<f64>,
    /// F(x⁻)
    f_old: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    Ok(Box::new(Adaptive {
        probe: StepEstimate::new(args, start)?,
        step: 0.0,
        theta: 1.0 / 3.0,
        x: start.x1(),
        x_old: start.zeros(),
        fx: start.zeros(),
        f_old: start.zeros(),
    }))
}

impl Adaptive {
    /// Where F is flat at the start, the probe's slope is far too long a step. So the first one is tested.
    fn first_step(&mut self, oracle: &mut Oracle) -> Result<f64, Halt> {
        let Self { probe, x, x_old: next, fx, f_old: f_next, .. } = self;
        let slope = probe.slope(oracle, x, fx, [next, f_next])?;
        backtrack(oracle, slope, 0.5, |oracle, step| {
            oracle.descend(next, x, step, fx)?;
            oracle.trial(next, f_next)?;
            let passes = is_within(step * distance(f_next, fx), 2.0 * distance(next, x));
            Ok(passes.then_some(step))
        })
    }

    fn adapted_step(&mut self) -> f64 {
        let Self { step, theta, x, x_old, fx, f_old, .. } = self;
        let curvature = 2.0 * square(*step / inverse_slope(x, x_old, fx, f_old)) - 1.0;
        *theta = (2.0 / 3.0 + *theta).sqrt().min(ratio(1.0, curvature.max(0.0).sqrt()));
        if x == x_old {
            *theta = theta.min(1.0);
        }
        (*theta * *step).min(LARGEST_STEP)
    }
}

impl Method for Adaptive {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        if n == 1 {
            self.step = self.first_step(oracle)?;
        } else {
            // In the second iteration F(x) is known from the first step's test.
            if n > 2 {
                oracle.operator(&self.x, &mut self.fx)?;
            }
            self.step = self.adapted_step();
            oracle.descend(&mut self.x_old, &self.x, self.step, &self.fx)?;
        }
        swap(&mut self.x, &mut self.x_old);
        swap(&mut self.fx, &mut self.f_old);
        Ok(self.step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.x, &self.x_old)
    }
}
