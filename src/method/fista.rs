use std::mem::swap;

use super::steps::{BETA, LAMBDA0, backtrack, constant_step, extrapolate, is_within};
use super::{Family, Method, Need, Points, Residual, Start};
use crate::base::{Halt, Result};
use crate::linalg::{distance, sum};
use crate::problem::Oracle;
use crate::schema::{Fallback, Kind, Param, Spec};

const RESTART: Param = Param::default(
    "restart",
    Kind::Flag,
    "false",
    "drop the momentum whenever it points uphill (O'Donoghue and Candès 2015)",
);

pub static FISTA: Family = Family::new(
    Spec::new(
        "Fista",
        "The accelerated proximal gradient method",
        &[Param { fallback: Fallback::Default(r#""1/L""#), ..constant_step("", "").theory("≤", "1/L") }, RESTART],
    )
    .rule("x^{+} = P_{λ}(y − λF(y))\nt^{+} = (1 + √(1 + 4t^{2}))/2\ny ← x^{+} + (t−1)/t^{+}·(x^{+} − x)")
    .source("Beck and Teboulle 2009"),
    |args, start| build(start, args.number("step")?, None, args.flag("restart")),
)
.needs(Need::Objective);

pub static BACKTRACKING: Family = Family::new(
    Spec::new(
        "FistaBacktracking",
        "FISTA with a step that shrinks until f lies below its quadratic model",
        &[LAMBDA0, BETA, RESTART],
    )
    .rule("λ ← βλ until f(x^{+}) ≤ its model at y\nx^{+} = P_{λ}(y − λF(y))\ny ← x^{+} + (t−1)/t^{+}·(x^{+} − x)")
    .source("Beck and Teboulle 2009"),
    |args, start| build(start, args.number("lambda0")?, Some(args.number("beta")?), args.flag("restart")),
)
.needs(Need::Objective);

struct Fista {
    step: f64,
    beta: Option<f64>,
    restarts: bool,
    t: f64,
    momentum: f64,
    x: Vec<f64>,
    x_old: Vec<f64>,
    y: Vec<f64>,
    fy: Vec<f64>,
}

fn build(start: &Start, step: f64, beta: Option<f64>, restarts: bool) -> Result<Box<dyn Method>> {
    let x = start.x1();
    let x_old = start.x1();
    Ok(Box::new(Fista { step, beta, restarts, t: 1.0, momentum: 0.0, x, x_old, y: start.zeros(), fy: start.zeros() }))
}

impl Method for Fista {
    fn step(&mut self, oracle: &mut Oracle, _: u64) -> Result<f64, Halt> {
        let Self { x, x_old: next, y, fy, .. } = self;
        extrapolate(y, x, self.momentum, next);
        oracle.operator(y, fy)?;
        if let Some(beta) = self.beta {
            let at_y = oracle.objective(y)?;
            self.step = backtrack(oracle, self.step, beta, |oracle, step| {
                oracle.descend(next, y, step, fy)?;
                let length = distance(next, y);
                let model =
                    at_y + sum([fy, next, y], |[fy, next, y]| fy * (next - y)) + length * (length / (2.0 * step));
                // Without the allowance, rounding in f drives the step to zero near the optimum.
                Ok(is_within(oracle.objective(next)?, model + 8.0 * f64::EPSILON * at_y.abs()).then_some(step))
            })?;
        } else {
            oracle.descend(next, y, self.step, fy)?;
        }
        if self.restarts && sum([y, next, x], |[y, next, x]| (y - next) * (next - x)) > 0.0 {
            self.t = 1.0;
        }
        let t_next = (1.0 + (1.0 + 4.0 * self.t * self.t).sqrt()) / 2.0;
        self.momentum = (self.t - 1.0) / t_next;
        self.t = t_next;
        swap(x, next);
        Ok(self.step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.y, &self.x_old).stopping_on(Residual::ToNext)
    }
}
