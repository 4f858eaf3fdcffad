use std::mem::swap;

use super::steps::{LARGEST_STEP, PROBE, Probe, inverse_slope, ratio};
use super::{Family, Method, Need, Oracle, Points};
use crate::base::Halt;
use crate::linalg::square;
use crate::schema::Spec;

pub static ADAPTIVE: Family = Family::new(
    Spec::new(
        "AdaptiveProximalGradient",
        "The proximal gradient method with a step from the local curvature ℓ = ‖ΔF‖/‖Δx‖",
        &[PROBE],
    )
    .rule("θ ← min{√(2/3 + θ), 1/√(2λ^{2}ℓ^{2} − 1)_{+}}\nλ ← θλ\nx^{+} = P_{λ}(x − λF(x))")
    .source("Malitsky and Mishchenko 2024"),
    |args, start| {
        let (probe, [x_old, fx, f_old]) = (Probe::new(args, start)?, [(); 3].map(|()| start.zeros()));
        Ok(Box::new(Adaptive { probe, step: 0.0, theta: 1.0 / 3.0, x: start.x1(), x_old, fx, f_old }))
    },
)
.needs(Need::Objective);

struct Adaptive {
    probe: Probe,
    step: f64,
    theta: f64,
    x: Vec<f64>,
    x_old: Vec<f64>,
    fx: Vec<f64>,
    f_old: Vec<f64>,
}

impl Method for Adaptive {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let Self { probe, step, theta, x, x_old, fx, f_old } = self;
        if n == 1 {
            *step = probe.slope(oracle, x, fx, [x_old, f_old])?;
        } else {
            oracle.operator(x, fx)?;
            let curvature = 2.0 * square(*step / inverse_slope(x, x_old, fx, f_old)) - 1.0;
            *theta = (2.0 / 3.0 + *theta).sqrt().min(ratio(1.0, curvature.max(0.0).sqrt()));
            if x == x_old {
                *theta = theta.min(1.0);
            }
            *step = (*theta * *step).min(LARGEST_STEP);
        }
        oracle.descend(x_old, x, *step, fx)?;
        swap(x, x_old);
        swap(fx, f_old);
        Ok(*step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.x, &self.x_old)
    }
}
