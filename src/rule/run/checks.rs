//! How a rule's `check` lines have fared in a run.

use serde::{Deserialize, Serialize};

use crate::base::text::{grouped, short};

/// A breach below this share of the largest side so far is put down to rounding.
const ALLOWANCE: f64 = 1e-9;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CheckResult {
    /// The inequality, as the rule has it.
    pub text: String,
    /// Whether it applied in any iteration.
    pub is_judged: bool,
    pub failure: Option<Failure>,
    /// The largest finite size of either side so far.
    #[serde(skip)]
    scale: f64,
}

/// The first iteration in which a check failed, with its two sides as they are written.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Failure {
    pub iteration: u64,
    pub left: f64,
    pub right: f64,
}

impl CheckResult {
    pub(super) fn new(text: String) -> Self {
        Self { text, is_judged: false, failure: None, scale: 0.0 }
    }

    pub(super) fn judge(&mut self, iteration: u64, [left, right]: [f64; 2], is_at_most: bool) {
        self.is_judged = true;
        self.scale =
            [left, right].iter().filter(|side| side.is_finite()).fold(self.scale, |scale, side| scale.max(side.abs()));
        let excess = if is_at_most { left - right } else { right - left };
        if excess.is_nan() || excess > ALLOWANCE * self.scale {
            self.failure.get_or_insert(Failure { iteration, left, right });
        }
    }

    /// Such as "fails at iteration 3: its sides are 0.52 and 0.5".
    pub fn failure_words(&self) -> Option<String> {
        let Failure { iteration, left, right } = self.failure?;
        Some(format!(
            "fails at iteration {}: its sides are {} and {}",
            grouped(iteration),
            short(left, 6),
            short(right, 6)
        ))
    }

    /// As `checks.csv` writes it.
    pub fn verdict(&self) -> &'static str {
        match self.failure {
            Some(_) => "fails",
            None if self.is_judged => "holds",
            None => "not judged",
        }
    }
}
