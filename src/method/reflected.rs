//! Methods that take one value of F and one prox per iteration, and reflect either F or its argument.

use std::mem::swap;

use super::steps::{constant_step, extrapolate, value_before};
use super::{Family, Method, Points, Start};
use crate::base::{Halt, Result};
use crate::linalg::combine;
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Spec};

pub static FORWARD_REFLECTED: Family = Family::new(
    Spec::new(
        "ForwardReflectedBackward",
        "The forward-reflected-backward, or optimistic gradient, method",
        &[constant_step(r#""0.45/L""#, "1/(2*L)")],
    )
    .listed("Optimistic and reflected", "FoRB (FRB, optimistic gradient, OGDA)")
    .source("Malitsky and Tam 2020"),
    |args, start| build(args, start, start.x0(), Variant::Forward { f_old: start.zeros() }),
)
.written_as(lines!("forward-reflected-backward"));

pub static REFLECTED: Family = Family::new(
    Spec::new(
        "ReflectedGradient",
        "The projected reflected gradient method",
        &[constant_step(r#""0.4/L""#, "(sqrt(2)-1)/L")],
    )
    .listed("Optimistic and reflected", "Reflected gradient (PRG, PRGM)")
    .source("Malitsky 2015"),
    |args, start| build(args, start, start.x0(), Variant::Plain),
)
.written_as(lines!("reflected-gradient"));

pub static ACCELERATED: Family = Family::new(
    Spec::new(
        "AcceleratedReflectedGradient",
        "Reflected gradient, pulled towards the start",
        &[constant_step(r#""0.08/L""#, "1/(12*L)")],
    )
    .listed("Anchored and accelerated", "ARG (accelerated reflected gradient)")
    .source("Cai and Zheng 2022"),
    |args, start| build(args, start, start.x1(), Variant::Anchored { first: start.x1(), pulled: start.zeros() }),
)
.written_as(lines!("accelerated-reflected-gradient"));

enum Variant {
    /// F is reflected.
    Forward {
        /// F(x⁻)
        f_old: Vec<f64>,
    },
    /// Its argument is reflected.
    Plain,
    Anchored {
        /// x₁
        first: Vec<f64>,
        /// x + p
        pulled: Vec<f64>,
    },
}

struct Reflected {
    variant: Variant,
    /// λ
    step: f64,
    x: Vec<f64>,
    /// x⁻, and at the end of a step x⁺.
    x_old: Vec<f64>,
    /// The reflected point.
    w: Vec<f64>,
    /// F(x) or F(w), whichever the variant takes.
    value: Vec<f64>,
}

fn build(args: &Args, start: &Start, x_old: Vec<f64>, variant: Variant) -> Result<Box<dyn Method>> {
    Ok(Box::new(Reflected {
        variant,
        step: args.number("step")?,
        x: start.x1(),
        x_old,
        w: start.zeros(),
        value: start.zeros(),
    }))
}

impl Method for Reflected {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let Self { variant, x, x_old, w, value, .. } = self;
        let step = self.step;
        match variant {
            Variant::Forward { f_old } => {
                oracle.operator(x, value)?;
                if n == 1 {
                    value_before(oracle, [x, x_old], value, f_old)?;
                }
                combine(w, [x, value, f_old], move |[x, fx, f_old]| x - step * (fx - f_old));
                oracle.descend(x_old, w, step, value)?;
                swap(value, f_old);
            }
            Variant::Plain => {
                extrapolate(w, x, 1.0, x_old);
                oracle.forward_backward(x_old, x, step, w, value)?;
            }
            Variant::Anchored { first, pulled } => {
                let now = 1.0 / (n + 1) as f64;
                let before = 1.0 / n as f64;
                extrapolate(pulled, x, -now, first);
                combine(w, [pulled, x, x_old, first], move |[pulled, x, old, first]| {
                    pulled + (x - old) - before * (first - old)
                });
                oracle.forward_backward(x_old, pulled, step, w, value)?;
            }
        }
        swap(x, x_old);
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.w, &self.x_old)
    }
}
