//! The runs behind a window. Workers advance them in slices, and the window only reads what they publish.

mod pace;
mod prepare;
mod slot;
mod worker;

use std::collections::HashMap;
use std::sync::{Arc, Condvar, Mutex};
use std::time::Instant;

use pace::Pace;
pub use prepare::{Focus, Prepared};
use slot::{Slot, Work};

use super::problems::lock;
use super::{Problems, Record, Results};
use crate::preset::Key;
use crate::problem::Problem;

/// Threads beyond one per core, which go on while others are held by steps that do not return.
const SPARE_THREADS: usize = 6;

/// How a new plan follows the last. Of two that fall together, the earlier here counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Arrival {
    /// Nothing is kept.
    Fresh,
    /// A run that changes leaves its former self behind.
    Edit,
    /// One more value of a dragged slider: the former run stays that from before the drag.
    Drag,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Activity {
    #[default]
    Idle,
    Running,
    Paused,
}

#[derive(Default)]
struct State {
    prepared: Option<Arc<Prepared>>,
    slots: Vec<Slot>,
    pace: Pace,
    is_paused: bool,
    is_closed: bool,
    /// Counts up whenever there is something new to show.
    revision: u64,
    /// When the user last did something, and when the workers last counted the revision up.
    news: Option<[Instant; 2]>,
}

struct Shared {
    state: Mutex<State>,
    wake: Condvar,
    problems: Arc<Problems>,
    /// Called after a worker has published.
    notify: Box<dyn Fn() + Send + Sync>,
    cores: usize,
}

pub struct Session(Arc<Shared>);

/// The runs at one moment.
pub struct Snapshot {
    pub revision: u64,
    pub prepared: Arc<Prepared>,
    pub results: Arc<Results>,
    pub activity: Activity,
    /// Of the runs that are wanted: how many have ended, and how many there are.
    pub ended: [usize; 2],
    pub fraction_done: f64,
    formers: HashMap<usize, Arc<Record>>,
    problems: Arc<Problems>,
}

impl Snapshot {
    pub fn former(&self, job: usize) -> Option<Arc<Record>> {
        self.formers.get(&job).cloned()
    }

    /// This may have to build it.
    pub fn problem(&self, job: usize) -> Option<Arc<Problem>> {
        self.problems.problem(&self.prepared.plan, self.prepared.inputs.as_ref()?, job).ok()
    }
}

impl Session {
    pub fn new(notify: impl Fn() + Send + Sync + 'static) -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let (state, wake, problems) = Default::default();
        let shared = Arc::new(Shared { state, wake, problems, notify: Box::new(notify), cores });
        for _ in 0..cores + SPARE_THREADS {
            let shared = Arc::clone(&shared);
            std::thread::spawn(move || worker::work(&shared));
        }
        Self(shared)
    }

    pub fn problems(&self) -> Arc<Problems> {
        Arc::clone(&self.0.problems)
    }

    fn change(&self, change: impl FnOnce(&mut State)) {
        let mut state = lock(&self.0.state);
        change(&mut state);
        state.revision += 1;
        state.news = None;
        self.0.wake.notify_all();
    }

    /// Goes over to another plan. Runs whose inputs are unchanged go on as they were.
    pub fn adopt(&self, prepared: Prepared, arrival: Arrival) {
        let needed: std::collections::HashSet<Key> =
            prepared.runs.iter().filter(|run| run.is_wanted).map(|run| run.problem).collect();
        self.0.problems.retain(|key| needed.contains(key));
        self.change(|state| {
            if arrival == Arrival::Fresh {
                state.slots.clear();
                state.is_paused = false;
                state.pace.restart();
            }
            state.slots = slot::carried_over(std::mem::take(&mut state.slots), &prepared.runs, arrival);
            state.prepared = Some(Arc::new(prepared));
        });
    }

    /// Goes on after a pause, and else starts the wanted runs again.
    pub fn run(&self) {
        self.change(|state| {
            if state.activity() != Activity::Paused {
                state.restart();
            }
            state.is_paused = false;
        });
    }

    pub fn pause(&self) {
        self.change(|state| {
            state.is_paused = state.activity() != Activity::Idle;
            state.slots.iter_mut().for_each(|slot| slot.allowance = slot.iteration());
        });
    }

    /// Pauses after one more iteration of each method in focus.
    pub fn step(&self) {
        self.change(|state| {
            if state.activity() == Activity::Idle {
                state.restart();
            }
            for slot in &mut state.slots {
                let owed = if state.is_paused { slot.allowance } else { 0 };
                slot.allowance = owed.max(slot.iteration()) + u64::from(slot.run.is_paced);
            }
            state.is_paused = true;
        });
    }

    pub fn stop(&self) {
        self.change(|state| {
            state.slots.iter_mut().filter(|slot| slot.is_open()).for_each(Slot::cancel);
            state.come_to_rest();
        });
    }

    /// The seconds that a short run is spread over; none for full speed.
    pub fn set_pace(&self, seconds: Option<f64>) {
        self.change(|state| state.pace.seconds = seconds);
    }

    /// None where nothing has changed since `revision`.
    pub fn snapshot_since(&self, revision: Option<u64>) -> Option<Snapshot> {
        let state = lock(&self.0.state);
        let prepared = state.prepared.clone().filter(|_| revision != Some(state.revision))?;
        let results = prepared.stored.clone().unwrap_or_else(|| {
            let mut records = vec![None; prepared.plan.jobs.len()];
            state.slots.iter().for_each(|slot| records[slot.run.job].clone_from(&slot.record));
            Arc::new(Results::in_memory(Arc::clone(&prepared.plan), records))
        });
        let wanted = || state.slots.iter().filter(|slot| slot.run.is_wanted);
        Some(Snapshot {
            revision: state.revision,
            activity: state.activity(),
            ended: [wanted().filter(|slot| !slot.is_open()).count(), wanted().count()],
            fraction_done: wanted().map(|slot| slot.fraction_done).sum::<f64>() / wanted().count().max(1) as f64,
            formers: state.slots.iter().filter_map(|slot| Some((slot.run.job, slot.former.clone()?))).collect(),
            problems: self.problems(),
            prepared,
            results,
        })
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.change(|state| {
            state.slots.clear();
            state.is_closed = true;
        });
    }
}

impl State {
    fn activity(&self) -> Activity {
        match self.slots.iter().any(Slot::is_open) {
            false => Activity::Idle,
            true if self.is_paused => Activity::Paused,
            true => Activity::Running,
        }
    }

    fn restart(&mut self) {
        self.slots.iter_mut().filter(|slot| slot.run.is_wanted).for_each(|slot| *slot = Slot::new(slot.run.clone()));
        self.pace.restart();
    }

    /// Once all have ended, the rerun after an edit is neither paced nor paused.
    fn come_to_rest(&mut self) {
        self.is_paused = false;
        self.pace.finish();
    }

    fn is_any_waiting_for_pace(&self) -> bool {
        !self.is_paused && self.slots.iter().any(|slot| slot.run.is_paced && matches!(slot.work, Work::Resting(_)))
    }
}
