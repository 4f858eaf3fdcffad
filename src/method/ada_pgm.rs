//! The proximal gradient method whose step follows two local estimates: of F's slope, and of its cocoercivity.

use super::guarantee::{Assumption, CONVERGES};
use super::steps::{LAMBDA0, PROBE};
use super::{Family, Need};
use crate::method::rule::lines;
use crate::schema::{Fallback, Param, Spec};

pub static FAMILY: Family = Family::of_rule(
    Spec::new(
        "AdaPgm",
        "The adaptive proximal gradient method (adaPGM), with D = λ(λ‖ΔF‖² − ⟨ΔF, Δx⟩)/‖Δx‖²",
        &[
            Param { fallback: Fallback::Optional("1"), meaning: "the first step; from a probe if left out", ..LAMBDA0 },
            PROBE,
        ],
    )
    .listed("Proximal gradient", "adaPGM")
    .source("Latafat, Themelis, Stella and Patrinos 2024"),
    lines!("ada-pgm"),
)
.needs(Need::Objective)
.guarantees(Assumption::Convex.locally_gives(CONVERGES));
