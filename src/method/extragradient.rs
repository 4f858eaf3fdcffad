//! Korpelevich's method, and its variants with a half-space for the second projection or a pull towards the start.

use std::mem::swap;

use super::steps::{SecondProjection, Varying, half_space_step, varying_step};
use super::{Family, Method, Need, Points, Residual, Start};
use crate::base::{Halt, Result};
use crate::linalg::update;
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Interval, Kind, Param, Spec};

const STEP: Param = varying_step(r#""0.9/L""#, "1/L");
const ANCHOR: Param =
    Param::default("anchor", Kind::Schedule(Interval::closed(0.0, 1.0)), r#""1/(n+1)""#, "the weight of the start")
        .symbol("a");
const KEEP: Param =
    Param::default("keep", Kind::Number(Interval::closed(0.0, 1.0)), "0", "the weight of the current iterate")
        .symbol("k")
        .slider(0.0, 1.0);

pub static PLAIN: Family = Family::new(
    Spec::new("Extragradient", "The extragradient method (EGM)", &[STEP])
        .listed("Extragradient", "Extragradient (EG)")
        .source("Korpelevich 1976"),
    |args, start| build(args, start, SecondProjection::Set),
)
.written_as(lines!("extragradient"));

pub static SUBGRADIENT: Family = Family::new(
    Spec::new(
        "SubgradientExtragradient",
        "Extragradient whose second projection is onto the half-space H that supports the set at y",
        &[STEP],
    )
    .listed("Extragradient", "Subgradient extragradient (SEG)")
    .source("Censor, Gibali and Reich 2011"),
    |args, start| build(args, start, SecondProjection::HalfSpace),
)
.written_as(lines!("subgradient-extragradient"))
.needs(Need::Set);

pub static HALPERN: Family = Family::new(
    Spec::new("HalpernSubgradient", "Subgradient extragradient, pulled towards the start (HSEM)", &[STEP, ANCHOR])
        .listed("Anchored and accelerated", "Halpern SEG")
        .source("Kraikaew and Saejung 2014"),
    |args, start| build(args, start, SecondProjection::HalfSpace),
)
.written_as(lines!("halpern-subgradient"))
.needs(Need::Set);

pub static ANCHORED: Family = Family::new(
    Spec::new("AnchoredExtragradient", "Extragradient, pulled towards the start", &[STEP, ANCHOR, KEEP])
        .listed("Anchored and accelerated", "Anchored extragradient")
        .source("Our stand-in for Y-EAPM and L-EAPM, which the inertial Tseng paper does not state"),
    |args, start| build(args, start, SecondProjection::Set),
)
.written_as(lines!("anchored-extragradient"));

/// The pull towards the start.
struct Anchor {
    /// a
    weight: Varying,
    /// k
    keep: f64,
    /// x₁
    first: Vec<f64>,
}

struct Extragradient {
    /// λ
    step: Varying,
    onto: SecondProjection,
    anchor: Option<Anchor>,
    x: Vec<f64>,
    /// x⁻, and during a step x⁺.
    x_old: Vec<f64>,
    /// The point after the first half-step.
    y: Vec<f64>,
    /// F(x)
    fx: Vec<f64>,
    /// F(y)
    fy: Vec<f64>,
}

fn build(args: &Args, start: &Start, onto: SecondProjection) -> Result<Box<dyn Method>> {
    let keep = args.optional("keep", Args::number)?.unwrap_or(0.0);
    let weight = args.optional("anchor", Varying::new)?;
    Ok(Box::new(Extragradient {
        step: Varying::new(args, "step")?,
        onto,
        anchor: weight.map(|weight| Anchor { weight, keep, first: start.x1() }),
        x: start.x1(),
        x_old: start.zeros(),
        y: start.zeros(),
        fx: start.zeros(),
        fy: start.zeros(),
    }))
}

impl Method for Extragradient {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let Self { x, x_old: next, y, fx, fy, .. } = self;
        let step = self.step.at(n)?;
        match self.onto {
            SecondProjection::Set => {
                oracle.forward_backward(y, x, step, x, fx)?;
                oracle.forward_backward(next, x, step, y, fy)?;
            }
            SecondProjection::HalfSpace => {
                oracle.operator(x, fx)?;
                oracle.descend(y, x, step, fx)?;
                oracle.operator(y, fy)?;
                half_space_step(next, x, step, [fx, fy], y);
            }
        }
        if let Some(anchor) = &self.anchor {
            let a = anchor.weight.at(n)?;
            let k = anchor.keep;
            update(next, [&anchor.first, x], move |next, [first, x]| next + a * (first - next) + k * (x - next));
        }
        swap(x, next);
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.y, &self.x_old).stopping_on(Residual::FromBase)
    }
}
