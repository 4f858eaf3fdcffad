//! The golden ratio algorithm with given steps. It keeps no value of F, so F(x) and x⁺ share a buffer.

use std::mem::swap;

use super::golden_ratio::RATIO;
use super::guarantee::Assumption;
use super::steps::{Varying, update_average, varying_step};
use super::{Family, Method, Points, Start};
use crate::base::{Halt, Result};
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Fallback, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "Graal",
        "The golden ratio algorithm, with constant or diminishing steps such as \"1/n^0.5\"",
        &[
            varying_step(r#""0.1/n^0.5""#, "").theory("≤", "ratio/(2*L)"),
            Param { fallback: Fallback::Default(r#""phi""#), meaning: "the averaging ratio", ..RATIO },
        ],
    )
    .listed("Golden ratio", "GRAAL (golden ratio algorithm)")
    .source("Malitsky 2020; Hieu, Cho and Xiao 2019, Algorithm 2.1"),
    build,
)
.written_as(lines!("graal"))
.guarantees(Assumption::Monotone.gives("with a constant step the iterates converge to a solution"));

struct Graal {
    /// λ
    step: Varying,
    ratio: f64,
    x: Vec<f64>,
    /// x⁻, and during a step x⁺.
    x_old: Vec<f64>,
    /// x̄
    average: Vec<f64>,
    /// F(x)
    fx: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    Ok(Box::new(Graal {
        step: Varying::new(args, "step")?,
        ratio: args.number("ratio")?,
        x: start.x1(),
        x_old: start.x0(),
        average: start.x1(),
        fx: start.zeros(),
    }))
}

impl Method for Graal {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let step = self.step.at(n)?;
        update_average(&mut self.average, &self.x, self.ratio);
        oracle.forward_backward(&mut self.x_old, &self.average, step, &self.x, &mut self.fx)?;
        swap(&mut self.x, &mut self.x_old);
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.average, &self.x_old)
    }
}
