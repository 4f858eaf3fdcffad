//! Runs a plan without a window. Each run goes to the store as it ends, and is then forgotten.
//!
//! `experiment` checks a preset. [`Batch`] then groups its jobs into rivals, which share a problem and a start, and gives
//! each group to a worker. In `turns` the rivals take turns, and short runs are timed again.

pub mod experiment;
pub mod turns;

use std::collections::HashMap;
use std::sync::Mutex;

use serde::{Deserialize, Serialize};

use super::timing::conditions::{Conditions, compares_times};
use super::{Launcher, Store, Workers};
use crate::base::{Result, interrupt, limits, lock};
use crate::preset::{Key, Plan};
use turns::InTurns;

/// The most short runs that are held to be timed again together.
const MOST_RIVALS: usize = 64;
/// The most runs that take turns.
const MOST_BY_TURNS: usize = 12;

/// The `index`-th of `count` parts of an experiment, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Share {
    pub index: usize,
    pub count: usize,
}

impl Share {
    /// Jobs are dealt like cards, each round starting one further, so that no share gets one method only.
    pub fn has(self, job: usize) -> bool {
        (job + job / self.count) % self.count + 1 == self.index
    }
}

pub trait Progress: Sync {
    /// `kept` of `total` runs were found finished.
    fn begin(&self, total: usize, kept: usize);
    /// This much more of a run is done; its parts add up to 1.
    fn advance(&self, fraction: f64);
}

/// Progress that another thread looks at now and then.
#[derive(Default)]
pub struct Tally(Mutex<[f64; 2]>);

#[cfg(feature = "gui")]
impl Tally {
    /// The runs that are done, and those that there are.
    pub fn counts(&self) -> [f64; 2] {
        *lock(&self.0)
    }
}

impl Progress for Tally {
    fn begin(&self, total: usize, kept: usize) {
        *lock(&self.0) = [kept as f64, total as f64];
    }

    fn advance(&self, fraction: f64) {
        lock(&self.0)[0] += fraction;
    }
}

pub struct Batch<'a> {
    pub launcher: Launcher<'a>,
    pub keys: &'a [Key],
    pub store: &'a Store,
    pub share: Option<Share>,
    pub resumes: bool,
}

impl Batch<'_> {
    /// Solves what is missing. After a cancellation that is still a success, with fewer runs in the store.
    pub fn run(&self, workers: &Workers, progress: &dyn Progress) -> Result<()> {
        let Launcher { plan, conditions, .. } = self.launcher;
        let mut jobs = self.missing_jobs(progress);
        // Runs on the same problem follow each other, so that few problems are in memory at a time.
        jobs.sort_by_key(|&job| contest(plan, job));
        let unsolved = Unsolved::of(plan, &jobs);

        let fitting = runs_that_fit(plan);
        let (group_size, at_once) = if conditions == Conditions::SideBySide { (1, fitting) } else { (MOST_RIVALS, 1) };
        // Whoever asks for one job wants one run after another.
        let by_turns = if compares_times(plan) && workers.threads() > 1 { MOST_BY_TURNS.min(fitting) } else { 1 };
        let contests = jobs.chunk_by(|&a, &b| contest(plan, a) == contest(plan, b));
        let groups: Vec<&[usize]> = contests.flat_map(|rivals| rivals.chunks(group_size)).collect();

        let outcome = workers.for_each(groups.len(), at_once, |place| {
            let group = groups[place];
            interrupt::watching(&workers.cancel, || InTurns::solve(self, group, by_turns, progress))?;
            if unsolved.strike_off(plan, group) == 0 {
                self.forget_problem(group[0]);
            }
            Ok(())
        });
        match outcome {
            Err(error) if error.is_cancelled() => Ok(()),
            outcome => outcome,
        }
    }

    /// The jobs of this share that are still to be solved.
    fn missing_jobs(&self, progress: &dyn Progress) -> Vec<usize> {
        let all = 0..self.launcher.plan.jobs.len();
        let mut jobs: Vec<usize> = all.filter(|&job| self.share.is_none_or(|share| share.has(job))).collect();
        let total = jobs.len();
        if self.resumes {
            jobs.retain(|&job| self.store.read(self.keys[job]).is_err());
        }
        progress.begin(total, total - jobs.len());
        jobs
    }

    fn forget_problem(&self, job: usize) {
        let Launcher { plan, inputs, problems, .. } = self.launcher;
        let finished = inputs.problem_key(plan, job);
        problems.retain(|key| *key != finished);
    }
}

/// Equal for the jobs that are rivals: those on the same data, instance and seed.
fn contest(plan: &Plan, job: usize) -> impl Ord {
    (plan.data_of(job), plan.jobs[job].instance, plan.jobs[job].seed)
}

/// How many runs the memory holds at once.
fn runs_that_fit(plan: &Plan) -> usize {
    let largest = plan.instances.iter().map(|instance| instance.footprint).fold(1.0, f64::max);
    ((0.85 * limits::memory() / (8.0 * largest)) as usize).max(1)
}

/// How many jobs each problem has left.
struct Unsolved(Mutex<HashMap<(usize, Option<u32>), usize>>);

impl Unsolved {
    fn of(plan: &Plan, jobs: &[usize]) -> Self {
        let mut counts = HashMap::new();
        for &job in jobs {
            *counts.entry(plan.data_of(job)).or_default() += 1;
        }
        Self(Mutex::new(counts))
    }

    /// Notes that these jobs on one problem are done, and gives how many it has left.
    fn strike_off(&self, plan: &Plan, jobs: &[usize]) -> usize {
        let mut counts = lock(&self.0);
        let left = counts.entry(plan.data_of(jobs[0])).or_default();
        *left -= jobs.len();
        *left
    }
}
