//! Methods that take one value of F and one prox per iteration, and reflect either F or its argument.

use super::Family;
use super::guarantee::{Assumption, CONVERGES, RESIDUAL_FALLS};
use super::steps::constant_step;
use crate::method::rule::lines;
use crate::schema::{Param, Spec};

pub static FORWARD_REFLECTED: Family = Family::of_rule(
    Spec::new(
        "ForwardReflectedBackward",
        "The forward-reflected-backward, or optimistic gradient, method",
        &[constant_step(r#""0.45/L""#, "1/(2*L)")],
    )
    .listed("Optimistic and reflected", "FoRB (FRB, optimistic gradient, OGDA)")
    .source("Malitsky and Tam 2020"),
    lines!("forward-reflected-backward"),
)
.guarantees(Assumption::Monotone.gives(CONVERGES));

pub static REFLECTED: Family = Family::of_rule(
    Spec::new(
        "ReflectedGradient",
        "The projected reflected gradient method",
        &[constant_step(r#""0.4/L""#, "(sqrt(2)-1)/L")],
    )
    .listed("Optimistic and reflected", "Reflected gradient (PRG, PRGM)")
    .source("Malitsky 2015"),
    lines!("reflected-gradient"),
)
.guarantees(Assumption::Monotone.gives(CONVERGES));

pub static ACCELERATED: Family = Family::of_rule(
    Spec::new(
        "AcceleratedReflectedGradient",
        "Reflected gradient, pulled towards the start",
        &[constant_step(r#""0.08/L""#, "1/(12*L)")],
    )
    .listed("Anchored and accelerated", "ARG (accelerated reflected gradient)")
    .source("Cai and Zheng 2022"),
    lines!("accelerated-reflected-gradient"),
)
.guarantees(Assumption::Monotone.gives(RESIDUAL_FALLS));

/// Its paper with inertia allows any θ < 1. But on a rotation, with θ = 0.3 and λ at its bound, the iterates grow.
pub static SHADOW: Family = Family::of_rule(
    Spec::new(
        "ShadowDouglasRachford",
        "The shadow of Douglas–Rachford splitting, with one value of F in an iteration, and optional inertia",
        &[
            constant_step(r#""0.3/L""#, "1/(3*(1+theta)*L)"),
            Param {
                meaning: "the inertia; the bound is ours, and was checked on linear F only",
                ..super::contraction::inertia("0").theory("≤", "0.28")
            },
        ],
    )
    .listed("Optimistic and reflected", "Shadow Douglas–Rachford")
    .source("Csetnek, Malitsky and Tam 2019, as given by Fan, Qin and Tan 2021, who add the inertia"),
    lines!("shadow-douglas-rachford"),
)
.guarantees(Assumption::Monotone.gives("without inertia the iterates converge to a solution"));
