//! The rows that a spreadsheet puts below its data to sum it up.

use super::records::Record;

/// What such a row is called, in lower case. pandas calls its margin `All`.
const NAMES: &str = "total totals sum subtotal all mean average avg median std sd stdev min max count \
    gesamt summe mittelwert somme moyenne totale somma suma soma totaal итого всего 合计 总计 合計";

/// A row's first cell that is not empty.
pub(super) fn name<'a>(record: &'a Record) -> Option<&'a str> {
    record.cells.iter().find(|cell| !cell.is_empty()).map(|cell| &**cell)
}

/// Whether a row's first cell calls it a total, a mean or the like.
pub(super) fn is_named_so(record: &Record) -> bool {
    name(record).filter(|cell| cell.starts_with(char::is_alphabetic)).is_some_and(|cell| {
        let name = cell.trim_end_matches([':', '.']).to_lowercase();
        NAMES.split_whitespace().any(|known| known == name) || name == "grand total" || name.starts_with("total (")
    })
}
