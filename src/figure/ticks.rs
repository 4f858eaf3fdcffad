//! Where an axis has its ticks, and what they say.

use super::{Axis, Quantity};
use crate::base::text::{duration, grouped, short, time_unit};

#[derive(Clone, Debug, PartialEq)]
pub struct Tick {
    /// The tick's place in the plot's coordinates: log₁₀ of the value on a logarithmic axis.
    pub at: f64,
    /// The label, with superscripts marked. It is empty for a minor tick.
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
        evenly([low, high], most, axis.quantity)
    } else if high - low < 0.7 {
        let quantity = if axis.quantity == Quantity::Count { Quantity::Number } else { axis.quantity };
        let values = evenly([low, high].map(|end| 10f64.powf(end)), most, quantity);
        values.into_iter().map(|tick| Tick { at: tick.at.log10(), ..tick }).collect()
    } else if axis.quantity == Quantity::Time {
        let in_units = |tick: Tick| {
            if tick.label.is_empty() { tick } else { Tick { label: duration(10f64.powf(tick.at)), ..tick } }
        };
        decades([low, high], most).into_iter().map(in_units).collect()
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

fn evenly(range: [f64; 2], most: f64, quantity: Quantity) -> Vec<Tick> {
    if quantity != Quantity::Time {
        return linear(range, most, quantity == Quantity::Count);
    }
    let (unit, scale) = time_unit(range[0].abs().max(range[1].abs()));
    let in_unit = |Tick { at, label }| {
        let label = if at == 0.0 { label } else { format!("{label} {unit}") };
        Tick { at: at / scale, label }
    };
    linear(range.map(|end| end * scale), most, false).into_iter().map(in_unit).collect()
}

fn linear(range: [f64; 2], most: f64, is_count: bool) -> Vec<Tick> {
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
    multiples(step, range).map(|at| Tick { at, label: label(at) }).collect()
}

/// Writes a number as in 2.5×10^{−8}.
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

/// A value on this axis, in a readout.
pub fn reading(axis: &Axis, value: f64) -> String {
    match axis.quantity {
        Quantity::Number => number(value, 4),
        Quantity::Count => number(value.round(), 15),
        Quantity::Time => duration(value),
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
