//! How long a run goes on at a time. Every way of driving runs takes its slices from here.

use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slice {
    /// To the run's end.
    Whole,
    /// For a run whose times are compared. Each slice begins with cold caches, so it is long beside the time that
    /// they take to fill. It is short beside a slow spell of the machine, which then falls on all rivals alike.
    Timed,
    /// For a run that the window shows, at most up to this iteration. It lasts about as long as a frame.
    Displayed(u64),
    /// For a trial of the tuner. It is measured in iterations, so that a trial is cut at the same place on any machine.
    Counted,
}

impl Slice {
    /// The iteration at which it ends at the latest, for a run that has done so many.
    pub fn last_iteration(self, done: u64) -> u64 {
        match self {
            Self::Whole | Self::Timed => u64::MAX,
            Self::Displayed(goal) => goal,
            Self::Counted => done + 8 + done / 32,
        }
    }

    /// The time after which it begins no further iteration.
    pub fn duration(self) -> Option<Duration> {
        match self {
            Self::Timed => Some(Duration::from_millis(50)),
            Self::Displayed(_) => Some(Duration::from_millis(25)),
            Self::Whole | Self::Counted => None,
        }
    }
}
