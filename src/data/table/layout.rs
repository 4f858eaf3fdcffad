//! Works out from a table's first records how it is laid out: title, header, units and index column.

use super::comments::Comments;
use super::records::{BLANKS, Record};
use crate::base::{Error, Result};
use crate::data::account::Account;
use crate::data::request::is_name_of_labels;
use crate::data::{Request, Wanted, numbers};

/// What pandas, R and MATLAB call a column of row names.
const INDEX_NAMES: [&str; 6] = ["", "Unnamed: 0", "Unnamed: 0.1", "row.names", "rownames", "...1"];

pub(super) struct Layout {
    pub header_line: Option<usize>,
    pub first_line: usize,
    /// Columns before this one are an index, or empty.
    pub first_column: usize,
    pub has_index: bool,
    pub end_column: usize,
    /// A name for each column from `first_column` on.
    pub names: Option<Vec<String>>,
}

/// A table's first records that hold anything.
pub(super) struct Sample<'a> {
    pub records: &'a [Record<'a>],
    pub comments: &'a Comments,
    pub delimiter: char,
    /// The lines of the whole text that hold anything, if they are needed.
    pub count_lines: &'a dyn Fn() -> usize,
    pub request: &'a Request,
}

/// What the later half of a sample shows, which is surely data.
struct Body {
    width: usize,
    numeric: Vec<usize>,
}

fn counts_up(values: &[f64]) -> bool {
    values.first().is_some_and(|first| [0.0, 1.0].contains(first))
        && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
}

impl Sample<'_> {
    pub fn layout(&self, account: &mut Account) -> Result<Layout> {
        let mut body = self.body(account)?;
        let (above, data) = self.records.split_at(self.count_above(&body, account));
        let data: Vec<&Record> = data.iter().filter(|record| !self.comments.include(record)).collect();
        let first_line = data.first().ok_or_else(|| Error::input("there are no rows of numbers"))?.line;
        // Where most rows lack their last values, only the header shows how wide they are.
        let padded = data.iter().map(|row| row.cells.len()).min().unwrap_or(0);
        let widths = above.iter().filter(|record| !record.is_marked).map(|record| record.filled().len());
        body.width = widths.filter(|&width| width <= padded).fold(body.width, usize::max);

        let is_empty =
            |&column: &usize| data.iter().all(|row| row.cells.get(column).is_none_or(|cell| cell.is_empty()));
        let margin = (0..body.width - 1).take_while(is_empty).count();
        let first_cells: Vec<f64> = data.iter().filter_map(|row| row.number(margin)).collect();
        let header = self.header(above, body.width, &first_cells, account)?;
        let header_line = header.as_ref().map(|(line, _)| *line);
        account.state(header_line.map_or("no header".to_owned(), |line| format!("header on {}", account.line(line))));
        if self.request.header.is_none() {
            account.notice(match header_line {
                Some(line) => {
                    format!("{} is taken for a header; `header` names another, or with 0 none", account.line(line))
                }
                None => {
                    format!("{} is taken for data; `header: {first_line}` makes it a header", account.line(first_line))
                }
            });
        }

        let names = header.map(|(_, names)| names);
        // An empty column with a name has values that are missing.
        let margin =
            names.as_ref().map_or(margin, |names| (0..margin).take_while(|&column| names[column].is_empty()).count());
        let first_column = margin
            + self.index_columns(
                names.as_ref().map(|names| &names[margin..]),
                body.width - margin,
                &first_cells,
                account,
            );
        let names = names.map(|names| names[first_column..].to_vec());
        Ok(Layout {
            header_line,
            first_line,
            first_column,
            has_index: first_column > margin,
            end_column: body.width,
            names,
        })
    }

    fn body(&self, account: &Account) -> Result<Body> {
        let from = self.request.first_line.or(self.request.header.map(|line| line + 1)).unwrap_or(0);
        let rows: Vec<&Record> =
            self.records.iter().filter(|record| record.line >= from && !self.comments.include(record)).collect();
        let rows = &rows[rows.len() / 2..];
        let mut widths: Vec<usize> = rows.iter().map(|row| row.filled().len()).collect();
        widths.sort_unstable();
        let width = *widths.get(widths.len() / 2).ok_or_else(|| Error::input("the file holds no data"))?;
        let is_numeric =
            |&column: &usize| 2 * rows.iter().filter(|row| row.number(column).is_some()).count() >= rows.len();
        let numeric: Vec<usize> = (0..width).filter(is_numeric).collect();
        if numeric.is_empty() && !self.request.one_hot && self.request.missing.is_none() {
            let expected = "expected numbers, set apart by commas, semicolons, tabs or blanks";
            let advice = "File(path: \"…\", one_hot: true) encodes columns of text";
            return Err(account.error(rows[0].line, format!("{expected}; {advice}")));
        }
        Ok(Body { width, numeric })
    }

    /// How many records come before the data.
    fn count_above(&self, body: &Body, account: &mut Account) -> usize {
        let leading = |is_above: &dyn Fn(&Record) -> bool| {
            self.records.iter().take_while(|record| self.comments.include(record) || is_above(record)).count()
        };
        match (self.request.first_line, self.request.header) {
            (Some(first), _) => leading(&|record| record.line < first),
            (None, Some(0)) => leading(&|_| false),
            (None, Some(header)) => leading(&|record| record.line <= header || is_wordy(record, body)),
            (None, None) => {
                let wordy = leading(&|record| is_wordy(record, body));
                let has_header =
                    self.records[..wordy].iter().any(|record| !record.is_marked && record.cells.len() >= body.width);
                let is_header =
                    !has_header && (self.is_numbered_header(wordy, body) || self.names_categories(wordy, body));
                if is_header && !body.numeric.is_empty() {
                    account.state("columns numbered as by pandas");
                }
                wordy + usize::from(is_header)
            }
        }
    }

    /// Whether the record at `place` is the 0, 1, 2, … that pandas writes above columns without names.
    fn is_numbered_header(&self, place: usize, body: &Body) -> bool {
        let Some((record, below @ [_, ..])) = self.records[place..].split_first() else { return false };
        let cells = record.filled();
        if self.delimiter == BLANKS
            || cells.len() != body.width
            || (0..).zip(cells).any(|(k, cell)| *cell != k.to_string())
        {
            return false;
        }
        // A writer that spells a whole number 1.0 would have begun a row of data with 0.0.
        let has_point_zero = below.iter().flat_map(|row| &row.cells).any(|cell| cell.ends_with(".0"));
        let are_fractions = below.iter().all(|row| row.filled().iter().all(|cell| cell.contains(['.', ',', 'e'])));
        let leaves_square = || (self.count_lines)() - place == body.width + 1;
        has_point_zero || body.width > 2 && (self.request.wanted == Wanted::Samples || are_fractions || leaves_square())
    }

    /// In a table of text alone, the cells of a header do not come again below it.
    fn names_categories(&self, place: usize, body: &Body) -> bool {
        let Some((record, below)) = self.records[place..].split_first() else { return false };
        let recurs = |(column, cell)| below.iter().any(|row| row.cells.get(column) == Some(cell));
        body.numeric.is_empty() && record.numbers().is_empty() && !record.cells.iter().enumerate().any(recurs)
    }

    /// The line of the header, and a name for each column.
    fn header(
        &self,
        above: &[Record],
        width: usize,
        first_cells: &[f64],
        account: &Account,
    ) -> Result<Option<(usize, Vec<String>)>> {
        let named = |record: &Record| (record.line, self.names(record, width, first_cells));
        let misfit = |record: &Record| {
            account.error(
                record.line,
                format!("the header has {} columns, but the rows have {width}", record.filled().len()),
            )
        };
        if let Some(line) = self.request.header {
            return match above.iter().find(|record| record.line == line) {
                _ if line == 0 => Ok(None),
                Some(record) => Some(named(record))
                    .filter(|(_, names)| names.len() == width)
                    .map(Some)
                    .ok_or_else(|| misfit(record)),
                None => Err(account.error(line, "`header` names it, but it is empty or not above the data")),
            };
        }

        // Units may stand below the names, and a title or the names of groups above them.
        let fitting = |is_comment: bool| {
            let records = above.iter().filter(move |record| self.comments.include(record) == is_comment);
            records.map(named).filter(|(_, names)| names.len() == width)
        };
        let is_label = |name: &String| match &self.request.label {
            Some(label) => name.to_lowercase() == label.to_lowercase(),
            None => is_name_of_labels(name),
        };
        let plain = fitting(false).find(|(_, names)| names.iter().any(is_label)).or_else(|| fitting(false).next());
        let commented =
            || fitting(true).next_back().filter(|(line, _)| above.last().is_some_and(|last| last.line == *line));
        match (plain.or_else(commented), above.last()) {
            (None, Some(last))
                if !last.is_marked
                    && self.delimiter != BLANKS
                    && last.filled().len() > 2
                    && self.request.first_line.is_none() =>
            {
                Err(misfit(last))
            }
            (header, _) => Ok(header),
        }
    }

    fn names(&self, record: &Record, width: usize, first_cells: &[f64]) -> Vec<String> {
        let mut names: Vec<String> = record.filled().iter().map(|cell| cell.to_string()).collect();
        if self.comments.include(record) {
            names[0] = names[0].trim_start_matches(['#', '%', ' ']).to_owned();
            names.drain(..usize::from(self.delimiter == BLANKS && names[0].is_empty()));
            return names;
        }
        // R leaves the index column out of its header.
        let could_be_index = record.is_quoted || width > 2 && (first_cells.is_empty() || counts_up(first_cells));
        if names.len() + 1 == width && self.request.index.unwrap_or(could_be_index) {
            names.insert(0, String::new());
        }
        names
    }

    /// How many of the first columns only name the rows.
    fn index_columns(
        &self,
        names: Option<&[String]>,
        width: usize,
        first_cells: &[f64],
        account: &mut Account,
    ) -> usize {
        let names = names.unwrap_or_default();
        let is_called =
            |known: &[&str]| names.first().is_some_and(|name| known.contains(&name.to_lowercase().as_str()));
        let is_id = is_called(&["index", "id", "row"]);
        let named = names.iter().take_while(|name| INDEX_NAMES.contains(&name.as_str())).count();
        let guess = named.max(usize::from(is_id && counts_up(first_cells)));
        let count =
            self.request.index.map_or(guess, |has_index| if has_index { guess.max(1) } else { 0 }).min(width - 1);
        if count > 0 {
            account.state("index left out");
        }
        let could_be_index = width > 1 && (is_id || first_cells.len() > 2 && counts_up(first_cells));
        match count {
            _ if self.request.index.is_some() => {}
            0 if could_be_index => {
                account.notice("the first column looks like an index, and is kept; `index: true` leaves it out")
            }
            0 => {}
            1 => account.notice("the first column is taken for an index, and left out; `index: false` keeps it"),
            _ => account.notice(format!(
                "the first {count} columns are taken for an index, and left out; `index: false` keeps them"
            )),
        }
        count
    }
}

/// Whether it is a title, a header or a row of units. A row of data with a flaw must not pass for one.
fn is_wordy(record: &Record, body: &Body) -> bool {
    let cells = record.filled();
    let is_word = |&&column: &&usize| {
        cells.get(column).is_some_and(|cell| !numbers::is_missing(cell)) && record.number(column).is_none()
    };
    let words = body.numeric.iter().filter(is_word).count();
    let values = record.numbers();
    let is_above_index = cells[0].is_empty() && cells.len() == values.len() + 1 && body.numeric.first() == Some(&0);
    let is_numbered = counts_up(&values) && (words > 0 && values.len() > 2 || is_above_index && values[0] == 0.0);
    words > values.len() || values.is_empty() && cells.len() < body.width || is_numbered
}
