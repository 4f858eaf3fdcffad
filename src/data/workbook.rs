//! Excel's and LibreOffice's workbooks. A sheet is written out as text, and read as any other table.

use std::io::Cursor;

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xlsx};

use super::account::Account;
use super::arrange::Arranged;
use super::bytes::{most_bytes, too_large};
use super::packing::{Zip, ZipKind};
use super::{Request, numbers, table};
use crate::base::text::{excerpt, printable, suggestion};
use crate::base::{Error, Result, limits};

fn unreadable(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("the workbook cannot be read: {cause}"))
}

enum Workbook<'a> {
    Excel {
        file: Box<Xlsx<Cursor<&'a [u8]>>>,
        /// Its writer worked out no formula, and asks whoever opens it to do that.
        awaits_calculation: bool,
    },
    OpenDocument(Box<Ods<Cursor<&'a [u8]>>>),
}

pub(super) fn parse(bytes: &[u8], zip: &mut Zip, request: &Request, account: &mut Account) -> Result<Arranged> {
    zip.check_size()?;
    let mut workbook = if zip.kind() == ZipKind::Excel {
        let settings = zip.read("xl/workbook.xml").unwrap_or_default();
        let awaits_calculation = String::from_utf8_lossy(&settings).contains("fullCalcOnLoad=\"1\"");
        Workbook::Excel { file: Box::new(Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?), awaits_calculation }
    } else {
        limits::reserve(2.0 * spelled_out(&String::from_utf8_lossy(&zip.read("content.xml")?)) / 8.0, "the workbook")?;
        Workbook::OpenDocument(Box::new(Ods::new(Cursor::new(bytes)).map_err(unreadable)?))
    };
    let names = workbook.sheet_names(|_| true);
    let visible = workbook.sheet_names(|visibility| visibility == SheetVisible::Visible);
    let (name, sheet) = match &request.variable {
        Some(name) if names.contains(name) => (name, workbook.sheet(name)?),
        Some(name) => {
            let hint = suggestion(name, names.iter().map(String::as_str));
            return Err(Error::input(format!("there is no sheet `{}`; {hint}", excerpt(name))));
        }
        None => workbook.first_with_data(&visible)?,
    };
    if let Some(cell) = sheet.uncalculated {
        let advice = "open the workbook in Excel or LibreOffice, and save it again";
        return Err(Error::input(format!("sheet {}: the formula in {cell} has no value yet; {advice}", excerpt(name))));
    }

    account.line_word = "row";
    account.state(format!("sheet {}", excerpt(name)));
    let described = |other: &String| format!("`{other}`{}", if visible.contains(other) { "" } else { " (hidden)" });
    let others: Vec<String> = names.iter().filter(|other| *other != name).map(described).collect();
    if !others.is_empty() {
        account.notice(format!(
            "left out the sheets {}; `variable` names one, as in File(\"…\", \"{name}\")",
            others.join(", ")
        ));
    }
    table::parse(&sheet.text, Some('\t'), request, account)
        .map_err(|error| error.within(format!("sheet {}", excerpt(name))))
}

impl Workbook<'_> {
    fn sheet_names(&self, is_wanted: fn(SheetVisible) -> bool) -> Vec<String> {
        let sheets = match self {
            Self::Excel { file, .. } => file.sheets_metadata(),
            Self::OpenDocument(workbook) => workbook.sheets_metadata(),
        };
        let sheets = sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet && is_wanted(sheet.visible));
        sheets.map(|sheet| sheet.name.clone()).collect()
    }

    /// A cover sheet may have a date or a version, but few of its cells are numbers.
    fn first_with_data<'n>(&mut self, names: &'n [String]) -> Result<(&'n String, Sheet)> {
        let mut fullest_sheet = None;
        for name in names {
            let sheet = self.sheet(name)?;
            if sheet.uncalculated.is_some() && sheet.cells == 0 || sheet.numbers > 1 && 4 * sheet.numbers > sheet.cells
            {
                return Ok((name, sheet));
            }
            if sheet.cells > fullest_sheet.as_ref().map_or(0, |(_, fullest): &(_, Sheet)| fullest.cells) {
                fullest_sheet = Some((name, sheet));
            }
        }
        fullest_sheet.ok_or_else(|| Error::input("all its sheets are empty or hidden"))
    }

    fn sheet(&mut self, name: &str) -> Result<Sheet> {
        let mut cells = Vec::new();
        let mut bytes = 0;
        let mut uncalculated = None;
        let mut take = |(row, column): (u32, u32), value: &Data| {
            let text = spelled(value);
            bytes += 32 + text.len();
            cells.extend((!text.is_empty()).then_some((row as usize, column as usize, text)));
            if bytes > 2 * most_bytes() { Err(too_large()) } else { Ok(()) }
        };
        match self {
            // Cell by cell, since a stray cell in a far corner would make the whole range vast.
            Self::Excel { file, awaits_calculation } => {
                let mut reader = file.worksheet_cells_reader(name).map_err(unreadable)?;
                // XlsxWriter gives every formula the value 0, and openpyxl gives it none.
                let mut are_all_zero = *awaits_calculation;
                let mut first_formula = None;
                while let Some(cell) = reader.next_cell_with_formula().map_err(unreadable)? {
                    let value: Data = cell.value.into();
                    if cell.formula.is_some() {
                        first_formula.get_or_insert(cell.pos);
                        are_all_zero &= value == Data::Float(0.0);
                        uncalculated = uncalculated.or((value == Data::Empty).then_some(cell.pos));
                    }
                    take(cell.pos, &value)?;
                }
                uncalculated = uncalculated.or(first_formula.filter(|_| are_all_zero));
            }
            Self::OpenDocument(workbook) => {
                let range = workbook.worksheet_range(name).map_err(unreadable)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, value) in range.used_cells() {
                    take((top + row as u32, left + column as u32), value)?;
                }
            }
        }
        Ok(Sheet { uncalculated: uncalculated.map(cell_name), ..Sheet::of(cells)? })
    }
}

/// The name of a cell, as in D1 or AB7.
fn cell_name((row, column): (u32, u32)) -> String {
    let places = std::iter::successors(Some(column), |place| (place / 26).checked_sub(1));
    let letters: Vec<char> = places.map(|place| char::from(b'A' + (place % 26) as u8)).collect();
    format!("{}{}", String::from_iter(letters.into_iter().rev()), u64::from(row) + 1)
}

/// A date or an error is text, so that it never passes for a number.
fn spelled(value: &Data) -> String {
    match value {
        Data::Float(number) => crate::base::text::exact(*number),
        Data::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
        Data::String(text) if text.contains('"') => format!("\"{}\"", printable(text).replace('"', "\"\"")),
        other => printable(&other.to_string()).trim().to_owned(),
    }
}

struct Sheet {
    /// The sheet as text, with a line for each row, and tabs between the cells.
    text: String,
    cells: usize,
    numbers: usize,
    /// The first cell with a formula that was never worked out.
    uncalculated: Option<String>,
}

impl Sheet {
    /// Makes the text from the row, column and contents of each cell that is not empty.
    fn of(mut cells: Vec<(usize, usize, String)>) -> Result<Self> {
        cells.sort_by_key(|cell| (cell.0, cell.1));
        let columns = || cells.iter().map(|cell| cell.1);
        let (left, right) = columns().min().zip(columns().max()).unwrap_or_default();
        let mut text = String::new();
        let mut lines = 0;
        for row in cells.chunk_by(|a, b| a.0 == b.0) {
            if text.len() + (row[0].0 - lines) + (right - left) > most_bytes() {
                return Err(too_large());
            }
            text.extend(std::iter::repeat_n('\n', row[0].0 - lines));
            lines = row[0].0;
            let mut at = left;
            for (_, column, cell) in row {
                text.extend(std::iter::repeat_n('\t', column - at));
                text.push_str(cell);
                at = *column;
            }
            text.extend(std::iter::repeat_n('\t', right - at));
        }
        let numbers = cells.iter().filter(|cell| numbers::value(&cell.2).is_some()).count();
        Ok(Self { text, cells: cells.len(), numbers, uncalculated: None })
    }
}

/// About the bytes that an OpenDocument's cells take once their repeats are spelled out, as `calamine` does on opening.
fn spelled_out(content: &str) -> f64 {
    const BYTES_OF_A_CELL: f64 = 64.0;
    let repeats = |element: &str, attribute: &str| {
        let tag = element.split('>').next().unwrap_or_default();
        let value = tag.split(attribute).nth(1).and_then(|rest| rest.split(['"', '\'']).nth(1));
        value.and_then(|value| value.parse::<f64>().ok()).unwrap_or(1.0)
    };
    let of_sheet = |sheet: &str| {
        let mut row_count = 0.0;
        let mut used = [0.0f64; 2];
        let mut text_bytes = 0.0;
        for row in sheet.split("<table:table-row").skip(1) {
            let rows = repeats(row, "number-rows-repeated");
            row_count += rows;
            let mut column_count = 0.0;
            for cell in row.split("table-cell").skip(1).filter(|cell| !cell.starts_with('>')) {
                let columns = repeats(cell, "number-columns-repeated");
                column_count += columns;
                if cell.contains("value") || cell.contains("formula") {
                    used = [row_count, used[1].max(column_count)];
                    text_bytes += rows * columns * cell.len() as f64;
                }
            }
        }
        BYTES_OF_A_CELL * used[0] * used[1] + text_bytes
    };
    content.split("<table:table ").map(of_sheet).sum()
}
