//! The proximal optimised gradient method, whose worst case is about half of FISTA's.

use std::mem::swap;

use super::steps::{INVERSE_L, next_t};
use super::{Family, Method, Need, Points, Start};
use crate::base::{Halt, Result};
use crate::linalg::{combine, sum, update};
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "Pogm",
        "The proximal optimised gradient method (POGM), with FISTA's t, β = (t−1)/t⁺ and γ = t/t⁺",
        &[
            INVERSE_L,
            Param::default(
                "restart",
                Kind::Flag,
                "true",
                "drop the momentum whenever it points uphill (Kim and Fessler 2018)",
            ),
        ],
    )
    .listed("Proximal gradient", "POGM")
    .source("Taylor, Hendrickx and Glineur 2017"),
    build,
)
.written_as(lines!("pogm"))
.needs(Need::Objective);

struct Pogm {
    /// λ
    step: f64,
    restarts: bool,
    t: f64,
    /// ζ, the step of the prox.
    zeta: f64,
    x: Vec<f64>,
    /// x⁻, and at the end of a step x⁺.
    x_old: Vec<f64>,
    /// The point after the gradient step.
    u: Vec<f64>,
    /// The point before the prox.
    z: Vec<f64>,
    /// x − λG
    y: Vec<f64>,
    /// F(x), and then G, which adds g's subgradient to it.
    gradient: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    Ok(Box::new(Pogm {
        step: args.number("step")?,
        restarts: args.flag("restart"),
        t: 1.0,
        zeta: 1.0,
        x: start.x1(),
        x_old: start.zeros(),
        u: start.x1(),
        z: start.x1(),
        y: start.x1(),
        gradient: start.zeros(),
    }))
}

impl Pogm {
    /// Whether ⟨G, y⁺ − y⟩ > 0.
    fn goes_uphill(&mut self) -> bool {
        let Self { step, zeta, .. } = *self;
        let Self { x, x_old: next, z, y, gradient, .. } = self;
        update(gradient, [z, next], move |fx, [z, next]| fx + (z - next) / zeta);
        let slope = sum([gradient, x, y], move |[g, x, y]| g * (x - step * g - y));
        combine(y, [x, gradient], move |[x, g]| x - step * g);
        slope > 0.0
    }
}

impl Method for Pogm {
    fn step(&mut self, oracle: &mut Oracle, _: u64) -> Result<f64, Halt> {
        let Self { step, t, zeta, .. } = *self;
        let Self { x, x_old: next, u, z, gradient, .. } = self;
        oracle.operator(x, gradient)?;
        let t_next = next_t(t);
        let beta = (t - 1.0) / t_next;
        let gamma = t / t_next;
        let pull = beta * step / zeta;
        update(z, [x, gradient, u], move |z, [x, fx, u]| {
            let u_next = x - step * fx;
            u_next + beta * (u_next - u) + gamma * (u_next - x) + pull * (z - x)
        });
        combine(u, [x, gradient], move |[x, fx]| x - step * fx);
        self.zeta = step * (1.0 + beta + gamma);
        next.copy_from_slice(z);
        oracle.prox(next, self.zeta)?;
        self.t = if self.restarts && self.goes_uphill() { 1.0 } else { t_next };
        swap(&mut self.x, &mut self.x_old);
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.x, &self.x_old)
    }
}
