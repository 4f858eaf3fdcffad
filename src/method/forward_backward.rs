//! The proximal gradient method: a forward step along −F, and a backward one by the prox.

use std::mem::swap;

use super::steps::{Varying, varying_step};
use super::{Family, Method, Need, Points};
use crate::base::Halt;
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::Spec;

pub static FORWARD_BACKWARD: Family = Family::new(
    Spec::new("ForwardBackward", "The proximal gradient method", &[varying_step(r#""1/L""#, "2/L")])
        .listed("Proximal gradient", "Forward–backward (ISTA, projected gradient, GDA)")
        .source("Lions and Mercier 1979; Passty 1979"),
    |args, start| {
        Ok(Box::new(ForwardBackward {
            step: Varying::new(args, "step")?,
            x: start.x1(),
            x_old: start.zeros(),
            fx: start.zeros(),
        }))
    },
)
.written_as(lines!("forward-backward"))
.theory_needs(Need::Objective);

struct ForwardBackward {
    /// λ
    step: Varying,
    x: Vec<f64>,
    /// x⁻, and at the end of a step x⁺.
    x_old: Vec<f64>,
    /// F(x)
    fx: Vec<f64>,
}

impl Method for ForwardBackward {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let step = self.step.at(n)?;
        oracle.forward_backward(&mut self.x_old, &self.x, step, &self.x, &mut self.fx)?;
        swap(&mut self.x, &mut self.x_old);
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.x, &self.x_old)
    }
}
