//! Tables of numbers as spreadsheets, pandas, R and people write them.

mod layout;

use std::borrow::Cow;

use super::labels::{Labels, numbered_column};
use super::numbers::{self, Cells};
use crate::base::text::{excerpt, suggestion};
use crate::base::{Error, Result};
use crate::linalg::Matrix;
use layout::{Layout, Rows};

struct Table<'a> {
    text: Cow<'a, str>,
    delimiter: u8,
    layout: Layout,
}

pub(super) fn matrix(text: &str) -> Result<(Matrix, String)> {
    Table::new(text)?.read(None).map(|(matrix, _, notes)| (matrix, notes))
}

pub(super) fn dataset(text: &str, label: Option<&str>) -> Result<(Matrix, Labels, String)> {
    let table = Table::new(text)?;
    let column = table.label_column(label)?;
    let (features, labels, notes) = table.read(Some(column))?;
    Ok((features, labels, format!("{notes}, labels from {}", table.column_name(column))))
}

impl<'a> Table<'a> {
    fn new(text: &'a str) -> Result<Self> {
        let delimiter = layout::delimiter(text);
        let text =
            if delimiter == b' ' && text.contains('\t') { text.replace('\t', " ").into() } else { Cow::from(text) };
        Ok(Self { layout: layout::detect(&text, delimiter)?, text, delimiter })
    }

    fn width(&self) -> usize {
        self.layout.end_column - self.layout.first_column
    }

    fn column_name(&self, column: usize) -> String {
        match &self.layout.names {
            Some(names) => format!("column `{}`", excerpt(&names[column])),
            None => format!("column {}", column + 1),
        }
    }

    fn label_column(&self, label: Option<&str>) -> Result<usize> {
        let names = self.layout.names.as_deref().unwrap_or_default();
        let wanted = label.map_or(vec!["label", "target", "class", "y"], |label| vec![label]);
        let is_wanted = |&column: &usize| wanted.iter().any(|name| name.to_lowercase() == names[column].to_lowercase());
        match ((0..names.len()).filter(is_wanted).collect::<Vec<_>>().as_slice(), label) {
            (&[column], _) => Ok(column),
            ([], None) => Ok(self.width().saturating_sub(1)),
            ([], Some(label)) => numbered_column(label, self.width()).ok_or_else(|| {
                let hint = match names {
                    [] => format!("without a header, give a number up to {}", self.width()),
                    _ => suggestion(label, names.iter().map(String::as_str)),
                };
                Error::input(format!("there is no column `{}`; {hint}", excerpt(label)))
            }),
            (several, _) => Err(Error::input(format!(
                "both {} and {} could hold the labels; choose one with `label`, by name or number",
                self.column_name(several[0]),
                self.column_name(several[1])
            ))),
        }
    }

    fn read(&self, label_column: Option<usize>) -> Result<(Matrix, Labels, String)> {
        let Layout { first_line, first_column, end_column, .. } = self.layout;
        let (mut rows, mut cells) = (Rows::new(&self.text, self.delimiter), Cells::default());
        let (mut entries, mut labels, mut height) = (Vec::new(), Labels::default(), 0);
        while let Some(line) = rows.advance() {
            if line < first_line
                || rows.is_comment() && rows.cells().filter_map(numbers::value).count() + 1 < self.width().max(2)
            {
                continue;
            }
            let count = rows.cells().count();
            if count < end_column || rows.cells().skip(end_column).any(|cell| !cell.is_empty()) {
                return Err(Error::on_line(
                    line,
                    format!("this row has {count} cells, and the others have {end_column}"),
                ));
            }
            for (column, cell) in rows.cells().take(end_column).skip(first_column).enumerate() {
                match cells.read(cell, line)? {
                    value if label_column == Some(column) => labels.push(cell, value, line)?,
                    Some(value) => entries.push(value),
                    None => return Err(Error::on_line(line, self.complaint(cell, column))),
                }
            }
            height += 1;
        }
        let separator = match self.delimiter {
            b',' => "commas",
            b';' => "semicolons",
            b'\t' => "tabs",
            b'|' => "bars",
            _ => "blanks",
        };
        let decimals = if cells.finish(self.delimiter)? { " and decimal commas" } else { "" };
        let notes = format!("table with {separator}{decimals}, {}", self.layout.notes.join(", "));
        let width = self.width().saturating_sub(usize::from(label_column.is_some()));
        Ok((Matrix::from_rows(height, width, entries), labels, notes))
    }

    fn complaint(&self, cell: &str, column: usize) -> String {
        match numbers::is_missing(cell) {
            true => format!("the value in {} is missing; fill it in or remove the row", self.column_name(column)),
            false => format!("`{}` in {} is not a finite number", excerpt(cell), self.column_name(column)),
        }
    }
}
