//! Tables as spreadsheets, pandas, R and people write them.
//!
//! `records` splits the text into lines and cells. `layout` guesses the delimiter, the header and the column of row names.
//! `comments` and `totals` find lines that are no data. Each guess becomes a notice, so none is silent.

mod comments;
mod layout;
mod records;
mod totals;

use comments::Comments;
use layout::{Layout, Sample};
use records::{Record, Records};

use super::Request;
use super::account::{Account, EMPTY};
use super::arrange::Arranged;
use super::columns::{Columns, Rows, Visit};
use crate::base::Result;

/// The unmarked records from which the layout is worked out.
const SAMPLE: usize = 100;
const MOST_MARKED: usize = 10_000;

const COMMENT: &str = "comment; `comments: false` reads such lines as data";
const TOTALS: &str = "named as totals or means are; `totals: false` reads such rows as data";
const ABOVE: &str = "above the data, as a title or units are; `first_line` says where the data begins";

struct Table<'a> {
    records: Records<'a>,
    /// The line of the first record.
    start: usize,
    comments: Comments,
    layout: Layout,
    /// Whether rows that are named like totals are left out. None leaves out only those at the end.
    totals: Option<bool>,
}

/// A sheet has a known `delimiter`.
pub(super) fn parse(text: &str, delimiter: Option<char>, request: &Request, account: &mut Account) -> Result<Arranged> {
    // Nothing above a line that the preset names can lead astray.
    let start = match (request.header, request.first_line) {
        (Some(header @ 1..), _) => header,
        (Some(0), Some(first)) => first,
        _ => 1,
    };
    let delimiter = delimiter.unwrap_or_else(|| {
        let delimiter = records::delimiter(text, request.first_line.unwrap_or(start));
        account.state(format!("table with {}", name_of(delimiter)));
        delimiter
    });
    let records = Records::new(text, start, delimiter);
    let sample = sample(records.clone())?;
    let comments = Comments::of(&sample, request.comments);
    let count_lines = || text.lines().filter(|line| !line.trim().is_empty()).count();
    let layout = Sample { records: &sample, comments: &comments, delimiter, count_lines: &count_lines, request }
        .layout(account)?;

    let is_marked_row =
        |record: &&Record| record.is_marked && !comments.include(record) && record.line >= layout.first_line;
    if let Some(row) = sample.iter().find(is_marked_row).filter(|_| request.comments.is_none()) {
        let like = account.line(row.line);
        account.notice(format!("rows like {like} are taken for data, not comments; `comments: true` leaves them out"));
    }
    let columns = Columns {
        width: layout.end_column - layout.first_column,
        names: layout.names.clone(),
        nominal: Vec::new(),
        is_comma_decimal: delimiter == ';',
    };
    columns.read(&Table { records, start, comments, layout, totals: request.totals }, request, account)
}

fn name_of(delimiter: char) -> &'static str {
    match delimiter {
        ',' => "commas",
        ';' => "semicolons",
        '\t' => "tabs",
        '|' => "bars",
        _ => "blanks",
    }
}

fn sample(records: Records<'_>) -> Result<Vec<Record<'_>>> {
    let mut sample = Vec::new();
    let mut unmarked = 0;
    for record in records {
        let record = record?;
        if !record.filled().is_empty() {
            unmarked += usize::from(!record.is_marked);
            sample.push(record);
        }
        if unmarked == SAMPLE || sample.len() == MOST_MARKED {
            break;
        }
    }
    Ok(sample)
}

impl Table<'_> {
    fn visit_row(&self, record: &Record, account: &mut Account, visit: Visit) -> Result<()> {
        let Layout { first_column, end_column, has_index, .. } = self.layout;
        let line = record.line;
        if record.cells.len() < end_column || record.filled().len() > end_column {
            let count = record.cells.len();
            Err(account.error(line, format!("this row has {count} cells, and the others have {end_column}")))
        } else if record.cells[..first_column].iter().any(|cell| !cell.is_empty()) && !has_index {
            Err(account.error(line, "this row has a value in a column that is empty in the first rows"))
        } else {
            visit(line, &record.cells[first_column..end_column], account)
        }
    }
}

impl Rows for Table<'_> {
    fn for_each(&self, account: &mut Account, visit: Visit) -> Result<()> {
        let Layout { header_line, first_line, .. } = self.layout;
        (1..self.start).for_each(|line| account.leave_out(line, ABOVE));
        // Rows that are named like totals wait here, until a row of data or the end shows what they are.
        let mut waiting: Vec<Record> = Vec::new();
        let mut kept_totals = Vec::new();
        for record in self.records.clone() {
            let record = record?;
            let line = record.line;
            if Some(line) == header_line {
                continue;
            } else if record.filled().is_empty() {
                account.leave_out(line, EMPTY);
            } else if self.comments.include(&record) {
                account.leave_out(line, COMMENT);
            } else if line < first_line {
                let line_ends: usize = record.cells.iter().map(|cell| cell.matches('\n').count()).sum();
                (line..=line + line_ends).for_each(|line| account.leave_out(line, ABOVE));
            } else if self.totals != Some(false) && totals::is_named_so(&record) {
                waiting.push(record);
            } else {
                for earlier in waiting.extract_if(.., |_| self.totals.is_none()) {
                    self.visit_row(&earlier, account, visit)?;
                    kept_totals.push(earlier.line);
                }
                self.visit_row(&record, account, visit)?;
            }
        }
        // Where such names stand among the data too, or on all rows, or twice in a row, they may well be classes.
        let is_repeated = waiting.windows(2).any(|pair| totals::name(&pair[0]) == totals::name(&pair[1]));
        let may_be_classes =
            !kept_totals.is_empty() || is_repeated || waiting.first().is_some_and(|first| first.line == first_line);
        for record in waiting {
            if may_be_classes && self.totals.is_none() {
                self.visit_row(&record, account, visit)?;
                kept_totals.push(record.line);
            } else {
                account.leave_out(record.line, TOTALS);
            }
        }
        if !kept_totals.is_empty() {
            let lines = account.lines(kept_totals);
            account.notice(format!("kept {lines}, though named as totals are; `totals: true` leaves such rows out"));
        }
        Ok(())
    }
}
