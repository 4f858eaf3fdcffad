//! The subgradient extragradient method with inertia in every other iteration.

use std::mem::swap;

use super::contraction::{MU, inertia};
use super::steps::{LAMBDA1, extrapolate, half_space_step, inverse_slope};
use super::{Family, Method, Need, Points, Residual, Start};
use crate::base::{Halt, Result};
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Spec};

pub static ALTERNATING: Family = Family::new(
    Spec::new(
        "AlternatingInertialSubgradient",
        "Subgradient extragradient with inertia in every other iteration and a step that adapts",
        &[inertia("0.18"), MU, LAMBDA1],
    )
    .listed("Extragradient", "Alternating inertial SEG")
    .source("Our stand-in for Shehu, Dong and Liu 2022, which Zhang and Chu 2023 do not state"),
    build,
)
.written_as(lines!("alternating-inertial-subgradient"))
.needs(Need::Set);

struct Alternating {
    theta: f64,
    mu: f64,
    /// λ of the coming iteration.
    step: f64,
    x: Vec<f64>,
    /// x⁻
    x_old: Vec<f64>,
    /// The base point.
    v: Vec<f64>,
    /// The projected point.
    u: Vec<f64>,
    /// F(v)
    fv: Vec<f64>,
    /// F(u)
    fu: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    Ok(Box::new(Alternating {
        theta: args.number("theta")?,
        mu: args.number("mu")?,
        step: args.number("lambda1")?,
        x: start.x1(),
        x_old: start.x0(),
        v: start.zeros(),
        u: start.zeros(),
        fv: start.zeros(),
        fu: start.zeros(),
    }))
}

impl Method for Alternating {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let Self { x, x_old, v, u, fv, fu, .. } = self;
        let step = self.step;
        extrapolate(v, x, if n % 2 == 1 { self.theta } else { 0.0 }, x_old);
        oracle.operator(v, fv)?;
        oracle.descend(u, v, step, fv)?;
        oracle.operator(u, fu)?;
        swap(x, x_old);
        half_space_step(x, v, step, [fv, fu], u);
        self.step = step.min(self.mu * inverse_slope(u, v, fu, fv));
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.u, &self.v).stopping_on(Residual::FromBase)
    }
}
