//! Finds runs by what a paper calls them. In the window any may be missing, renamed or still going.

use super::published::Published;
use super::race::Needed;
use crate::metric::Metric;
use crate::preset::{Axis, Instance, Measure};
use crate::run::{Results, Status, Summary};

#[derive(Clone, Copy)]
pub(super) struct Runs<'a>(pub &'a Results);

impl<'a> Runs<'a> {
    pub fn instances(self) -> &'a [Instance] {
        &self.0.plan.instances
    }

    pub fn ended(self, job: usize) -> Option<&'a Summary> {
        self.0.summary(job).filter(|summary| summary.status.is_some_and(|status| status != Status::Cancelled))
    }

    /// The jobs of a method on an instance, in the order of the sweep, once all have ended.
    pub fn all(self, instance: &Instance, method: &str) -> Option<Vec<usize>> {
        let jobs: Vec<usize> =
            instance.jobs().filter(|&job| self.0.plan.methods[self.0.plan.jobs[job].method].label == method).collect();
        (!jobs.is_empty() && jobs.iter().all(|&job| self.ended(job).is_some())).then_some(jobs)
    }

    pub fn one(self, instance: &Instance, method: &str) -> Option<usize> {
        self.all(instance, method).map(|jobs| jobs[0])
    }

    /// The ended run that a published cell speaks of.
    pub fn of(self, cell: &Published) -> Option<usize> {
        let plan = &self.0.plan;
        let matches = |&job: &usize| {
            let (job, variables) = (plan.jobs[job], plan.variables.bound(plan.jobs[job].combination));
            let agrees = |&(name, value): &(&str, &str)| match name {
                "problem" => plan.problems[plan.instances[job.instance].problem].label == value,
                "seed" => value.parse() == Ok(job.seed),
                _ => variables.iter().any(|(known, ours)| known == name && value.parse() == Ok(*ours)),
            };
            plan.methods[job.method].label == cell.text("method") && cell.setting().iter().all(agrees)
        };
        (0..plan.jobs.len()).filter(|&job| self.ended(job).is_some()).find(matches)
    }

    /// Infinite where the run broke down.
    pub fn last(self, job: usize, metric: Metric) -> Option<f64> {
        self.0.measure(job, Measure::Final(metric))
    }

    pub fn curve(self, job: usize, metric: Metric) -> Vec<[f64; 2]> {
        self.0.series(job, metric, Axis::Iteration).unwrap_or_default()
    }

    /// The first iteration at which `metric` is at most `level`.
    pub fn reaching(self, job: usize, metric: Metric, level: f64) -> Needed {
        let first = self.curve(job, metric).into_iter().find(|point| point[1] <= level);
        first.map_or_else(|| self.short_of_it(job), |point| Needed::Exactly(point[0]))
    }

    /// The iterations to meet the stopping rule.
    pub fn converging(self, job: usize) -> Needed {
        match self.ended(job) {
            Some(run) if run.status == Some(Status::Converged) => Needed::Exactly(run.last.iteration as f64),
            _ => self.short_of_it(job),
        }
    }

    fn short_of_it(self, job: usize) -> Needed {
        match self.ended(job) {
            Some(run) if run.status == Some(Status::TimeLimit) => Needed::Over(run.last.iteration as f64),
            _ => Needed::NEVER,
        }
    }
}

pub(super) fn count(iterations: f64) -> String {
    if iterations.is_finite() { crate::base::text::grouped(iterations as u64) } else { "never".to_owned() }
}
