//! The golden ratio primal–dual algorithm, which steps from an average in place of extrapolating.

use super::{Iterates, SIGMA, TAU, keep_below, steps};
use crate::base::{Halt, Result};
use crate::linalg::square;
use crate::method::rule::lines;
use crate::method::steps::update_average;
use crate::method::{Family, Method, Need, Points, Start};
use crate::problem::{Halves, Oracle};
use crate::schema::{Args, Interval, Kind, Param, Spec};

pub(super) const fn psi(default: &'static str) -> Param<'static> {
    Param::default("psi", Kind::Number(Interval::above(1.0)), default, "the averaging ratio")
        .symbol("ψ")
        .slider(1.01, 2.0)
        .theory("≤", "phi")
}

pub static FAMILY: Family = Family::new(
    Spec::new(
        "GoldenPrimalDual",
        "The golden ratio primal–dual algorithm (GRPDA); left out, τ = σ = 0.99√ψ/‖K‖",
        &[TAU, SIGMA, psi("1.618")],
    )
    .listed("Primal–dual", "GRPDA")
    .source("Chang and Yang 2021"),
    build,
)
.written_as(lines!("golden-primal-dual"))
.needs(Need::TwoTerms);

struct Golden {
    tau: f64,
    sigma: f64,
    psi: f64,
    iterates: Iterates,
    /// x̄
    average: Vec<f64>,
    /// Kᵀy
    pull: Vec<f64>,
    /// Kx⁺
    image: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    let psi = args.number("psi")?;
    let [tau, sigma] = steps(args, start, 0.99 * psi.sqrt(), 0.98 * psi)?;
    let saddle = start.saddle();
    keep_below(start, "τσ‖K‖²", tau * sigma * square(saddle.norm.value()?), psi);
    Ok(Box::new(Golden {
        tau,
        sigma,
        psi,
        iterates: Iterates::new(start),
        average: start.first[..saddle.primal_size()].to_vec(),
        pull: start.primal_zeros(),
        image: start.dual_zeros(),
    }))
}

impl Method for Golden {
    fn step(&mut self, oracle: &mut Oracle, _: u64) -> Result<f64, Halt> {
        let Self { average, pull, image, .. } = self;
        let Halves { x, y, x_next, y_next } = self.iterates.halves();
        update_average(average, x, self.psi);
        oracle.apply_transposed(y, pull)?;
        oracle.primal_descend(x_next, average, self.tau, pull)?;
        oracle.apply(x_next, image)?;
        oracle.dual_ascend(y_next, y, self.sigma, image)?;
        self.iterates.advance();
        Ok(self.tau)
    }

    fn points(&self) -> Points<'_> {
        self.iterates.points()
    }
}
