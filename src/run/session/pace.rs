//! Spreads the display of a short run over some seconds, by saying how far it may have come.

use std::time::Duration;

use crate::preset::Stop;

/// The frontier moves this often.
pub(super) const TICK: Duration = Duration::from_millis(30);

#[derive(Default)]
pub struct Pace {
    pub seconds: Option<f64>,
    /// How much of the paced time has passed, from 0 to 1.
    progress: f64,
    last_tick: Option<Duration>,
}

impl Pace {
    pub fn restart(&mut self) {
        self.progress = 0.0;
        self.last_tick = None;
    }

    pub fn finish(&mut self) {
        self.progress = 1.0;
    }

    /// Time counts only while `is_moving`, so a long set-up or a pause uses none of it.
    pub fn tick(&mut self, now: Duration, is_moving: bool) {
        let elapsed = self.last_tick.map(|last| now - last);
        if elapsed.is_none_or(|elapsed| elapsed >= TICK) {
            let counted = elapsed.filter(|_| is_moving).unwrap_or_default().min(3 * TICK);
            self.progress += self.seconds.map_or(0.0, |seconds| counted.as_secs_f64() / seconds);
            self.last_tick = Some(now);
        }
    }

    /// The iteration that a run may have reached.
    pub fn frontier(&self, stop: &Stop) -> u64 {
        let limit = stop.iterations as f64;
        match self.seconds {
            Some(_) if self.progress < 1.0 && stop.target.is_none() && stop.seconds.is_none() => {
                (limit * self.progress).ceil() as u64
            }
            // Such a run may end at any order of magnitude, so each gets the same time.
            Some(_) if self.progress < 1.0 => (limit.powf(self.progress) + 30.0 * self.progress) as u64,
            _ => u64::MAX,
        }
    }
}
