//! Pieces that several methods share.

use super::Start;
use crate::base::text::short;
use crate::base::{Halt, Result, limits};
use crate::linalg::{combine, update};
use crate::problem::Oracle;
use crate::rule::Setting;
use crate::rule::searching::Probe;
use crate::schema::{Args, Fallback, Interval, Kind, Param};

pub(super) use crate::linalg::written_zeros;
pub(super) use crate::rule::searching::{LARGEST_STEP, backtrack, inverse_slope};

pub(super) const FRACTION: Kind = Kind::Number(Interval::open(0.0, 1.0));

pub(super) const PROBE: Param =
    Param::default("probe", Kind::POSITIVE, "1e-10", "how far from the start F is probed for a first step");
pub(super) const BETA: Param =
    Param::default("beta", FRACTION, "0.7", "shrinks a failed step").symbol("β").slider(0.05, 0.95);
pub(super) const LAMBDA0: Param =
    Param::default("lambda0", Kind::POSITIVE, "1", "the first step").symbol("λ₀").slider(1e-4, 100.0);
pub(super) const LAMBDA1: Param =
    Param::default("lambda1", Kind::POSITIVE, "0.05", "the first step").symbol("λ₁").slider(1e-4, 100.0);

/// A step size that the theory keeps below `bound`. A new method in the window starts with `example`.
pub(super) const fn constant_step(example: &'static str, bound: &'static str) -> Param<'static> {
    Param::required("step", Kind::POSITIVE, example, "the step size").symbol("λ").slider(1e-5, 10.0).theory("<", bound)
}

pub(super) const fn varying_step(example: &'static str, bound: &'static str) -> Param<'static> {
    Param { kind: Kind::Schedule(Interval::POSITIVE), ..constant_step(example, bound) }
}

/// The step of the methods for minimisation that take 1/L.
pub(super) const INVERSE_L: Param =
    Param { fallback: Fallback::Default(r#""1/L""#), ..constant_step("", "").theory("≤", "1/L") };

pub(super) const fn memory(meaning: &'static str) -> Param<'static> {
    Param::default("memory", Kind::Count(Interval::closed(0.0, 1000.0)), "5", meaning).symbol("m").slider(0.0, 30.0)
}

/// The `memory` of a method that keeps two vectors for each, if those fit.
pub(super) fn reserve_memory(args: &Args, start: &Start) -> Result<usize> {
    let memory = args.count("memory")?;
    let numbers = (2 * memory + 24) as f64 * start.first.len() as f64;
    limits::reserve(numbers, "a `memory` this long").map(|()| memory)
}

/// Warns unless `value`, which is that of the formula `name`, is below `bound`.
pub(super) fn keep_below(start: &Start, name: &str, value: f64, bound: f64) {
    if value >= bound {
        let [value, bound] = [value, bound].map(|number| short(number, 4));
        start.warn(super::Warning::OutsideTheory {
            value: format!("{name} = {value}"),
            condition: format!("less than {bound}"),
        });
    }
}

/// A parameter that may depend on n, and is held to its range at every iteration.
pub(super) struct Varying {
    name: &'static str,
    setting: Setting,
}

impl Varying {
    pub fn new(args: &Args, name: &str) -> Result<Self> {
        let param = args.spec.param(name).expect("the argument is declared");
        Ok(Self { name: param.name, setting: Setting { schedule: args.schedule(name)?, interval: param.interval() } })
    }

    pub fn at(&self, n: u64) -> Result<f64, Halt> {
        self.setting.at(self.name, n as f64)
    }
}

/// Sets `out` to x + weight·(x − before).
pub(super) fn extrapolate(out: &mut [f64], x: &[f64], weight: f64, before: &[f64]) {
    combine(out, [x, before], move |[x, before]| x + weight * (x - before));
}

/// Nesterov's t⁺, the root of t⁺² − t⁺ = t².
pub(super) fn next_t(t: f64) -> f64 {
    (1.0 + (1.0 + 4.0 * t * t).sqrt()) / 2.0
}

/// x̄ ← ((r − 1)x + x̄)/r
pub(super) fn update_average(average: &mut [f64], x: &[f64], ratio: f64) {
    let weight = 1.0 / ratio;
    update(average, [x], move |average, [x]| x + weight * (average - x));
}

/// Sets `f_old` to F(x₀) in the first iteration, at no cost where x₀ is x₁.
pub(super) fn value_before(
    oracle: &mut Oracle,
    [x, x_old]: [&[f64]; 2],
    fx: &[f64],
    f_old: &mut [f64],
) -> Result<(), Halt> {
    if x == x_old {
        f_old.copy_from_slice(fx);
        return Ok(());
    }
    oracle.operator(x_old, f_old)
}

/// A linesearch's test, which nothing infinite or undefined passes.
pub(super) fn is_within(value: f64, bound: f64) -> bool {
    value <= bound && bound.is_finite() && value.is_finite()
}

/// A probe with the length that the method's parameter gives it.
pub(super) struct StepEstimate {
    length: f64,
    probe: Probe,
}

impl StepEstimate {
    pub fn new(args: &Args, start: &Start) -> Result<Self> {
        Ok(Self { length: args.number("probe")?, probe: Probe::new(start.first.len()) })
    }

    /// Sets `fx` to F(x), and `near` to the point close by and its value. Gives ‖Δx‖/‖ΔF‖.
    pub fn slope(&self, oracle: &mut Oracle, x: &[f64], fx: &mut [f64], near: [&mut [f64]; 2]) -> Result<f64, Halt> {
        oracle.operator(x, fx)?;
        self.probe.slope(oracle, self.length, [x, fx], near)
    }
}
