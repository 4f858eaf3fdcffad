//! Chambolle and Pock's method, and its two extensions to a smooth f.

use std::mem::swap;

use super::{Iterates, SIGMA, TAU, keep_below, steps};
use crate::base::{Halt, Result};
use crate::linalg::{add_scaled, square, update};
use crate::method::guarantee::Assumption;
use crate::method::rule::lines;
use crate::method::steps::{LARGEST_STEP, extrapolate};
use crate::method::{Family, Method, Need, Points, Start};
use crate::problem::{Halves, Oracle, Steps};
use crate::schema::{Args, Kind, Param, Searched, Spec};

pub static PLAIN: Family = Family::new(
    Spec::new(
        "ChambollePock",
        "The primal–dual hybrid gradient method (PDHG); left out, τ = σ = 0.99/‖K‖, and one left out makes τσ‖K‖² 0.98",
        &[
            TAU,
            SIGMA,
            Param::optional("convexity", Kind::NON_NEGATIVE, "0.5", "g's modulus; θ = 1/√(1 + 2μτ), τ ← θτ, σ ← σ/θ")
                .symbol("μ")
                .slider(0.0, 1.0)
                .searched(Searched::Never),
        ],
    )
    .listed("Primal–dual", "Chambolle–Pock (PDHG)")
    .source("Chambolle and Pock 2011"),
    plain,
)
.written_as(lines!("chambolle-pock"))
.needs(Need::TwoTerms)
.guarantees(
    Assumption::Split
        .gives("with τσ‖K‖² < 1 the iterates converge to a saddle point, and the gap of their mean is O(1/n)"),
);

pub static CONDAT_VU: Family = Family::new(
    Spec::new(
        "CondatVu",
        "Chambolle and Pock's with a gradient step on f; left out, σ = 1/‖K‖ and τ = 0.99/(L_f/2 + σ‖K‖²)",
        &[TAU, SIGMA],
    )
    .listed("Primal–dual", "Condat–Vũ (Vu)")
    .source("Condat 2013; Vũ 2013"),
    condat_vu,
)
.written_as(lines!("condat-vu"))
.needs(Need::Operator)
.guarantees(Assumption::Split.gives("with 1/τ − σ‖K‖² > L_f/2 the iterates converge to a saddle point"));

pub static PD3O: Family = Family::new(
    Spec::new(
        "Pd3o",
        "The primal–dual three-operator splitting; left out, τ = 1/L_f and σ = 0.99/(τ‖K‖²)",
        &[TAU, SIGMA],
    )
    .listed("Primal–dual", "PD3O")
    .source("Yan 2018"),
    pd3o,
)
.written_as(lines!("pd3o"))
.needs(Need::Operator)
.guarantees(Assumption::Split.gives("with τ < 2/L_f and τσ‖K‖² ≤ 1 the iterates converge to a saddle point"));

fn plain(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    let [tau, sigma] = steps(args, start, 0.99, 0.98)?;
    keep_below(start, "τσ‖K‖²", tau * sigma * square(start.saddle().norm.value()?), 1.0);
    let convexity = args.optional("convexity", Args::number)?.unwrap_or(0.0);
    Ok(build(start, [tau, sigma], Variant::TwoTerms { convexity }))
}

fn condat_vu(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    let [tau, sigma] = match (args.optional("tau", Args::number)?, args.optional("sigma", Args::number)?) {
        (Some(tau), Some(sigma)) => [tau, sigma],
        (Some(tau), None) => {
            let margin = 1.0 / tau - start.smoothness()? / 2.0;
            if margin <= 0.0 {
                return Err(args.error("tau", "no σ goes with a τ of 2/L_f or more; give a smaller τ, or σ too"));
            }
            [tau, 0.99 * margin / square(start.operator_norm()?)]
        }
        (None, sigma) => {
            let norm = start.operator_norm()?;
            let sigma = sigma.unwrap_or(1.0 / norm);
            [0.99 / (start.smoothness()? / 2.0 + sigma * square(norm)), sigma]
        }
    };
    let saddle = start.saddle();
    let load = tau * (sigma * square(saddle.norm.value()?) + saddle.smoothness().value()? / 2.0);
    keep_below(start, "τ(σ‖K‖² + L_f/2)", load, 1.0);
    Ok(build(start, [tau, sigma], Variant::with_gradient(start, false)))
}

fn pd3o(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    let saddle = start.saddle();
    let [tau, sigma] = if saddle.smooth.is_none() {
        steps(args, start, 0.99, 0.98)?
    } else {
        let margin = || start.operator_norm().map(|norm| 0.99 / square(norm));
        match (args.optional("tau", Args::number)?, args.optional("sigma", Args::number)?) {
            (Some(tau), Some(sigma)) => [tau, sigma],
            (Some(tau), None) => [tau, margin()? / tau],
            (None, Some(sigma)) => [(1.0 / start.smoothness()?).min(margin()? / sigma), sigma],
            (None, None) => {
                let tau = (1.0 / start.smoothness()?).min(LARGEST_STEP);
                [tau, margin()? / tau]
            }
        }
    };
    keep_below(start, "τL_f", tau * saddle.smoothness().value()?, 2.0);
    keep_below(start, "τσ‖K‖²", tau * sigma * square(saddle.norm.value()?), 1.0 + 1e-12);
    Ok(build(start, [tau, sigma], Variant::with_gradient(start, true)))
}

enum Variant {
    TwoTerms {
        /// μ
        convexity: f64,
    },
    CondatVu {
        /// ∇f(x)
        gradient: Vec<f64>,
    },
    Pd3o {
        /// ∇f(x)
        gradient: Vec<f64>,
        /// ∇f(x⁺)
        next_gradient: Vec<f64>,
    },
}

impl Variant {
    /// Without an f, both extensions are the plain method.
    fn with_gradient(start: &Start, is_corrected: bool) -> Self {
        if start.saddle().smooth.is_none() {
            Self::TwoTerms { convexity: 0.0 }
        } else if is_corrected {
            Self::Pd3o { gradient: start.primal_zeros(), next_gradient: start.primal_zeros() }
        } else {
            Self::CondatVu { gradient: start.primal_zeros() }
        }
    }
}

struct ChambollePock {
    variant: Variant,
    tau: f64,
    sigma: f64,
    iterates: Iterates,
    /// ∇f(x) + Kᵀy, and then x̄.
    primal: Vec<f64>,
    /// Kx̄
    dual: Vec<f64>,
}

fn build(start: &Start, [tau, sigma]: [f64; 2], variant: Variant) -> Box<dyn Method> {
    Box::new(ChambollePock {
        variant,
        tau,
        sigma,
        iterates: Iterates::new(start),
        primal: start.primal_zeros(),
        dual: start.dual_zeros(),
    })
}

impl ChambollePock {
    /// The steps of this iteration. With a strongly convex g, the next has a shorter τ.
    fn next_steps(&mut self) -> Steps {
        let tau = self.tau;
        let convexity = if let Variant::TwoTerms { convexity } = self.variant { convexity } else { 0.0 };
        let theta = 1.0 / (1.0 + 2.0 * convexity * tau).sqrt();
        self.tau *= theta;
        self.sigma /= theta;
        Steps { tau, theta, sigma: self.sigma }
    }

    fn take(&mut self, oracle: &mut Oracle, Steps { tau, theta, sigma }: Steps, n: u64) -> Result<(), Halt> {
        let Self { variant, primal: direction, dual, .. } = self;
        let Halves { x, y, x_next, y_next } = self.iterates.halves();
        oracle.apply_transposed(y, direction)?;
        let knows_gradient = n > 1 && matches!(variant, Variant::Pd3o { .. });
        if let Variant::CondatVu { gradient } | Variant::Pd3o { gradient, .. } = variant {
            if !knows_gradient {
                oracle.gradient(x, gradient)?;
            }
            add_scaled(direction, 1.0, gradient);
        }
        oracle.primal_descend(x_next, x, tau, direction)?;

        let x_bar = direction;
        extrapolate(x_bar, x_next, theta, x);
        if let Variant::Pd3o { gradient, next_gradient } = variant {
            oracle.gradient(x_next, next_gradient)?;
            update(x_bar, [gradient, next_gradient], move |x_bar, [before, after]| x_bar + tau * (before - after));
            swap(gradient, next_gradient);
        }
        oracle.apply(x_bar, dual)?;
        oracle.dual_ascend(y_next, y, sigma, dual)
    }
}

impl Method for ChambollePock {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let steps = self.next_steps();
        match oracle.both_half_steps(self.iterates.halves(), steps) {
            Some(outcome) => outcome?,
            None => self.take(oracle, steps, n)?,
        }
        self.iterates.advance();
        Ok(steps.tau)
    }

    fn points(&self) -> Points<'_> {
        self.iterates.points()
    }
}
