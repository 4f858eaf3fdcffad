//! The proximal gradient method: a forward step along −F, and a backward one by the prox.

use super::guarantee::Assumption;
use super::steps::{BETA, LAMBDA0, varying_step};
use super::{Family, Need};
use crate::method::rule::lines;
use crate::schema::{Kind, Param, Spec};

pub static FORWARD_BACKWARD: Family = Family::of_rule(
    Spec::new(
        "ForwardBackward",
        "The proximal gradient method; on `SplitFeasibility` it is Byrne's CQ method",
        &[varying_step(r#""1/L""#, "2/L")],
    )
    .listed("Proximal gradient", "Forward–backward (ISTA, projected gradient, GDA, CQ)")
    .source("Lions and Mercier 1979; Passty 1979"),
    lines!("forward-backward"),
)
.theory_needs(Need::Objective)
.guarantees(Assumption::Convex.gives("with a constant step the iterates converge to a solution, and J − J* is O(1/n)"));

pub static ARMIJO: Family = Family::of_rule(
    Spec::new(
        "ArmijoProximalGradient",
        "The proximal gradient method with a step that grows, and shrinks until f lies below its quadratic model",
        &[
            LAMBDA0,
            Param::default("grow", Kind::POSITIVE, "1.2", "each later search begins at this times the last step")
                .symbol("δ")
                .slider(1.0, 3.0),
            BETA.or_else("0.5"),
        ],
    )
    .listed("Proximal gradient", "Proximal gradient with Armijo's search")
    .source("The test of Beck and Teboulle 2009, on a step that may grow"),
    lines!("armijo-proximal-gradient"),
)
.needs(Need::Objective)
.guarantees(Assumption::Convex.gives("J − J* is O(1/n)"));
