//! Two primal–dual methods that need no ‖K‖. They shrink the step in y until Kᵀy has moved little enough.

use std::mem::swap;

use super::Iterates;
use super::golden::psi;
use crate::base::{Halt, Result};
use crate::linalg::{distance, square};
use crate::method::guarantee::{Assumption, CONVERGES_WITH_GAP};
use crate::method::steps::{FRACTION, LARGEST_STEP, backtrack, extrapolate, is_within, update_average};
use crate::method::{Family, Method, Need, Points, Start};
use crate::problem::{Halves, Oracle};
use crate::schema::{Args, Kind, Param, Spec};

const TAU0: Param = Param::optional("tau0", Kind::POSITIVE, "0.1", "the first step; from a probe of K if left out")
    .symbol("τ₀")
    .slider(1e-4, 100.0);
const BETA: Param =
    Param::default("beta", Kind::POSITIVE, "1", "the step in y over the step in x").symbol("β").slider(1e-3, 1e3);
const MU: Param = Param::default("mu", FRACTION, "0.7", "shrinks a failed step").symbol("μ").slider(0.05, 0.95);
const DELTA: Param = Param::default("delta", Kind::POSITIVE, "0.99", "the bound of the test")
    .symbol("δ")
    .slider(0.05, 1.2)
    .theory("<", "1");

pub static EXTRAPOLATED: Family = Family::new(
    Spec::new(
        "PrimalDualLinesearch",
        "Chambolle and Pock's with a linesearch (PDAL), from τ⁺ = τ√(1 + θ), with θ = τ⁺/τ",
        &[TAU0, BETA, MU, DELTA],
    ).listed("Primal–dual", "PDAL (PDHG with linesearch)")
    .rule("x^{+} = P_{τ}(x − τK^{T}y)\ny^{+} = Q_{βτ⁺}(y + βτ^{+}K(x^{+} + θ(x^{+} − x)))\nshrinking τ^{+} until √β·τ^{+}‖K^{T}Δy‖ ≤ δ‖Δy‖")
    .source("Malitsky and Pock 2018"),
    |args, start| {
        let variant = Variant::Extrapolated { theta: 1.0, image_before: start.dual_zeros(), ahead: start.dual_zeros() };
        build(args, start, variant, 1.0)
    },
)
.needs(Need::TwoTerms).guarantees(Assumption::Split.gives(CONVERGES_WITH_GAP));

pub static GOLDEN: Family = Family::new(
    Spec::new(
        "GoldenPrimalDualLinesearch",
        "The golden ratio primal–dual algorithm with a linesearch (GRPDA-L), from τ⁺ = τ(1 + ψ)/ψ²",
        &[TAU0, psi("1.5"), BETA, MU, DELTA],
    ).listed("Primal–dual", "GRPDA-L")
    .rule("x̄ ← ((ψ−1)x + x̄)/ψ,  x^{+} = P_{τ}(x̄ − τK^{T}y)\ny^{+} = Q_{βτ⁺}(y + βτ^{+}Kx^{+})\nshrinking τ^{+} until √(βττ^{+})‖K^{T}Δy‖ ≤ δ√ψ‖Δy‖")
    .source("Chang, Yang and Zhang 2022"),
    |args, start| {
        let psi = args.number("psi")?;
        let average = start.first[..start.saddle().primal_size()].to_vec();
        build(args, start, Variant::Golden { psi, average }, psi.sqrt())
    },
)
.needs(Need::TwoTerms).guarantees(Assumption::Split.gives(CONVERGES_WITH_GAP));

enum Variant {
    Extrapolated {
        /// The last step over the one before it.
        theta: f64,
        /// Kx, which is kept so that a trial costs no product with K.
        image_before: Vec<f64>,
        /// K(x⁺ + θ(x⁺ − x))
        ahead: Vec<f64>,
    },
    Golden {
        psi: f64,
        /// x̄
        average: Vec<f64>,
    },
}

struct Linesearch {
    variant: Variant,
    beta: f64,
    mu: f64,
    delta: f64,
    /// The step of the coming move in x.
    tau: f64,
    iterates: Iterates,
    /// Kx⁺
    image: Vec<f64>,
    /// Kᵀy
    pull: Vec<f64>,
    /// Kᵀy⁺
    next_pull: Vec<f64>,
}

/// The first step is `scale` times the probe's.
fn build(args: &Args, start: &Start, variant: Variant, scale: f64) -> Result<Box<dyn Method>> {
    let beta = args.number("beta")?;
    let tau = match args.optional("tau0", Args::number)? {
        Some(given) => given,
        None => scale * start.probed_step()? / beta.sqrt(),
    };
    Ok(Box::new(Linesearch {
        variant,
        beta,
        mu: args.number("mu")?,
        delta: args.number("delta")?,
        tau,
        iterates: Iterates::new(start),
        image: start.dual_zeros(),
        pull: start.primal_zeros(),
        next_pull: start.primal_zeros(),
    }))
}

impl Linesearch {
    /// Sets x⁺ and Kx⁺.
    fn move_x(&mut self, oracle: &mut Oracle, n: u64) -> Result<(), Halt> {
        let Self { variant, image, pull, .. } = self;
        let Halves { x, y, x_next, .. } = self.iterates.halves();
        if n == 1 {
            oracle.apply_transposed(y, pull)?;
        }
        match variant {
            Variant::Extrapolated { image_before, .. } => {
                if n == 1 {
                    oracle.apply(x, image)?;
                }
                swap(image, image_before);
                oracle.primal_descend(x_next, x, self.tau, pull)?;
            }
            Variant::Golden { psi, average } => {
                update_average(average, x, *psi);
                oracle.primal_descend(x_next, average, self.tau, pull)?;
            }
        }
        oracle.apply(x_next, image)
    }

    /// Sets y⁺ and Kᵀy⁺ for the step τ⁺, and tells whether they pass the test.
    fn try_y(&mut self, oracle: &mut Oracle, tau_next: f64) -> Result<bool, Halt> {
        let Self { variant, image, pull, next_pull, .. } = self;
        let Halves { y, y_next, .. } = self.iterates.halves();
        let sigma = self.beta * tau_next;
        let reach = match variant {
            Variant::Extrapolated { theta, image_before, ahead } => {
                *theta = tau_next / self.tau;
                extrapolate(ahead, image, *theta, image_before);
                oracle.dual_ascend(y_next, y, sigma, ahead)?;
                self.beta.sqrt() * tau_next
            }
            Variant::Golden { psi, .. } => {
                oracle.dual_ascend(y_next, y, sigma, image)?;
                (sigma * self.tau / *psi).sqrt()
            }
        };
        oracle.apply_transposed(y_next, next_pull)?;
        Ok(is_within(reach * distance(next_pull, pull), self.delta * distance(y_next, y)))
    }

    /// The factor by which the first trial exceeds the last step.
    fn growth(&self) -> f64 {
        match self.variant {
            Variant::Extrapolated { theta, .. } => (1.0 + theta).sqrt(),
            Variant::Golden { psi, .. } => (1.0 + psi) / square(psi),
        }
    }
}

impl Method for Linesearch {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let tau = self.tau;
        let growth = if n > 1 && self.iterates.is_at_rest() { self.growth().min(1.0) } else { self.growth() };
        self.move_x(oracle, n)?;
        self.tau = backtrack(oracle, (growth * tau).min(LARGEST_STEP), self.mu, |oracle, tau_next| {
            Ok(self.try_y(oracle, tau_next)?.then_some(tau_next))
        })?;
        swap(&mut self.pull, &mut self.next_pull);
        self.iterates.advance();
        Ok(tau)
    }

    fn points(&self) -> Points<'_> {
        self.iterates.points()
    }
}
