//! Korpelevich's method, and its variants with a half-space for the second projection or a pull towards the start.

use super::guarantee::{Assumption, CONVERGES};
use super::steps::varying_step;
use super::{Family, Need};
use crate::method::rule::lines;
use crate::schema::{Interval, Kind, Param, Spec};

const STEP: Param = varying_step(r#""0.9/L""#, "1/L");
const ANCHOR: Param =
    Param::default("anchor", Kind::Schedule(Interval::closed(0.0, 1.0)), r#""1/(n+1)""#, "the weight of the start")
        .symbol("a");
const KEEP: Param =
    Param::default("keep", Kind::Number(Interval::closed(0.0, 1.0)), "0", "the weight of the current iterate")
        .symbol("k")
        .slider(0.0, 1.0);

pub static PLAIN: Family = Family::of_rule(
    Spec::new("Extragradient", "The extragradient method (EGM)", &[STEP])
        .listed("Extragradient", "Extragradient (EG)")
        .source("Korpelevich 1976"),
    lines!("extragradient"),
)
.guarantees(Assumption::Pseudomonotone.gives(CONVERGES));

pub static SUBGRADIENT: Family = Family::of_rule(
    Spec::new(
        "SubgradientExtragradient",
        "Extragradient whose second projection is onto the half-space H that supports the set at y",
        &[STEP],
    )
    .listed("Extragradient", "Subgradient extragradient (SEG)")
    .source("Censor, Gibali and Reich 2011"),
    lines!("subgradient-extragradient"),
)
.needs(Need::Set)
.guarantees(Assumption::Pseudomonotone.gives(CONVERGES));

pub static HALPERN: Family = Family::of_rule(
    Spec::new("HalpernSubgradient", "Subgradient extragradient, pulled towards the start (HSEM)", &[STEP, ANCHOR])
        .listed("Anchored and accelerated", "Halpern SEG")
        .source("Kraikaew and Saejung 2014"),
    lines!("halpern-subgradient"),
)
.needs(Need::Set)
.guarantees(Assumption::Monotone.gives("the iterates converge in norm to the solution that is nearest to the start"));

pub static ANCHORED: Family = Family::of_rule(
    Spec::new("AnchoredExtragradient", "Extragradient, pulled towards the start", &[STEP, ANCHOR, KEEP])
        .listed("Anchored and accelerated", "Anchored extragradient")
        .source("Our stand-in for Y-EAPM and L-EAPM, which the inertial Tseng paper does not state"),
    lines!("anchored-extragradient"),
);
