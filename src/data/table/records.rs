//! Cuts a text into records of cells. A quote that goes wrong must never swallow a line unseen.

use std::borrow::Cow;

use crate::base::{Error, Result};
use crate::data::numbers;

/// As a delimiter, this stands for any run of blanks and tabs.
pub(super) const BLANKS: char = ' ';

pub(super) struct Record<'a> {
    /// The line that it begins on.
    pub line: usize,
    pub cells: Vec<Cow<'a, str>>,
    /// It begins with `#` or `%`, as a comment does.
    pub is_marked: bool,
    pub is_quoted: bool,
}

impl Record<'_> {
    /// Its cells without the empty ones at the end, with which spreadsheets pad a row.
    pub fn filled(&self) -> &[Cow<'_, str>] {
        &self.cells[..self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)]
    }

    pub fn number(&self, column: usize) -> Option<f64> {
        self.cells.get(column).and_then(|cell| numbers::value(cell).or_else(|| numbers::infinity(cell)))
    }

    pub fn numbers(&self) -> Vec<f64> {
        (0..self.cells.len()).filter_map(|column| self.number(column)).collect()
    }
}

#[derive(Clone)]
pub(super) struct Records<'a> {
    rest: &'a str,
    line: usize,
    pub delimiter: char,
}

impl<'a> Records<'a> {
    /// Reads the records from line `first` on.
    pub fn new(text: &'a str, first: usize, delimiter: char) -> Self {
        let start: usize = text.split_inclusive('\n').take(first - 1).map(str::len).sum();
        Self { rest: text[start..].trim_end_matches('\n'), line: first, delimiter }
    }

    /// Takes each line for a record of its own, which cannot fail.
    pub fn line_by_line(&self) -> impl Iterator<Item = Record<'a>> {
        (self.line..).zip(self.rest.lines()).map(|(number, line)| self.alone(number, line))
    }

    fn alone(&self, number: usize, line: &'a str) -> Record<'a> {
        let cells = self.split(line, true).or_else(|| self.split(line, false)).map(|(cells, _)| cells);
        record(number, line, cells.unwrap_or_default())
    }

    fn is_delimiter(&self, letter: char) -> bool {
        letter == self.delimiter || letter == '\t' && self.delimiter == BLANKS
    }

    fn without_padding(&self, text: &'a str) -> &'a str {
        text.trim_start_matches(|letter| letter == ' ' || letter == '\t' && self.delimiter != '\t')
    }

    /// The cells of the first record in `text`, and what follows them. None where a quote is not closed.
    fn split(&self, mut text: &'a str, heeds_quotes: bool) -> Option<(Vec<Cow<'a, str>>, &'a str)> {
        let ends_cell = |letter: char| letter == '\n' || self.is_delimiter(letter);
        let mut cells = Vec::new();
        loop {
            text = self.without_padding(text);
            if self.delimiter == BLANKS && text.chars().next().is_none_or(|letter| letter == '\n') {
                return Some((cells, text));
            }
            let (cell, after) = match text.strip_prefix('"').filter(|_| heeds_quotes) {
                Some(inside) => self.quoted(inside)?,
                None => {
                    let (cell, after) = text.split_at(text.find(ends_cell).unwrap_or(text.len()));
                    (cell.trim().into(), after)
                }
            };
            cells.push(cell);
            match after.strip_prefix(|letter| self.is_delimiter(letter)) {
                Some(next) => text = next,
                None => return Some((cells, after)),
            }
        }
    }

    /// The cell that ends at the first quote before a delimiter or a line's end, and what follows that quote.
    fn quoted(&self, inside: &'a str) -> Option<(Cow<'a, str>, &'a str)> {
        let mut from = 0;
        loop {
            let quote = from + inside[from..].find('"')?;
            let after = &inside[quote + 1..];
            let after = if self.delimiter == BLANKS { after } else { self.without_padding(after) };
            if after.chars().next().is_none_or(|letter| letter == '\n' || self.is_delimiter(letter)) {
                let cell = inside[..quote].trim();
                return Some((if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() }, after));
            }
            from = quote + if inside[quote..].starts_with("\"\"") { 2 } else { 1 };
        }
    }

    /// The next record, and its text.
    fn next_record(&self) -> Result<(Record<'a>, &'a str)> {
        let line = self.rest.lines().next().unwrap_or_default();
        if is_marked(line) {
            return Ok((self.alone(self.line, line), line));
        }
        let unclosed = || Error::on_line(self.line, "a quote is opened and not closed");
        let (cells, after) = self.split(self.rest, true).ok_or_else(unclosed)?;
        let text = &self.rest[..self.rest.len() - after.len()];
        // A cell may hold line ends. But lines that are whole rows on their own lie between two stray quotes.
        let is_whole = |line: &&'a str| self.split(line, false).is_some_and(|(own, _)| own.len() >= cells.len());
        if text.len() > line.len() && text.lines().filter(is_whole).count() > 1 {
            return Err(unclosed());
        }
        Ok((record(self.line, line, cells), text))
    }
}

fn is_marked(line: &str) -> bool {
    line.trim_start_matches(' ').starts_with(['#', '%'])
}

fn record<'a>(number: usize, line: &str, cells: Vec<Cow<'a, str>>) -> Record<'a> {
    Record { line: number, cells, is_marked: is_marked(line), is_quoted: line.starts_with('"') }
}

impl<'a> Iterator for Records<'a> {
    type Item = Result<Record<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() {
            return None;
        }
        let next = self.next_record();
        let text = next.as_ref().map_or(self.rest, |(_, text)| text);
        self.line += 1 + text.matches('\n').count();
        self.rest = self.rest.get(text.len() + 1..).unwrap_or_default();
        Some(next.map(|(record, _)| record))
    }
}

/// The delimiter under which most cells are numbers.
pub(super) fn delimiter(text: &str, first_line: usize) -> char {
    let start = &text[..text.floor_char_boundary(1 << 22)];
    let score = |delimiter: char| {
        let records = Records::new(start, first_line, delimiter);
        let lines = || records.line_by_line().filter(|record| !record.filled().is_empty());
        let mut sample: Vec<Record> = lines().filter(|record| !record.is_marked).take(super::SAMPLE).collect();
        if sample.len() < 2 {
            sample = lines().take(super::SAMPLE).collect();
        }
        let body = &sample[sample.len() / 2..];
        let is_used = 2 * body.iter().filter(|record| record.cells.len() > 1).count() >= body.len().max(1);
        let filled = body.iter().flat_map(|record| &record.cells).filter(|cell| !cell.is_empty()).count();
        let numeric: usize = body.iter().map(|record| record.numbers().len()).sum();
        let has_several = body.iter().any(|record| record.filled().len() > 1);
        (is_used && has_several).then(|| (1000 * numeric / filled.max(1), delimiter))
    };
    // Of equals the last wins, so semicolons go before the commas of decimals.
    let best = [BLANKS, '|', ',', ';', '\t'].into_iter().filter_map(score).max_by_key(|&(score, _)| score);
    // Blanks would split a name such as "plot 1", and find one more number. The rows then no longer fit their header.
    let is_rectangle = |delimiter: char| {
        let records = Records::new(start, first_line, delimiter);
        let rows = records.line_by_line().filter(|record| !record.filled().is_empty() && !record.is_marked);
        let widths: Vec<usize> = rows.take(super::SAMPLE).map(|record| record.cells.len()).collect();
        widths.iter().all(|&width| width > 2 && width == widths[0])
    };
    match best {
        Some((_, BLANKS)) if is_rectangle('\t') && !is_rectangle(BLANKS) => '\t',
        _ => best.map_or(',', |(_, delimiter)| delimiter),
    }
}
