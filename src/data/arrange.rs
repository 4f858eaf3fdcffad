//! From the matrix in a file to the one that is wanted: its orientation, its columns, its labels, its missing values.

use super::account::Account;
use super::{Labels, Missing, Request, Wanted};
use crate::base::text::{counted, excerpt, grouped};
use crate::base::{Error, Result, limits};
use crate::linalg::{Matrix, SparseBuilder};

pub(super) const MISSING_ADVICE: &str =
    "File(path: \"…\", missing: Drop) leaves such rows out, and `missing: Mean` or `missing: Zero` fills them in";

/// A missing value is NaN in it.
pub(super) struct Arranged {
    pub matrix: Matrix,
    pub labels: Labels,
    /// The line of each row, where rows are lines.
    pub lines: Vec<usize>,
    /// Whether the matrix's rows are the file's columns.
    pub is_transposed: bool,
    /// Which column of the file each of the matrix's columns comes from.
    pub sources: Sources,
}

/// Where the columns of a matrix stand in the file, which may have had labels and ignored columns between them.
pub(super) enum Sources {
    /// The columns have no names, and this says which of them were kept. If it is empty, all were.
    Numbered(Vec<bool>),
    /// The words for each, as in "column `u`".
    Named(Vec<String>),
}

pub(super) fn checked_shape(matrix: &Matrix) -> Result<(usize, usize)> {
    match matrix.shape() {
        (0, _) => Err(Error::input("there are no rows of numbers")),
        (_, 0) => Err(Error::input("there are no columns of numbers")),
        (height, width) => limits::check_unknowns(width as f64).map(|()| (height, width)),
    }
}

/// The place of the column that a preset gives by its number from 1.
pub(super) fn numbered_column(number: &str, width: usize) -> Result<usize> {
    let place = number.parse::<usize>().ok().filter(|number| (1..=width).contains(number));
    place.map(|number| number - 1).ok_or_else(|| {
        let number = excerpt(number);
        Error::input(format!(
            "there is no column `{number}`; the columns have no names, so give a number up to {width}"
        ))
    })
}

/// For each column, whether `ignore` leaves it in.
fn kept_columns(width: usize, request: &Request, account: &mut Account) -> Result<Vec<bool>> {
    let mut is_kept = vec![true; width];
    for number in &request.ignore {
        is_kept[numbered_column(number, width)?] = false;
        account.state(format!("column {number} ignored"));
    }
    Ok(is_kept)
}

impl Arranged {
    /// `is_kept` is as in [`Sources::Numbered`].
    fn of_kept_columns(matrix: Matrix, labels: Labels, is_kept: Vec<bool>) -> Self {
        let rows = || vec![true; matrix.shape().0];
        let matrix = if is_kept.is_empty() { matrix } else { part(&matrix, &rows(), &is_kept, |_, value| value) };
        Self { matrix, labels, lines: Vec::new(), is_transposed: false, sources: Sources::Numbered(is_kept) }
    }

    /// A column of the matrix, as the file's reader would find it.
    fn column_words(&self, column: usize) -> String {
        match &self.sources {
            Sources::Named(names) => names[column].clone(),
            Sources::Numbered(is_kept) => {
                let place = (0..is_kept.len()).filter(|&place| is_kept[place]).nth(column).unwrap_or(column);
                format!("{} {}", if self.is_transposed { "row" } else { "column" }, grouped(place as u64 + 1))
            }
        }
    }

    fn row_words(&self, row: usize, account: &Account) -> String {
        let numbered = || format!("{} {}", if self.is_transposed { "column" } else { "row" }, row + 1);
        self.lines.get(row).map_or_else(numbered, |&line| account.line(line))
    }

    /// Arranges a matrix whose columns have no names, and include the labels if any are wanted.
    pub fn by_numbers(mut matrix: Matrix, request: &Request, account: &mut Account) -> Result<Self> {
        let is_transposed = request.transpose == Some(true);
        if is_transposed {
            matrix = matrix.transposed();
            account.state("transposed");
        }
        let (_, width) = checked_shape(&matrix)?;
        if request.wanted != Wanted::Samples {
            return Ok(Self { is_transposed, ..Self::of_kept_columns(matrix, Labels::default(), Vec::new()) });
        }
        let mut is_kept = kept_columns(width, request, account)?;
        let column = match &request.label {
            Some(label) => numbered_column(label, width)?,
            None => is_kept.iter().rposition(|&is_kept| is_kept).unwrap_or(0),
        };
        account.state(format!("labels from column {}", column + 1));
        if request.label.is_none() {
            account.notice("the last column is taken for the labels; `label` names another");
        }
        if request.transpose.is_none() {
            account.notice("each row is taken for a sample; `transpose: true` takes each column");
        }
        is_kept[column] = false;
        let labels = Labels::from_numbers(matrix.columns(&[column]).concat());
        Ok(Self { is_transposed, ..Self::of_kept_columns(matrix, labels, is_kept) })
    }

    /// Arranges features whose labels the file keeps apart from them.
    pub fn with_labels(matrix: Matrix, labels: Labels, request: &Request, account: &mut Account) -> Result<Self> {
        let (_, width) = checked_shape(&matrix)?;
        let is_kept = if request.ignore.is_empty() { Vec::new() } else { kept_columns(width, request, account)? };
        Ok(Self::of_kept_columns(matrix, labels, is_kept))
    }

    /// Drops or fills what is missing, if the request says which. What is infinite is always refused.
    pub fn without_missing(mut self, request: &Request, account: &mut Account) -> Result<Self> {
        let (height, width) = self.matrix.shape();
        let mut gaps = Vec::new();
        self.matrix.for_each_entry(|row, column, value| {
            let is_gap = value.is_nan() || value.is_infinite() && !request.allows_infinite;
            gaps.extend(is_gap.then_some((row, column, value)));
        });
        let place = |row: usize| self.row_words(row, account);
        if let Some(&(row, column, value)) = gaps.iter().find(|gap| gap.2.is_infinite() || request.missing.is_none()) {
            let fault =
                if value.is_nan() { &format!("is missing; {MISSING_ADVICE}") } else { "is not a finite number" };
            return Err(Error::input(format!("{}: the value in {} {fault}", place(row), self.column_words(column))));
        }
        let unlabelled = self.labels.missing_rows();
        if let Some(&row) = unlabelled.first().filter(|_| request.missing != Some(Missing::Drop)) {
            let advice = "File(path: \"…\", missing: Drop) leaves such rows out";
            return Err(Error::input(format!("{}: the label is missing or not finite; {advice}", place(row))));
        }
        if gaps.is_empty() && unlabelled.is_empty() {
            return Ok(self);
        }

        let mut is_whole = vec![true; height];
        gaps.iter().map(|gap| gap.0).chain(unlabelled).for_each(|row| is_whole[row] = false);
        let rows = (0..height).filter(|&row| !is_whole[row]);
        if self.lines.is_empty() {
            account.line_word = if self.is_transposed { "column" } else { "row" };
        }
        let rows = account.lines(rows.map(|row| self.lines.get(row).copied().unwrap_or(row + 1)));
        if request.missing == Some(Missing::Drop) {
            account.notice(format!("left out {rows}: a value is missing"));
            self.labels.retain(&is_whole);
            self.matrix = part(&self.matrix, &is_whole, &vec![true; width], |_, value| value);
        } else {
            let (fills, words) = match request.missing {
                Some(Missing::Mean) => (means(&self)?, "its column's mean"),
                _ => (vec![0.0; width], "0"),
            };
            account.notice(format!("filled {} with {words}, in {rows}", counted(gaps.len(), "missing value")));
            let filled = |column: usize, value: f64| if value.is_nan() { fills[column] } else { value };
            self.matrix = part(&self.matrix, &vec![true; height], &vec![true; width], filled);
        }
        Ok(self)
    }
}

/// The mean of each column, over the values that it has.
fn means(arranged: &Arranged) -> Result<Vec<f64>> {
    let matrix = &arranged.matrix;
    let (height, width) = matrix.shape();
    let mut sums = vec![0.0; width];
    let mut counts = vec![height; width];
    matrix.for_each_entry(|_, column, value| if value.is_nan() { counts[column] -= 1 } else { sums[column] += value });
    match counts.iter().position(|&count| count == 0) {
        Some(column) => Err(Error::input(format!("{} has no values, so no mean", arranged.column_words(column)))),
        None => Ok(sums.iter().zip(counts).map(|(sum, count)| sum / count as f64).collect()),
    }
}

/// The rows and columns that are kept, with `value(column, entry)` in place of each entry.
fn part(matrix: &Matrix, rows: &[bool], columns: &[bool], value: impl Fn(usize, f64) -> f64) -> Matrix {
    let [height, width] = [rows, columns].map(|kept| kept.iter().filter(|&&is_kept| is_kept).count());
    let Matrix::Sparse(sparse) = matrix else {
        let mut entries = Vec::with_capacity(height * width);
        matrix.for_each_entry(|row, column, entry| {
            entries.extend((rows[row] && columns[column]).then(|| value(column, entry)));
        });
        return Matrix::from_rows(height, width, entries);
    };
    let count_before = |kept: &mut u32, &is_kept: &bool| Some(std::mem::replace(kept, *kept + u32::from(is_kept)));
    let places: Vec<u32> = columns.iter().scan(0, count_before).collect();
    let mut builder = SparseBuilder::new();
    for row in (0..rows.len()).filter(|&row| rows[row]) {
        for (column, entry) in sparse.row(row).filter(|&(column, _)| columns[column]) {
            builder.push(places[column], value(column, entry));
        }
        builder.end_row();
    }
    Matrix::Sparse(builder.finish(width, 0))
}
