//! Solves the runs of one instance on one thread. They take turns, so that a slow spell of the machine falls on all alike.

use std::time::Duration;

use crate::base::{Halt, Result, interrupt};
use crate::preset::Stop;
use crate::run::driver::Run;
use crate::run::setup::refusal;
use crate::run::timing::conditions::compares_times;
use crate::run::timing::{Times, Timing};
use crate::run::{Batch, Progress, Record, Status, Tracing};

pub(crate) const TURN: Duration = Duration::from_millis(50);
/// After so many turns each, runs go on one after another, or an interruption would lose them all. By then slow
/// spells even out.
const MOST_TURNS: u32 = 100;

struct Underway {
    job: usize,
    run: Run<'static>,
    stop: Stop,
    turns: u32,
    /// The share of it that the progress has been told of.
    reported: f64,
}

pub(crate) struct InTurns<'a> {
    batch: &'a Batch<'a>,
    progress: &'a dyn Progress,
    /// Those that have ended, and are to be timed again.
    short_runs: Vec<(usize, Record, Timing)>,
}

impl<'a> InTurns<'a> {
    /// At most `at_once` of the jobs take turns.
    pub fn solve(batch: &'a Batch<'a>, jobs: &[usize], at_once: usize, progress: &'a dyn Progress) -> Result<()> {
        let mut rivals = Self { batch, progress, short_runs: Vec::new() };
        for jobs in jobs.chunks(at_once) {
            rivals.take_turns(jobs)?;
        }
        rivals.time_short_runs_again()
    }

    fn take_turns(&mut self, jobs: &[usize]) -> Result<()> {
        let launcher = self.batch.launcher;
        let mut underway = Vec::new();
        for &job in jobs {
            interrupt::check()?;
            let stop = launcher.plan.stop_of(job)?;
            match launcher.start(job, &Tracing::of(launcher.plan), stop)? {
                Ok(run) => underway.push(Underway { job, run, stop, turns: 0, reported: 0.0 }),
                Err(error) => self.keep(job, refusal(&error), 0.0)?,
            }
        }
        while let Some(place) = (0..underway.len()).min_by_key(|&place| underway[place].turns.min(MOST_TURNS)) {
            let next = &mut underway[place];
            next.run.advance(u64::MAX, Some(TURN));
            next.turns += 1;
            if next.run.summary.status.is_some() {
                let ended = underway.remove(place);
                self.keep(ended.job, ended.run.record(), ended.reported)?;
            } else {
                let done = next.run.summary.fraction_done(&next.stop);
                self.progress.advance(done - std::mem::replace(&mut next.reported, done));
            }
        }
        Ok(())
    }

    fn keep(&mut self, job: usize, record: Record, reported: f64) -> Result<()> {
        if record.summary.status == Some(Status::Cancelled) {
            return Err(Halt::Interrupted.into());
        }
        self.batch.store.write(self.batch.keys[job], &record)?;
        self.progress.advance(1.0 - reported);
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
