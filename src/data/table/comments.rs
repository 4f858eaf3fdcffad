//! Tells a comment from a row whose first cell begins with `#` or `%`, such as the label `#1`.

use std::collections::HashSet;

use super::records::Record;
use crate::data::numbers;

pub(super) enum Comments {
    AllMarked,
    None,
    /// The first column holds numbers, so of marked lines only a spreadsheet's errors are rows.
    BesideNumbers,
    /// The first column holds words.
    BesideWords {
        /// A marked one of these is a row that was commented out.
        words: HashSet<String>,
        /// None where no row of numbers is unmarked.
        width: Option<usize>,
    },
}

impl Comments {
    /// `told` is what the preset says.
    pub fn of(sample: &[Record], told: Option<bool>) -> Self {
        let rows: Vec<&Record> = sample.iter().filter(|row| !row.is_marked && !row.numbers().is_empty()).collect();
        let body = &rows[rows.len() / 2..];
        let is_word = |row: &&Record| row.number(0).is_none() && !numbers::is_missing(&row.cells[0]);
        match told {
            Some(true) => Self::AllMarked,
            Some(false) => Self::None,
            None if !body.iter().all(is_word) => Self::BesideNumbers,
            None => Self::BesideWords {
                words: rows.iter().map(|row| row.cells[0].to_string()).collect(),
                width: body.last().map(|row| row.cells.len()),
            },
        }
    }

    pub fn include(&self, record: &Record) -> bool {
        match self {
            _ if !record.is_marked => false,
            Self::AllMarked => true,
            Self::None => false,
            _ if is_spreadsheet_error(record) => false,
            Self::BesideNumbers => true,
            Self::BesideWords { words, width } => {
                let word = &record.cells[0][1..];
                let is_label = word.starts_with(char::is_alphanumeric) && !words.contains(word);
                let fits = width.is_none_or(|width| record.cells.len() == width) && !record.numbers().is_empty();
                !(is_label && fits)
            }
        }
    }
}

/// #DIV/0!, #N/A or ##### in the first column must not take its row with it.
fn is_spreadsheet_error(record: &Record) -> bool {
    let first = &record.cells[0];
    let is_code = first.starts_with('#') && first.len() > 2 && !first.contains(|c: char| c.is_lowercase() || c == ' ');
    let is_error = first.ends_with(['!', '?']) || ["#N/", "#NV"].iter().any(|start| first.starts_with(start));
    let is_overflow = first.ends_with("##") && record.number(1).is_some();
    is_code && (is_error || is_overflow)
}
