//! Popov's method, which uses each value of F twice.

use super::guarantee::{Assumption, CONVERGES};
use super::steps::constant_step;
use super::{Family, Need};
use crate::method::rule::lines;
use crate::schema::Spec;

pub static PLAIN: Family = Family::of_rule(
    Spec::new(
        "Popov",
        "Extragradient with the last value of F for the first half-step",
        &[constant_step(r#""0.4/L""#, "1/(2*L)")],
    )
    .listed("Optimistic and reflected", "Popov (past extragradient, PEG)")
    .source("Popov 1980"),
    lines!("popov"),
)
.guarantees(Assumption::Monotone.gives(CONVERGES));

pub static SUBGRADIENT: Family = Family::of_rule(
    Spec::new(
        "PopovSubgradient",
        "Popov's method with a half-space H for the second projection (SEGM)",
        &[constant_step(r#""0.3/L""#, "1/(3*L)")],
    )
    .listed("Optimistic and reflected", "Popov with a half-space")
    .source("Malitsky and Semenov 2014"),
    lines!("popov-subgradient"),
)
.needs(Need::Set)
.guarantees(Assumption::Monotone.gives(CONVERGES));
