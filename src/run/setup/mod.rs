//! From a job of a plan to a run that is ready to step.
//!
//! `problems` builds each problem once, for all runs that need it, and `starting_point` draws the start. The [`Launcher`]
//! then builds the method, and gives a `Run`. `preflight` does all this once in advance, to find faults before any run.
//! `trial` starts the tuner's runs, and `late_optimum` adds J\* to finished ones.

#[cfg(feature = "python")]
pub mod late_optimum;
pub mod preflight;
pub mod problems;
pub mod starting_point;
pub mod trial;

use std::sync::Arc;

use super::driver::{Run, Settings};
use super::optimum::Optimum;
use super::store::record::{Record, Status};
use super::store::tracing::Tracing;
use super::timing::Timing;
use super::timing::clock::Clock;
use super::timing::conditions::Conditions;
use super::timing::slice::Slice;
use crate::base::{Error, ErrorKind, Result, panics};
use crate::data::Reading;
use crate::method::rule::References;
use crate::method::{METHOD, SetupCost};
use crate::metric::Metric;
use crate::preset::{Inputs, Plan, Stop, Target, formulas};
use crate::problem::Problem;
use crate::schema::{Args, Node};
use crate::script;
use problems::{Built, Problems};

impl Problems {
    /// Checks what only a built problem can tell. Gives the problem, and what was made of its files and the start's.
    pub fn check(&self, plan: &Plan, inputs: &Inputs, job: usize) -> Result<(Arc<Problem>, Vec<Reading>)> {
        let variables = plan.variables.bound(plan.jobs[job].combination);
        let check = || {
            let point = self.starting_point(plan, inputs, job, &plan.preset.args(&variables))?;
            let problem = &point.built.problem;
            check_target(plan, job, &variables, &point.built)?;
            residual_step(&plan.preset.args(&variables), problem)?;
            Ok((Arc::clone(problem), [&problem.presentation.readings[..], &point.readings].concat()))
        };
        check().map_err(|error| plan.preset.locate(error))
    }
}

/// Starts the runs of a plan.
#[derive(Clone, Copy)]
pub struct Launcher<'a> {
    pub plan: &'a Plan,
    pub inputs: &'a Inputs,
    pub problems: &'a Problems,
    pub clock: &'a Arc<dyn Clock>,
    pub conditions: Conditions,
}

impl Launcher<'_> {
    /// The run of a job. A fault of its method alone is the inner error: the other methods can go on.
    pub fn start(&self, job: usize, tracing: &Tracing, stop: Stop) -> Result<Result<Run<'static>>> {
        self.start_as(job, self.plan.method_args(self.plan.jobs[job].method, &[]).node, tracing, stop)
    }

    /// Starts a job with another method in the place of its own.
    pub(super) fn start_as(
        &self,
        job: usize,
        method: &Node,
        tracing: &Tracing,
        stop: Stop,
    ) -> Result<Result<Run<'static>>> {
        let plan = self.plan;
        let variables = plan.variables.bound(plan.jobs[job].combination);
        let preset = plan.preset.args(&variables);
        let start = || {
            let point = self.problems.starting_point(plan, self.inputs, job, &preset)?;
            let problem = &point.built.problem;
            check_target(plan, job, &variables, &point.built)?;
            let lacks_solution = tracing.seeks_solution && problem.known.solution.is_none();
            let solved = lacks_solution.then(|| point.built.reference_solution()).transpose()?;
            let mut settings = Settings {
                stop,
                metrics: tracing.metrics.clone(),
                formulas: formulas(&preset.with_mesh(problem.mesh), problem.size)?,
                measure_every: preset.optional("measure_every", Args::count)?.unwrap_or(1) as u64,
                trace_rows: preset.optional("trace_rows", Args::count)?.map(|rows| rows as u64),
                coordinates: tracing.coordinates.clone(),
                checkpoint_budget: tracing.checkpoint_budget,
                residual_step: residual_step(&preset, problem)?,
                optimum: optimum(&preset.call("optimum"), &point.built, tracing.metrics.has(Metric::Gap))?,
                warnings: problem
                    .presentation
                    .warnings
                    .iter()
                    .cloned()
                    .chain(solved.clone().and_then(Result::err))
                    .collect(),
                solution: solved.and_then(Result::ok),
                clock: Arc::clone(self.clock),
                conditions: self.conditions,
                setup_cost: SetupCost::default(),
            };
            let references = References {
                solution: &|| point.built.solution(),
                optimum: &|| optimum_to_check_with(&preset.call("optimum"), &point.built),
            };
            let references = Some(&references).filter(|_| tracing.watches);
            let built =
                panics::contained(|| point.method(&preset.nested(method, METHOD), &settings.setup_cost, references))
                    .flatten();
            Ok(built.map(|(method, warnings)| {
                settings.warnings.extend(warnings.iter().map(ToString::to_string));
                Run::new(problem, method, settings)
            }))
        };
        match panics::contained(start).flatten() {
            Err(error) if error.kind == ErrorKind::Raised => Ok(Err(error)),
            started => started.map_err(|error| plan.preset.locate(error)),
        }
    }

    /// Takes the steps of a job once more, measuring nothing but their time.
    pub(super) fn replay(&self, job: usize, timing: &mut Timing) {
        if self.plan.calls_python(job) {
            // Python may keep a log or draw from a generator of its own, so it is not run for the clock alone.
            return timing.give_up();
        }
        let began = self.clock.now();
        let stop = Stop::after(timing.best.end().0);
        let times = script::silently(|| {
            let mut run = self.start(job, &Tracing::default(), stop).flatten().ok()?;
            run.advance(Slice::Whole);
            Some(run.times())
        });
        timing.note_replay(times.unwrap_or_default(), self.clock.now() - began);
    }
}

/// The record of a run that could not be set up.
pub fn refusal(error: &Error) -> Record {
    let status = if error.is_cancelled() { Status::Cancelled } else { Status::Failed };
    let mut record = Record::unstarted(status, error.on_one_line());
    record.summary.has_error = !matches!(error.kind, ErrorKind::Misfit | ErrorKind::Cancelled);
    record
}

/// Refuses a stopping rule that this problem cannot meet. A script may yet count an own metric.
fn check_target(plan: &Plan, job: usize, variables: &[(String, f64)], built: &Built) -> Result<()> {
    let problem = &built.problem;
    let preset = plan.preset.args(variables);
    let Some(Target { metric, .. }) = plan.stop(variables)?.target else { return Ok(()) };
    let is_formula = formulas(&preset.with_mesh(problem.mesh), 1)?.iter().any(|formula| formula.metric == metric);
    let may_be_counted = metric.is_own() && plan.method_args(plan.jobs[job].method, variables).spec.is_user_defined();
    if metric.applies_to(problem) || is_formula || may_be_counted {
        return Ok(());
    }
    let refusal = |cause: String| preset.call("stop").error("metric", cause);
    if metric == Metric::Distance {
        return built.reference_solution()?.map(drop).map_err(refusal);
    }
    Err(refusal(format!("this problem has no `{}` to stop on", metric.name())))
}

fn residual_step(preset: &Args, problem: &Problem) -> Result<f64> {
    preset.with_lipschitz(&|| problem.lipschitz()).number("residual_step")
}

pub(super) fn optimum(rule: &Args, built: &Built, is_asked_for: bool) -> Result<Option<Optimum>> {
    Ok(match (rule.name(), built.problem.known.optimum) {
        _ if !built.problem.has_objective() => None,
        ("Value", _) => Some(Optimum::Given(rule.number("value")?)),
        ("BestSeen", _) => Some(Optimum::BestSeen),
        (_, Some(known)) => Some(Optimum::Known(known)),
        _ if is_asked_for => Some(built.reference()?),
        _ => None,
    })
}

/// The J\* of a rule's `Jstar`. One that is in doubt could refute a true inequality, so it is none.
fn optimum_to_check_with(rule: &Args, built: &Built) -> Result<f64> {
    let optimum =
        optimum(rule, built, true)?.ok_or_else(|| Error::misfit("this problem has no objective, and so no J*"))?;
    optimum.objection(f64::INFINITY).map_or(Ok(optimum.value()), |objection| Err(Error::misfit(objection)))
}
