//! The numbers in which an axis is given to pgfplots, whose arithmetic has few digits and a small range.

use super::page::Page;

/// TeX's lengths end at 16,384 points, and pgfplots works out how far the axis is from its origin as a length.
const FARTHEST_ORIGIN: f64 = 4000.0;
const MOST_EXPONENT: f64 = 290.0;

#[derive(Clone, Copy)]
pub(super) struct TexAxis {
    is_log: bool,
    /// The ends of the axis, in the plot's coordinates.
    range: [f64; 2],
    /// Otherwise points are given in percent of the axis. The ticks say what they stand for in either case.
    has_own_values: bool,
}

impl TexAxis {
    pub fn of(page: &Page, axis: usize) -> Self {
        let is_log = page.plot.figure.axes[axis].is_log;
        let [low, high] = page.frame.view[axis];
        let reach = low.abs().max(high.abs());
        let is_in_range = if is_log { reach < MOST_EXPONENT } else { reach.log10().abs() < MOST_EXPONENT / 10.0 };
        let is_wide = page.frame.size[axis] * reach < FARTHEST_ORIGIN * (high - low) && (high - low > 0.3 || !is_log);
        Self { is_log, range: [low, high], has_own_values: is_in_range && is_wide }
    }

    pub fn mode(self) -> &'static str {
        if self.is_log && self.has_own_values { "log" } else { "normal" }
    }

    pub fn number(self, coordinate: f64) -> String {
        let [low, high] = self.range;
        if !self.has_own_values {
            return format!("{:.5}", 100.0 * (coordinate - low) / (high - low));
        }
        format!("{:.9e}", if self.is_log { 10f64.powf(coordinate) } else { coordinate })
    }

    /// A comment that tells how to get the values back, where the file does not hold them.
    pub fn key(self, name: &str) -> Option<String> {
        let [low, high] = self.range;
        let value = if self.is_log { "log10 of the value" } else { "the value" };
        (!self.has_own_values).then(|| format!("% {name} runs from 0 to 100 as {value} runs from {low:?} to {high:?}."))
    }
}
