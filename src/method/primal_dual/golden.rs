//! The golden ratio primal–dual algorithm, which steps from an average in place of extrapolating.

use super::{SIGMA, TAU};
use crate::method::guarantee::Assumption;
use crate::method::rule::lines;
use crate::method::{Family, Need};
use crate::schema::{Interval, Kind, Param, Spec};

pub(super) const fn psi(default: &'static str) -> Param<'static> {
    Param::default("psi", Kind::Number(Interval::above(1.0)), default, "the averaging ratio")
        .symbol("ψ")
        .slider(1.01, 2.0)
        .theory("≤", "phi")
}

pub static FAMILY: Family = Family::of_rule(
    Spec::new(
        "GoldenPrimalDual",
        "The golden ratio primal–dual algorithm (GRPDA); left out, τ = σ = 0.99√ψ/‖K‖",
        &[TAU, SIGMA, psi("1.618")],
    )
    .listed("Primal–dual", "GRPDA")
    .source("Chang and Yang 2021"),
    lines!("golden-primal-dual"),
)
.needs(Need::TwoTerms)
.guarantees(
    Assumption::Split
        .gives("with τσ‖K‖² < ψ the iterates converge to a saddle point, and the gap of their mean is O(1/n)"),
);
