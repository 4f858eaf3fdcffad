//! Works out from a table's first lines how it is laid out: delimiter, title, header and index column.

use csv::StringRecord;

use crate::base::{Error, Result};
use crate::data::numbers;

const SAMPLE: usize = 100;

/// The rows of a text that hold anything.
pub(super) struct Rows<'a> {
    text: &'a str,
    reader: csv::Reader<&'a [u8]>,
    record: StringRecord,
    delimiter: u8,
    /// A place in the text and its line; the reader's own count is off after blank lines.
    counted: (usize, usize),
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, delimiter: u8) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        let reader = builder.has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
        Self { text, reader, record: StringRecord::new(), delimiter, counted: (0, 1) }
    }

    /// Moves to the next row, and gives its line.
    pub fn advance(&mut self) -> Option<usize> {
        while self.reader.read_record(&mut self.record).unwrap_or(false) {
            let from = self.record.position().map_or(0, |position| position.byte() as usize);
            let start = self.text.len() - self.text[from..].trim_start_matches('\n').len();
            self.counted = (start, self.counted.1 + self.text[self.counted.0..start].matches('\n').count());
            if self.cells().any(|cell| !cell.is_empty()) {
                return Some(self.counted.1);
            }
        }
        None
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        let is_cell = |cell: &&str| self.delimiter != b' ' || !cell.is_empty();
        self.record.iter().filter(is_cell).map(|cell| cell.trim().trim_matches('"'))
    }

    pub fn is_comment(&self) -> bool {
        // A spreadsheet's #DIV/0!, #N/A or ##### in the first column must not take its row with it.
        let first = self.record.get(0).unwrap_or_default().trim_end();
        let is_code =
            first.starts_with('#') && first.len() > 2 && !first.contains(|c: char| c.is_lowercase() || c == ' ');
        let is_error = first.ends_with(['!', '?']) || ["#N/", "#NV"].iter().any(|start| first.starts_with(start));
        let is_overflow =
            first.ends_with("##") && self.record.get(1).is_some_and(|cell| numbers::value(cell).is_some());
        self.text[self.counted.0..].starts_with(['#', '%']) && !(is_code && (is_error || is_overflow))
    }
}

struct Row {
    line: usize,
    cells: Vec<String>,
    is_comment: bool,
    is_quoted: bool,
}

impl Row {
    fn is_number(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|cell| numbers::value(cell).is_some())
    }

    fn numbers(&self) -> Vec<f64> {
        self.cells.iter().filter_map(|cell| numbers::value(cell)).collect()
    }
}

fn sample(text: &str, delimiter: u8) -> Vec<Row> {
    let (mut rows, mut sample, mut uncommented) = (Rows::new(text, delimiter), Vec::new(), 0);
    while let Some(line) = rows.advance().filter(|_| uncommented < SAMPLE) {
        let mut cells: Vec<String> = rows.cells().map(str::to_owned).collect();
        // Spreadsheets pad rows with delimiters.
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        let (is_comment, is_quoted) = (rows.is_comment(), text[rows.counted.0..].starts_with('"'));
        uncommented += usize::from(!is_comment);
        sample.push(Row { line, cells, is_comment, is_quoted });
    }
    sample
}

/// The later half of the sample, which is surely data.
fn body(sample: &[Row]) -> Vec<&Row> {
    let rows: Vec<&Row> = sample.iter().filter(|row| !row.is_comment).collect();
    rows[rows.len() / 2..].to_vec()
}

/// The delimiter under which most cells are numbers. A blank stands for any run of blanks and tabs.
pub(super) fn delimiter(text: &str) -> u8 {
    let start = &text[..text.floor_char_boundary(1 << 22)];
    let score = |delimiter: u8| {
        let sample = if delimiter == b' ' { sample(&start.replace('\t', " "), b' ') } else { sample(start, delimiter) };
        let body = body(&sample);
        let is_used = 2 * body.iter().filter(|row| row.cells.len() > 1).count() >= body.len().max(1);
        let filled = body.iter().flat_map(|row| &row.cells).filter(|cell| !cell.is_empty()).count();
        let numeric: usize = body.iter().map(|row| row.numbers().len()).sum();
        is_used.then(|| (1000 * numeric / filled.max(1), delimiter))
    };
    // Of equals the last wins, so semicolons go before the commas of decimals.
    let best = [b' ', b'|', b',', b';', b'\t'].into_iter().filter_map(score).max_by_key(|&(score, _)| score);
    best.map_or(b',', |(_, delimiter)| delimiter)
}

pub(super) struct Layout {
    pub first_line: usize,
    /// Columns before this one are an index, or empty.
    pub first_column: usize,
    pub end_column: usize,
    /// One for each column from `first_column` on.
    pub names: Option<Vec<String>>,
    pub notes: Vec<String>,
}

fn counts_up(values: &[f64]) -> bool {
    values.first().is_some_and(|first| [0.0, 1.0].contains(first))
        && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
}

pub(super) fn detect(text: &str, delimiter: u8) -> Result<Layout> {
    let sample = sample(text, delimiter);
    let body = body(&sample);
    let mut widths: Vec<usize> = body.iter().map(|row| row.cells.len()).collect();
    widths.sort_unstable();
    let width = *widths.get(widths.len() / 2).ok_or_else(|| Error::input("the file holds no data"))?;
    let is_numeric = |&column: &usize| 2 * body.iter().filter(|row| row.is_number(column)).count() >= body.len();
    let numeric: Vec<usize> = (0..width).filter(is_numeric).collect();
    if numeric.is_empty() {
        return Err(Error::on_line(body[0].line, "expected numbers, set apart by commas, semicolons, tabs or blanks"));
    }

    // A row of data with a flaw must not pass for a title or header: it would vanish without a word.
    let is_above_data = |row: &Row| {
        let cells = || numeric.iter().filter_map(|&column| row.cells.get(column));
        let words = cells().filter(|cell| !numbers::is_missing(cell) && numbers::value(cell).is_none()).count();
        let values = row.numbers();
        let is_numbered = counts_up(&values)
            && (words > 0 && values.len() > 2
                || row.cells[0].is_empty()
                    && row.cells.len() == values.len() + 1
                    && numeric[0] == 0
                    && values[0] == 0.0);
        row.is_comment || words > values.len() || values.is_empty() && row.cells.len() < width || is_numbered
    };
    let (above, data) = sample.split_at(sample.iter().take_while(|row| is_above_data(row)).count());
    let first_line = data.first().ok_or_else(|| Error::input("there are no rows of numbers"))?.line;
    let data: Vec<&Row> = data.iter().filter(|row| !row.is_comment).collect();
    let margin = (0..width)
        .take_while(|&column| data.iter().all(|row| row.cells.get(column).is_none_or(String::is_empty)))
        .count();
    let first_cells: Vec<f64> = data.iter().filter_map(|row| numbers::value(row.cells.get(margin)?)).collect();

    let mut names = above.last().map(|row| {
        let mut names = row.cells.clone();
        if row.is_comment {
            names[0] = names[0].trim_start_matches(['#', '%', ' ']).to_owned();
            names.drain(..usize::from(delimiter == b' ' && names[0].is_empty()));
        }
        // R leaves the index column out of its header.
        let could_be_index = row.is_quoted || first_cells.is_empty() || counts_up(&first_cells);
        if names.len() + 1 == width && !row.is_comment && could_be_index && (width > 2 || row.is_quoted) {
            names.insert(0, String::new());
        }
        names
    });
    names = names.filter(|names| names.len() == width);
    if let Some(row) =
        above.last().filter(|row| names.is_none() && !row.is_comment && delimiter != b' ' && row.cells.len() > 2)
    {
        return Err(Error::on_line(
            row.line,
            format!("the header has {} columns, but the rows have {width}", row.cells.len()),
        ));
    }
    let has_index = names.as_ref().and_then(|names| names.get(margin)).is_some_and(|name| {
        let is_counter = ["index", "id"].contains(&name.to_lowercase().as_str()) && counts_up(&first_cells);
        width > margin + 1 && (name.is_empty() || name == "Unnamed: 0" || is_counter)
    });

    let mut notes = Vec::new();
    let titles = above.iter().rev().skip(usize::from(names.is_some())).filter(|row| !row.is_comment).count();
    if titles > 0 {
        notes.push(format!("{} above it skipped", crate::base::text::counted(titles, "line")));
    }
    notes.push(
        names.as_ref().and(above.last()).map_or("no header".to_owned(), |row| format!("header on line {}", row.line)),
    );
    if has_index {
        notes.push("index column left out".to_owned());
    }
    let first_column = margin + usize::from(has_index);
    Ok(Layout {
        first_line,
        first_column,
        end_column: width,
        names: names.map(|names| names[first_column..].to_vec()),
        notes,
    })
}
