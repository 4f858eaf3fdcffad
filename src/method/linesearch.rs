//! Two methods that shrink λ until z = P(x − λF(x)) has λ‖F(z) − F(x)‖ ≤ θ‖z − x‖.

use super::steps::{BETA, LAMBDA0, PROBE};
use super::{Family, Need};
use crate::method::rule::lines;
use crate::schema::{Kind, Param, Spec};

const DELTA: Param = Param::default("delta", Kind::POSITIVE, "1.5", "each search begins at this times the last step")
    .symbol("δ")
    .slider(1.0, 3.0);

const fn theta(default: &'static str, bound: &'static str) -> Param<'static> {
    Param::default("theta", Kind::POSITIVE, default, "the bound of the test")
        .symbol("θ")
        .slider(0.05, 1.2)
        .theory("<", bound)
}

pub static FORWARD_BACKWARD: Family = Family::of_rule(
    Spec::new(
        "ForwardBackwardLinesearch",
        "The proximal gradient method with a linesearch (FB)",
        &[LAMBDA0, DELTA, BETA, theta("0.49", "0.5")],
    )
    .listed("Proximal gradient", "Forward–backward with linesearch")
    .source("Bello Cruz and Nghia 2016, as run by Malitsky 2018"),
    lines!("forward-backward-linesearch"),
)
.theory_needs(Need::Objective);

pub static TSENG: Family = Family::of_rule(
    Spec::new(
        "TsengLinesearch",
        "The forward-backward-forward method with a linesearch (FBF)",
        &[DELTA, BETA, theta("0.99", "1"), PROBE],
    )
    .listed("Forward–backward–forward", "Tseng with linesearch (FBF)")
    .source("Tseng 2000, as run by Malitsky 2018"),
    lines!("tseng-linesearch"),
);
