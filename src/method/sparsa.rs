//! The proximal gradient method with the step of Barzilai and Borwein, and a search that lets J rise for a while.

use std::collections::VecDeque;
use std::mem::swap;

use super::curvature::{Model, SINGLE};
use super::guarantee::{Assumption, LIMITS_ARE_STATIONARY};
use super::steps::{FRACTION, LAMBDA0, backtrack, is_within, memory};
use super::{Family, Method, Need, Points, Start};
use crate::base::{Halt, Result};
use crate::linalg::precision_of;
use crate::linalg::{distance, square, sum};
use crate::problem::Oracle;
use crate::schema::{Args, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "Sparsa",
        "The spectral proximal gradient method (SpaRSA)",
        &[
            LAMBDA0,
            memory("how many earlier values of J it may stay above"),
            Param::default("sigma", FRACTION, "0.01", "the fall in J that it demands").symbol("σ").slider(1e-4, 0.9),
        ],
    ).listed("Proximal gradient", "SpaRSA (Barzilai–Borwein steps)")
    .rule("x^{+} = P_{λ}(x − λF(x)), halving λ until\nJ(x^{+}) ≤ max of the last J − σ‖Δx‖^{2}/(2λ)\nλ ← ‖Δx‖^{2}/⟨Δx, ΔF⟩")
    .source("Wright, Nowak and Figueiredo 2009"),
    build,
)
.needs(Need::Value).guarantees(Assumption::Smooth.gives(LIMITS_ARE_STATIONARY));

struct Sparsa {
    /// λ
    step: f64,
    sigma: f64,
    memory: usize,
    /// The last values of J. A start outside g's domain has none.
    values: VecDeque<f64>,
    x: Vec<f64>,
    /// x⁻, and during a search x⁺.
    x_old: Vec<f64>,
    /// F(x)
    fx: Vec<f64>,
    /// F(x⁻), and during a search F(x⁺).
    f_old: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    let memory = args.count("memory")?;
    Ok(Box::new(Sparsa {
        step: args.number("lambda0")?,
        sigma: args.number("sigma")?,
        memory,
        values: VecDeque::with_capacity(memory + 1),
        x: start.x1(),
        x_old: start.x1(),
        fx: start.zeros(),
        f_old: start.zeros(),
    }))
}

impl Sparsa {
    fn note_start(&mut self, oracle: &mut Oracle) -> Result<(), Halt> {
        oracle.g.project(&mut self.x_old)?;
        if self.x_old == self.x {
            self.values.extend(Some(oracle.trial_value(&self.x)?).filter(|value| value.is_finite()));
        }
        Ok(())
    }

    fn take_spectral_step(&mut self) {
        let Self { x, x_old, fx, f_old, .. } = self;
        let curvature = sum([x, x_old, fx, f_old], |[x, x_old, fx, f_old]| (x - x_old) * (fx - f_old));
        if curvature > 0.0 && curvature.is_finite() {
            self.step = (square(distance(x, x_old)) / curvature).clamp(1e-30, 1e30);
        }
    }

    /// Sets x⁺ for the first λ that passes the test. Gives that λ, and J(x⁺).
    fn search(&mut self, oracle: &mut Oracle) -> Result<(f64, f64), Halt> {
        let Self { step, sigma, values, x, x_old: next, fx, f_old: ahead, .. } = self;
        // A failure by the last digits of J is worth no value of F.
        let ceiling =
            values.iter().copied().reduce(f64::max).map_or(f64::MAX, |most| most + 8.0 * f64::EPSILON * most.abs());
        let first_trial = *step;
        backtrack(oracle, first_trial, 0.5, |oracle, step| {
            oracle.descend(next, x, step, fx)?;
            let length = distance(next, x);
            let value = oracle.trial_value_looking_ahead(next, ahead)?;
            let ceiling = ceiling - *sigma * length * (length / (2.0 * step));
            // Failures are common here, so rounding is suspected only where J's digits or a long search point to it.
            let precision = if step < first_trial / 256.0 { SINGLE } else { precision_of(value) };
            let model = Model { x, value, gradient: fx, step };
            // J falls by enough wherever f lies below its model with the share 2 − σ.
            let passes = is_within(value, ceiling)
                || model.may_be_rounding(value - ceiling, precision)
                    && model.holds_by_gradients(oracle, next, 2.0 - *sigma, ahead)?;
            Ok(passes.then_some((step, value)))
        })
    }
}

impl Method for Sparsa {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        if n == 1 {
            oracle.operator(&self.x, &mut self.fx)?;
            self.note_start(oracle)?;
        } else {
            oracle.operator_after_trial(&self.x, &mut self.fx)?;
            self.take_spectral_step();
        }
        let (step, value) = self.search(oracle)?;
        if self.values.len() > self.memory {
            self.values.pop_front();
        }
        self.values.push_back(value);
        self.step = step;
        swap(&mut self.x, &mut self.x_old);
        swap(&mut self.fx, &mut self.f_old);
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.x, &self.x_old)
    }
}
