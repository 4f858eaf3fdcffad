//! Where an axis has its ticks, and what they say.

use super::Axis;
use crate::base::text::{grouped, short};

#[derive(Clone, Debug, PartialEq)]
pub struct Tick {
    /// In the plot's coordinates: log₁₀ of the value on a logarithmic axis.
    pub at: f64,
    /// With superscripts marked; empty for a minor tick.
    pub label: String,
}

/// At most about `most` labelled ticks within `range`.
pub fn ticks(axis: &Axis, [low, high]: [f64; 2], most: f64) -> Vec<Tick> {
    let most = most.max(2.0);
    let mut ticks = if !(high > low && (high - low).is_finite()) {
        Vec::new()
    } else if !axis.categories.is_empty() {
        let stride = (axis.categories.len() as f64 / (1.5 * most)).ceil() as usize;
        axis.categories
            .iter()
            .enumerate()
            .step_by(stride)
            .map(|(place, name)| Tick { at: place as f64, label: name.clone() })
            .collect()
    } else if !axis.is_log {
        linear([low, high], most, axis.is_count).into_iter().map(|(at, label)| Tick { at, label }).collect()
    } else if high - low < 0.7 {
        let values = linear([low, high].map(|end| 10f64.powf(end)), most, false);
        values.into_iter().map(|(value, label)| Tick { at: value.log10(), label }).collect()
    } else {
        decades([low, high], most)
    };
    let slack = 1e-9 * (high - low);
    ticks.retain(|tick| (low - slack..=high + slack).contains(&tick.at));
    ticks
}

/// The least of 1, 2 or 5 times a power of ten that is at least `least`.
fn round_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power).find(|&step| step >= least).unwrap_or(10.0 * power)
}

fn multiples(step: f64, [low, high]: [f64; 2]) -> impl Iterator<Item = f64> {
    let first = (low / step).floor();
    (0..400).map(move |k| (first + f64::from(k)) * step).take_while(move |&value| value <= high + 1e-9 * step)
}

fn linear(range: [f64; 2], most: f64, is_count: bool) -> Vec<(f64, String)> {
    let step = round_step((range[1] - range[0]) / most).max(if is_count { 1.0 } else { f64::MIN_POSITIVE });
    let size = range[0].abs().max(range[1].abs());
    let digits = ((size / step).log10().max(0.0) as usize + 2).min(16);
    let label = |value: f64| match value.abs() {
        0.0 => "0".to_owned(),
        _ if step >= 1.0 && size < 1e7 => {
            format!("{}{}", if value < 0.0 { "−" } else { "" }, grouped(value.abs().round() as u64))
        }
        _ if step >= 1e-4 && size < 1e7 || (1e-2..1e7).contains(&size) => {
            format!("{value:.*}", (-step.log10().floor()) as usize).replace('-', "−")
        }
        _ => scientific(value, digits),
    };
    multiples(step, range).map(|value| (value, label(value))).collect()
}

/// As in 2.5×10^{−8}.
fn scientific(value: f64, digits: usize) -> String {
    let text = format!("{value:.*e}", digits - 1);
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let mantissa = mantissa.trim_end_matches('0').trim_end_matches('.');
    (if mantissa == "1" { format!("10^{{{exponent}}}") } else { format!("{mantissa}×10^{{{exponent}}}") })
        .replace('-', "−")
}

/// A value in a cell or a readout, with its exponent marked as a superscript.
pub fn number(value: f64, digits: usize) -> String {
    match short(value, digits) {
        text if text.contains('e') => scientific(value, digits.max(2)),
        text => text.replace('-', "−"),
    }
}

fn decades(range: [f64; 2], most: f64) -> Vec<Tick> {
    let span = range[1] - range[0];
    let step =
        [1.0, 2.0, 3.0, 4.0].into_iter().find(|step| span / step <= most).unwrap_or_else(|| round_step(span / most));
    let is_near_one = span < 2.2 && range[0] > -3.0 && range[1] < 5.0;
    let mut ticks = Vec::new();
    for power in multiples(step, range) {
        let label = |factor: f64| match factor {
            1.0 | 2.0 | 5.0 if is_near_one => number(factor * 10f64.powf(power), 2),
            1.0 => format!("10^{{{}}}", power + 0.0).replace('-', "−"),
            2.0 | 5.0 if span < 2.0 => format!("{factor}×10^{{{}}}", power + 0.0).replace('-', "−"),
            _ => String::new(),
        };
        let factors = if step == 1.0 && span <= 7.0 { 1..10 } else { 1..2 };
        ticks.extend(factors.map(f64::from).map(|factor| Tick { at: power + factor.log10(), label: label(factor) }));
        if (2.0..=5.0).contains(&step) {
            ticks.extend((1..step as i32).map(|k| Tick { at: power + f64::from(k), label: String::new() }));
        }
    }
    ticks
}
