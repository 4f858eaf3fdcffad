//! From a job of a plan to a run that is ready to step. Problems are built once and shared.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Duration;

use super::driver::{Run, Settings};
use super::meter;
use super::optimum::Optimum;
use super::record::{Record, Status};
use crate::base::{Error, ErrorKind, Result, interrupt, panics};
use crate::method::{self, Method, Start};
use crate::preset::{Inputs, Key, Metric, Metrics, Plan, Target, start_vector};
use crate::problem::{self, Problem, Stream};
use crate::schema::{Args, Scope};

/// A value that the first thread to need it makes, while the others wait. A failure is not kept.
struct Shared<T>(Mutex<Option<T>>);

impl<T: Clone> Shared<T> {
    fn get(&self, make: impl FnOnce() -> Result<T>) -> Result<T> {
        loop {
            match self.0.try_lock() {
                Ok(mut slot) => return slot.clone().map_or_else(|| make().map(|value| slot.insert(value).clone()), Ok),
                Err(TryLockError::Poisoned(_)) => self.0.clear_poison(),
                // Meanwhile this thread can take a share of the maker's matrix products.
                Err(TryLockError::WouldBlock) if rayon::yield_now() == Some(rayon::Yield::Executed) => {}
                Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_micros(100)),
            }
            interrupt::check()?;
        }
    }
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Built {
    problem: Arc<Problem>,
    /// Where the problem's draws left off, if it made any.
    stream: Option<Stream>,
    reference: Shared<Optimum>,
}

/// The problems that have been built.
#[derive(Default)]
pub struct Problems(Mutex<HashMap<Key, Arc<Shared<Arc<Built>>>>>);

/// What runs keep of their history.
#[derive(Clone, Debug, PartialEq)]
pub struct Tracing {
    pub metrics: Metrics,
    pub coordinates: Vec<usize>,
}

impl Tracing {
    /// What the preset itself asks for.
    pub fn of(plan: &Plan) -> Self {
        Self { metrics: plan.metrics, coordinates: plan.coordinates() }
    }

    pub fn key(&self, plan: &Plan, inputs: &Inputs, job: usize) -> Key {
        inputs.run_key(plan, job, self.metrics, &self.coordinates)
    }
}

/// A job's problem and starting points.
struct Setting {
    built: Arc<Built>,
    first: Option<Vec<f64>>,
    previous: Option<Vec<f64>>,
}

impl Problems {
    fn built(&self, plan: &Plan, inputs: &Inputs, job: usize) -> Result<Arc<Built>> {
        let slot = Arc::clone(
            lock(&self.0).entry(inputs.problem_key(plan, job)).or_insert_with(|| Arc::new(Shared(Mutex::default()))),
        );
        slot.get(|| {
            let job = plan.jobs[job];
            let (instance, variables, mut stream) =
                (&plan.instances[job.instance], plan.variables.bound(job.combination), Stream::new(job.seed));
            let problem = Arc::new(problem::build(&plan.problem_args(instance.problem, &variables), &mut stream)?);
            Ok(Arc::new(Built {
                problem,
                stream: instance.is_random.then_some(stream),
                reference: Shared(Mutex::default()),
            }))
        })
    }

    pub fn problem(&self, plan: &Plan, inputs: &Inputs, job: usize) -> Result<Arc<Problem>> {
        self.built(plan, inputs, job).map(|built| Arc::clone(&built.problem)).map_err(|error| plan.preset.locate(error))
    }

    /// Lets go of the problems that no run will need again.
    pub fn retain(&self, is_needed: impl Fn(&Key) -> bool) {
        lock(&self.0).retain(|key, _| is_needed(key));
    }

    fn setting(&self, plan: &Plan, inputs: &Inputs, job: usize, preset: &Args) -> Result<Setting> {
        let built = self.built(plan, inputs, job)?;
        let mut stream = built.stream.clone().unwrap_or_else(|| Stream::new(plan.jobs[job].seed));
        let mut draw = |name| {
            preset.optional(name, |preset, name| start_vector(&preset.call(name), built.problem.size, &mut stream))
        };
        Ok(Setting { first: draw("start")?, previous: draw("previous")?, built })
    }

    /// Checks what only a built problem can tell, and gives the problem.
    pub fn check(&self, plan: &Plan, inputs: &Inputs, job: usize) -> Result<Arc<Problem>> {
        let variables = plan.variables.bound(plan.jobs[job].combination);
        let check = || {
            let problem = Arc::clone(&self.setting(plan, inputs, job, &plan.preset.args(&variables))?.built.problem);
            residual_step(plan, &variables, &problem).map(|_| problem)
        };
        check().map_err(|error| plan.preset.locate(error))
    }

    /// The run of a job. A fault of its method alone is the inner error: the other methods can go on.
    pub(super) fn prepare(
        &self,
        plan: &Plan,
        inputs: &Inputs,
        job: usize,
        tracing: &Tracing,
    ) -> Result<Result<Run<'static>>> {
        let variables = plan.variables.bound(plan.jobs[job].combination);
        let preset = plan.preset.args(&variables);
        let prepare = || {
            let setting = self.setting(plan, inputs, job, &preset)?;
            let problem = &setting.built.problem;
            let (stop, residual_step) = (plan.stop(&variables)?, residual_step(plan, &variables, problem)?);
            let optimum = optimum(&preset.call("optimum"), &setting.built, tracing.metrics.has(Metric::Gap))?;
            Ok(panics::contained(|| setting.method(plan, job, &variables)).flatten().map(|(method, warnings)| {
                let Tracing { metrics, coordinates } = tracing.clone();
                let warnings = [problem.warnings.clone(), warnings].concat();
                Run::new(
                    problem,
                    method,
                    Settings {
                        stop,
                        metrics,
                        coordinates,
                        residual_step,
                        optimum,
                        warnings,
                        clock: Arc::new(super::clock::SystemClock),
                    },
                )
            }))
        };
        panics::contained(prepare).flatten().map_err(|error| plan.preset.locate(error))
    }
}

impl Setting {
    fn method(&self, plan: &Plan, job: usize, variables: &[(String, f64)]) -> Result<(Box<dyn Method>, Vec<String>)> {
        let problem = &self.built.problem;
        let start = Start {
            problem,
            first: self.first.as_ref().unwrap_or(&problem.start),
            previous: self.previous.as_deref(),
            seed: plan.jobs[job].seed,
        };
        method::build(&plan.method_args(plan.jobs[job].method, variables), &start)
    }
}

/// The record of a run that could not be set up.
pub(super) fn refusal(error: &Error) -> Record {
    Record::unstarted(
        if error.kind == ErrorKind::Cancelled { Status::Cancelled } else { Status::Failed },
        error.to_string(),
    )
}

/// Also refuses a stopping rule that this problem cannot meet.
fn residual_step(plan: &Plan, variables: &[(String, f64)], problem: &Problem) -> Result<f64> {
    let (preset, lipschitz) = (plan.preset.args(variables), || problem.lipschitz());
    if let Some(Target { metric, .. }) = plan.stop(variables)?.target
        && !meter::available(problem).has(metric)
    {
        return Err(preset
            .call("stop")
            .error("metric", format!("this problem has no `{}` to stop on", metric.spec().name)));
    }
    Args { scope: Scope { lipschitz: Some(&lipschitz), ..preset.scope }, ..preset }.number("residual_step")
}

fn optimum(rule: &Args, built: &Built, is_asked_for: bool) -> Result<Option<Optimum>> {
    Ok(match (rule.name(), built.problem.optimum) {
        _ if !built.problem.has_objective() => None,
        ("Value", _) => Some(Optimum::Given(rule.number("value")?)),
        ("BestSeen", _) => Some(Optimum::BestSeen),
        (_, Some(known)) => Some(Optimum::Known(known)),
        _ if is_asked_for => Some(built.reference.get(|| super::reference::solve(&built.problem))?),
        _ => None,
    })
}

/// What building the first instance of each problem, and each method on it, brought to light.
#[derive(Default)]
pub struct Preflight {
    /// A line for each problem: its size, and what was read.
    pub descriptions: Vec<String>,
    pub warnings: Vec<String>,
    /// Faults that fail one method's runs and leave the others.
    pub faults: Vec<Error>,
}

/// Finds the faults of a plan before any time is spent on solving. A method that fits none of the problems is one.
pub fn preflight(plan: &Plan, inputs: &Inputs, problems: &Problems) -> Result<Preflight> {
    let mut found = Preflight { warnings: plan.warnings.clone(), ..Preflight::default() };
    let mut misfits = vec![0; plan.methods.len()];
    for instances in plan.instances.chunk_by(|a, b| a.problem == b.problem) {
        let instance = &instances[0];
        let problem = problems.check(plan, inputs, instance.curves[0].jobs.start)?;
        let read = if problem.description.is_empty() { String::new() } else { format!("; {}", problem.description) };
        found.descriptions.push(format!(
            "{}: {}{read}",
            instance.title,
            crate::base::text::counted(problem.size, "unknown")
        ));
        found.warnings.extend(problem.warnings.iter().map(|warning| format!("{}: {warning}", instance.title)));
        for curve in instance.curves.chunk_by(|a, b| a.method == b.method).map(|curves| &curves[0]) {
            let (job, variables) = (curve.jobs.start, plan.variables.bound(curve.combination));
            match problems.setting(plan, inputs, job, &plan.preset.args(&variables))?.method(plan, job, &variables) {
                Ok((_, warnings)) => {
                    found.warnings.extend(warnings.iter().map(|warning| format!("{}: {warning}", plan.describe(job))))
                }
                Err(error) => {
                    misfits[curve.method] += usize::from(error.kind == ErrorKind::Misfit);
                    let is_own =
                        error.kind == ErrorKind::Misfit || plan.method_args(curve.method, &variables).spec.is_open;
                    let error = plan.preset.locate(error.within(plan.describe(job)));
                    if !is_own || error.kind == ErrorKind::Cancelled || misfits[curve.method] == plan.problems.len() {
                        return Err(error);
                    }
                    found.faults.push(error);
                }
            }
        }
        // A large problem is built again in its turn, rather than held while all the others run.
        if plan.problems.len() > 1 && problem.work + problem.size > 1 << 24 {
            problems.retain(|key| *key != inputs.problem_key(plan, instance.curves[0].jobs.start));
        }
    }
    Ok(found)
}
