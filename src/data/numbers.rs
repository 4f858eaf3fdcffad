//! Numbers as people and spreadsheets spell them.

use super::account::Account;
use crate::base::text::excerpt;
use crate::base::{Error, Result};

/// A finite number with a decimal point, in a format that allows no other.
pub(super) fn plain(cell: &str, line: usize) -> Result<f64> {
    match cell.parse::<f64>().or_else(|_| respelled(cell).parse()) {
        Ok(value) if value.is_finite() => Ok(value),
        _ => Err(Error::on_line(line, format!("`{}` is not a finite number", excerpt(cell)))),
    }
}

/// Undoes a typeset minus and Fortran's exponent.
fn respelled(cell: &str) -> String {
    cell.replace('−', "-").replace(['d', 'D'], "e")
}

pub(super) fn infinity(cell: &str) -> Option<f64> {
    cell.parse().ok().filter(|value: &f64| value.is_infinite())
}

pub(super) fn is_missing(cell: &str) -> bool {
    ["", "?", "-", "na", "n/a", "#n/a", "nan", "null"].iter().any(|token| cell.eq_ignore_ascii_case(token))
}

/// A cell's value, and the decimal mark that it implies.
fn read(cell: &str) -> Option<(f64, Option<char>)> {
    if let Ok(value) = cell.parse::<f64>() {
        return value.is_finite().then(|| (value, cell.contains('.').then_some('.')));
    }
    if !cell.ends_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let cell = respelled(cell);
    let last = cell.chars().rfind(|c| matches!(c, '.' | ','));
    // A mark that occurs twice sets thousands apart, which makes the other one the decimal mark.
    let other = |mark: char| if mark == '.' { ',' } else { '.' };
    let mark = last.map(|last| if cell.matches(last).count() > 1 { other(last) } else { last });
    let (whole, fraction) = mark.and_then(|mark| cell.split_once(mark)).unwrap_or((&cell, ""));
    let groups: Vec<&str> = whole.split(['.', ',', '\'', '’', '\u{a0}', '\u{202f}']).collect();
    if groups.len() > 1 && !are_thousands(&groups) {
        return None;
    }
    let joined = if mark.is_some() { format!("{}.{fraction}", groups.concat()) } else { groups.concat() };
    joined.parse().ok().filter(|value: &f64| value.is_finite()).map(|value| (value, mark))
}

fn are_thousands(groups: &[&str]) -> bool {
    let first = groups[0].trim_start_matches(['+', '-']);
    (1..=3).contains(&first.len()) && !first.starts_with('0') && groups[1..].iter().all(|group| group.len() == 3)
}

pub(super) fn value(cell: &str) -> Option<f64> {
    read(cell).map(|(value, _)| value)
}

/// Reads the cells of one table, and holds them to one decimal mark.
#[derive(Default)]
pub(super) struct Cells {
    /// The mark, and the cell and line where it was first seen.
    mark: Option<(char, String, usize)>,
    comma_is_certain: bool,
}

impl Cells {
    pub fn read(&mut self, cell: &str, line: usize, account: &Account) -> Result<Option<f64>> {
        let Some((value, mark)) = read(cell) else { return Ok(None) };
        let Some(mark) = mark else { return Ok(Some(value)) };
        let (first, example, first_line) = self.mark.get_or_insert_with(|| (mark, cell.to_owned(), line));
        if *first != mark {
            let cause =
                format!("`{cell}` and `{example}` on {} use different decimal marks", account.line(*first_line));
            return Err(account.error(line, format!("{cause}; use one, and no thousands separators")));
        }
        if mark == ',' && !self.comma_is_certain {
            self.comma_is_certain = cell.contains('.') || !are_thousands(&cell.split(',').collect::<Vec<_>>());
        }
        Ok(Some(value))
    }

    /// Refuses a table whose commas, as in `1,234`, could mark either decimals or thousands.
    pub fn finish(self, is_comma_decimal: bool, account: &mut Account) -> Result<()> {
        let Some((',', example, line)) = self.mark else { return Ok(()) };
        if !self.comma_is_certain && !is_comma_decimal {
            let doubt = format!("the comma in `{example}` may mark decimals or thousands");
            return Err(account.error(line, format!("{doubt}; write it with a decimal point")));
        }
        account.state("decimal commas");
        Ok(())
    }
}
