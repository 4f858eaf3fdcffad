//! How a method in Lua or Python reaches the run's oracle.
//!
//! Such a method calls functions that were made before the run began, so they cannot borrow the oracle as a Rust method
//! does. They look into a slot instead, and the run's oracle is moved into that slot for the length of each step.

use std::mem::swap;
use std::sync::{Arc, Mutex, MutexGuard, TryLockError};

use super::Oracle;
use crate::base::lock;
use crate::problem::Problem;

/// Clones are the same slot. Between steps it holds a spare oracle, whose counts nobody reads.
#[derive(Clone)]
pub struct OracleSlot(Arc<Mutex<Oracle>>);

impl OracleSlot {
    pub fn new(problem: &Problem) -> Self {
        Self(Arc::new(Mutex::new(Oracle::for_method(problem))))
    }

    /// Does iteration `n` with the run's `oracle` in the slot.
    ///
    /// A script may have used the slot's oracle while it was set up. So that one becomes the run's, with its counts.
    pub fn lend<T>(&self, oracle: &mut Oracle, n: u64, step: impl FnOnce() -> T) -> T {
        if n > 1 {
            swap(oracle, &mut lock(&self.0));
        }
        scopeguard::defer!(swap(oracle, &mut lock(&self.0)));
        step()
    }

    /// None while the oracle is answering another call.
    pub fn borrow(&self) -> Option<MutexGuard<'_, Oracle>> {
        match self.0.try_lock() {
            Ok(oracle) => Some(oracle),
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        }
    }
}
