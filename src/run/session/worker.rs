//! A thread that takes the run that lags most, advances it for a moment, and publishes where it has come.

use std::sync::{Arc, PoisonError};
use std::time::{Duration, Instant};

use super::pace::TICK;
use super::slot::{Slot, Work};
use super::{Activity, Prepared, Shared, State};
use crate::base::interrupt::{self, Cancel};
use crate::base::{Error, Result};
use crate::run::driver::Run;
use crate::run::problems::lock;
use crate::run::setup::refusal;
use crate::run::{Conditions, Launcher, Record, SystemClock};

const SLICE: Duration = Duration::from_millis(25);
/// A worker that has been away for longer no longer keeps the others from its core.
const PATIENCE: Duration = Duration::from_millis(400);

/// For this long after the user has done something, every slice is shown.
const LIVELY: Duration = Duration::from_secs(3);
const RAREST_NEWS: Duration = Duration::from_millis(250);

struct Turn {
    prepared: Arc<Prepared>,
    job: usize,
    run: Option<Box<Run<'static>>>,
    /// The iteration to reach.
    goal: u64,
    cancel: Cancel,
}

pub(super) fn work(shared: &Shared) {
    let mut state = lock(&shared.state);
    while !state.is_closed {
        let Some(turn) = take_turn(&mut state, shared.cores) else {
            state = match state.slots.iter().any(|slot| state.goal(slot).is_some())
                || state.activity() == Activity::Running
            {
                true => shared.wake.wait_timeout(state, TICK / 2).unwrap_or_else(PoisonError::into_inner).0,
                false => shared.wake.wait(state).unwrap_or_else(PoisonError::into_inner),
            };
            continue;
        };
        drop(state);
        let cancel = turn.cancel.clone();
        let (work, record, fraction_done) = match interrupt::watching(&cancel, || turn.advance(shared)) {
            Ok(run) => {
                let (record, fraction_done) = (run.record(), run.summary.fraction_done(&run.stop));
                (if run.summary.status.is_some() { Work::Ended } else { Work::Resting(run) }, record, fraction_done)
            }
            Err(error) => (Work::Ended, refusal(&error), 1.0),
        };
        publish(shared, &cancel, work, record, fraction_done);
        state = lock(&shared.state);
    }
}

impl State {
    /// The iteration that a slot may go on to now, if it may.
    fn goal(&self, slot: &Slot) -> Option<u64> {
        let goal = match slot.run.is_paced {
            _ if self.is_paused => slot.allowance,
            true => self.pace.frontier(&slot.run.stop).max(1),
            false => u64::MAX,
        };
        (slot.is_open() && !matches!(slot.work, Work::Taken(_)) && slot.iteration() < goal).then_some(goal)
    }
}

fn take_turn(state: &mut State, cores: usize) -> Option<Turn> {
    let is_moving = state.is_any_waiting_for_pace();
    state.pace.tick(is_moving);
    let is_at_work = |slot: &&Slot| matches!(slot.work, Work::Taken(since) if since.elapsed() < PATIENCE);
    if state.slots.iter().filter(is_at_work).count() >= cores {
        return None;
    }
    // Those in focus advance together; the others finish one after another, which holds few in memory.
    let ready = state.slots.iter().enumerate().filter_map(|(place, slot)| {
        let goal = state.goal(slot)?;
        Some((if slot.run.is_paced { slot.iteration() } else { u64::MAX }, place, goal))
    });
    let (_, place, goal) = ready.min()?;
    let (prepared, slot) = (state.prepared.clone()?, &mut state.slots[place]);
    let run = match std::mem::replace(&mut slot.work, Work::Taken(Instant::now())) {
        Work::Resting(run) => Some(run),
        _ => None,
    };
    Some(Turn { prepared, job: slot.run.job, run, goal, cancel: slot.lease.0.clone() })
}

impl Turn {
    fn advance(self, shared: &Shared) -> Result<Box<Run<'static>>> {
        let Prepared { plan, inputs, tracing, .. } = &*self.prepared;
        let inputs = inputs.as_ref().ok_or_else(|| Error::input("its files cannot be read"))?;
        let mut run = match self.run {
            Some(run) => run,
            None => {
                let clock = &SystemClock::shared();
                let launcher =
                    Launcher { plan, inputs, problems: &shared.problems, clock, conditions: Conditions::SideBySide };
                Box::new(launcher.start(self.job, tracing, plan.stop_of(self.job)?)??)
            }
        };
        run.advance(self.goal, Some(SLICE));
        Ok(run)
    }
}

fn publish(shared: &Shared, cancel: &Cancel, work: Work, record: Record, fraction_done: f64) {
    let mut state = lock(&shared.state);
    let Some(slot) = state.slots.iter_mut().find(|slot| slot.lease.0.is(cancel)) else { return };
    (slot.work, slot.record, slot.fraction_done) = (work, Some(Arc::new(record)), fraction_done);
    let (problem, has_ended) = (slot.run.problem, !slot.is_open());
    if has_ended && !state.slots.iter().any(|slot| slot.run.problem == problem && (slot.is_open() || slot.run.is_paced))
    {
        shared.problems.retain(|key| *key != problem);
    }
    if state.activity() == Activity::Idle {
        state.come_to_rest();
    }
    // The longer a run goes, the less a frame shows of it, and the more its cores are missed.
    let [touched, announced] = *state.news.get_or_insert_with(|| [Instant::now(); 2]);
    if has_ended
        || state.is_paused
        || announced.elapsed() >= (touched.elapsed().saturating_sub(LIVELY) / 20).min(RAREST_NEWS)
    {
        state.news = Some([touched, Instant::now()]);
        state.revision += 1;
        drop(state);
        (shared.notify)();
    }
}
