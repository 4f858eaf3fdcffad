//! Two methods that shrink λ until z = P(x − λF(x)) has λ‖F(z) − F(x)‖ ≤ θ‖z − x‖.

use std::mem::swap;

use super::guarantee::{Assumption, CONVERGES};
use super::steps::{BETA, LAMBDA0, LARGEST_STEP, PROBE, StepEstimate, backtrack, is_within};
use super::{Family, Method, Need, Points, Residual, Start};
use crate::base::{Error, Halt, Result};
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

pub static FORWARD_BACKWARD: Family = Family::of_rule(
    Spec::new(
        "ForwardBackwardLinesearch",
        "The proximal gradient method with a linesearch (FB)",
        &[LAMBDA0, DELTA, BETA, theta("0.49", "0.5")],
    )
    .listed("Proximal gradient", "Forward–backward with linesearch")
    .source("Bello Cruz and Nghia 2016, as run by Malitsky 2018"),
    lines!("forward-backward-linesearch"),
)
.theory_needs(Need::Objective)
.guarantees(Assumption::Convex.locally_gives(CONVERGES));

/// Its rule differs in one case, which a rule cannot say. Rounding may leave x unchanged while z is not x, and the step
/// must then go on changing, or the method would be stuck short of the solution.
pub static TSENG: Family = Family::new(
    Spec::new(
        "TsengLinesearch",
        "The forward-backward-forward method with a linesearch (FBF)",
        &[
            DELTA,
            BETA,
            theta("0.99", "1"),
            PROBE,
            Param::optional(
                "project",
                Kind::Flag,
                "true",
                "end each iteration with a projection onto g's set, as Tseng does",
            ),
        ],
    )
    .listed("Forward–backward–forward", "Tseng with linesearch (FBF)")
    .source("Tseng 2000, as run by Malitsky 2018"),
    build,
)
.written_as(lines!("tseng-linesearch"))
.guarantees(Assumption::Monotone.locally_gives(CONVERGES));

struct Tseng {
    probe: StepEstimate,
    delta: f64,
    beta: f64,
    theta: f64,
    projects: bool,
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

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    if args.flag("project") && !Need::Set.is_met(start.problem) {
        return Err(Error::misfit(format!("with `project` it {}", Need::Set.unmet(start.problem))));
    }
    Ok(Box::new(Tseng {
        probe: StepEstimate::new(args, start)?,
        delta: args.number("delta")?,
        beta: args.number("beta")?,
        theta: args.number("theta")?,
        projects: args.flag("project"),
        first_trial: 0.0,
        x: start.x1(),
        x_old: start.zeros(),
        z: start.zeros(),
        fx: start.zeros(),
        fz: start.zeros(),
    }))
}

impl Method for Tseng {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let Self { x, x_old, z, fx, fz, .. } = self;
        if n == 1 {
            self.first_trial = self.delta * (self.theta * self.probe.slope(oracle, x, fx, [z, fz])?);
        } else {
            oracle.operator(x, fx)?;
        }
        let (step, length) = backtrack(oracle, self.first_trial.min(LARGEST_STEP), self.beta, |oracle, step| {
            oracle.descend(z, x, step, fx)?;
            oracle.trial(z, fz)?;
            let length = distance(z, x);
            Ok(is_within(step * distance(fz, fx), self.theta * length).then_some((step, length)))
        })?;
        swap(x, x_old);
        combine(x, [z, fz, fx], move |[z, fz, fx]| z - step * (fz - fx));
        if self.projects {
            oracle.prox(x, step)?;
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
