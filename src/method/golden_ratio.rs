//! The golden ratio methods with a step that adapts, which differ only in how they choose it.

use std::mem::swap;

use super::guarantee::{Assumption, CONVERGES, CONVERGES_WITH_GAP};
use super::steps::{LAMBDA0, LARGEST_STEP, PROBE, StepEstimate, inverse_slope, update_average, value_before};
use super::{Family, Method, Points, Start};
use crate::base::{Halt, Result};
use crate::formula::PHI;
use crate::linalg::square;
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Fallback, Interval, Kind, Param, Searched, Spec};

pub static GRADS: Family = Family::new(
    Spec::new(
        "Grads",
        "The golden ratio algorithm with a step that adapts downwards",
        &[
            Param::default("mu", Kind::POSITIVE, r#""0.45*phi""#, "the share of ‖Δx‖/‖ΔF‖ that the step may be")
                .symbol("μ")
                .slider(0.05, 1.2)
                .theory("<", "phi/2"),
            LAMBDA0,
        ],
    )
    .listed("Golden ratio", "GRADS")
    .source("Hieu, Cho and Xiao 2019, Algorithm 3.1"),
    |args, start| build(start, PHI, args.number("lambda0")?, Rule::Decreasing { mu: args.number("mu")? }),
)
.written_as(lines!("grads"))
.guarantees(Assumption::Pseudomonotone.gives(CONVERGES));

pub(super) const RATIO: Param = Param::default(
    "ratio",
    Kind::Number(Interval::above(1.0)),
    "1.5",
    "the averaging ratio; at phi the step cannot grow",
)
.symbol("r")
.slider(1.01, 2.0)
.theory("≤", "phi");
const LAMBDA_MAX: Param = Param::default("lambda_max", Kind::POSITIVE, "1e6", "the largest step")
    .symbol("λ̄")
    .slider(1e-3, 1e6)
    .searched(Searched::Never);

pub static AGRAAL: Family = Family::new(
    Spec::new(
        "Agraal",
        "The adaptive golden ratio algorithm (aGRAAL): Egraal, with its first step from the slope of F at the start",
        &[RATIO, LAMBDA_MAX, Param { fallback: Fallback::Default("1e-9"), ..PROBE }],
    )
    .listed("Golden ratio", "aGRAAL (adaptive GRAAL)")
    .source("Malitsky 2020"),
    |args, start| {
        let rule = explicit_rule(args, FirstStep::Probed(StepEstimate::new(args, start)?))?;
        build(start, args.number("ratio")?, 0.0, rule)
    },
)
.written_as(lines!("agraal"))
.guarantees(Assumption::Monotone.locally_gives(CONVERGES_WITH_GAP));

pub static EGRAAL: Family = Family::new(
    Spec::new(
        "Egraal",
        "The explicit golden ratio algorithm, whose step can grow by ρ = 1/r + 1/r²; θ = rλ/λ⁻",
        &[RATIO, Param { meaning: "the step before the first", ..LAMBDA0 }, LAMBDA_MAX],
    )
    .listed("Golden ratio", "EGRAAL (explicit GRAAL)")
    .source("Malitsky 2020"),
    |args, start| {
        let rule = explicit_rule(args, FirstStep::FromPrevious)?;
        build(start, args.number("ratio")?, args.number("lambda0")?, rule)
    },
)
.written_as(lines!("egraal"))
.guarantees(Assumption::Monotone.locally_gives(CONVERGES_WITH_GAP));

fn explicit_rule(args: &Args, first: FirstStep) -> Result<Rule> {
    Ok(Rule::Explicit { theta: 1.0, largest: args.number("lambda_max")?.min(LARGEST_STEP), first })
}

/// How λ is chosen.
enum Rule {
    Decreasing { mu: f64 },
    Explicit { theta: f64, largest: f64, first: FirstStep },
}

enum FirstStep {
    /// By the usual rule, from x₀ and λ₀.
    FromPrevious,
    Probed(StepEstimate),
}

struct GoldenRatio {
    rule: Rule,
    /// r
    ratio: f64,
    /// λ
    step: f64,
    x: Vec<f64>,
    /// x⁻
    x_old: Vec<f64>,
    /// x̄
    average: Vec<f64>,
    /// F(x)
    fx: Vec<f64>,
    /// F(x⁻)
    f_old: Vec<f64>,
}

fn build(start: &Start, ratio: f64, step: f64, rule: Rule) -> Result<Box<dyn Method>> {
    Ok(Box::new(GoldenRatio {
        rule,
        ratio,
        step,
        x: start.x1(),
        x_old: start.x0(),
        average: start.x1(),
        fx: start.zeros(),
        f_old: start.zeros(),
    }))
}

impl GoldenRatio {
    /// Evaluates F(x), and gives the step of iteration n.
    fn next_step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let Self { rule, x, x_old, fx, f_old, .. } = self;
        let r = self.ratio;
        let step = self.step;
        if let (1, Rule::Explicit { largest, first: FirstStep::Probed(probe), .. }) = (n, &rule) {
            let slope = probe.slope(oracle, x, fx, [x_old, f_old])?;
            return Ok((r * slope / 2.0).min(*largest));
        }
        oracle.operator(x, fx)?;
        if n == 1 {
            value_before(oracle, [x, x_old], fx, f_old)?;
        }
        match rule {
            Rule::Decreasing { mu } => Ok(step.min(*mu * inverse_slope(x, x_old, fx, f_old))),
            Rule::Explicit { theta, largest, .. } => {
                let slope = inverse_slope(x, x_old, fx, f_old);
                let is_at_rest = n > 1 && slope.is_infinite() && x == x_old;
                let growth = if is_at_rest { 1.0 } else { 1.0 / r + 1.0 / square(r) };
                let next = (growth * step).min(r * *theta / 4.0 * slope * (slope / step)).min(*largest);
                *theta = r * next / step;
                Ok(next)
            }
        }
    }
}

impl Method for GoldenRatio {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        self.step = self.next_step(oracle, n)?;
        let Self { x, x_old, average, fx, f_old, .. } = self;
        update_average(average, x, self.ratio);
        oracle.descend(x_old, average, self.step, fx)?;
        swap(x, x_old);
        swap(fx, f_old);
        Ok(self.step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.average, &self.x_old)
    }
}
