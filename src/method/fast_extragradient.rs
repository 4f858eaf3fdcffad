//! The fast extragradient method, whose residual falls as 1/n even where F is a little less than monotone.

use super::Family;
use super::guarantee::{Assumption, RESIDUAL_FALLS};
use super::steps::constant_step;
use crate::method::rule::lines;
use crate::schema::{Kind, Param, Spec};

pub static FAMILY: Family = Family::of_rule(
    Spec::new(
        "FastExtragradient",
        "Extragradient with an anchor and the longest step (FEG); c is what the last prox took off, over λ",
        &[
            constant_step(r#""1/L""#, "").theory("≤", "1/L"),
            Param::default("rho", Kind::NUMBER, "0", "F's modulus of comonotonicity")
                .symbol("ρ")
                .theory(">", "-step/2"),
        ],
    )
    .listed("Anchored and accelerated", "FEG (fast extragradient)")
    .source("Lee and Kim 2021; with g, Cai, Oikonomou and Zheng 2024"),
    lines!("fast-extragradient"),
)
.guarantees(Assumption::Monotone.gives(RESIDUAL_FALLS));
