//! What every other folder needs: errors, interruption, limits, panics, safe writing and number formatting.

pub mod atomic;
pub mod error;
pub mod escape;
mod folder_lock;
pub mod interrupt;
pub mod latex;
pub mod limits;
pub mod markup;
mod once;
pub mod panics;
pub mod pool;
pub mod python_time;
pub mod text;

pub use error::{Error, ErrorKind, Halt, Result};
pub use folder_lock::FolderLock;
pub use once::Once;
pub use panics::lock;
