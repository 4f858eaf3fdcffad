//! Anderson's extrapolation of the proximal gradient method, taken only where it does as well as a plain step promises.

use std::mem::swap;

use super::guarantee::Assumption;
use super::mixing::Mixing;
use super::steps::{INVERSE_L, is_within, memory, reserve_memory};
use super::{Family, Method, Need, Points, Start};
use crate::base::{Halt, Result};
use crate::linalg::{combine, distance, sum};
use crate::problem::Oracle;
use crate::schema::{Args, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "AndersonForwardBackward",
        "The proximal gradient method with guarded Anderson acceleration; c mixes the last r = u − y to the least norm",
        &[INVERSE_L, memory("how many earlier pairs are mixed in")],
    )
    .listed("Proximal gradient", "Anderson acceleration (AA-PGA)")
    .rule("u = x − λF(x)\ny = Σc_{i}u_{i} if J allows it, and else u\nx^{+} = P_{λ}(y)")
    .source("Mai and Johansson 2020; the terms in g are ours"),
    build,
)
.needs(Need::Value)
.guarantees(Assumption::Convex.gives("its guard keeps the proximal gradient method's decrease of J"));

struct Anderson {
    /// λ
    step: f64,
    mixing: Mixing,
    x: Vec<f64>,
    /// f(x), where the last test has given it.
    objective: Option<f64>,
    /// x⁻, and during a step x̂, the plain x⁺.
    x_old: Vec<f64>,
    /// The point before the prox.
    y: Vec<f64>,
    u: Vec<f64>,
    /// x̃, the x⁺ of the mixture.
    mixed: Vec<f64>,
    /// F(x)
    fx: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    Ok(Box::new(Anderson {
        step: args.number("step")?,
        mixing: Mixing::new(reserve_memory(args, start)? + 1, &start.zeros()),
        x: start.x1(),
        objective: None,
        x_old: start.zeros(),
        y: start.x1(),
        u: start.zeros(),
        mixed: start.zeros(),
        fx: start.zeros(),
    }))
}

impl Anderson {
    /// f(x̃), if J(x̃) is at most the model of J at x̂.
    fn test_mixture(&mut self, oracle: &mut Oracle) -> Result<Option<f64>, Halt> {
        let Self { step, x, objective, x_old: plain, y, mixed, fx, .. } = self;
        mixed.copy_from_slice(y);
        oracle.prox(mixed, *step)?;
        let at_x = objective.map_or_else(|| oracle.objective(x), Ok)?;
        let slope = sum([fx, plain, x], |[fx, plain, x]| fx * (plain - x));
        let length = distance(plain, x);
        let model = at_x + slope + length * (length / (2.0 * *step)) + oracle.g.value(plain)?;
        let at_mixed = oracle.trial_objective(mixed)?;
        Ok(is_within(at_mixed + oracle.g.value(mixed)?, model).then_some(at_mixed))
    }
}

impl Method for Anderson {
    fn step(&mut self, oracle: &mut Oracle, _: u64) -> Result<f64, Halt> {
        let Self { step, .. } = *self;
        let Self { mixing, x, x_old: plain, y, u, fx, .. } = self;
        oracle.operator(x, fx)?;
        combine(u, [x, fx], move |[x, fx]| x - step * fx);
        plain.copy_from_slice(u);
        oracle.prox(plain, step)?;
        mixing.push(u, y);
        self.objective = if mixing.mix(y) { self.test_mixture(oracle)? } else { None };
        if self.objective.is_some() {
            swap(&mut self.x_old, &mut self.mixed);
        } else {
            swap(&mut self.y, &mut self.u);
        }
        swap(&mut self.x, &mut self.x_old);
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.x, &self.x_old)
    }
}
