//! Steps one method on one problem, and decides when and why it ends.
//!
//! A [`Run`] times each step of its method. Off the clock, the `meter` measures the new iterate, `stopping` judges it,
//! and `trace` and `checkpoints` keep what the figures will need. `ending` turns the reason for stopping into a status.
//!
//! A run advances in slices, and can rest between two. `turns` is the loop that gives several runs their slices.

pub mod checkpoints;
mod ending;
pub mod meter;
pub mod stationarity;
pub mod stopping;
pub mod trace;
pub mod turns;

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::optimum::Optimum;
use super::optimum::reference_solution::Solution;
use super::store::record::{Record, Status, Summary};
use super::timing::Times;
use super::timing::clock::{Clock, Stopwatch};
use super::timing::conditions::Conditions;
use super::timing::slice::Slice;
use crate::base::{Halt, interrupt, panics};
use crate::linalg::is_finite;
use crate::method::{Method, SetupCost};
use crate::metric::{Formula, Metric, Metrics};
use crate::preset::Stop;
use crate::problem::{Oracle, Problem};
use crate::rule::Machine;
use checkpoints::Checkpoints;
use meter::Meter;
use stopping::StoppingRule;
use trace::{PathTrace, Trace};

pub const STOPPED: &str = "stopped by the user";

pub struct Settings {
    pub stop: Stop,
    pub metrics: Metrics,
    /// The formulas of the preset's own metrics.
    pub formulas: Vec<Formula>,
    /// The iterations from one measurement to the next.
    pub measure_every: u64,
    /// About how many rows its trace keeps, if not the usual number.
    pub trace_rows: Option<u64>,
    pub coordinates: Vec<usize>,
    pub checkpoint_budget: usize,
    pub residual_step: f64,
    pub optimum: Option<Optimum>,
    /// x\* from a reference solve.
    pub solution: Option<Solution>,
    pub warnings: Vec<String>,
    pub clock: Arc<dyn Clock>,
    pub conditions: Conditions,
    pub setup_cost: SetupCost,
}

pub struct Run<'a> {
    method: Box<dyn Method + 'a>,
    oracle: Oracle,
    meter: Meter,
    stopwatch: Stopwatch,
    setup_cost: SetupCost,
    stop: Stop,
    rule: Option<StoppingRule>,
    /// The recorded metrics that take work of their own.
    measured: Vec<Metric>,
    measure_every: u64,
    /// The iteration of the last row in the trace.
    traced: Option<u64>,
    trace: Trace,
    path: PathTrace,
    checkpoints: Checkpoints,
    has_begun: bool,
    pub summary: Summary,
    /// What a window has kept of its scripts' printing.
    pub printed: Vec<String>,
}

impl<'a> Run<'a> {
    pub fn new(problem: &Arc<Problem>, method: Box<dyn Method + 'a>, settings: Settings) -> Self {
        let Settings { stop, mut metrics, measure_every, mut coordinates, optimum, mut warnings, conditions, .. } =
            settings;
        let rule = stop.target.map(|target| StoppingRule::new(target, optimum));
        warnings.extend(rule.as_ref().and_then(StoppingRule::refusal));
        if metrics.has(Metric::Gap) {
            metrics.insert(Metric::Objective);
        }
        let omits_constraint = problem.known.violation.is_some();
        if omits_constraint && metrics.has(Metric::Objective) {
            metrics.insert(Metric::Infeasibility);
        }
        let can_be_had = |metric: Metric| match metric {
            Metric::Gap if problem.has_objective() => optimum.is_some(),
            Metric::Distance if settings.solution.is_some() => true,
            // The method may yet count it.
            Metric::Own(_) => true,
            _ => metric.applies_to(problem),
        };
        let recorded = metrics.filtered(can_be_had);
        let mut available = Metrics::standard().filtered(can_be_had);
        available.extend(recorded.iter().chain(omits_constraint.then_some(Metric::Infeasibility)));
        let mut meter =
            Meter::new(problem, settings.residual_step).with_formulas(settings.formulas, optimum.map(Optimum::value));
        meter.probe.solution = settings.solution.as_ref().map(|solution| Arc::clone(&solution.x));
        if recorded.iter().any(|metric| metric.is_of_a_step() && !metric.is_free()) {
            meter.probe.previous = problem.start.clone();
        }
        coordinates.retain(|&coordinate| coordinate < problem.size);
        let blank = Record::unstarted(Status::Cancelled, String::new()).summary;
        let first_control = problem.presentation.control.as_ref().map(|_| Arc::new(method.points().reported.to_vec()));
        Self {
            method,
            oracle: Oracle::for_method(problem),
            meter,
            stopwatch: Stopwatch::new(settings.clock),
            setup_cost: settings.setup_cost,
            stop,
            rule,
            measured: recorded.iter().filter(|metric| !(metric.is_free() && metric.is_of_a_step())).collect(),
            measure_every,
            traced: None,
            trace: Trace::new(&recorded, stop.iterations.div_ceil(measure_every), settings.trace_rows),
            path: PathTrace::new(coordinates, stop.iterations),
            checkpoints: Checkpoints::new(problem.size, stop.iterations, settings.checkpoint_budget),
            has_begun: false,
            printed: Vec::new(),
            summary: Summary {
                status: None,
                warnings,
                recorded,
                available,
                optimum,
                size: problem.size,
                primal_size: Some(problem.primal_size).filter(|&primal| primal < problem.size),
                conditions,
                note: problem.presentation.note.clone(),
                dimensions: problem.presentation.dimensions.clone(),
                omits_constraint,
                first_control,
                solution_spread: settings.solution.map(|solution| solution.spread),
                ..blank
            },
        }
    }

    /// Goes on until the run or the slice ends.
    pub fn advance(&mut self, slice: Slice) {
        let sharing = self.summary.conditions.sharing();
        let was_running = self.summary.status.is_none();
        if let Err(panic) = panics::contained(|| sharing.during(|| self.iterate(slice))) {
            self.summary.status = Some(Status::Failed);
            self.summary.has_error = true;
            self.summary.reason = panic.message;
            self.summary.available = self.summary.recorded.clone();
        }
        self.summary.lipschitz_seconds = self.setup_cost.seconds();
        // A script may ask for L at any time, so only its end tells whether a run has used it.
        if was_running && self.summary.status.is_some() && self.summary.lipschitz_seconds.is_some() {
            self.summary.warnings.extend(self.meter.probe.problem.objection_to_lipschitz().cloned());
        }
    }

    fn iterate(&mut self, slice: Slice) {
        if !std::mem::replace(&mut self.has_begun, true) {
            let begun = self.note_iterate(true);
            self.settle(begun);
        }
        let iteration = slice.last_iteration(self.summary.last.iteration);
        let duration = slice.duration();
        let began = self.stopwatch.wake();
        while self.summary.status.is_none() && self.summary.last.iteration < iteration {
            let is_met = self.step();
            self.settle(is_met);
            if duration.is_some_and(|duration| self.stopwatch.mark() - began > duration) {
                return;
            }
        }
    }

    pub fn finish(mut self) -> Record {
        self.advance(Slice::Whole);
        self.record()
    }

    /// Whether the new iterate meets the target.
    fn step(&mut self) -> Result<bool, Halt> {
        if !self.meter.probe.previous.is_empty() {
            self.meter.probe.previous.copy_from_slice(self.method.points().reported);
        }
        let last = &mut self.summary.last;
        let mut timed_step = || self.stopwatch.time(|| self.method.step(&mut self.oracle, last.iteration + 1));
        // A step that never returns must still end at the time limit.
        let remaining =
            self.stop.seconds.and_then(|limit| Duration::try_from_secs_f64(limit - last.seconds + 0.05).ok());
        let (step, time) = match remaining {
            Some(remaining) => interrupt::until(Instant::now().checked_add(remaining), timed_step),
            None => timed_step(),
        };
        last.seconds += time.as_secs_f64();
        last.f_evals = self.oracle.counts.f_evals();
        last.prox_evals = self.oracle.counts.prox_evals();
        let step = self.method.observe(&mut self.oracle, step?)?;

        let points = self.method.points();
        if [points.next, points.auxiliary, points.base].iter().any(|point| point.len() != self.summary.size) {
            return Err(Halt::Failed(format!("the method's points must have {} components", self.summary.size)));
        }
        let [dn, own] = meter::movement(&points);
        last.iteration += 1;
        last.set(Metric::Dn, dn);
        last.set(Metric::OwnResidual, own);
        last.set(Metric::Step, step);
        // A finite D_n vouches for the iterate, which saves a pass over it.
        self.note_iterate(dn.is_finite() || is_finite(points.next))
    }

    /// Measures and traces the iterate, and tells whether it meets the target.
    fn note_iterate(&mut self, is_finite: bool) -> Result<bool, Halt> {
        let is_due = self.measure_every == 1 || self.summary.last.iteration.is_multiple_of(self.measure_every);
        if is_due {
            self.measure()?;
        }
        let points = self.method.points();
        let last = &mut self.summary.last;
        let is_met = match (&mut self.rule, self.stop.target) {
            _ if !is_finite => Err(Halt::Diverged("the iterate is no longer finite".into())),
            (_, Some(target)) if target.metric.is_of_a_step() && points.has_only_hidden_moved => Ok(false),
            (Some(rule), Some(target)) if self.measured.contains(&target.metric) && is_due => {
                rule.is_met(last, points.reported, &mut self.meter)
            }
            (Some(rule), Some(target)) if !self.measured.contains(&target.metric) => {
                rule.is_met(last, points.next, &mut self.meter)
            }
            _ => Ok(false),
        };
        self.path.push(last, points.reported);
        self.checkpoints.offer(last.iteration, points.reported, self.meter.probe.problem.mesh);
        if is_due {
            self.trace_last();
        }
        is_met
    }

    fn measure(&mut self) -> Result<(), Halt> {
        if self.measured.is_empty() {
            return Ok(());
        }
        let summary = &mut self.summary;
        self.meter.measure(&*self.method, &self.measured, &self.oracle, &mut summary.last)?;
        self.note_objective();
        Ok(())
    }

    /// Where J leaves a constraint out, a low J is no reason to lower a J\* that was computed.
    fn note_objective(&mut self) {
        let summary = &mut self.summary;
        if self.meter.probe.problem.known.violation.is_none() || summary.optimum == Some(Optimum::BestSeen) {
            summary.best_objective = summary.best_objective.min(summary.last.value(Metric::Objective));
        }
    }

    fn trace_last(&mut self) {
        self.trace.push(&self.summary.last);
        self.traced = Some(self.summary.last.iteration);
    }

    /// How much of the run is done, from 0 to 1, as far as the limits tell.
    pub fn fraction_done(&self) -> f64 {
        self.summary.fraction_done(&self.stop)
    }

    pub fn times(&self) -> Times {
        Times::of(&self.trace.rows())
    }

    pub fn record(&self) -> Record {
        // A method that has panicked may have no iterate left to show.
        let x = panics::contained(|| self.method.points().reported).unwrap_or_default();
        let path =
            if x.len() == self.summary.size { self.path.path(&self.summary.last, x) } else { Default::default() };
        let mut trace = self.trace.rows();
        // A cost is 0 until the method first counts it.
        for metric in self.summary.recorded.iter().filter(|&metric| self.oracle.cost(metric.column()).is_some()) {
            let uncounted = trace.iter_mut().take_while(|row| metric.is_own() && row.value(metric).is_nan());
            uncounted.for_each(|row| row.set(metric, 0.0));
        }
        let checks = self.method.machine().map(|machine| machine.checks.clone()).unwrap_or_default();
        let mut record = Record {
            summary: Summary { checks, ..self.summary.clone() },
            trace,
            path,
            solution: x.to_vec(),
            checkpoints: self.checkpoints.taken(),
            printed: self.printed.clone(),
            named: panics::contained(|| self.method.machine().map(Machine::named_values))
                .ok()
                .flatten()
                .unwrap_or_default(),
        };
        self.meter.probe.problem.mesh.inspect(|&mesh| record.show_values(mesh));
        record
    }
}
