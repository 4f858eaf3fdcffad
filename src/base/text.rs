//! Numbers and names as people read them.

use std::collections::HashSet;
use std::hash::Hash;

/// The shortest text that reads back as `value`.
pub fn exact(value: f64) -> String {
    if value.fract() == 0.0 && value.abs() < 1e15 { format!("{value}") } else { format!("{value:?}") }
}

/// `value` to so many significant digits, with an exponent where it is very large or small.
pub fn short(value: f64, digits: usize) -> String {
    if value == 0.0 || !value.is_finite() {
        return format!("{}", value + 0.0);
    }
    let scientific = format!("{value:.*e}", digits.max(1) - 1);
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    if (1e-3..1e6).contains(&value.abs()) {
        return format!("{}", scientific.parse().unwrap_or(value));
    }
    let mantissa = if mantissa.contains('.') { mantissa.trim_end_matches('0').trim_end_matches('.') } else { mantissa };
    format!("{mantissa}e{exponent}")
}

/// A count with its thousands set apart.
pub fn grouped(count: u64) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// Joins words as in "a, b and c". A long list shows only its first few.
pub fn listed(items: &[impl AsRef<str>]) -> String {
    const MOST: usize = 8;
    let mut words: Vec<String> = items.iter().take(MOST).map(|item| item.as_ref().to_owned()).collect();
    if items.len() > MOST {
        words.push(format!("{} more", grouped((items.len() - MOST) as u64)));
    }
    joined(&words)
}

/// "a, b and c", however long the list is.
pub fn joined(words: &[String]) -> String {
    match words.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => words.concat(),
    }
}

/// Each item once, where it first comes.
pub fn distinct<T: Clone + Eq + Hash>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = HashSet::new();
    items.into_iter().filter(|item| seen.insert(item.clone())).collect()
}

/// The unit that suits this time, and how many of it make a second.
pub fn time_unit(seconds: f64) -> (&'static str, f64) {
    // The bounds allow for rounding to three digits.
    match seconds {
        ..0.9995e-3 => ("µs", 1e6),
        ..0.9995 => ("ms", 1e3),
        _ => ("s", 1.0),
    }
}

pub fn duration(seconds: f64) -> String {
    let (unit, scale) = time_unit(seconds);
    format!("{} {unit}", short(seconds * scale, 3))
}

/// The end of a message about an unknown name: the nearest known one, or else all of them.
pub fn suggestion<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let unknown = excerpt(unknown).to_lowercase();
    let likeness = |name: &str| strsim::jaro_winkler(&unknown, &name.to_lowercase());
    match known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(name) if likeness(name) > 0.75 || strsim::damerau_levenshtein(&unknown, name) == 1 => {
            format!("did you mean `{name}`?")
        }
        Some(_) => format!("the choices are {}", known.join(", ")),
        None => "there are none to choose from".to_owned(),
    }
}

/// A user's text, cut to fit in a message and without control characters.
pub fn excerpt(text: &str) -> String {
    let start: String = printable(text).chars().take(60).collect();
    if text.chars().nth(60).is_some() { start + "…" } else { start }
}

/// Control characters would steer a terminal or break XML.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// The line and column, from 1, of a byte offset.
pub fn position(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..text.floor_char_boundary(offset)];
    let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
    (before.matches('\n').count() + 1, before[line_start..].chars().count() + 1)
}
