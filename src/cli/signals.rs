//! Ctrl-C, and the signals that Slurm and a closed terminal send, cancel the work and keep what has finished.

use std::time::{Duration, Instant};

use super::INTERRUPTED;
use crate::base::interrupt::Cancel;
use crate::base::{Error, Result};

/// A closed terminal and systemd send two signals at once, which count as one.
const ONE_OCCASION: Duration = Duration::from_millis(500);

/// A flag that the first signal raises. A later one ends the program, which leaves every file whole too.
pub fn watch() -> Result<Cancel> {
    let cancel = Cancel::default();
    let raised = cancel.clone();
    let mut first = None;
    let handler = move || {
        raised.raise();
        if first.get_or_insert_with(Instant::now).elapsed() > ONE_OCCASION {
            std::process::exit(INTERRUPTED.into());
        }
    };
    // `nohup` asks that a closed terminal be ignored.
    let is_nohup = ignore_hang_up();
    ctrlc::set_handler(handler).map_err(|cause| Error::system(format!("cannot watch for Ctrl-C: {cause}")))?;
    if is_nohup {
        ignore_hang_up();
    }
    Ok(cancel)
}

/// Tells whether it was ignored before.
#[cfg(unix)]
#[expect(unsafe_code, reason = "no safe call tells whether a signal is ignored")]
fn ignore_hang_up() -> bool {
    // SAFETY: ignoring a signal runs no code of ours, and touches no memory.
    unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) == libc::SIG_IGN }
}

#[cfg(not(unix))]
fn ignore_hang_up() -> bool {
    false
}
