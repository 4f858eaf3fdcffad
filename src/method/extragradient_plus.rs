//! Extragradient with a shorter second step, which copes with some operators that are not monotone.

use super::Family;
use super::guarantee::{Assumption, CONVERGES};
use super::steps::constant_step;
use crate::method::rule::lines;
use crate::schema::{Kind, Param, Spec};

pub static FAMILY: Family = Family::of_rule(
    Spec::new(
        "ExtragradientPlus",
        "Extragradient whose second step is a share of the first (EG+)",
        &[
            // At 1/L itself, on F(x) = x, w is the solution but x never moves.
            constant_step(r#""0.9/L""#, "1/L"),
            Param::default("alpha", Kind::POSITIVE, "0.5", "that share; at 1 this is Tseng")
                .symbol("α")
                .slider(0.05, 1.5)
                .theory("<", "1"),
        ],
    )
    .listed("Extragradient", "EG+")
    .source("Diakonikolas, Daskalakis and Jordan 2021; with g, Pethick and others 2022"),
    lines!("extragradient-plus"),
)
.guarantees(Assumption::Monotone.gives(CONVERGES));
