//! The runs on which a method's trials are made.

use super::journal::Journal;
use super::score::{Goal, TrialResult};
use crate::base::{KeyText, Result, interrupt};
use crate::preset::Key;
use crate::run::{Conditions, Experiment, Launcher, Row, Tracing};
use crate::schema::Node;

pub struct Arena<'a> {
    launcher: Launcher<'a>,
    goal: &'a Goal,
    journal: &'a Journal,
    tracing: Tracing,
    /// The method's, on the problems that it fits.
    pub jobs: Vec<usize>,
    /// The key of all that those runs depend on.
    fingerprint: Key,
}

/// The earlier trials that a new one is held against.
#[derive(Clone, Copy, Default)]
pub struct EarlierTrials<'a> {
    /// The trial of the preset's own values.
    pub own: Option<&'a TrialResult>,
    /// A trial that has lost to this one is cut short.
    pub best: Option<&'a TrialResult>,
}

/// A fault is an answer here, and only an interruption ends the work.
fn unless_cancelled<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.is_cancelled() => Err(error),
        result => Ok(result.ok()),
    }
}

impl<'a> Arena<'a> {
    pub fn new(experiment: &'a Experiment, method: usize, goal: &'a Goal, journal: &'a Journal) -> Result<Self> {
        let Experiment { plan, inputs, .. } = experiment;
        let launcher = experiment.launcher(Conditions::OneThread);
        let tracing = goal.tracing(plan);
        let mut jobs = Vec::new();
        for job in (0..plan.jobs.len()).filter(|&job| plan.jobs[job].method == method) {
            let fits = unless_cancelled(launcher.warnings_of(job, plan.method_args(method, &[]).node))?.is_some();
            jobs.extend(fits.then_some(job));
        }
        let keys: Vec<Key> = jobs.iter().map(|&job| tracing.key(plan, inputs, job)).collect();
        let fingerprint = Key::of(format_args!("{} {}", keys.key_text(), goal.cost.key_text()));
        Ok(Self { launcher, goal, journal, tracing, jobs, fingerprint })
    }

    /// Whether the method can be set up on every instance, and if `within_theory` without leaving that.
    pub fn allows(&self, method: &Node, within_theory: bool) -> Result<bool> {
        for &job in &self.jobs {
            interrupt::check()?;
            let Some(warnings) = unless_cancelled(self.launcher.warnings_of(job, method))? else { return Ok(false) };
            if within_theory && warnings.iter().any(crate::method::Warning::is_outside_theory) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn trial(&self, method: &Node, rivals: EarlierTrials) -> Result<TrialResult> {
        let key =
            Key::of(format_args!("{} {method} {} {}", self.fingerprint, rivals.own.key_text(), rivals.best.key_text()));
        self.journal.recall_or(key, || self.solve(method, rivals))
    }

    fn solve(&self, method: &Node, rivals: EarlierTrials) -> Result<TrialResult> {
        let mut outcome = TrialResult::default();
        for (place, &job) in self.jobs.iter().enumerate() {
            let allowance = rivals.best.map_or(f64::INFINITY, |best| outcome.allowance(best));
            let is_lost = |row: &Row| row.cost(self.goal.cost) > allowance;
            let has_missed_more = rivals.best.is_some_and(|best| outcome.missed() > best.missed());
            let summary =
                if has_missed_more { None } else { self.launcher.try_out(job, method, &self.tracing, is_lost)? };
            let Some(summary) = summary else {
                outcome.is_cut_short = true;
                break;
            };
            outcome.attempts.push(self.goal.attempt(&summary, rivals.own.map(|own| own.attempts[place])));
        }
        Ok(outcome)
    }
}
