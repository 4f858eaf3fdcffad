//! The subgradient extragradient method with inertia in every other iteration.

use super::contraction::{MU, inertia};
use super::steps::LAMBDA1;
use super::{Family, Need};
use crate::method::rule::lines;
use crate::schema::Spec;

pub static ALTERNATING: Family = Family::of_rule(
    Spec::new(
        "AlternatingInertialSubgradient",
        "Subgradient extragradient with inertia in every other iteration and a step that adapts",
        &[inertia("0.18"), MU, LAMBDA1],
    )
    .listed("Extragradient", "Alternating inertial SEG")
    .source("Our stand-in for Shehu, Dong and Liu 2022, which Zhang and Chu 2023 do not state"),
    lines!("alternating-inertial-subgradient"),
)
.needs(Need::Set);
