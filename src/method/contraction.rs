//! Projection and contraction methods, which differ in their base point v and their next step.

use std::mem::swap;

use super::steps::{LAMBDA1, LARGEST_STEP, Varying, constant_step, extrapolate, inverse_slope};
use super::{Family, Method, Points, Residual, Start};
use crate::base::{Halt, Result};
use crate::linalg::{combine, norm, sum, update};
use crate::method::rule::lines;
use crate::problem::Oracle;
use crate::schema::{Args, Fallback, Interval, Kind, Param, Spec};

pub(super) const MU: Param = Param::default("mu", Kind::POSITIVE, "0.6", "the share of ‖Δx‖/‖ΔF‖ that the step may be")
    .symbol("μ")
    .slider(0.05, 1.2)
    .theory("<", "1");
const GAMMA: Param =
    Param::default("gamma", Kind::POSITIVE, "1.5", "the relaxation").symbol("γ").slider(0.1, 2.2).theory("<", "2");

pub(super) const fn inertia(default: &'static str) -> Param<'static> {
    Param::default("theta", Kind::NON_NEGATIVE, default, "the inertia").symbol("θ").slider(0.0, 1.0)
}

pub static PLAIN: Family = Family::new(
    Spec::new(
        "ProjectionContraction",
        "The projection and contraction method",
        &[constant_step(r#""0.9/L""#, "1/L"), GAMMA],
    )
    .listed("Projection and contraction", "Projection and contraction (PC, PCM)")
    .source("He 1997"),
    |args, start| build(args, start, args.number("step")?, Variant::Plain),
)
.written_as(lines!("projection-contraction"));

pub static GOLDEN: Family = Family::new(
    Spec::new(
        "GoldenContraction",
        "Projection and contraction from a golden ratio average; λ ← min{μ‖v − ū‖/‖F(v) − F(ū)‖, ξλ + τ}",
        &[
            Param::default("psi", Kind::POSITIVE, r#""phi""#, "the averaging ratio")
                .symbol("ψ")
                .slider(1.05, 10.0)
                .theory(">", "1"),
            GAMMA,
            MU,
            LAMBDA1,
            Param::default(
                "xi",
                Kind::Schedule(Interval::POSITIVE),
                r#""1+1/n^2""#,
                "the factor by which the step may grow",
            )
            .symbol("ξ"),
            Param::default(
                "tau",
                Kind::Schedule(Interval::NON_NEGATIVE),
                r#""1/n^2""#,
                "the amount by which the step may grow",
            )
            .symbol("τ"),
            Param::default("alternate", Kind::Flag, "false", "average only for odd n, which is Algorithm 4.1"),
        ],
    )
    .listed("Projection and contraction", "Golden ratio PC")
    .source("Zhang and Chu 2023, Algorithms 3.1 and 4.1"),
    |args, start| {
        let variant = Variant::Golden {
            psi: args.number("psi")?,
            mu: args.number("mu")?,
            alternates: args.flag("alternate"),
            xi: Varying::new(args, "xi")?,
            tau: Varying::new(args, "tau")?,
        };
        build(args, start, args.number("lambda1")?, variant)
    },
)
.written_as(lines!("golden-contraction"));

const THETA: Param = Param {
    fallback: Fallback::Optional("0.3"),
    meaning: "the inertia; if left out, the lesser of 0.5/1.515 and (2 − γ)/(1.01γ)",
    ..inertia("").theory("<", "(2-gamma)/gamma")
};

pub static ALTERNATING: Family = Family::new(
    Spec::new(
        "AlternatingInertialContraction",
        "Projection and contraction with inertia in every other iteration; λ ← min{μ‖v − ū‖/‖F(v) − F(ū)‖, λ}",
        &[THETA, GAMMA, MU, LAMBDA1],
    )
    .listed("Projection and contraction", "Alternating inertial PC")
    .source("Shehu and Iyiola 2020"),
    alternating,
)
.written_as(lines!("alternating-inertial-contraction"));

fn alternating(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    let gamma = args.number("gamma")?;
    let within_theory = ((2.0 - gamma) / (1.01 * gamma)).clamp(0.0, 0.5 / 1.515);
    let theta = args.optional("theta", Args::number)?.unwrap_or(within_theory);
    build(args, start, args.number("lambda1")?, Variant::Inertial { theta, mu: args.number("mu")? })
}

enum Variant {
    Plain,
    Golden { psi: f64, mu: f64, alternates: bool, xi: Varying, tau: Varying },
    Inertial { theta: f64, mu: f64 },
}

struct Contraction {
    variant: Variant,
    gamma: f64,
    /// λ of the coming iteration.
    step: f64,
    x: Vec<f64>,
    /// x⁻
    x_old: Vec<f64>,
    /// The base point.
    v: Vec<f64>,
    /// ū, the projected point.
    u: Vec<f64>,
    /// F(v)
    fv: Vec<f64>,
    /// F(ū)
    fu: Vec<f64>,
}

fn build(args: &Args, start: &Start, step: f64, variant: Variant) -> Result<Box<dyn Method>> {
    Ok(Box::new(Contraction {
        variant,
        gamma: args.number("gamma")?,
        step,
        x: start.x1(),
        x_old: start.x0(),
        v: start.x0(),
        u: start.zeros(),
        fv: start.zeros(),
        fu: start.zeros(),
    }))
}

impl Contraction {
    /// Sets v.
    fn choose_base(&mut self, n: u64) {
        let Self { x, x_old, v, .. } = self;
        let is_odd = n % 2 == 1;
        match self.variant {
            Variant::Golden { psi, alternates, .. } if is_odd || !alternates => {
                update(v, [x], move |v, [x]| x + (v - x) / psi);
            }
            Variant::Inertial { theta, .. } if is_odd => extrapolate(v, x, theta, x_old),
            _ => v.copy_from_slice(x),
        }
    }

    /// Sets x to v − γ⟨v − ū, d⟩/‖d‖²·d. Until then, its buffer holds d.
    fn contract(&mut self) {
        let Self { x: d, v, u, fv, fu, .. } = self;
        let step = self.step;
        combine(d, [v, u, fv, fu], move |[v, u, fv, fu]| v - u - step * (fv - fu));
        // Dividing twice by ‖d‖ is safe where ‖d‖² would underflow.
        let length = norm(d);
        let inverse = if length < f64::MIN_POSITIVE { 0.0 } else { 1.0 / length };
        let reach = self.gamma * sum([v, u, d], move |[v, u, d]| (v - u) * (inverse * d)) * inverse;
        update(d, [v], move |d, [v]| v - reach * d);
    }

    /// μ‖v − ū‖/‖F(v) − F(ū)‖. At a solution the step stays as it is.
    fn local_step(&self, mu: f64) -> f64 {
        let ceiling = if self.v == self.u { self.step } else { LARGEST_STEP };
        (mu * inverse_slope(&self.v, &self.u, &self.fv, &self.fu)).min(ceiling)
    }

    fn next_step(&self, n: u64) -> Result<f64, Halt> {
        Ok(match &self.variant {
            Variant::Plain => self.step,
            Variant::Golden { mu, xi, tau, .. } => self.local_step(*mu).min(xi.at(n)? * self.step + tau.at(n)?),
            Variant::Inertial { mu, .. } => self.local_step(*mu).min(self.step),
        })
    }
}

impl Method for Contraction {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let step = self.step;
        self.choose_base(n);
        oracle.operator(&self.v, &mut self.fv)?;
        oracle.descend(&mut self.u, &self.v, step, &self.fv)?;
        oracle.operator(&self.u, &mut self.fu)?;
        swap(&mut self.x, &mut self.x_old);
        self.contract();
        self.step = self.next_step(n)?;
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.u, &self.v).stopping_on(Residual::FromBase)
    }
}
