//! Optimistic gradient descent ascent with Nesterov's momentum.

use std::mem::swap;

use super::steps::constant_step;
use super::{Family, Method, Points, Start};
use crate::base::{Halt, Result};
use crate::linalg::{combine, update};
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Kind, Param, Spec};

pub static FAST_OPTIMISTIC: Family = Family::new(
    Spec::new(
        "FastOptimistic",
        "Fast optimistic gradient descent ascent (fOGDA); s = λ(2n + α)/(n + α)",
        &[
            constant_step(r#""0.2/L""#, "1/(4*L)"),
            Param::default("alpha", Kind::POSITIVE, "3", "the damping of the momentum")
                .symbol("α")
                .slider(1.0, 100.0)
                .theory(">", "2"),
        ],
    )
    .listed("Anchored and accelerated", "Fast OGDA")
    .source("Boţ, Csetnek and Nguyen 2022; with g, Sedlmayer, Nguyen and Boţ 2023"),
    build,
)
.written_as(lines!("fast-optimistic"));

struct FastOptimistic {
    /// λ
    step: f64,
    alpha: f64,
    x: Vec<f64>,
    /// x⁻, and at the end of a step x⁺.
    x_old: Vec<f64>,
    /// The extrapolated point.
    w: Vec<f64>,
    /// A subgradient of g at x. During a step its buffer holds d.
    z: Vec<f64>,
    /// F(w)
    fw: Vec<f64>,
    /// F(w⁻)
    fw_old: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    Ok(Box::new(FastOptimistic {
        step: args.number("step")?,
        alpha: args.number("alpha")?,
        x: start.x1(),
        x_old: start.x1(),
        w: start.zeros(),
        z: start.zeros(),
        fw: start.zeros(),
        fw_old: start.zeros(),
    }))
}

impl Method for FastOptimistic {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let Self { x, x_old, w, z, fw, fw_old, .. } = self;
        if n == 1 {
            oracle.operator(x, fw_old)?;
        }
        let step = self.step;
        let alpha = self.alpha;
        let n = n as f64;
        let momentum = n / (n + alpha);
        let pull = step * alpha / (n + alpha);
        let s = step * (2.0 * n + alpha) / (n + alpha);
        combine(w, [x, x_old, fw_old, z], move |[x, old, fw_old, z]| x + momentum * (x - old) - pull * (fw_old + z));
        oracle.operator(w, fw)?;
        let d = z;
        update(d, [fw, fw_old], |z, [fw, fw_old]| fw - fw_old - z);
        oracle.descend(x_old, w, s, d)?;
        swap(x, x_old);
        swap(fw, fw_old);
        update(d, [w, x], move |d, [w, next]| (w - next) / s - d);
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.w, &self.x_old)
    }
}
