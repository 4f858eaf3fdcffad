//! Popov's method, which uses each value of F twice.

use std::mem::swap;

use super::steps::{SecondProjection, constant_step, half_space_step};
use super::{Family, Method, Need, Points, Start};
use crate::base::{Halt, Result};
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Spec};

pub static PLAIN: Family = Family::new(
    Spec::new(
        "Popov",
        "Extragradient with the last value of F for the first half-step",
        &[constant_step(r#""0.4/L""#, "1/(2*L)")],
    )
    .listed("Optimistic and reflected", "Popov (past extragradient, PEG)")
    .source("Popov 1980"),
    |args, start| build(args, start, SecondProjection::Set),
)
.written_as(lines!("popov"));

pub static SUBGRADIENT: Family = Family::new(
    Spec::new(
        "PopovSubgradient",
        "Popov's method with a half-space H for the second projection (SEGM)",
        &[constant_step(r#""0.3/L""#, "1/(3*L)")],
    )
    .listed("Optimistic and reflected", "Popov with a half-space")
    .source("Malitsky and Semenov 2014"),
    |args, start| build(args, start, SecondProjection::HalfSpace),
)
.written_as(lines!("popov-subgradient"))
.needs(Need::Set);

struct Popov {
    /// λ
    step: f64,
    onto: SecondProjection,
    x: Vec<f64>,
    /// x⁻, and during a step x⁺.
    x_old: Vec<f64>,
    /// The point after the first half-step.
    y: Vec<f64>,
    /// F(y)
    fy: Vec<f64>,
    /// F(y⁻)
    fy_old: Vec<f64>,
}

fn build(args: &Args, start: &Start, onto: SecondProjection) -> Result<Box<dyn Method>> {
    Ok(Box::new(Popov {
        step: args.number("step")?,
        onto,
        x: start.x1(),
        x_old: start.zeros(),
        y: start.zeros(),
        fy: start.zeros(),
        fy_old: start.zeros(),
    }))
}

impl Method for Popov {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let Self { x, x_old: next, y, fy, fy_old, .. } = self;
        if n == 1 {
            oracle.operator(x, fy_old)?;
        }
        oracle.descend(y, x, self.step, fy_old)?;
        oracle.operator(y, fy)?;
        match self.onto {
            SecondProjection::Set => oracle.descend(next, x, self.step, fy)?,
            SecondProjection::HalfSpace => half_space_step(next, x, self.step, [fy_old, fy], y),
        }
        swap(x, next);
        swap(fy, fy_old);
        Ok(self.step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.y, &self.x_old)
    }
}
