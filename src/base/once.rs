//! A value that is made when it is first needed, by work that may fail or be stopped.

use std::sync::{Mutex, TryLockError};
use std::time::Duration;

use super::{Halt, interrupt};

/// A value that the first thread to need it makes, while the others wait. A failure is not kept.
pub struct Once<T>(Mutex<Option<T>>);

impl<T> Default for Once<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T: Clone> Once<T> {
    /// Holds a value that is made already.
    pub fn of(value: T) -> Self {
        Self(Mutex::new(Some(value)))
    }

    pub fn get<E: From<Halt>>(&self, make: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        loop {
            match self.0.try_lock() {
                Ok(mut slot) => return slot.clone().map_or_else(|| make().map(|value| slot.insert(value).clone()), Ok),
                Err(TryLockError::Poisoned(_)) => self.0.clear_poison(),
                // Meanwhile this thread can take a share of the maker's matrix products.
                Err(TryLockError::WouldBlock) if rayon::yield_now() == Some(rayon::Yield::Executed) => {}
                Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_micros(100)),
            }
            interrupt::check()?;
        }
    }
}
