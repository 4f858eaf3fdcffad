//! Splittings of three operators, which take one value of ∇f in an iteration.

use crate::method::guarantee::{Assumption, CONVERGES};
use crate::method::rule::lines;
use crate::method::steps::constant_step;
use crate::method::{Family, Need};
use crate::schema::{Kind, Param, Spec};

/// Its bound is in L_f and ‖K‖, so it stands in the rule.
const fn step(example: &'static str, meaning: &'static str) -> Param<'static> {
    Param { theory: None, meaning, ..constant_step(example, "") }
}

pub static DAVIS_YIN: Family = Family::of_rule(
    Spec::new(
        "DavisYin",
        "Three-operator splitting for f + g + h, which without f is Douglas–Rachford splitting",
        &[
            step(r#""1/L""#, "the step size, in theory below 2/L_f"),
            Param::default("relax", Kind::POSITIVE, "1", "the relaxation, in theory below 2 − λL_f/2")
                .symbol("ρ")
                .slider(0.1, 2.0),
        ],
    )
    .listed("Splitting", "Davis–Yin (Douglas–Rachford, DYS)")
    .source("Davis and Yin 2017, as given by later accounts"),
    lines!("davis-yin"),
)
.needs(Need::Identity)
.guarantees(Assumption::Split.gives(CONVERGES));

pub static HALF_FORWARD: Family = Family::of_rule(
    Spec::new(
        "HalfForward",
        "Tseng's method whose correction leaves out ∇f",
        &[step(r#""0.9/L""#, "the step size, in theory below 4/(L_f + √(L_f² + 16‖K‖²))")],
    )
    .listed("Splitting", "Forward–backward–half forward (FBHF)")
    .source("Briceño-Arias and Davis 2018, as given by later accounts"),
    lines!("half-forward"),
)
.needs(Need::Operator)
.guarantees(Assumption::Split.gives(CONVERGES));
