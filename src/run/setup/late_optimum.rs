//! Gives finished runs the J\* that they did without, because solving for it calls the user's Python many times.

use crate::base::Result;
use crate::metric::{Metric, Probe};
use crate::run::optimum::Optimum;
use crate::run::{Launcher, Record, Status, setup};

/// A J that is computed again may differ by this share, as one in single precision on a GPU does.
const REPEATABILITY: f64 = 1e-6;

impl Launcher<'_> {
    /// `record` is the job's run under `optimum: BestSeen`. It becomes what the plan's own rule would have given.
    pub fn add_optimum(&self, job: usize, record: &mut Record) -> Result<()> {
        let Record { summary, solution, .. } = record;
        if summary.optimum != Some(Optimum::BestSeen) {
            return Ok(());
        }
        let built = self.problems.only(self.plan, self.inputs, job)?;

        // A Python function may read variables that the program has changed since.
        let then = summary.last.value(Metric::Objective);
        if then.is_finite() && !summary.status.is_some_and(Status::is_breakdown) {
            let mut x = solution.clone();
            x.resize(built.problem.size, 0.0);
            let now = Probe::new(&built.problem, 1.0).objective(&x)?;
            if now.is_nan() || (now - then).abs() > REPEATABILITY * then.abs() {
                let warning = "its J is no longer what it was in the run, so its gaps are from the best value of any \
                               run; with record=[\"gap\"], J* is solved for at once";
                summary.warnings.push(warning.to_owned());
                return Ok(());
            }
        }
        summary.optimum = setup::optimum(&self.plan.preset.args(&[]).call("optimum"), &built, true)?;
        if built.problem.known.violation.is_some() {
            // A low J outside the set must not lower a J* that was computed.
            summary.best_objective = f64::INFINITY;
        }
        summary.warn_if_below_optimum();
        Ok(())
    }
}
