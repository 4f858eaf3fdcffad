//! What a thread's visits to Python mean for the clock of its run.

use std::cell::Cell;
use std::time::Duration;

#[derive(Clone, Copy, Default)]
pub struct PythonTime {
    /// Time that is not the method's: waiting for the GIL on the way in, or computing L.
    pub excused: Duration,
    /// Other threads wanted the GIL too, and may have had it in between.
    pub was_crowded: bool,
}

thread_local!(static PYTHON_TIME: Cell<Option<PythonTime>> = const { Cell::new(None) });

#[cfg(feature = "python")]
pub fn note(visit: PythonTime) {
    let PythonTime { excused, was_crowded } = PYTHON_TIME.get().unwrap_or_default();
    PYTHON_TIME
        .set(Some(PythonTime { excused: excused + visit.excused, was_crowded: was_crowded || visit.was_crowded }));
}

/// This thread's visits since it last asked.
pub fn take() -> Option<PythonTime> {
    PYTHON_TIME.take()
}
