//! Runs a plan without a window. Each run goes to the store as it ends, and is then forgotten.

use std::collections::HashMap;
use std::sync::Mutex;

use serde::{Deserialize, Serialize};

use super::conditions::{Conditions, compares_times};
use super::problems::lock;
use super::rivals::Rivals;
use super::{Launcher, Store, Workers};
use crate::base::{ErrorKind, Result, interrupt, limits};
use crate::preset::Key;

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
        let Launcher { plan, inputs, problems, conditions, .. } = self.launcher;
        let mut jobs: Vec<usize> =
            (0..plan.jobs.len()).filter(|&job| self.share.is_none_or(|share| share.has(job))).collect();
        let total = jobs.len();
        jobs.retain(|&job| !self.resumes || self.store.read(self.keys[job]).is_err());
        progress.begin(total, total - jobs.len());

        // Runs on the same problem follow each other, so that few problems are in memory at a time.
        let instance = |&job: &usize| (plan.data_of(job), plan.jobs[job].instance, plan.jobs[job].seed);
        jobs.sort_by_key(instance);
        let mut unsolved: HashMap<_, usize> = HashMap::new();
        for &job in &jobs {
            *unsolved.entry(plan.data_of(job)).or_default() += 1;
        }
        let unsolved = Mutex::new(unsolved);

        let largest = plan.instances.iter().map(|instance| instance.footprint).fold(1.0, f64::max);
        let fitting = ((0.85 * limits::memory() / (8.0 * largest)) as usize).max(1);
        let (group_size, at_once) = if conditions == Conditions::SideBySide { (1, fitting) } else { (MOST_RIVALS, 1) };
        // Whoever asks for one job wants one run after another.
        let by_turns = if compares_times(plan) && workers.threads() > 1 { MOST_BY_TURNS.min(fitting) } else { 1 };
        let groups: Vec<&[usize]> =
            jobs.chunk_by(|a, b| instance(a) == instance(b)).flat_map(|rivals| rivals.chunks(group_size)).collect();

        let outcome = workers.for_each(groups.len(), at_once, |place| {
            let group = groups[place];
            interrupt::watching(&workers.cancel, || Rivals::solve(self, group, by_turns, progress))?;
            let mut unsolved = lock(&unsolved);
            let left = unsolved.entry(plan.data_of(group[0])).or_default();
            *left -= group.len();
            if *left == 0 {
                let finished = inputs.problem_key(plan, group[0]);
                problems.retain(|key| *key != finished);
            }
            Ok(())
        });
        outcome.or_else(|error| if error.kind == ErrorKind::Cancelled { Ok(()) } else { Err(error) })
    }
}
