//! Tseng's forward-backward-forward method, with and without inertia.

use std::mem::swap;

use super::guarantee::{Assumption, CONVERGES};
use super::steps::{Varying, extrapolate, inverse_slope, varying_step};
use super::{Family, Method, Points, Residual, Start};
use crate::base::{Halt, Result};
use crate::linalg::combine;
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Interval, Kind, Param, Searched, Spec};

pub static INERTIAL: Family = Family::new(
    Spec::new(
        "InertialTseng",
        "Tseng's method from an extrapolated point",
        &[
            varying_step(r#""0.3/L""#, "").theory_unless("<", "1/(3*L)", "eta"),
            Param::default("theta", Kind::Schedule(Interval::NON_NEGATIVE), "0.23", "the inertia")
                .symbol("θ")
                .slider(0.0, 1.0)
                .theory("<", "sqrt(5)-2"),
            Param::optional("eta", Kind::POSITIVE, "0.3", "makes the step adapt: λ ← min{λ, η‖u − q‖/‖F(u) − F(q)‖}")
                .symbol("η")
                .slider(0.02, 1.0)
                .searched(Searched::IfGiven)
                .theory("≤", "1/3"),
        ],
    )
    .listed("Forward–backward–forward", "Inertial Tseng (inertial FBF)")
    .source("Inertial Tseng paper, Algorithm 1"),
    build,
)
.written_as(lines!("inertial-tseng"))
.guarantees(Assumption::Pseudomonotone.gives(CONVERGES));

pub static PLAIN: Family = Family::of_rule(
    Spec::new("Tseng", "The forward-backward-forward method (MEGM)", &[varying_step(r#""0.9/L""#, "1/L")])
        .listed("Forward–backward–forward", "Tseng (FBF)")
        .source("Tseng 2000"),
    lines!("tseng"),
)
.guarantees(Assumption::Pseudomonotone.gives(CONVERGES));

struct InertialTseng {
    /// λ, as the preset gives it.
    step: Varying,
    theta: Varying,
    /// η, where the step adapts.
    eta: Option<f64>,
    /// The next λ, once it has adapted.
    adapted: Option<f64>,
    x: Vec<f64>,
    /// x⁻
    x_old: Vec<f64>,
    /// The extrapolated point.
    q: Vec<f64>,
    /// The point after the forward-backward step.
    u: Vec<f64>,
    /// F(q)
    fq: Vec<f64>,
    /// F(u)
    fu: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    Ok(Box::new(InertialTseng {
        step: Varying::new(args, "step")?,
        theta: Varying::new(args, "theta")?,
        eta: args.optional("eta", Args::number)?,
        adapted: None,
        x: start.x1(),
        x_old: start.x0(),
        q: start.zeros(),
        u: start.zeros(),
        fq: start.zeros(),
        fu: start.zeros(),
    }))
}

impl Method for InertialTseng {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let Self { x, x_old, q, u, fq, fu, .. } = self;
        let step = match self.adapted {
            Some(adapted) => adapted,
            None => self.step.at(n)?,
        };
        extrapolate(q, x, self.theta.at(n)?, x_old);
        oracle.operator(q, fq)?;
        oracle.descend(u, q, step, fq)?;
        oracle.operator(u, fu)?;
        swap(x, x_old);
        combine(x, [u, fu, fq], move |[u, fu, fq]| u - step * (fu - fq));
        self.adapted = self.eta.map(|eta| step.min(eta * inverse_slope(u, q, fu, fq)));
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.u, &self.q).stopping_on(Residual::FromBase)
    }
}
