//! The proximal gradient method whose step follows the local curvature of f.

use super::guarantee::{Assumption, CONVERGES};
use super::steps::PROBE;
use super::{Family, Need};
use crate::method::rule::lines;
use crate::schema::Spec;

pub static ADAPTIVE: Family = Family::of_rule(
    Spec::new(
        "AdaptiveProximalGradient",
        "The proximal gradient method with a step from the local curvature ℓ = ‖ΔF‖/‖Δx‖; the first is halved until λℓ ≤ 2",
        &[PROBE],
    ).listed("Proximal gradient", "AdProxGD (AdGD)")
    .source("Malitsky and Mishchenko 2024"),
    lines!("adaptive-proximal-gradient"),
)
.needs(Need::Objective).guarantees(Assumption::Convex.locally_gives(CONVERGES));
