//! Two methods that shrink λ until z = P(x − λF(x)) has λ‖F(z) − F(x)‖ ≤ θ‖z − x‖.

use std::mem::swap;

use super::steps::{BETA, LAMBDA0, LARGEST_STEP, PROBE, StepEstimate, backtrack, is_within};
use super::{Family, Method, Need, Points, Residual, Start};
use crate::base::{Halt, Result};
use crate::linalg::{combine, distance};
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Kind, Param, Spec};

const DELTA: Param = Param::default("delta", Kind::POSITIVE, "1.5", "each search begins at this times the last step")
    .symbol("δ")
    .slider(1.0, 3.0);

const fn theta(default: &'static str, bound: &'static str) -> Param<'static> {
    Param::default("theta", Kind::POSITIVE, default, "the bound of the test")
        .symbol("θ")
        .slider(0.05, 1.2)
        .theory("<", bound)
}

pub static FORWARD_BACKWARD: Family = Family::new(
    Spec::new(
        "ForwardBackwardLinesearch",
        "The proximal gradient method with a linesearch (FB)",
        &[LAMBDA0, DELTA, BETA, theta("0.49", "0.5")],
    )
    .listed("Proximal gradient", "Forward–backward with linesearch")
    .source("Bello Cruz and Nghia 2016, as run by Malitsky 2018"),
    |args, start| build(args, start, args.number("lambda0")?, Variant::ForwardBackward),
)
.written_as(lines!("forward-backward-linesearch"))
.theory_needs(Need::Objective);

pub static TSENG: Family = Family::new(
    Spec::new(
        "TsengLinesearch",
        "The forward-backward-forward method with a linesearch (FBF)",
        &[DELTA, BETA, theta("0.99", "1"), PROBE],
    )
    .listed("Forward–backward–forward", "Tseng with linesearch (FBF)")
    .source("Tseng 2000, as run by Malitsky 2018"),
    |args, start| build(args, start, 0.0, Variant::Tseng(StepEstimate::new(args, start)?)),
)
.written_as(lines!("tseng-linesearch"));

enum Variant {
    /// x⁺ = z
    ForwardBackward,
    /// x⁺ = z − λ(F(z) − F(x)), with a first step from the probe.
    Tseng(StepEstimate),
}

struct Linesearch {
    variant: Variant,
    delta: f64,
    beta: f64,
    theta: f64,
    /// The λ that the next search begins with.
    first_trial: f64,
    x: Vec<f64>,
    /// x⁻
    x_old: Vec<f64>,
    /// The trial point.
    z: Vec<f64>,
    /// F(x)
    fx: Vec<f64>,
    /// F(z)
    fz: Vec<f64>,
}

fn build(args: &Args, start: &Start, first_trial: f64, variant: Variant) -> Result<Box<dyn Method>> {
    Ok(Box::new(Linesearch {
        variant,
        delta: args.number("delta")?,
        beta: args.number("beta")?,
        theta: args.number("theta")?,
        first_trial,
        x: start.x1(),
        x_old: start.zeros(),
        z: start.zeros(),
        fx: start.zeros(),
        fz: start.zeros(),
    }))
}

impl Linesearch {
    /// Sets `fx` to F(x).
    fn evaluate(&mut self, oracle: &mut Oracle, n: u64) -> Result<(), Halt> {
        let Self { variant, x, z, fx, fz, .. } = self;
        match variant {
            Variant::Tseng(probe) if n == 1 => {
                let slope = probe.slope(oracle, x, fx, [z, fz])?;
                self.first_trial = self.delta * (self.theta * slope);
            }
            // x is the last trial point, whose value is known.
            Variant::ForwardBackward if n > 1 => swap(fx, fz),
            _ => oracle.operator(x, fx)?,
        }
        Ok(())
    }

    /// Sets z and F(z) for the first λ that passes the test. Gives that λ, and ‖z − x‖.
    fn search(&mut self, oracle: &mut Oracle) -> Result<(f64, f64), Halt> {
        let Self { x, z, fx, fz, .. } = self;
        backtrack(oracle, self.first_trial.min(LARGEST_STEP), self.beta, |oracle, step| {
            oracle.descend(z, x, step, fx)?;
            oracle.trial(z, fz)?;
            let length = distance(z, x);
            let passes = is_within(step * distance(fz, fx), self.theta * length);
            Ok(passes.then_some((step, length)))
        })
    }
}

impl Method for Linesearch {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        self.evaluate(oracle, n)?;
        let (step, length) = self.search(oracle)?;
        let Self { variant, x, x_old, z, fx, fz, .. } = self;
        swap(x, x_old);
        match variant {
            Variant::ForwardBackward => x.copy_from_slice(z),
            Variant::Tseng(_) => combine(x, [z, fz, fx], move |[z, fz, fx]| z - step * (fz - fx)),
        }
        // At a solution every step passes, so it must not grow without end.
        let growth = if length == 0.0 { self.delta.min(1.0) } else { self.delta };
        self.first_trial = step * growth;
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.z, &self.x_old).stopping_on(Residual::FromBase)
    }
}
