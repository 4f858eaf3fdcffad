//! What else the machine does while a run is timed. Times compare only under the same conditions.

use serde::{Deserialize, Serialize};

use crate::linalg::Sharing;
use crate::preset::Plan;

/// An experiment with fewer runs than this is small.
const MANY_RUNS: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Conditions {
    /// One run at a time, on one thread. Neither a rival nor the drawing of a window changes such a time.
    OneThread,
    /// One run at a time, with its long passes shared among all threads.
    AllThreads,
    /// A run on each core. They share the memory bus, and the last may get help from threads that are done.
    #[default]
    SideBySide,
}

impl Conditions {
    /// For a batch whose largest problem takes `work` multiplications for a value of F.
    pub fn of(plan: &Plan, work: usize, threads: usize) -> Self {
        let runs = plan.jobs.len();
        if plan.shows_times() || threads == 1 || plan.has_python() {
            Self::OneThread
        } else if runs == 1 || runs < MANY_RUNS && Sharing::All.covers(work) {
            Self::AllThreads
        } else {
            Self::SideBySide
        }
    }

    pub fn sharing(self) -> Sharing {
        match self {
            Self::OneThread => Sharing::Never,
            Self::AllThreads => Sharing::All,
            Self::SideBySide => Sharing::Large,
        }
    }
}

/// Whether anyone is likely to compare the times of this plan's runs: in a figure, or in a summary of a few lines.
pub fn compares_times(plan: &Plan) -> bool {
    plan.shows_times() || (2..MANY_RUNS).contains(&plan.jobs.len())
}
