//! Solves the runs of one instance on one thread. They take turns, so that a slow spell of the machine falls on all alike.

use crate::base::{Halt, Result, interrupt};
use crate::run::driver::Run;
use crate::run::driver::turns::take_turns;
use crate::run::setup::refusal;
use crate::run::timing::conditions::compares_times;
use crate::run::timing::slice::Slice;
use crate::run::timing::{Times, Timing};
use crate::run::{Batch, Progress, Record, Status, Tracing};

/// Solves runs by turns, and tells `progress` how far they are. Each goes to `keep` as it ends, with its place in `runs`.
pub(super) fn solve_reporting(
    runs: Vec<Run>,
    progress: &dyn Progress,
    mut keep: impl FnMut(usize, Record) -> Result<()>,
) -> Result<()> {
    let mut reported = vec![0.0; runs.len()];
    take_turns(runs, Slice::Timed, |place, run| {
        if run.summary.status.is_some() {
            keep(place, run.record())?;
        }
        let done = run.fraction_done();
        progress.advance(done - std::mem::replace(&mut reported[place], done));
        Ok(true)
    })
}

pub(crate) struct InTurns<'a> {
    batch: &'a Batch<'a>,
    progress: &'a dyn Progress,
    /// The runs that have ended, and are to be timed again.
    short_runs: Vec<(usize, Record, Timing)>,
}

impl<'a> InTurns<'a> {
    /// Solves the jobs, of which at most `at_once` take turns.
    pub fn solve(batch: &'a Batch<'a>, jobs: &[usize], at_once: usize, progress: &'a dyn Progress) -> Result<()> {
        let mut rivals = Self { batch, progress, short_runs: Vec::new() };
        for jobs in jobs.chunks(at_once) {
            rivals.solve_together(jobs)?;
        }
        rivals.time_short_runs_again()
    }

    fn solve_together(&mut self, jobs: &[usize]) -> Result<()> {
        let launcher = self.batch.launcher;
        let mut started = Vec::new();
        let mut runs = Vec::new();
        for &job in jobs {
            interrupt::check()?;
            match launcher.start(job, &Tracing::of(launcher.plan), launcher.plan.stop_of(job)?)? {
                Ok(run) => {
                    started.push(job);
                    runs.push(run);
                }
                Err(error) => {
                    self.keep(job, refusal(&error))?;
                    self.progress.advance(1.0);
                }
            }
        }
        solve_reporting(runs, self.progress, |place, record| self.keep(started[place], record))
    }

    fn keep(&mut self, job: usize, record: Record) -> Result<()> {
        if record.summary.status == Some(Status::Cancelled) {
            return Err(Halt::Interrupted.into());
        }
        self.batch.store.write(self.batch.keys[job], &record)?;
        let plan = self.batch.launcher.plan;
        let timing = Timing::new(Times::of(&record.trace), &record.summary, plan.jobs.len());
        if compares_times(plan) && timing.wants_replay() {
            self.short_runs.push((job, record, timing));
        }
        Ok(())
    }

    fn time_short_runs_again(mut self) -> Result<()> {
        while self.short_runs.iter().any(|(_, _, timing)| timing.wants_replay()) {
            for (job, _, timing) in self.short_runs.iter_mut().filter(|(_, _, timing)| timing.wants_replay()) {
                self.batch.launcher.replay(*job, timing);
            }
        }
        for (job, mut record, timing) in self.short_runs {
            timing.best.apply_to(&mut record);
            self.batch.store.write(self.batch.keys[job], &record)?;
        }
        Ok(())
    }
}
