//! Where the lines that a script prints go.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{self, Write};

/// A window keeps so many of a run's last lines, and so many characters of each.
const MOST_LINES: usize = 200;
const LONGEST_LINE: usize = 400;

thread_local! {
    static IS_SILENT: Cell<bool> = const { Cell::new(false) };
    static KEPT: RefCell<Option<VecDeque<String>>> = const { RefCell::new(None) };
}

/// Does `work` without what scripts print, for a run that repeats another.
pub fn silently<T>(work: impl FnOnce() -> T) -> T {
    let outer = IS_SILENT.replace(true);
    scopeguard::defer!(IS_SILENT.set(outer));
    work()
}

/// Does `work`, and adds to `lines` what scripts print meanwhile.
pub fn keeping_prints<T>(lines: &mut Vec<String>, work: impl FnOnce() -> T) -> T {
    let outer = KEPT.replace(Some(std::mem::take(lines).into()));
    scopeguard::defer!(*lines = KEPT.replace(outer).unwrap_or_default().into());
    work()
}

pub(super) fn is_silent() -> bool {
    IS_SILENT.get()
}

pub(super) fn print(line: &str) -> io::Result<()> {
    let is_kept = KEPT.with_borrow_mut(|kept| {
        let Some(lines) = kept else { return false };
        if lines.len() == MOST_LINES {
            lines.pop_front();
        }
        lines.push_back(line.chars().take(LONGEST_LINE).collect());
        true
    });
    if is_kept { Ok(()) } else { writeln!(io::stderr(), "{line}") }
}
