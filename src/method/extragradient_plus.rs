//! Extragradient with a shorter second step, which copes with some operators that are not monotone.

use std::mem::swap;

use super::steps::constant_step;
use super::{Family, Method, Points, Residual, Start};
use crate::base::{Halt, Result};
use crate::linalg::combine;
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "ExtragradientPlus",
        "Extragradient whose second step is a share of the first (EG+)",
        &[
            constant_step(r#""1/L""#, "").theory("≤", "1/L"),
            Param::default("alpha", Kind::POSITIVE, "0.5", "that share; at 1 this is Tseng")
                .symbol("α")
                .slider(0.05, 1.5)
                .theory("<", "1"),
        ],
    )
    .listed("Extragradient", "EG+")
    .source("Diakonikolas, Daskalakis and Jordan 2021; with g, Pethick and others 2022"),
    build,
)
.written_as(lines!("extragradient-plus"));

struct ExtragradientPlus {
    /// λ
    step: f64,
    alpha: f64,
    x: Vec<f64>,
    /// x⁻, and at the end of a step x⁺.
    x_old: Vec<f64>,
    w: Vec<f64>,
    /// F(x)
    fx: Vec<f64>,
    /// F(w)
    fw: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    Ok(Box::new(ExtragradientPlus {
        step: args.number("step")?,
        alpha: args.number("alpha")?,
        x: start.x1(),
        x_old: start.zeros(),
        w: start.zeros(),
        fx: start.zeros(),
        fw: start.zeros(),
    }))
}

impl Method for ExtragradientPlus {
    fn step(&mut self, oracle: &mut Oracle, _: u64) -> Result<f64, Halt> {
        let Self { step, alpha, .. } = *self;
        let Self { x, x_old: next, w, fx, fw, .. } = self;
        oracle.operator(x, fx)?;
        oracle.descend(w, x, step, fx)?;
        oracle.operator(w, fw)?;
        combine(next, [x, w, fx, fw], move |[x, w, fx, fw]| x - alpha * (x - w - step * (fx - fw)));
        swap(x, next);
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.w, &self.x_old).stopping_on(Residual::FromBase)
    }
}
