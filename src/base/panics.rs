//! A panic is a bug, but it should end only the piece of work that it happened in, and say so.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::text::printable;
use super::{Error, Result};

/// Does `work`. Whatever it leaves half-changed by a panic, the caller must not use again.
pub fn contained<T>(work: impl FnOnce() -> T) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Error::system(format!("a bug ended this with a panic: {}", printable(message.unwrap_or("it gave no message"))))
    })
}
