//! The progress bar, which shows only on a terminal.

use indicatif::{ProgressBar, ProgressStyle};

use crate::base::text::counted;
use crate::run::Progress;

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
