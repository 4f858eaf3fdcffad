//! Whether other threads of the Python program are at work. They would take the GIL within a callback, on its clock.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use crate::base::lock;

/// A busy thread keeps the GIL for a whole switch interval, which is 5 ms unless the program changes it.
const LONG_WAIT: Duration = Duration::from_millis(4);
/// How long a wait counts as a sign of such a thread.
const MEMORY: Duration = Duration::from_millis(250);

enum Crowd {
    /// The system tells how much the other threads have run.
    Known(bool),
    /// When the last two long waits for the GIL ended, the earlier first.
    Guessed([Option<Instant>; 2]),
}

static CROWD: Mutex<Crowd> = Mutex::new(Crowd::Known(false));

/// None where there are other threads, and the system does not tell whether they run.
#[pyfunction]
pub fn set_crowded(is_crowded: Option<bool>) {
    let mut crowd = lock(&CROWD);
    match (is_crowded, &*crowd) {
        (Some(is_crowded), _) => *crowd = Crowd::Known(is_crowded),
        (None, Crowd::Known(_)) => *crowd = Crowd::Guessed([None; 2]),
        (None, Crowd::Guessed(_)) => {}
    }
}

/// For a visit to Python that has `waited` so long for the GIL. One long wait may be chance, so it takes two.
pub fn is_there(waited: Duration) -> bool {
    match &mut *lock(&CROWD) {
        Crowd::Known(is_crowded) => *is_crowded,
        Crowd::Guessed(waits) => {
            if waited >= LONG_WAIT {
                *waits = [waits[1], Some(Instant::now())];
            }
            waits[0].is_some_and(|earlier| earlier.elapsed() < MEMORY)
        }
    }
}
