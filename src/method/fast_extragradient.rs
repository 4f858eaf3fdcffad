//! The fast extragradient method, whose residual falls as 1/n even where F is a little less than monotone.

use std::mem::swap;

use super::steps::{constant_step, extrapolate};
use super::{Family, Method, Points, Start};
use crate::base::{Halt, Result};
use crate::linalg::{combine, update};
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "FastExtragradient",
        "Extragradient with an anchor and the longest step (FEG); c is what the last prox took off, over λ",
        &[
            constant_step(r#""1/L""#, "").theory("≤", "1/L"),
            Param::default("rho", Kind::NUMBER, "0", "F's modulus of comonotonicity")
                .symbol("ρ")
                .theory(">", "-step/2"),
        ],
    )
    .listed("Anchored and accelerated", "FEG (fast extragradient)")
    .source("Lee and Kim 2021; with g, Cai, Oikonomou and Zheng 2024"),
    build,
)
.written_as(lines!("fast-extragradient"));

struct FastExtragradient {
    /// λ
    step: f64,
    rho: f64,
    /// x₁
    first: Vec<f64>,
    x: Vec<f64>,
    /// x⁻, and at the end of a step x⁺.
    x_old: Vec<f64>,
    /// b, and then u, the point before the prox.
    pulled: Vec<f64>,
    w: Vec<f64>,
    /// c, and during a step e.
    correction: Vec<f64>,
    /// F(x), and then F(w).
    value: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    Ok(Box::new(FastExtragradient {
        step: args.number("step")?,
        rho: args.number("rho")?,
        first: start.x1(),
        x: start.x1(),
        x_old: start.zeros(),
        pulled: start.zeros(),
        w: start.zeros(),
        correction: start.zeros(),
        value: start.zeros(),
    }))
}

impl Method for FastExtragradient {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let Self { step, rho, .. } = *self;
        let Self { first, x, x_old: next, pulled, w, correction, value, .. } = self;
        let anchor = 1.0 / n as f64;
        extrapolate(pulled, x, -anchor, first);
        oracle.operator(x, value)?;
        update(correction, [value], move |c, [fx]| (1.0 - anchor) * (fx + c));
        combine(w, [pulled, correction], move |[b, e]| b - (step + 2.0 * rho) * e);
        oracle.operator(w, value)?;
        update(pulled, [value, correction], move |b, [fw, e]| b - step * fw - 2.0 * rho * e);
        next.copy_from_slice(pulled);
        oracle.prox(next, step)?;
        combine(correction, [pulled, next], move |[u, next]| (u - next) / step);
        swap(x, next);
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.w, &self.x_old)
    }
}
