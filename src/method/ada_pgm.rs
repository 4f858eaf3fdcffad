//! The proximal gradient method whose step follows two local estimates: of F's slope, and of its cocoercivity.

use std::mem::swap;

use super::steps::{LAMBDA0, LARGEST_STEP, PROBE, StepEstimate, ratio};
use super::{Family, Method, Need, Points, Start};
use crate::base::{Halt, Result};
use crate::linalg::{distance, square, sum};
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Fallback, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "AdaPgm",
        "The adaptive proximal gradient method (adaPGM), with D = λ(λ‖ΔF‖² − ⟨ΔF, Δx⟩)/‖Δx‖²",
        &[
            Param { fallback: Fallback::Optional("1"), meaning: "the first step; from a probe if left out", ..LAMBDA0 },
            PROBE,
        ],
    )
    .listed("Proximal gradient", "adaPGM")
    .source("Latafat, Themelis, Stella and Patrinos 2024"),
    build,
)
.written_as(lines!("ada-pgm"))
.needs(Need::Objective);

enum FirstStep {
    Given(f64),
    Probed(StepEstimate),
}

struct AdaPgm {
    first: FirstStep,
    /// λ
    step: f64,
    /// λ/λ⁻
    growth: f64,
    x: Vec<f64>,
    /// x⁻
    x_old: Vec<f64>,
    /// F(x)
    fx: Vec<f64>,
    /// F(x⁻)
    f_old: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    let first = match args.optional("lambda0", Args::number)? {
        Some(step) => FirstStep::Given(step),
        None => FirstStep::Probed(StepEstimate::new(args, start)?),
    };
    Ok(Box::new(AdaPgm {
        first,
        step: 0.0,
        growth: 1.0,
        x: start.x1(),
        x_old: start.zeros(),
        fx: start.zeros(),
        f_old: start.zeros(),
    }))
}

impl AdaPgm {
    /// Evaluates F(x), and gives the step of iteration n.
    fn next_step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let Self { first, step, growth, x, x_old, fx, f_old } = self;
        match first {
            FirstStep::Probed(probe) if n == 1 => return probe.slope(oracle, x, fx, [x_old, f_old]),
            FirstStep::Given(given) if n == 1 => return oracle.operator(x, fx).map(|()| *given),
            _ => oracle.operator(x, fx)?,
        }
        let length = distance(x, x_old);
        if length < f64::MIN_POSITIVE {
            return Ok(*step);
        }
        // Lengths are divided out before they are squared, which could overflow.
        let scale = 1.0 / length;
        let along = sum([x, x_old, fx, f_old], move |[x, x_old, fx, f_old]| scale * (x - x_old) * (fx - f_old)) * scale;
        let excess = square(*step * (distance(fx, f_old) * scale)) - *step * along;
        *growth = (1.0 + *growth).sqrt().min(ratio(0.5, excess.max(0.0).sqrt()));
        Ok((*growth * *step).min(LARGEST_STEP))
    }
}

impl Method for AdaPgm {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        self.step = self.next_step(oracle, n)?;
        oracle.descend(&mut self.x_old, &self.x, self.step, &self.fx)?;
        swap(&mut self.x, &mut self.x_old);
        swap(&mut self.fx, &mut self.f_old);
        Ok(self.step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.x, &self.x_old)
    }
}
