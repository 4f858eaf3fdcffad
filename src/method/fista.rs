//! The accelerated proximal gradient method, with a constant step or one that backtracks.

use std::mem::swap;

use super::curvature::{Model, SINGLE};
use super::guarantee::Assumption;
use super::steps::{BETA, INVERSE_L, LAMBDA0, backtrack, extrapolate, is_within, next_t};
use super::{Family, Method, Need, Points, Residual, Start};
use crate::base::{Halt, Result};
use crate::linalg::{distance, sum};
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Kind, Param, Spec};

const RESTART: Param = Param::default(
    "restart",
    Kind::Flag,
    "false",
    "drop the momentum whenever it points uphill (O'Donoghue and Candès 2015)",
);

pub static FISTA: Family = Family::of_rule(
    Spec::new("Fista", "The accelerated proximal gradient method", &[INVERSE_L, RESTART])
        .listed("Proximal gradient", "FISTA (APG, Nesterov's method)")
        .source("Beck and Teboulle 2009"),
    lines!("fista"),
)
.needs(Need::Objective)
.guarantees(Assumption::Convex.gives("without restarts J − J* is O(1/n²)"));

pub static BACKTRACKING: Family = Family::new(
    Spec::new(
        "FistaBacktracking",
        "FISTA with a step that shrinks until f lies below its quadratic model",
        &[LAMBDA0, BETA, RESTART],
    )
    .listed("Proximal gradient", "FISTA with backtracking")
    .rule("λ ← βλ until f(x^{+}) ≤ its model at y\nx^{+} = P_{λ}(y − λF(y))\ny ← x^{+} + (t−1)/t^{+}·(x^{+} − x)")
    .source("Beck and Teboulle 2009"),
    build,
)
.needs(Need::Objective)
.guarantees(Assumption::Convex.gives("without restarts J − J* is O(1/n²)"));

struct Backtracking {
    beta: f64,
    restarts: bool,
    /// λ
    step: f64,
    t: f64,
    /// (t⁻ − 1)/t
    momentum: f64,
    x: Vec<f64>,
    /// x⁻, and during a step x⁺.
    x_old: Vec<f64>,
    /// The extrapolated point.
    y: Vec<f64>,
    /// F(y)
    fy: Vec<f64>,
    /// Room for F(x⁺).
    f_next: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    Ok(Box::new(Backtracking {
        beta: args.number("beta")?,
        restarts: args.flag("restart"),
        step: args.number("lambda0")?,
        t: 1.0,
        momentum: 0.0,
        x: start.x1(),
        x_old: start.x1(),
        y: start.zeros(),
        fy: start.zeros(),
        f_next: start.zeros(),
    }))
}

impl Backtracking {
    /// Sets x⁺ for the first λ with f(x⁺) ≤ f(y) + ⟨F(y), x⁺ − y⟩ + ‖x⁺ − y‖²/(2λ), and gives that λ.
    fn search(&mut self, oracle: &mut Oracle) -> Result<f64, Halt> {
        let Self { x_old: next, y, fy, f_next, .. } = self;
        let at_y = oracle.objective(y)?;
        // A failure by the last digits of f is worth no value of F.
        let allowance = 8.0 * f64::EPSILON * at_y.abs();
        backtrack(oracle, self.step, self.beta, |oracle, step| {
            oracle.descend(next, y, step, fy)?;
            let slope = sum([fy, next, y], |[fy, next, y]| fy * (next - y));
            let length = distance(next, y);
            let ceiling = at_y + slope + length * (length / (2.0 * step)) + allowance;
            let at_next = oracle.objective(next)?;
            let model = Model { x: y, value: at_y, gradient: fy, step };
            // The step never grows again, so any doubt is worth a value of F.
            let passes = is_within(at_next, ceiling)
                || model.may_be_rounding(at_next - ceiling, SINGLE)
                    && model.holds_by_gradients(oracle, next, 1.0, f_next)?;
            Ok(passes.then_some(step))
        })
    }
}

impl Method for Backtracking {
    fn step(&mut self, oracle: &mut Oracle, _: u64) -> Result<f64, Halt> {
        extrapolate(&mut self.y, &self.x, self.momentum, &self.x_old);
        oracle.operator(&self.y, &mut self.fy)?;
        self.step = self.search(oracle)?;

        let Self { x, x_old: next, y, .. } = self;
        if self.restarts && sum([y, next, x], |[y, next, x]| (y - next) * (next - x)) > 0.0 {
            self.t = 1.0;
        }
        let t_next = next_t(self.t);
        self.momentum = (self.t - 1.0) / t_next;
        self.t = t_next;
        swap(x, next);
        Ok(self.step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.y, &self.x_old).stopping_on(Residual::ToNext)
    }
}
