//! Where times come from, and the stopwatch that a method's steps are timed with.

use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use crate::base::python_time;
use crate::linalg;

/// Tests put one in that they can drive.
pub trait Clock: Send + Sync {
    /// The time on the wall, from any fixed moment.
    fn now(&self) -> Duration;

    /// How long the calling thread has had a core, where that is known. This is forty times slower to read.
    fn own_time(&self) -> Option<Duration> {
        None
    }
}

/// For code that may sleep or use threads of its own, as a library user's may.
pub struct WallClock;

impl Clock for WallClock {
    fn now(&self) -> Duration {
        static ORIGIN: LazyLock<Instant> = LazyLock::new(Instant::now);
        ORIGIN.elapsed()
    }
}

pub struct SystemClock;

impl SystemClock {
    pub fn shared() -> Arc<dyn Clock> {
        Arc::new(Self)
    }
}

impl Clock for SystemClock {
    /// Part of each reading falls within the step that it times, and this way is the shortest.
    #[cfg(target_os = "linux")]
    fn now(&self) -> Duration {
        let time = rustix::time::clock_gettime(rustix::time::ClockId::Monotonic);
        Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
    }

    #[cfg(not(target_os = "linux"))]
    fn now(&self) -> Duration {
        WallClock.now()
    }

    /// Windows counts a thread's time in ticks of 16 ms, which is of no use for a step.
    #[cfg(any(target_os = "linux", target_os = "macos", target_os = "freebsd"))]
    fn own_time(&self) -> Option<Duration> {
        rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime).try_into().ok()
    }
}

/// Within an interval shorter than this, the thread is taken to have kept its core.
const UNBROKEN: Duration = Duration::from_micros(50);
/// The two clocks are compared at least this often, so that small losses are not laid on a later step.
const MOST_BETWEEN_CHECKS: Duration = Duration::from_millis(1);

/// Times steps by the wall, less the time for which the system gave the core to others.
pub struct Stopwatch {
    clock: Arc<dyn Clock>,
    /// When the last step began or ended.
    mark: Duration,
    /// The wall's time and the thread's own when they were last compared.
    checked: (Duration, Option<Duration>),
}

impl Stopwatch {
    pub fn new(clock: Arc<dyn Clock>) -> Self {
        Self { clock, mark: Duration::ZERO, checked: (Duration::ZERO, None) }
    }

    /// Makes it ready after a rest, perhaps on another thread, and gives the time.
    pub fn wake(&mut self) -> Duration {
        self.mark = self.clock.now();
        self.lost_since_check();
        self.mark
    }

    /// When the last step ended.
    pub fn mark(&self) -> Duration {
        self.mark
    }

    pub fn time<T>(&mut self, step: impl FnOnce() -> T) -> (T, Duration) {
        let rested_from = self.mark;
        self.mark = self.clock.now();
        if self.mark - rested_from > UNBROKEN || self.mark - self.checked.0 > MOST_BETWEEN_CHECKS {
            self.lost_since_check();
            self.mark = self.clock.now();
        }
        let began = self.mark;
        let result = step();
        self.mark = self.clock.now();
        let elapsed = self.mark - began;
        let lost = if elapsed > UNBROKEN { self.lost_since_check() } else { Duration::ZERO };
        (result, elapsed.saturating_sub(lost))
    }

    fn lost_since_check(&mut self) -> Duration {
        let own = self.clock.own_time();
        let (wall_before, own_before) = std::mem::replace(&mut self.checked, (self.mark, own));
        let idle = match own.zip(own_before) {
            Some((own, before)) => (self.mark - wall_before).saturating_sub(own.saturating_sub(before)),
            None => Duration::ZERO,
        };
        // A thread that waits for its helpers has not lost its core: their work is the method's too. Python's
        // libraries have helpers that we cannot see.
        match (python_time::take(), linalg::take_has_shared()) {
            (Some(visits), _) if visits.was_crowded => idle.max(visits.excused),
            (Some(visits), _) => visits.excused,
            (None, true) => Duration::ZERO,
            (None, false) => idle,
        }
    }
}
