//! A job with another method in the place of its own, as the tuner tries them.

use super::refusal;
use crate::base::{Result, interrupt};
use crate::method::{METHOD, SetupCost};
use crate::run::driver::turns::take_turns;
use crate::run::timing::slice::Slice;
use crate::run::{Launcher, Row, Summary, Tracing};
use crate::schema::Node;
use crate::script;

impl Launcher<'_> {
    /// What setting the method up warns of.
    pub fn warnings_of(&self, job: usize, method: &Node) -> Result<Vec<crate::method::Warning>> {
        let variables = self.plan.variables.bound(self.plan.jobs[job].combination);
        let preset = self.plan.preset.args(&variables);
        let point = self.problems.starting_point(self.plan, self.inputs, job, &preset)?;
        script::silently(|| point.method(&preset.nested(method, METHOD), &SetupCost::default(), None))
            .map(|(_, warnings)| warnings)
    }

    /// Runs it to its end. None where `is_lost` holds before that, or then.
    pub fn try_out(
        &self,
        job: usize,
        method: &Node,
        tracing: &Tracing,
        is_lost: impl Fn(&Row) -> bool,
    ) -> Result<Option<Summary>> {
        script::silently(|| {
            let run = match self.start_as(job, method, tracing, self.plan.stop_of(job)?)? {
                Ok(run) => run,
                Err(error) => return Ok(Some(refusal(&error).summary)),
            };
            let mut summary = None;
            take_turns(vec![run], Slice::Counted, |_, run| {
                let is_alive = !is_lost(&run.summary.last);
                summary = (is_alive && run.summary.status.is_some()).then(|| run.summary.clone());
                Ok(is_alive)
            })?;
            interrupt::check()?;
            Ok(summary)
        })
    }
}
