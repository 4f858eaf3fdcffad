//! Runs a plan without a window. Each run goes to the store as it ends, and is then forgotten.

use std::collections::HashMap;
use std::sync::Mutex;

use serde::{Deserialize, Serialize};

use super::problems::lock;
use super::setup::refusal;
use super::{Problems, Status, Store, Tracing, Workers};
use crate::base::{ErrorKind, Halt, Result, interrupt, limits};
use crate::linalg::Sharing;
use crate::preset::{Inputs, Key, Plan};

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
    pub plan: &'a Plan,
    pub inputs: &'a Inputs,
    pub keys: &'a [Key],
    pub problems: &'a Problems,
    pub store: &'a Store,
    pub share: Option<Share>,
    pub resumes: bool,
}

impl Batch<'_> {
    /// Solves what is missing. After a cancellation that is still a success, with fewer runs in the store.
    pub fn run(&self, workers: &Workers, progress: &dyn Progress) -> Result<()> {
        let plan = self.plan;
        let mut jobs: Vec<usize> =
            (0..plan.jobs.len()).filter(|&job| self.share.is_none_or(|share| share.has(job))).collect();
        let total = jobs.len();
        jobs.retain(|&job| !self.resumes || self.store.read(self.keys[job]).is_err());
        progress.begin(total, total - jobs.len());
        // Runs on the same problem follow each other, so that few problems are in memory at a time.
        jobs.sort_by_key(|&job| plan.data_of(job));
        let mut waiting: HashMap<_, usize> = HashMap::new();
        jobs.iter().for_each(|&job| *waiting.entry(plan.data_of(job)).or_default() += 1);
        let waiting = Mutex::new(waiting);

        let largest = plan.instances.iter().map(|instance| instance.footprint).fold(1.0, f64::max);
        let at_once = (0.85 * limits::memory() / (8.0 * largest)) as usize;
        let tracing = Tracing::of(plan);
        let outcome = workers.for_each(jobs.len(), at_once, |place| {
            let job = jobs[place];
            let solve = || {
                if plan.jobs.len() == 1 { Sharing::All } else { Sharing::Large }
                    .during(|| self.solve(job, &tracing, progress))
            };
            interrupt::watching(&workers.cancel, solve)?;
            if lock(&waiting).get_mut(&plan.data_of(job)).is_some_and(|count| std::mem::replace(count, *count - 1) == 1)
            {
                let finished = self.inputs.problem_key(plan, job);
                self.problems.retain(|key| *key != finished);
            }
            Ok(())
        });
        outcome.or_else(|error| if error.kind == ErrorKind::Cancelled { Ok(()) } else { Err(error) })
    }

    fn solve(&self, job: usize, tracing: &Tracing, progress: &dyn Progress) -> Result<()> {
        interrupt::check()?;
        let mut reported = 0.0;
        let record = match self.problems.prepare(self.plan, self.inputs, job, tracing)? {
            Ok(mut run) => {
                while run.summary.status.is_none() {
                    run.advance(u64::MAX, Some(std::time::Duration::from_millis(100)));
                    let done = run.summary.fraction_done(&run.stop);
                    progress.advance(done - std::mem::replace(&mut reported, done));
                }
                run.record()
            }
            Err(error) => refusal(&error),
        };
        if record.summary.status == Some(Status::Cancelled) {
            return Err(Halt::Interrupted.into());
        }
        self.store.write(self.keys[job], &record)?;
        progress.advance(1.0 - reported);
        Ok(())
    }
}
