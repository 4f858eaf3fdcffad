//! A moment's work on one run, which a worker does outside the lock.

use std::sync::Arc;

use super::Prepared;
use crate::base::interrupt::{self, Cancel};
use crate::base::{Error, Result, panics};
use crate::preset::Stop;
use crate::run::driver::Run;
use crate::run::setup::refusal;
use crate::run::timing::Timing;
use crate::run::timing::clock::Clock;
use crate::run::timing::slice::Slice;
use crate::run::{Conditions, Launcher, Problems, Record, Status, Tracing};
use crate::script;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Task {
    /// Advances the display, at most to this iteration.
    Display(u64),
    /// Advances the timer.
    Timer,
    /// Times a short run once more.
    Replay,
}

impl Task {
    /// Whether no other turn may go on beside it.
    pub fn is_exclusive(self) -> bool {
        !matches!(self, Self::Display(_))
    }
}

/// What a timer has found so far.
#[derive(Clone, Default)]
pub struct TimerProgress {
    pub timing: Timing,
    /// The reason, if it has reached the run's limit on time. Only the timer's time counts towards that.
    pub out_of_time: Option<String>,
}

impl TimerProgress {
    pub fn iteration(&self) -> u64 {
        self.timing.best.end().0
    }
}

/// A run that has not ended.
pub type Resting = Box<Run<'static>>;

pub struct Turn {
    pub number: u64,
    pub task: Task,
    pub job: usize,
    pub stop: Stop,
    /// None where it has not begun.
    pub run: Option<Resting>,
    /// None where the run has no timer.
    pub timer: Option<TimerProgress>,
    pub prepared: Arc<Prepared>,
    pub problems: Arc<Problems>,
    pub clock: Arc<dyn Clock>,
    pub cancel: Cancel,
}

pub enum TurnResult {
    Displayed(Option<Resting>, Box<Record>),
    Timed(Option<Resting>, TimerProgress),
}

pub struct Report {
    pub number: u64,
    pub outcome: TurnResult,
}

impl Turn {
    pub fn take(mut self) -> Report {
        let cancel = self.cancel.clone();
        let work = || match self.task {
            Task::Display(goal) => self.display(goal),
            Task::Timer => script::silently(|| self.time()),
            Task::Replay => self.replay(),
        };
        let outcome = interrupt::watching(&cancel, || panics::contained(work)).flatten();
        let outcome = outcome.unwrap_or_else(|error| match self.task {
            Task::Display(_) => TurnResult::Displayed(None, Box::new(refusal(&error))),
            // The display will meet the same fault, and report it.
            Task::Timer | Task::Replay => TurnResult::Timed(None, TimerProgress::default()),
        });
        Report { number: self.number, outcome }
    }

    fn launcher(&self, conditions: Conditions) -> Result<Launcher<'_>> {
        let Prepared { plan, inputs, .. } = &*self.prepared;
        let inputs = inputs.as_ref().ok_or_else(|| Error::input("its files cannot be read"))?;
        Ok(Launcher { plan, inputs, problems: &self.problems, clock: &self.clock, conditions })
    }

    fn resume_or_start(&mut self, conditions: Conditions, tracing: &Tracing, stop: Stop) -> Result<Resting> {
        match self.run.take() {
            Some(run) => Ok(run),
            None => Ok(Box::new(self.launcher(conditions)?.start(self.job, tracing, stop)??)),
        }
    }

    fn display(&mut self, goal: u64) -> Result<TurnResult> {
        let stop = if self.timer.is_some() { Stop { seconds: None, ..self.stop } } else { self.stop };
        let Prepared { plan, tracing, .. } = &*self.prepared;
        let mut tracing = tracing.clone();
        // Pictures show only the first seed.
        if plan.instances[plan.jobs[self.job].instance].curves.iter().all(|curve| curve.jobs.start != self.job) {
            tracing.checkpoint_budget = 0;
        }
        let mut printed = self.run.as_mut().map(|run| std::mem::take(&mut run.printed)).unwrap_or_default();
        let mut run = script::keeping_prints(&mut printed, || -> Result<Resting> {
            let mut run = self.resume_or_start(Conditions::SideBySide, &tracing, stop)?;
            run.advance(Slice::Displayed(goal));
            Ok(run)
        })?;
        run.printed = printed;
        if let Some(timer) = &self.timer
            && let Some(reason) = &timer.out_of_time
            && run.summary.status.is_none()
            && run.summary.last.iteration >= timer.iteration()
        {
            run.end(Status::TimeLimit, reason.clone());
        }
        let record = Box::new(run.record());
        Ok(TurnResult::Displayed(unless_ended(run), record))
    }

    fn time(&mut self) -> Result<TurnResult> {
        let tracing = Tracing::only(self.stop.metrics().collect(), &self.prepared.plan);
        let mut run = self.resume_or_start(Conditions::OneThread, &tracing, self.stop)?;
        run.advance(Slice::Timed);
        let progress = TimerProgress {
            timing: Timing::new(run.times(), &run.summary, self.prepared.plan.jobs.len()),
            out_of_time: (run.summary.status == Some(Status::TimeLimit)).then(|| self.stop.time_limit_reason()),
        };
        Ok(TurnResult::Timed(unless_ended(run), progress))
    }

    fn replay(&mut self) -> Result<TurnResult> {
        let mut progress = self.timer.take().unwrap_or_default();
        self.launcher(Conditions::OneThread)?.replay(self.job, &mut progress.timing);
        Ok(TurnResult::Timed(None, progress))
    }
}

fn unless_ended(run: Resting) -> Option<Resting> {
    run.summary.status.is_none().then_some(run)
}
