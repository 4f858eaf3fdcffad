//! A method of a preset, set going on problems other than the preset's own.

use std::sync::Arc;

use crate::base::{Halt, Result};
use crate::linalg::Stream;
use crate::method::{self, Method, SetupCost, Start};
use crate::preset::{Curve, Inputs, Key, Plan};
use crate::problem::{self, Oracle, PROBLEM, Problem};
use crate::schema::{self, Args, Variables};
use crate::script;

/// A method with values for its variables. Those that tell instances apart are the first instance's.
pub struct Candidate<'a> {
    pub plan: &'a Plan,
    pub curve: &'a Curve,
    /// It changes with the method's parameters and files, and not with its label.
    pub key: Key,
    variables: Variables,
}

impl<'a> Candidate<'a> {
    pub fn all(plan: &'a Plan) -> Result<Vec<Self>> {
        let inputs = Inputs::read(plan)?;
        let candidate = |curve: &'a Curve| Self {
            plan,
            curve,
            key: inputs.method_key(plan, curve.jobs.start),
            variables: plan.variables.bound(curve.combination),
        };
        Ok(plan.instances[0].curves.iter().map(candidate).collect())
    }

    /// All but the methods of these labels.
    pub fn shown(plan: &'a Plan, hidden: &[String]) -> Result<Vec<Self>> {
        let is_shown = |candidate: &Self| !hidden.contains(&plan.methods[candidate.curve.method].label);
        Ok(Self::all(plan)?.into_iter().filter(is_shown).collect())
    }

    pub fn args(&self) -> Args<'_> {
        self.plan.method_args(self.curve.method, &self.variables)
    }

    /// The method at x₀ = x₁ = `first`. Whatever it draws comes from `seed`.
    pub(super) fn start(&self, problem: &Arc<Problem>, first: &[f64], seed: u32) -> Result<Stepper> {
        let start = Start {
            problem,
            first,
            previous: None,
            stream: &Stream::new(seed),
            setup_cost: &SetupCost::default(),
            references: None,
            checks_bounds: false,
            warnings: Default::default(),
        };
        let (method, _) = script::silently(|| method::set_up(&self.args(), &start))?;
        Ok(Stepper::new(method, problem))
    }
}

/// A method under way, with no clock, trace or stopping rule.
pub(super) struct Stepper {
    method: Box<dyn Method>,
    pub oracle: Oracle,
    /// The iterations that it has done.
    pub iterations: u64,
    /// The step size of the last one. A script need not say it, and it is then NaN.
    pub step_size: f64,
}

impl Stepper {
    pub fn new(method: Box<dyn Method>, problem: &Problem) -> Self {
        Self { method, oracle: Oracle::for_method(problem), iterations: 0, step_size: f64::NAN }
    }

    /// Does an iteration, and gives the new iterate.
    pub fn step(&mut self) -> Result<&[f64], Halt> {
        self.step_size = script::silently(|| self.method.untimed_step(&mut self.oracle, self.iterations + 1))?;
        self.iterations += 1;
        Ok(self.method.points().reported)
    }
}

/// The problem that `text` describes, as a preset would.
pub(super) fn problem_of(text: &str) -> Result<Arc<Problem>> {
    schema::with_args(text, PROBLEM, |args| problem::build(args, &mut Stream::new(1))).map(Arc::new)
}
