//! Steps one method on one problem, and decides when and why it ends.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::clock::{Clock, Stopwatch};
use super::conditions::Conditions;
use super::meter::{self, Meter};
use super::optimum::Optimum;
use super::record::{Record, Row, Status, Summary};
use super::stopping::StoppingRule;
use super::timing::Times;
use super::trace::{PathTrace, Trace};
use crate::base::text::grouped;
use crate::base::{Halt, interrupt, panics};
use crate::linalg::is_finite;
use crate::method::{Method, Receipt};
use crate::preset::{Metric, Metrics, Stop};
use crate::problem::{Oracle, Problem};

pub const STOPPED: &str = "stopped by the user";

pub struct Settings {
    pub stop: Stop,
    pub metrics: Metrics,
    pub coordinates: Vec<usize>,
    pub residual_step: f64,
    pub optimum: Option<Optimum>,
    pub warnings: Vec<String>,
    pub clock: Arc<dyn Clock>,
    pub conditions: Conditions,
    pub receipt: Receipt,
}

pub struct Run<'a> {
    method: Box<dyn Method + 'a>,
    oracle: Oracle,
    meter: Meter,
    stopwatch: Stopwatch,
    receipt: Receipt,
    stop: Stop,
    rule: Option<StoppingRule>,
    /// The recorded metrics that take work of their own.
    measured: Metrics,
    trace: Trace,
    path: PathTrace,
    has_begun: bool,
    pub summary: Summary,
}

impl<'a> Run<'a> {
    pub fn new(problem: &Arc<Problem>, method: Box<dyn Method + 'a>, settings: Settings) -> Self {
        let Settings { stop, metrics, mut coordinates, optimum, mut warnings, conditions, .. } = settings;
        let rule = stop.target.map(|target| StoppingRule::new(target, optimum));
        warnings.extend(rule.as_ref().and_then(StoppingRule::refusal));
        let has_gap = problem.duality_gap.is_some() || optimum.is_some();
        let available: Metrics =
            meter::available(problem).iter().filter(|&metric| metric != Metric::Gap || has_gap).collect();
        let wanted = if metrics.has(Metric::Gap) { metrics.with(Metric::Objective) } else { metrics };
        let recorded: Metrics = wanted.iter().filter(|&metric| available.has(metric)).collect();
        coordinates.retain(|&coordinate| coordinate < problem.size);
        let blank = Record::unstarted(Status::Cancelled, String::new()).summary;
        Self {
            method,
            oracle: Oracle::new(problem),
            meter: Meter::new(problem, settings.residual_step),
            stopwatch: Stopwatch::new(settings.clock),
            receipt: settings.receipt,
            stop,
            rule,
            measured: recorded.iter().filter(|&metric| Row::START.can_have(metric)).collect(),
            trace: Trace::new(recorded, stop.iterations),
            path: PathTrace::new(coordinates, stop.iterations),
            has_begun: false,
            summary: Summary {
                status: None,
                warnings,
                recorded,
                available,
                optimum,
                size: problem.size,
                conditions,
                ..blank
            },
        }
    }

    /// Goes on until the run ends, has done `iteration`, or has been going for `slice`.
    pub fn advance(&mut self, iteration: u64, slice: Option<Duration>) {
        let sharing = self.summary.conditions.sharing();
        if let Err(panic) = panics::contained(|| sharing.during(|| self.iterate(iteration, slice))) {
            self.summary.status = Some(Status::Failed);
            self.summary.reason = panic.message;
            self.summary.available = self.summary.recorded;
        }
        self.summary.lipschitz_seconds = self.receipt.seconds();
    }

    fn iterate(&mut self, iteration: u64, slice: Option<Duration>) {
        if !std::mem::replace(&mut self.has_begun, true) {
            let begun = self.note_iterate(true);
            self.settle(begun);
        }
        let began = self.stopwatch.wake();
        while self.summary.status.is_none() && self.summary.last.iteration < iteration {
            let is_met = self.step();
            self.settle(is_met);
            if slice.is_some_and(|slice| self.stopwatch.mark() - began > slice) {
                return;
            }
        }
    }

    pub fn finish(mut self) -> Record {
        self.advance(u64::MAX, None);
        self.record()
    }

    /// Whether the new iterate meets the target.
    fn step(&mut self) -> Result<bool, Halt> {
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
        last.f_evals = self.oracle.f_evals;
        last.prox_evals = self.oracle.prox_evals;
        let step = step?;

        let points = self.method.points();
        if [points.next, points.auxiliary, points.base].iter().any(|point| point.len() != self.summary.size) {
            return Err(Halt::Failed(format!("the method's points must have {} components", self.summary.size)));
        }
        let [dn, own] = meter::movement(&points);
        last.iteration += 1;
        for (metric, value) in [(Metric::Dn, dn), (Metric::OwnResidual, own), (Metric::Step, step)] {
            last.values[metric as usize] = value;
        }
        // A finite D_n vouches for the iterate, which saves a pass over it.
        self.note_iterate(dn.is_finite() || is_finite(points.next))
    }

    /// Measures and traces the iterate, and tells whether it meets the target.
    fn note_iterate(&mut self, is_finite: bool) -> Result<bool, Halt> {
        let x = self.method.points().next;
        let summary = &mut self.summary;
        if self.measured != Metrics::default() {
            self.meter.measure(x, self.measured, &mut summary.last)?;
            summary.best_objective = summary.best_objective.min(summary.last.value(Metric::Objective));
        }
        let is_met = match &mut self.rule {
            _ if !is_finite => Err(Halt::Diverged("the iterate is no longer finite".into())),
            Some(rule) => rule.is_met(&mut summary.last, x, &mut self.meter),
            None => Ok(false),
        };
        self.trace.push(&summary.last);
        self.path.push(&summary.last, x);
        is_met
    }

    /// Ends the run if it should. `is_met` is what came of the last iteration.
    fn settle(&mut self, is_met: Result<bool, Halt>) {
        let last = &self.summary.last;
        let stop = &self.stop;
        let out_of_time = || (Status::TimeLimit, stop.time_limit_reason());
        let (status, reason) = match is_met {
            Err(Halt::Diverged(reason)) => (Status::Diverged, reason),
            Err(Halt::Stalled(reason)) => (Status::Stalled, reason),
            Err(Halt::Undefined(reason) | Halt::Failed(reason)) => (Status::Failed, reason),
            Err(Halt::Interrupted) if !interrupt::is_cancelled() => out_of_time(),
            Ok(true) => (Status::Converged, self.rule.as_ref().map(StoppingRule::statement).unwrap_or_default()),
            Ok(false) if last.iteration >= stop.iterations => {
                (Status::IterationLimit, format!("reached the limit of {} iterations", grouped(stop.iterations)))
            }
            Ok(false) if stop.seconds.is_some_and(|limit| last.seconds >= limit) => out_of_time(),
            Ok(false) if !interrupt::is_cancelled() => return,
            Ok(false) | Err(Halt::Interrupted) => (Status::Cancelled, STOPPED.to_owned()),
        };
        self.end(status, reason);
    }

    pub(super) fn end(&mut self, status: Status, reason: String) {
        let summary = &mut self.summary;
        summary.status = Some(status);
        summary.reason = reason;
        let missing = summary.available.iter().filter(|&metric| !summary.recorded.has(metric)).collect();
        // The run's own ending is the thing to report, so a metric that cannot be had is left out.
        let deadline = (status == Status::TimeLimit).then(|| Instant::now() + Duration::from_secs(10));
        let measure = || self.meter.measure(self.method.points().next, missing, &mut summary.last);
        if status == Status::Cancelled || interrupt::until(deadline, measure).is_err() {
            summary.available = summary
                .available
                .iter()
                .filter(|&metric| !summary.last.value(metric).is_nan() || summary.recorded.has(metric))
                .collect();
        }
        summary.best_objective = summary.best_objective.min(summary.last.value(Metric::Objective));

        let Some(rule) = &self.rule else { return };
        if status == Status::Converged {
            summary.warnings.extend(rule.doubts(&summary.last));
        } else if let Some(objection) = rule.objection() {
            summary.reason = format!("{}; {objection}", summary.reason);
            if rule.refusal().is_none() {
                summary.warnings.push(objection);
            }
        }
    }

    pub fn times(&self) -> Times {
        Times::of(&self.trace.rows())
    }

    pub fn record(&self) -> Record {
        // A method that has panicked may have no iterate left to show.
        let x = panics::contained(|| self.method.points().next).unwrap_or_default();
        let path =
            if x.len() == self.summary.size { self.path.path(&self.summary.last, x) } else { Default::default() };
        Record { summary: self.summary.clone(), trace: self.trace.rows(), path, solution: x.to_vec() }
    }
}
