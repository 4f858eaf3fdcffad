//! The progress bar, which shows only on a terminal, and the reports of a long set-up.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::base::text::counted;
use crate::run::{Progress, Workers};

const PARTS_PER_RUN: f64 = 1e6;

pub struct Bar {
    bar: ProgressBar,
    /// What it counts.
    noun: &'static str,
}

impl Bar {
    pub fn new(noun: &'static str) -> Self {
        let style = ProgressStyle::with_template("{bar:32.cyan/blue} {percent:>3}% of {msg}, {elapsed}");
        Self { bar: ProgressBar::no_length().with_style(style.expect("the template is sound")), noun }
    }
}

impl Progress for Bar {
    fn begin(&self, total: usize, kept: usize) {
        if kept > 0 {
            super::tell(format_args!("kept {} of {total}", counted(kept, "finished run")));
        }
        self.bar.set_length(((total - kept) as f64 * PARTS_PER_RUN) as u64);
        self.bar.set_message(counted(total - kept, self.noun));
    }

    fn advance(&self, fraction: f64) {
        self.bar.inc((fraction * PARTS_PER_RUN) as u64);
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// Does `set_up`, and shows what it reports meanwhile. A log gets a line every five seconds in place of a spinner.
pub fn reporting<T>(workers: &Workers, set_up: impl FnOnce() -> T) -> T {
    let (_underway, ended) = mpsc::channel::<()>();
    let cancel = workers.cancel.clone();
    let spinner = ProgressBar::new_spinner();
    let shown = spinner.clone();
    std::thread::spawn(move || {
        let pause = Duration::from_millis(if shown.is_hidden() { 5000 } else { 200 });
        let mut last = String::new();
        while ended.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
            let report = cancel.last_report();
            if report != last && shown.is_hidden() {
                super::tell(format_args!("setting up: {report}"));
            } else if report != last {
                shown.set_message(format!("setting up: {report}"));
            }
            last = report;
        }
    });
    scopeguard::defer!(spinner.finish_and_clear());
    set_up()
}
