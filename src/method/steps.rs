//! Pieces that several methods share.

use super::Start;
use crate::base::text::short;
use crate::base::{Halt, Result, interrupt, limits};
use crate::formula::Schedule;
use crate::linalg::{Stream, add_scaled, combine, distance, is_finite, norm, sum, update};
use crate::problem::Oracle;
use crate::schema::{Args, Fallback, Interval, Kind, Param};

/// A growing step stops here, or it would reach ∞ and hang the next linesearch.
pub(super) const LARGEST_STEP: f64 = 1e100;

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
    schedule: Schedule,
    param: &'static Param<'static>,
}

impl Varying {
    pub fn new(args: &Args, name: &str) -> Result<Self> {
        Ok(Self { schedule: args.schedule(name)?, param: args.spec.param(name).expect("the argument is declared") })
    }

    pub fn at(&self, n: u64) -> Result<f64, Halt> {
        let value = self.schedule.at(n as f64);
        let interval = self.param.interval();
        if interval.contains(value) {
            Ok(value)
        } else {
            Err(Halt::Failed(format!("`{}` must be {interval}, but is {value} at n = {n}", self.param.name)))
        }
    }
}

/// A ratio whose denominator is zero is +∞.
pub(super) fn ratio(numerator: f64, denominator: f64) -> f64 {
    if denominator == 0.0 { f64::INFINITY } else { numerator / denominator }
}

/// ‖a − b‖ / ‖F(a) − F(b)‖, a local estimate of 1/L.
pub(super) fn inverse_slope(a: &[f64], b: &[f64], fa: &[f64], fb: &[f64]) -> f64 {
    match distance(a, b) {
        // F may differ at one and the same point only by rounding, which says nothing of its slope.
        0.0 => f64::INFINITY,
        length => ratio(length, distance(fa, fb)),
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

/// Written out now, or the system would hand out its pages during the first steps, on the clock.
pub(super) fn written_zeros(length: usize) -> Vec<f64> {
    let mut zeros = vec![1.0; length];
    std::hint::black_box(&mut zeros).fill(0.0);
    zeros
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

/// What the second half of an extragradient step projects onto.
#[derive(Clone, Copy)]
pub(super) enum SecondProjection {
    Set,
    /// The one that supports the set at y, which costs no prox.
    HalfSpace,
}

/// Sets `out` to the projection of `base − λ·direction` onto the half-space that supports the set at
/// `y = P(base − λ·first_direction)`.
pub(super) fn half_space_step(
    out: &mut [f64],
    base: &[f64],
    step: f64,
    [first_direction, direction]: [&[f64]; 2],
    y: &[f64],
) {
    combine(out, [base, first_direction, y], move |[x, d, y]| x - step * d - y);
    let length = norm(out);
    // A normal made of rounding noise would point anywhere.
    let scale = if length > 1e-12 * norm(y) && length.is_normal() { 1.0 / length } else { 0.0 };
    let excess = sum([out, base, direction, y], move |[a, x, d, y]| scale * a * (x - step * d - y)).max(0.0);
    update(out, [base, direction], move |a, [x, d]| x - step * d - excess * (scale * a));
}

/// Multiplies `trial` by `factor` until `passes` gives a result.
pub(super) fn backtrack<T>(
    oracle: &mut Oracle,
    mut trial: f64,
    factor: f64,
    mut passes: impl FnMut(&mut Oracle, f64) -> Result<Option<T>, Halt>,
) -> Result<T, Halt> {
    // A factor a hair below 1 would otherwise search for years.
    for _ in 0..1_000_000 {
        if trial < f64::MIN_POSITIVE || trial.is_nan() {
            break;
        }
        if let Some(result) = passes(oracle, trial)? {
            return Ok(result);
        }
        interrupt::check()?;
        trial *= factor;
    }
    Err(oracle.stalled())
}

/// A linesearch's test, which nothing infinite or undefined passes.
pub(super) fn is_within(value: f64, bound: f64) -> bool {
    value <= bound && bound.is_finite() && value.is_finite()
}

/// Finds a first step from the slope of F between the start and a point close by.
pub(super) struct StepEstimate {
    length: f64,
    direction: Vec<f64>,
}

impl StepEstimate {
    pub fn new(args: &Args, start: &Start) -> Result<Self> {
        Ok(Self { length: args.number("probe")?, direction: Stream::new(123).vector(start.first.len(), 0.0, 1.0) })
    }

    /// Sets `fx` to F(x), and `near` and `f_near` to the point close by and its value. Gives ‖Δx‖/‖ΔF‖.
    pub fn slope(
        &self,
        oracle: &mut Oracle,
        x: &[f64],
        fx: &mut [f64],
        [near, f_near]: [&mut [f64]; 2],
    ) -> Result<f64, Halt> {
        oracle.operator(x, fx)?;
        let mut length = self.length;
        loop {
            near.copy_from_slice(x);
            add_scaled(near, length, &self.direction);
            oracle.trial(near, f_near)?;
            let slope = inverse_slope(near, x, f_near, fx);
            if slope.is_normal() {
                return Ok(slope.min(LARGEST_STEP));
            }
            if length >= 1e-3 * norm(x).max(1.0) || !is_finite(f_near) {
                near.copy_from_slice(x);
                f_near.copy_from_slice(fx);
                return Ok(1.0);
            }
            length *= 1e3;
        }
    }
}
