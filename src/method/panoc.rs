//! Quasi-Newton steps on the residual of the proximal gradient method, kept safe by the forward–backward envelope.

use std::mem::swap;

use super::curvature::{Model, SINGLE};
use super::guarantee::{Assumption, LIMITS_ARE_STATIONARY};
use super::lbfgs::Lbfgs;
use super::steps::{PROBE, StepEstimate, backtrack, constant_step, is_within, memory, reserve_memory};
use super::{Family, Method, Need, Points, Start};
use crate::base::{Halt, Result, interrupt};
use crate::linalg::precision_of;
use crate::linalg::{combine, dot, is_finite, sum};
use crate::problem::Oracle;
use crate::schema::{Args, Fallback, Kind, Param, Spec};

pub static FAMILY: Family = Family::new(
    Spec::new(
        "Panoc",
        "The proximal averaged Newton-type method (PANOC), with T(x) = P_λ(x − λF(x)), the envelope E, and L-BFGS's H; \
         it reports T(x)",
        &[
            Param {
                fallback: Fallback::Optional(r#""0.95/L""#),
                meaning: "the step size; 0.95/L if left out, and without an L it is searched for",
                ..constant_step("", "").theory_unless("<", "1/L", "search")
            },
            memory("how many pairs H is made of"),
            Param::optional("search", Kind::Flag, "true", "halve the step as f demands, even where L is known"),
            PROBE,
        ],
    )
    .listed("Proximal gradient", "PANOC (L-BFGS)")
    .rule("d = −H(x − T(x))\nx^{+} = τ(x + d) + (1−τ)T(x),\nhalving τ until E has fallen enough")
    .source("Stella, Themelis, Sopasakis and Patrinos 2017"),
    build,
)
.needs(Need::Value)
.guarantees(Assumption::Smooth.gives(LIMITS_ARE_STATIONARY));

/// λL
const SHARE: f64 = 0.95;
const MOST_HALVINGS: i32 = 20;

/// A point with all that the envelope needs of it.
#[derive(Clone)]
struct Candidate {
    x: Vec<f64>,
    /// f(x)
    objective: f64,
    /// F(x)
    gradient: Vec<f64>,
    /// T(x)
    forward: Vec<f64>,
    /// r = x − T(x)
    residual: Vec<f64>,
    /// f(x) − ⟨F(x), r⟩
    linear: f64,
    /// ‖r‖²/(2λ)
    quadratic: f64,
    /// E(x), which adds those two and g(T(x)).
    envelope: f64,
}

impl Candidate {
    /// Works out all that depends on the step.
    fn complete(&mut self, oracle: &mut Oracle, step: f64) -> Result<(), Halt> {
        oracle.descend(&mut self.forward, &self.x, step, &self.gradient)?;
        combine(&mut self.residual, [&self.x, &self.forward], |[x, forward]| x - forward);
        self.linear = self.objective - dot(&self.gradient, &self.residual);
        self.quadratic = dot(&self.residual, &self.residual) / (2.0 * step);
        self.envelope = self.linear + self.quadratic + oracle.g.value(&self.forward)?;
        Ok(())
    }

    fn model(&self, step: f64) -> Model<'_> {
        Model { x: &self.x, value: self.objective, gradient: &self.gradient, step }
    }

    /// Whether f lies below its quadratic model at T(x), up to rounding. It may use `scratch` for a value of F.
    fn fits_model(&self, oracle: &mut Oracle, step: f64, scratch: &mut [f64]) -> Result<bool, Halt> {
        let ceiling = self.linear + SHARE * self.quadratic + 10.0 * f64::EPSILON * self.objective.abs();
        let value = oracle.trial_objective(&self.forward)?;
        let model = self.model(step);
        Ok(is_within(value, ceiling)
            || model.may_be_rounding(value - ceiling, SINGLE)
                && model.holds_by_gradients(oracle, &self.forward, SHARE, scratch)?)
    }

    /// Whether the envelope at `trial` is at most `ceiling`. Where rounding in f could decide that, the change in f is
    /// taken from F at the two points, by the trapezoidal rule.
    fn accepts(&self, trial: &Self, ceiling: f64, step: f64) -> bool {
        let excess = trial.envelope - ceiling;
        let by_gradients = || {
            let points = [&trial.gradient[..], &self.gradient, &trial.x, &self.x];
            let change = sum(points, |[after, before, next, x]| 0.5 * (after + before) * (next - x));
            excess - (trial.objective - self.objective) + change
        };
        is_within(trial.envelope, ceiling)
            || self.model(step).may_be_rounding(excess, precision_of(self.objective)) && by_gradients() <= 0.0
    }
}

enum FirstStep {
    Given,
    Probed(StepEstimate),
}

struct Panoc {
    first: FirstStep,
    searches: bool,
    /// λ
    step: f64,
    /// H
    estimate: Lbfgs,
    now: Candidate,
    /// The one before, and during a search the trial.
    other: Candidate,
    /// Hr, and while λ is searched, scratch space for a value of F.
    direction: Vec<f64>,
    /// The T(x) that was reported before the last step.
    reported_before: Vec<f64>,
}

fn build(args: &Args, start: &Start) -> Result<Box<dyn Method>> {
    let memory = reserve_memory(args, start)?;
    let given = args.optional("step", Args::number)?;
    let searches = args.flag("search") || given.is_none() && start.problem.lipschitz.is_none();
    let lipschitz = if searches || given.is_some() { None } else { start.setup_cost.lipschitz(start.problem)? };
    let step = given.or(lipschitz.map(|lipschitz| SHARE / lipschitz)).filter(|step| step.is_finite());
    let now = Candidate {
        x: start.x1(),
        objective: 0.0,
        gradient: start.zeros(),
        forward: start.x1(),
        residual: start.zeros(),
        linear: 0.0,
        quadratic: 0.0,
        envelope: 0.0,
    };
    Ok(Box::new(Panoc {
        first: if step.is_some() { FirstStep::Given } else { FirstStep::Probed(StepEstimate::new(args, start)?) },
        searches,
        step: step.unwrap_or(0.0),
        estimate: Lbfgs::new(memory, &start.zeros()),
        other: now.clone(),
        now,
        direction: start.zeros(),
        reported_before: start.zeros(),
    }))
}

impl Panoc {
    fn begin(&mut self, oracle: &mut Oracle) -> Result<(), Halt> {
        let Self { first, now, other, .. } = self;
        match first {
            FirstStep::Given => oracle.operator(&now.x, &mut now.gradient)?,
            FirstStep::Probed(probe) => {
                self.step =
                    SHARE * probe.slope(oracle, &now.x, &mut now.gradient, [&mut other.x, &mut other.gradient])?;
            }
        }
        now.objective = oracle.objective(&now.x)?;
        now.complete(oracle, self.step)
    }

    /// Halves λ until it fits f at x. Another λ makes another residual, so H starts again.
    fn search_step(&mut self, oracle: &mut Oracle) -> Result<(), Halt> {
        if self.now.fits_model(oracle, self.step, &mut self.direction)? {
            return Ok(());
        }
        self.estimate.clear();
        self.step = backtrack(oracle, self.step / 2.0, 0.5, |oracle, step| {
            self.now.complete(oracle, step)?;
            Ok(self.now.fits_model(oracle, step, &mut self.direction)?.then_some(step))
        })?;
        Ok(())
    }

    /// Sets the trial to the first point that lowers the envelope enough, and at last to T(x), which always does.
    fn search_direction(&mut self, oracle: &mut Oracle) -> Result<(), Halt> {
        let Self { now, other: trial, direction, .. } = self;
        let rounding = 10.0 * f64::EPSILON * (1.0 + now.envelope.abs());
        let ceiling = now.envelope - 0.025 * now.quadratic + rounding;
        for tau in (0..MOST_HALVINGS).map(|halvings| 0.5f64.powi(halvings)) {
            interrupt::check()?;
            combine(&mut trial.x, [&now.forward, &now.residual, direction], move |[forward, r, d]| {
                forward + tau * (r - d)
            });
            trial.objective = oracle.trial_with_objective(&trial.x, &mut trial.gradient)?;
            if trial.objective.is_finite() && is_finite(&trial.gradient) {
                trial.complete(oracle, self.step)?;
                if now.accepts(trial, ceiling, self.step) {
                    return Ok(());
                }
            }
        }
        trial.x.copy_from_slice(&now.forward);
        oracle.operator(&trial.x, &mut trial.gradient)?;
        trial.objective = oracle.objective(&trial.x)?;
        trial.complete(oracle, self.step)
    }
}

impl Method for Panoc {
    fn step(&mut self, oracle: &mut Oracle, n: u64) -> Result<f64, Halt> {
        self.reported_before.copy_from_slice(&self.now.forward);
        if n == 1 {
            self.begin(oracle)?;
        }
        if self.searches && n == 1 {
            self.search_step(oracle)?;
        }
        self.direction.copy_from_slice(&self.now.residual);
        self.estimate.apply(&mut self.direction);
        self.search_direction(oracle)?;
        let Self { now, other, .. } = self;
        swap(now, other);
        self.estimate.push([&now.x, &other.x], [&now.residual, &other.residual]);
        // Now, so that the T(x) that is reported is one of a step that fits.
        if self.searches {
            self.search_step(oracle)?;
        }
        Ok(self.step)
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.now.forward, &self.now.forward, &self.reported_before)
    }
}
