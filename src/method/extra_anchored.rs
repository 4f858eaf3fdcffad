//! The extra anchored gradient method, whose residual falls as 1/n.

use std::mem::swap;

use super::steps::{constant_step, extrapolate};
use super::{Family, Method, Points, Start};
use crate::base::{Halt, Result};
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Spec};

pub static EXTRA_ANCHORED: Family = Family::new(
    Spec::new(
        "ExtraAnchoredGradient",
        "Extragradient from a point pulled towards the start (EAG)",
        &[constant_step(r#""0.5/L""#, "1/(sqrt(3)*L)")],
    )
    .listed("Anchored and accelerated", "EAG (extra anchored gradient, Halpern)")
    .source("Cai, Oikonomou and Zheng 2022; Yoon and Ryu 2021 have the weight 1/(n+1)"),
    build,
)
.written_as(lines!("extra-anchored-gradient"));

struct ExtraAnchored {
    /// λ
    step: f64,
    /// x₁
    first: Vec<f64>,
    x: Vec<f64>,
    /// x⁻, and at the end of a step x⁺.
    x_old: Vec<f64>,
    /// b
    pulled: Vec<f64>,
    /// The point after the first half-step.
    w: Vec<f64>,
    /// F(x), and then F(w).
    value: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    Ok(Box::new(ExtraAnchored {
        step: args.number("step")?,
        first: start.x1(),
        x: start.x1(),
        x_old: start.zeros(),
        pulled: start.zeros(),
        w: start.zeros(),
        value: start.zeros(),
    }))
}

impl Method for ExtraAnchored {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let Self { step, first, x, x_old, pulled, w, value } = self;
        extrapolate(pulled, x, -1.0 / n as f64, first);
        oracle.forward_backward(w, pulled, *step, x, value)?;
        oracle.forward_backward(x_old, pulled, *step, w, value)?;
        swap(x, x_old);
        Ok(*step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.w, &self.x_old)
    }
}
