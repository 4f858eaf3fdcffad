//! Two methods that shrink λ until z = P(x − λF(x)) has λ‖F(z) − F(x)‖ ≤ θ‖z − x‖.

use std::mem::swap;

use super::steps::{BETA, LAMBDA0, LARGEST_STEP, POSITIVE, PROBE, Probe, backtrack, is_within};
use super::{Family, Method, Need, Points, Residual, Start};
use crate::base::{Halt, Result};
use crate::linalg::{combine, distance};
use crate::problem::Oracle;
use crate::schema::{Args, Param, Spec};

const DELTA: Param = Param::default("delta", POSITIVE, "1.5", "each search begins at this times the last step")
    .symbol("δ")
    .slider(1.0, 3.0);

const fn theta(default: &'static str, bound: &'static str) -> Param<'static> {
    Param::default("theta", POSITIVE, default, "the bound of the test").symbol("θ").slider(0.05, 1.2).theory("<", bound)
}

pub static FORWARD_BACKWARD: Family = Family::new(
    Spec::new(
        "ForwardBackwardLinesearch",
        "The proximal gradient method with a linesearch (FB)",
        &[LAMBDA0, DELTA, BETA, theta("0.49", "0.5")],
    )
    .rule("x^{+} = P_{λ}(x − λF(x)), shrinking λ until\nλ‖F(x^{+}) − F(x)‖ ≤ θ‖x^{+} − x‖")
    .source("Bello Cruz and Nghia 2016, as run by Malitsky 2018"),
    |args, start| build(args, start, args.number("lambda0")?, None),
)
.theory_needs(Need::Objective);

pub static TSENG: Family = Family::new(
    Spec::new(
        "TsengLinesearch",
        "The forward-backward-forward method with a linesearch (FBF)",
        &[DELTA, BETA, theta("0.99", "1"), PROBE],
    )
    .rule("z = P_{λ}(x − λF(x)), shrinking λ until\nλ‖F(z) − F(x)‖ ≤ θ‖z − x‖\nx^{+} = z − λ(F(z) − F(x))")
    .source("Tseng 2000, as run by Malitsky 2018"),
    |args, start| build(args, start, 0.0, Some(Probe::new(args, start)?)),
);

struct Linesearch {
    /// Only Tseng's method has one.
    probe: Option<Probe>,
    delta: f64,
    beta: f64,
    theta: f64,
    first_trial: f64,
    x: Vec<f64>,
    x_old: Vec<f64>,
    z: Vec<f64>,
    fx: Vec<f64>,
    fz: Vec<f64>,
}

fn build(args: &Args, start: &Start, first_trial: f64, probe: Option<Probe>) -> Result<Box<dyn Method>> {
    let delta = args.number("delta")?;
    let beta = args.number("beta")?;
    let theta = args.number("theta")?;
    let [x_old, z, fx, fz] = [(); 4].map(|()| start.zeros());
    Ok(Box::new(Linesearch { probe, delta, beta, theta, first_trial, x: start.x1(), x_old, z, fx, fz }))
}

impl Method for Linesearch {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let Self { probe, x, x_old, z, fx, fz, .. } = self;
        match (&probe, n) {
            (Some(probe), 1) => self.first_trial = self.delta * (self.theta * probe.slope(oracle, x, fx, [z, fz])?),
            (Some(_), _) | (None, 1) => oracle.operator(x, fx)?,
            // The last trial gave this value.
            (None, _) => swap(fx, fz),
        }
        let (step, length) = backtrack(oracle, self.first_trial.min(LARGEST_STEP), self.beta, |oracle, step| {
            oracle.descend(z, x, step, fx)?;
            oracle.trial(z, fz)?;
            let length = distance(z, x);
            Ok(is_within(step * distance(fz, fx), self.theta * length).then_some((step, length)))
        })?;
        swap(x, x_old);
        match probe {
            Some(_) => combine(x, [z, fz, fx], move |[z, fz, fx]| z - step * (fz - fx)),
            None => x.copy_from_slice(z),
        }
        self.first_trial = step * if length == 0.0 { self.delta.min(1.0) } else { self.delta };
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.z, &self.x_old).stopping_on(Residual::FromBase)
    }
}
