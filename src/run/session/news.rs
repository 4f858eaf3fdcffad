//! When the window is told that there is something new to show.

use std::time::Duration;

/// For this long after the user has done something, every slice is shown.
const LIVELY: Duration = Duration::from_secs(3);
const RAREST: Duration = Duration::from_millis(250);

#[derive(Default)]
pub struct News {
    /// Counts up whenever there is something new to show.
    pub revision: u64,
    /// When work began after the user's last command.
    busy_since: Option<Duration>,
    announced: Duration,
}

impl News {
    pub fn note_command(&mut self) {
        self.revision += 1;
        self.busy_since = None;
    }

    /// Whether this progress is announced. The longer a run goes, the less a frame shows of it, and the more its cores
    /// are missed.
    pub fn note_progress(&mut self, now: Duration, is_urgent: bool) -> bool {
        let busy_for = now - *self.busy_since.get_or_insert(now);
        let interval = (busy_for.saturating_sub(LIVELY) / 20).min(RAREST);
        let is_due = is_urgent || now - self.announced >= interval;
        if is_due {
            self.announced = now;
            self.revision += 1;
        }
        is_due
    }
}
