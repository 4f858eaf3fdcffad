//! The extra anchored gradient method, whose residual falls as 1/n.

use super::Family;
use super::guarantee::{Assumption, RESIDUAL_FALLS};
use super::steps::constant_step;
use crate::method::rule::lines;
use crate::schema::Spec;

pub static EXTRA_ANCHORED: Family = Family::of_rule(
    Spec::new(
        "ExtraAnchoredGradient",
        "Extragradient from a point pulled towards the start (EAG)",
        &[constant_step(r#""0.5/L""#, "1/(sqrt(3)*L)")],
    )
    .listed("Anchored and accelerated", "EAG (extra anchored gradient, Halpern)")
    .source("Cai, Oikonomou and Zheng 2022; Yoon and Ryu 2021 have the weight 1/(n+1)"),
    lines!("extra-anchored-gradient"),
)
.guarantees(Assumption::Monotone.gives(RESIDUAL_FALLS));
