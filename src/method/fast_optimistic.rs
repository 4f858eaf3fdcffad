//! Optimistic gradient descent ascent with Nesterov's momentum.

use super::Family;
use super::guarantee::Assumption;
use super::steps::constant_step;
use crate::method::rule::lines;
use crate::schema::{Kind, Param, Spec};

pub static FAST_OPTIMISTIC: Family = Family::of_rule(
    Spec::new(
        "FastOptimistic",
        "Fast optimistic gradient descent ascent (fOGDA); s = λ(2n + α)/(n + α)",
        &[
            constant_step(r#""0.2/L""#, "1/(4*L)"),
            Param::default("alpha", Kind::POSITIVE, "3", "the damping of the momentum")
                .symbol("α")
                .slider(1.0, 100.0)
                .theory(">", "2"),
        ],
    )
    .listed("Anchored and accelerated", "Fast OGDA")
    .source("Boţ, Csetnek and Nguyen 2022; with g, Sedlmayer, Nguyen and Boţ 2023"),
    lines!("fast-optimistic"),
)
.guarantees(Assumption::Monotone.gives("the iterates converge to a solution, and the natural residual is o(1/n)"));
