//! What every other folder needs: errors, interruption, limits, panics, safe writing and number formatting.

pub mod atomic;
pub mod error;
pub mod interrupt;
pub mod limits;
pub mod panics;
pub mod text;

pub use error::{Error, ErrorKind, Halt, Result};
