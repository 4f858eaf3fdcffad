//! Projection and contraction methods, which differ in their base point v and their next step.

use super::guarantee::{Assumption, CONVERGES};
use super::steps::{LAMBDA1, LARGEST_STEP, Varying, constant_step, inverse_slope};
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
pub(super) const GAMMA: Param =
    Param::default("gamma", Kind::POSITIVE, "1.5", "the relaxation").symbol("γ").slider(0.1, 2.2).theory("<", "2");

pub(super) const fn inertia(default: &'static str) -> Param<'static> {
    Param::default("theta", Kind::NON_NEGATIVE, default, "the inertia").symbol("θ").slider(0.0, 1.0)
}

pub static PLAIN: Family = Family::of_rule(
    Spec::new(
        "ProjectionContraction",
        "The projection and contraction method",
        &[constant_step(r#""0.9/L""#, "1/L"), GAMMA],
    )
    .listed("Projection and contraction", "Projection and contraction (PC, PCM)")
    .source("He 1997"),
    lines!("projection-contraction"),
)
.guarantees(Assumption::Monotone.gives(CONVERGES));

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
    build,
)
.written_as(lines!("golden-contraction"))
.guarantees(Assumption::Pseudomonotone.gives(CONVERGES));

const THETA: Param = Param {
    fallback: Fallback::Optional("0.3"),
    meaning: "the inertia; if left out, the lesser of 0.5/1.515 and (2 − γ)/(1.01γ)",
    ..inertia("").theory("<", "(2-gamma)/gamma")
};

pub static ALTERNATING: Family = Family::of_rule(
    Spec::new(
        "AlternatingInertialContraction",
        "Projection and contraction with inertia in every other iteration; λ ← min{μ‖v − ū‖/‖F(v) − F(ū)‖, λ}",
        &[THETA, GAMMA, MU, LAMBDA1],
    )
    .listed("Projection and contraction", "Alternating inertial PC")
    .source("Shehu and Iyiola 2020"),
    lines!("alternating-inertial-contraction"),
)
.guarantees(Assumption::Pseudomonotone.gives(CONVERGES));

struct GoldenContraction {
    psi: f64,
    mu: f64,
    xi: Varying,
    tau: Varying,
    /// It averages only for odd n.
    alternates: bool,
    gamma: f64,
    /// λ of the coming iteration.
    step: f64,
    x: Vec<f64>,
    /// The base point.
    v: Vec<f64>,
    /// ū, the projected point.
    u: Vec<f64>,
    /// F(v)
    fv: Vec<f64>,
    /// F(ū)
    fu: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    Ok(Box::new(GoldenContraction {
        psi: args.number("psi")?,
        mu: args.number("mu")?,
        xi: Varying::new(args, "xi")?,
        tau: Varying::new(args, "tau")?,
        alternates: args.flag("alternate"),
        gamma: args.number("gamma")?,
        step: args.number("lambda1")?,
        x: start.x1(),
        v: start.x0(),
        u: start.zeros(),
        fv: start.zeros(),
        fu: start.zeros(),
    }))
}

impl GoldenContraction {
    /// Sets v.
    fn choose_base(&mut self, n: u64) {
        let psi = self.psi;
        if n % 2 == 1 || !self.alternates {
            update(&mut self.v, [&self.x], move |v, [x]| x + (v - x) / psi);
        } else {
            self.v.copy_from_slice(&self.x);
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

    fn next_step(&self, n: u64) -> Result<f64, Halt> {
        // At a solution the step stays as it is.
        let ceiling = if self.v == self.u { self.step } else { LARGEST_STEP };
        let local = (self.mu * inverse_slope(&self.v, &self.u, &self.fv, &self.fu)).min(ceiling);
        Ok(local.min(self.xi.at(n)? * self.step + self.tau.at(n)?))
    }
}

impl Method for GoldenContraction {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        let step = self.step;
        self.choose_base(n);
        oracle.operator(&self.v, &mut self.fv)?;
        oracle.descend(&mut self.u, &self.v, step, &self.fv)?;
        oracle.operator(&self.u, &mut self.fu)?;
        self.contract();
        self.step = self.next_step(n)?;
        Ok(step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.x, &self.u, &self.v).stopping_on(Residual::FromBase)
    }
}
