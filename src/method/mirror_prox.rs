//! Extragradient in the geometry of entropy, where a step multiplies and the projection only rescales.

use std::mem::swap;

use super::guarantee::Assumption;
use super::steps::keep_below;
use super::{Family, Method, Need, Points, Residual, Start};
use crate::base::text::short;
use crate::base::{Error, Halt, Result};
use crate::linalg::{combine, exp, largest, sum, update};
use crate::problem::Oracle;
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "MirrorProx",
        "Extragradient with entropy, where N scales each simplex to its total",
        &[Param::required("step", Kind::POSITIVE, "0.1", "the step size; for a game at most 1/max|A|")
            .symbol("λ")
            .slider(1e-4, 100.0)],
    )
    .listed("Extragradient", "Mirror-prox")
    .rule("w = N(x·e^{−λF(x)})\nx^{+} = N(x·e^{−λF(w)})")
    .source("Nemirovski 2004"),
    build,
)
.needs(Need::Simplices)
.guarantees(Assumption::Monotone.gives("with `average` the gap is O(1/n)"));

struct MirrorProx {
    /// λ
    step: f64,
    /// The components and the total of each.
    simplices: Vec<(usize, f64)>,
    /// log x. A component that is too small for a double can still come back.
    logarithms: Vec<f64>,
    /// log w
    trial: Vec<f64>,
    x: Vec<f64>,
    /// x⁻, and at the end of a step x⁺.
    x_old: Vec<f64>,
    w: Vec<f64>,
    /// F(x), and then F(w).
    value: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    if let Some(place) = start.first.iter().position(|&x| x <= 0.0) {
        let found = format!("component {} is {}", place + 1, short(start.first[place], 4));
        return Err(Error::misfit(format!("MirrorProx needs a start that is positive throughout, and {found}")));
    }
    let step = args.number("step")?;
    if let Some(payment) = start.problem.largest_payment {
        keep_below(start, "λ·max|A|", step * payment, 1.0 + 1e-12);
    }
    Ok(Box::new(MirrorProx {
        step,
        simplices: start.problem.g.simplices(start.first.len()).expect("the method's need was checked"),
        logarithms: start.first.iter().map(|&x| libm::log(x)).collect(),
        trial: start.zeros(),
        x: start.x1(),
        x_old: start.zeros(),
        w: start.zeros(),
        value: start.zeros(),
    }))
}

/// Sets `out` to N(e^`logarithms`), which counts as a prox. The logarithms are shifted so that each largest is 0.
fn normalise(oracle: &mut Oracle, simplices: &[(usize, f64)], mut logarithms: &mut [f64], mut out: &mut [f64]) {
    oracle.count_own_prox();
    for &(size, total) in simplices {
        let logarithms = logarithms.split_off_mut(..size).unwrap_or_default();
        let out = out.split_off_mut(..size).unwrap_or_default();
        let shift = largest(logarithms);
        update(logarithms, [], move |logarithm, []| logarithm - shift);
        combine(out, [logarithms], |[logarithm]| exp(logarithm));
        let scale = total / sum([out], |[x]| x);
        update(out, [], move |x, []| scale * x);
    }
}

impl Method for MirrorProx {
    fn step(&mut self, oracle: &mut Oracle, _: u64) -> Result<f64, Halt> {
        let step = self.step;
        let Self { simplices, logarithms, trial, x, x_old: next, w, value, .. } = self;
        oracle.operator(x, value)?;
        combine(trial, [logarithms, value], move |[logarithm, fx]| logarithm - step * fx);
        normalise(oracle, simplices, trial, w);
        oracle.operator(w, value)?;
        update(logarithms, [value], move |logarithm, [fw]| logarithm - step * fw);
        normalise(oracle, simplices, logarithms, next);
        swap(x, next);
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.w, &self.x_old).stopping_on(Residual::Change)
    }
}
