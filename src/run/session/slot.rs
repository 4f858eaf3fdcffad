//! One run's place in a session: its display, its timer, and what each should do next.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use super::Cause;
use super::prepare::Planned;
use super::turn::{Resting, Task, TimerProgress, TurnResult};
use crate::base::interrupt::Cancel;
use crate::run::driver::STOPPED;
use crate::run::{Conditions, Record, Status};

#[derive(Default)]
enum Work {
    #[default]
    Unstarted,
    Resting(Resting),
    /// A worker has it.
    Taken,
    Ended,
}

impl Work {
    fn after_turn(run: Option<Resting>) -> Self {
        run.map_or(Self::Ended, Self::Resting)
    }

    fn can_go_on(&self) -> bool {
        matches!(self, Self::Unstarted | Self::Resting(_))
    }

    fn has_ended(&self) -> bool {
        matches!(self, Self::Ended)
    }
}

#[derive(Default)]
struct Timer {
    work: Work,
    progress: TimerProgress,
    /// The length of all its turns.
    spent: Duration,
}

/// The earlier here goes first, and of two alike the one that has had less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Urgency {
    /// A timer that its display is waiting for.
    Awaited(Duration),
    Display(u64),
    /// Timing that nothing waits for.
    Ahead(Duration),
}

/// Cancels the workers that have the run when its slot goes.
#[derive(Default)]
struct Lease(Cancel);

impl Drop for Lease {
    fn drop(&mut self) {
        self.0.raise();
    }
}

pub(super) struct Slot {
    pub run: Planned,
    display: Work,
    /// None where the run is not timed on its own, or its times are final.
    timer: Option<Timer>,
    lease: Lease,
    pub record: Option<Arc<Record>>,
    pub former: Option<Arc<Record>>,
    /// The iteration that it may show during a pause.
    pub allowance: u64,
}

impl Slot {
    pub fn new(run: Planned) -> Self {
        let timer = run.is_timed.then(Timer::default);
        Self { run, display: Work::Unstarted, timer, lease: Lease::default(), record: None, former: None, allowance: 0 }
    }

    /// Whether it is wanted, and has iterations left to show.
    pub fn is_unfinished(&self) -> bool {
        self.run.is_wanted && !self.display.has_ended()
    }

    /// Whether it is wanted, and has any work left.
    pub fn is_open(&self) -> bool {
        self.is_unfinished() || self.run.is_wanted && self.timer.is_some()
    }

    pub fn waits_for_pace(&self) -> bool {
        self.run.is_paced && matches!(self.display, Work::Resting(_))
    }

    /// The iteration that is shown.
    pub fn iteration(&self) -> u64 {
        self.record.as_ref().map_or(0, |record| record.summary.last.iteration)
    }

    pub fn fraction_done(&self) -> f64 {
        self.record.as_ref().map_or(0.0, |record| record.summary.fraction_done(&self.run.stop))
    }

    pub fn cancel(&self) -> &Cancel {
        &self.lease.0
    }

    pub fn timer_progress(&self) -> Option<TimerProgress> {
        self.timer.as_ref().map(|timer| timer.progress.clone())
    }

    /// What it would do with a turn, if it may show the iterations up to `frontier`.
    pub fn next_task(&self, frontier: u64, is_paused: bool) -> Option<(Urgency, Task)> {
        if !self.is_open() {
            return None;
        }
        let shown = self.iteration();
        let wants_more = self.display.can_go_on() && shown < frontier;
        let display_to = |goal| Some((Urgency::Display(shown), Task::Display(goal)));
        let Some(timer) = &self.timer else {
            return display_to(frontier).filter(|_| wants_more);
        };

        let timed = timer.progress.iteration();
        if timer.work.has_ended() && wants_more {
            // Any ending but the limit on time is one that the display will come to by itself.
            display_to(if timer.progress.out_of_time.is_some() { frontier.min(timed) } else { frontier })
        } else if wants_more && shown < timed {
            display_to(frontier.min(timed))
        } else if timer.work.has_ended() {
            let timing = &timer.progress.timing;
            let may_replay = timing.wants_replay() && (timing.is_brief() || self.display.has_ended());
            may_replay.then_some((Urgency::Ahead(timer.spent), Task::Replay))
        } else if !timer.work.can_go_on() {
            None
        } else if wants_more {
            Some((Urgency::Awaited(timer.spent), Task::Timer))
        } else {
            // Out of focus nothing is paced, so a timer gains nothing by going ahead.
            (self.run.is_paced && !is_paused).then_some((Urgency::Ahead(timer.spent), Task::Timer))
        }
    }

    /// Gives a worker the run that this task advances, if it has begun.
    pub fn hand_out(&mut self, task: Task) -> Option<Resting> {
        let work = match task {
            Task::Display(_) => &mut self.display,
            Task::Timer | Task::Replay => &mut self.timer.as_mut()?.work,
        };
        match std::mem::replace(work, Work::Taken) {
            Work::Resting(run) => Some(run),
            _ => None,
        }
    }

    /// Takes in what came of a turn of this length, and tells whether what is shown has changed.
    pub fn take_back(&mut self, outcome: TurnResult, length: Duration) -> bool {
        let has_changed = match (outcome, &mut self.timer) {
            (TurnResult::Displayed(run, record), _) => {
                self.display = Work::after_turn(run);
                self.record = Some(Arc::from(record));
                true
            }
            (TurnResult::Timed(run, progress), Some(timer)) => {
                let is_quicker = progress.timing.best.end().1 < timer.progress.timing.best.end().1;
                *timer = Timer { work: Work::after_turn(run), progress, spent: timer.spent + length };
                is_quicker
            }
            (TurnResult::Timed(..), None) => false,
        };
        if let (Some(timer), Some(record), true) = (&self.timer, &mut self.record, has_changed) {
            let record = Arc::make_mut(record);
            timer.progress.timing.best.apply_to(record);
            record.summary.conditions = Conditions::OneThread;
        }
        if self.display.has_ended() && self.timer.as_ref().is_some_and(|timer| !timer.progress.timing.wants_replay()) {
            // A metric that failed may have ended the display first.
            self.stop();
        }
        has_changed
    }

    /// Ends it where it was last seen, without waiting for its workers.
    pub fn stop(&mut self) {
        self.lease = Lease::default();
        self.timer = None;
        if !std::mem::replace(&mut self.display, Work::Ended).has_ended() {
            let unstarted = || Arc::new(Record::unstarted(Status::Cancelled, String::new()));
            let summary = &mut Arc::make_mut(self.record.get_or_insert_with(unstarted)).summary;
            summary.status = Some(Status::Cancelled);
            summary.reason = STOPPED.to_owned();
        }
    }

    /// Whether this slot, which has the key of `run`, can stand for it.
    fn serves(&self, run: &Planned) -> bool {
        // One that is no longer wanted lets go of its problem.
        let is_worth_keeping = run.is_wanted || self.display.has_ended();
        is_worth_keeping && (self.run.is_timed || !run.is_timed)
    }
}

/// Slots for `runs`, with all of `earlier` that still holds.
pub(super) fn carried_over(earlier: Vec<Slot>, runs: &[Planned], cause: Cause) -> Vec<Slot> {
    let allowance = earlier.iter().filter(|slot| slot.is_unfinished()).map(|slot| slot.allowance).max().unwrap_or(0);
    let history = |slot: &Slot| {
        ((slot.run.name.clone(), slot.run.problem), (slot.run.steps_key, slot.record.clone(), slot.former.clone()))
    };
    let mut histories: HashMap<_, _> = earlier.iter().map(history).collect();
    let mut by_key: HashMap<_, Vec<Slot>> = HashMap::new();
    earlier.into_iter().rev().for_each(|slot| by_key.entry(slot.run.key).or_default().push(slot));

    let carry = |run: &Planned| {
        if let Some(mut slot) = by_key.get_mut(&run.key).and_then(Vec::pop).filter(|slot| slot.serves(run)) {
            slot.run = Planned { is_timed: slot.run.is_timed, ..run.clone() };
            return slot;
        }
        let former = match histories.remove(&(run.name.clone(), run.problem)) {
            Some((steps_key, _, former)) if steps_key == run.steps_key => former,
            Some((_, record, former)) if cause == Cause::Drag => former.or(record),
            Some((_, record, former)) => record.filter(|record| !record.trace.is_empty()).or(former),
            None => None,
        };
        Slot { former, allowance: if run.is_paced { allowance } else { 0 }, ..Slot::new(run.clone()) }
    };
    runs.iter().map(carry).collect()
}
