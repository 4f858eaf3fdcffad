//! Tseng's method with inertia, whose result is mixed with the point that it began from.

use super::Family;
use super::contraction::{MU, inertia};
use super::guarantee::Assumption;
use super::steps::LAMBDA1;
use crate::method::rule::lines;
use crate::schema::{Interval, Kind, Param, Spec};

const fn sequence(name: &'static str, default: &'static str, meaning: &'static str) -> Param<'static> {
    Param::default(name, Kind::Schedule(Interval::NON_NEGATIVE), default, meaning)
}

pub static RELAXED: Family = Family::of_rule(
    Spec::new(
        "RelaxedInertialTseng",
        "Tseng's method with constant inertia, a falling step size and relaxation",
        &[
            inertia("0.04"),
            Param::default("rho", Kind::POSITIVE, "1", "the relaxation").symbol("ρ").slider(0.05, 1.0),
            MU.or_else("0.9"),
            LAMBDA1.or_else("1"),
        ],
    )
    .listed("Forward–backward–forward", "Relaxed inertial Tseng")
    .source("Cholamjiak, Hieu and Cho 2021, as given by the code mmogib/EPCMMIP, without the paper's conditions"),
    lines!("relaxed-inertial-tseng"),
)
.guarantees(Assumption::Monotone.gives(
    "the iterates converge to a solution, under conditions on the inertia and the relaxation that are not checked here",
));

pub static DOUBLE: Family = Family::of_rule(
    Spec::new(
        "DoubleInertialTseng",
        "Tseng's method with double inertia, a growing step size and relaxation",
        &[
            sequence("a", r#""1-10^(-n)""#, "the inertia of the point that Tseng's step begins at"),
            sequence("b", r#""0.1-1/(1000+n)""#, "the inertia of the point that its result is mixed with"),
            sequence("rho", r#""0.45-1/(1000+n)""#, "the relaxation").symbol("ρ"),
            MU.or_else("0.9"),
            sequence("nu", r#""1/n^2""#, "is added to μ").symbol("ν"),
            sequence("xi", r#""1/n^2""#, "the amount by which the step may grow").symbol("ξ"),
            LAMBDA1.or_else("0.1"),
        ],
    )
    .listed("Forward–backward–forward", "Double inertial Tseng")
    .source("Wang and others 2023, as given by the code mmogib/EPCMMIP, without the paper's conditions"),
    lines!("double-inertial-tseng"),
)
.guarantees(Assumption::Monotone.gives(
    "the iterates converge to a solution, under conditions on the inertia and the relaxation that are not checked here",
));
