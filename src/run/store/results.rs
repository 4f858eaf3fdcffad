//! The runs of a plan put together, wherever they are kept. Reports and the window read only this.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::record::{Record, Status, Summary};
use crate::base::Result;
use crate::metric::Metric;
use crate::preset::{Axis, Key, Measure, Plan};
use crate::run::optimum;
use crate::run::optimum::Optimum;
use crate::run::{Store, Workers};

enum Source {
    Memory(Vec<Option<Arc<Record>>>),
    /// Only summaries are held; a whole record is read when it is needed.
    Disk {
        store: Store,
        keys: Vec<Key>,
        summaries: Vec<Option<Summary>>,
    },
}

pub struct Results {
    pub plan: Arc<Plan>,
    source: Source,
    /// The best objective of any run, for each problem.
    best: HashMap<(usize, Option<u32>), f64>,
}

impl Results {
    /// `records` has an entry for each job.
    pub fn in_memory(plan: Arc<Plan>, records: Vec<Option<Arc<Record>>>) -> Self {
        Self::new(plan, Source::Memory(records))
    }

    pub fn on_disk(plan: Arc<Plan>, store: Store, keys: Vec<Key>, workers: &Workers) -> Result<Self> {
        let summaries = workers.map(keys.len(), |job| store.summary(keys[job]))?;
        Ok(Self::new(plan, Source::Disk { store, keys, summaries }))
    }

    /// These stored results under another plan, if that has the same runs.
    #[cfg(feature = "gui")]
    pub fn under(&self, plan: &Arc<Plan>) -> Option<Self> {
        let Source::Disk { store, keys, summaries } = &self.source else { return None };
        let inputs = crate::preset::Inputs::read(plan).ok()?;
        let tracing = crate::run::Tracing::of(plan);
        let is_same = (0..plan.jobs.len()).map(|job| tracing.key(plan, &inputs, job)).eq(keys.iter().copied());
        let source = || Source::Disk { store: store.clone(), keys: keys.clone(), summaries: summaries.clone() };
        is_same.then(|| Self::new(Arc::clone(plan), source()))
    }

    fn new(plan: Arc<Plan>, source: Source) -> Self {
        let mut results = Self { plan, source, best: HashMap::new() };
        for job in 0..results.plan.jobs.len() {
            if let Some(value) =
                results.summary(job).map(|summary| summary.best_objective).filter(|value| value.is_finite())
            {
                results
                    .best
                    .entry(results.plan.data_of(job))
                    .and_modify(|best| *best = best.min(value))
                    .or_insert(value);
            }
        }
        results
    }

    /// None for a job that has not run.
    pub fn summary(&self, job: usize) -> Option<&Summary> {
        match &self.source {
            Source::Memory(records) => records[job].as_ref().map(|record| &record.summary),
            Source::Disk { summaries, .. } => summaries[job].as_ref(),
        }
    }

    pub fn record(&self, job: usize) -> Result<Option<Arc<Record>>> {
        match &self.source {
            Source::Memory(records) => Ok(records[job].clone()),
            Source::Disk { store, keys, summaries } => {
                summaries[job].as_ref().map(|_| store.read(keys[job]).map(Arc::new)).transpose()
            }
        }
    }

    pub fn status(&self, job: usize) -> Option<Status> {
        self.summary(job)?.status
    }

    /// J\* for a job. One that was computed is lowered to the best value that any run found.
    pub fn optimum(&self, job: usize) -> Option<f64> {
        match self.summary(job)?.optimum? {
            Optimum::Known(value) | Optimum::Given(value) => Some(value),
            computed => {
                Some(self.best.get(&self.plan.data_of(job)).map_or(computed.value(), |best| best.min(computed.value())))
            }
        }
    }

    /// Where the J\* of these jobs came from, in words.
    pub fn optimum_note(&self, jobs: impl Iterator<Item = usize>) -> Option<String> {
        let optima: Vec<(Optimum, f64)> =
            jobs.filter_map(|job| self.summary(job)?.optimum.zip(self.optimum(job))).collect();
        optimum::note(&optima)
    }

    /// The plan's warnings, and those of each run with its breakdown.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.plan.warnings.clone();
        let jobs = 0..self.plan.jobs.len();
        let lacking = jobs
            .clone()
            .filter(|&job| self.plan.excuses_lack_of_l() && self.summary(job).is_some_and(Summary::lacked_lipschitz));
        let without_constant: HashSet<usize> = lacking.map(|job| self.plan.jobs[job].instance).collect();
        for job in jobs {
            let is_excused =
                |run: &&Summary| run.did_not_fit() && without_constant.contains(&self.plan.jobs[job].instance);
            let Some(summary) = self.summary(job).filter(|run| !is_excused(run)) else { continue };
            let name = || self.plan.describe(job);
            let ending = summary.status.filter(|status| status.is_breakdown());
            warnings.extend(ending.map(|status| format!("{} {status}: {}", name(), summary.reason)));
            warnings.extend(summary.warnings.iter().map(|warning| format!("{}: {warning}", name())));
        }
        warnings
    }

    /// A metric at a run's last iterate.
    pub fn last(&self, job: usize, metric: Metric) -> Option<f64> {
        let summary =
            self.summary(job).filter(|summary| summary.available.has(metric) && summary.last.can_have(metric))?;
        Some(summary.last.value_with(metric, self.optimum(job)))
    }

    /// A measure of a run that has ended. Where it did not converge, or broke down, that is the worst there is.
    pub fn measure(&self, job: usize, measure: Measure) -> Option<f64> {
        let status = self.status(job).filter(|&status| status != Status::Cancelled)?;
        let worst = self.plan.worst(measure);
        match measure {
            _ if status.is_breakdown() => Some(worst),
            Measure::Cost(_) if status != Status::Converged && self.plan.has_target() => Some(f64::INFINITY),
            Measure::Cost(axis) => Some(self.summary(job)?.last.cost(axis)).filter(|cost| !cost.is_nan()),
            Measure::Final(metric) => self.last(job, metric).map(|value| if value.is_nan() { worst } else { value }),
        }
    }

    /// Like [`Self::measure`], for setting runs against each other: lying outside a set gains a run nothing.
    pub fn merit(&self, job: usize, measure: Measure) -> Option<f64> {
        let value = self.measure(job, measure)?;
        match measure {
            Measure::Final(metric) if value.is_finite() => {
                self.summary(job).map(|summary| summary.merit(&summary.last, metric, self.optimum(job)))
            }
            _ => Some(value),
        }
    }

    /// Whether some run's [`Self::merit`] is not its [`Self::measure`].
    pub fn may_flatter(&self, metric: Metric) -> bool {
        (0..self.plan.jobs.len()).filter_map(|job| self.summary(job)).any(|summary| summary.may_flatter(metric))
    }

    /// The merit of a recorded metric along a run, against a cost.
    pub fn merits(&self, job: usize, metric: Metric, axis: Axis) -> Result<Vec<[f64; 2]>> {
        let optimum = self.optimum(job);
        let along = |record: Arc<Record>| record.along(metric, axis, |row| record.summary.merit(row, metric, optimum));
        Ok(self.record(job)?.map_or_else(Vec::new, along))
    }

    /// A recorded metric along a run, against a cost.
    pub fn series(&self, job: usize, metric: Metric, axis: Axis) -> Result<Vec<[f64; 2]>> {
        Ok(self.record(job)?.map_or_else(Vec::new, |record| record.series(metric, axis, self.optimum(job))))
    }
}
