//! One run's place in a session.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Instant;

use super::Arrival;
use super::prepare::Planned;
use crate::base::interrupt::Cancel;
use crate::run::driver::{Run, STOPPED};
use crate::run::{Record, Status};

pub(super) enum Work {
    Unstarted,
    Resting(Box<Run<'static>>),
    /// A worker has had it since then.
    Taken(Instant),
    Ended,
}

/// Cancels the worker that has the run when its slot goes.
#[derive(Default)]
pub(super) struct Lease(pub Cancel);

impl Drop for Lease {
    fn drop(&mut self) {
        self.0.raise();
    }
}

pub(super) struct Slot {
    pub run: Planned,
    pub work: Work,
    pub lease: Lease,
    pub record: Option<Arc<Record>>,
    pub former: Option<Arc<Record>>,
    pub fraction_done: f64,
    /// The iteration that it may reach during a pause.
    pub allowance: u64,
}

impl Slot {
    pub fn new(run: Planned) -> Self {
        let lease = Lease::default();
        Self { run, work: Work::Unstarted, lease, record: None, former: None, fraction_done: 0.0, allowance: 0 }
    }

    /// Whether it has work left that is wanted.
    pub fn is_open(&self) -> bool {
        self.run.is_wanted && !matches!(self.work, Work::Ended)
    }

    pub fn iteration(&self) -> u64 {
        self.record.as_ref().map_or(0, |record| record.summary.last.iteration)
    }

    /// Ends it where it was last seen, without waiting for its worker.
    pub fn cancel(&mut self) {
        (self.work, self.lease, self.fraction_done) = (Work::Ended, Lease::default(), 1.0);
        let record = self.record.get_or_insert_with(|| Arc::new(Record::unstarted(Status::Cancelled, String::new())));
        let summary = &mut Arc::make_mut(record).summary;
        (summary.status, summary.reason) = (Some(Status::Cancelled), STOPPED.to_owned());
    }
}

/// Slots for `runs`, with all of `earlier` that still holds.
pub(super) fn carried_over(earlier: Vec<Slot>, runs: &[Planned], arrival: Arrival) -> Vec<Slot> {
    let allowance = earlier.iter().filter(|slot| slot.is_open()).map(|slot| slot.allowance).max().unwrap_or(0);
    let history = |slot: &Slot| {
        ((slot.run.name.clone(), slot.run.problem), (slot.run.course, slot.record.clone(), slot.former.clone()))
    };
    let mut histories: HashMap<_, _> = earlier.iter().map(history).collect();
    let mut by_key: HashMap<_, Vec<Slot>> = HashMap::new();
    earlier.into_iter().rev().for_each(|slot| by_key.entry(slot.run.key).or_default().push(slot));

    let carry = |run: &Planned| {
        if let Some(mut slot) = by_key.get_mut(&run.key).and_then(Vec::pop) {
            // One that is no longer wanted lets go of its problem.
            if run.is_wanted || matches!(slot.work, Work::Ended) {
                slot.run = run.clone();
                return slot;
            }
        }
        let former = match histories.remove(&(run.name.clone(), run.problem)) {
            Some((course, _, former)) if course == run.course => former,
            Some((_, record, former)) if arrival == Arrival::Drag => former.or(record),
            Some((_, record, former)) => record.filter(|record| !record.trace.is_empty()).or(former),
            None => None,
        };
        Slot { former, allowance: if run.is_paced { allowance } else { 0 }, ..Slot::new(run.clone()) }
    };
    runs.iter().map(carry).collect()
}
