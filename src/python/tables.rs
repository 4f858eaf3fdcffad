//! A table, for Python to print, show or make arrays of.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::results::table::{self, TableFormat};

/// A table of results. It prints as text, and shows as HTML in a notebook.
#[pyclass(frozen, module = "phibench")]
pub struct Table(pub table::Table);

#[pymethods]
impl Table {
    #[getter]
    fn caption(&self) -> &str {
        &self.0.caption
    }

    #[getter]
    fn header(&self) -> Vec<String> {
        self.0.header.clone()
    }

    /// Each cell is a number with all its digits, or text, or None where it is empty.
    #[getter]
    fn rows(&self, py: Python) -> PyResult<Vec<Vec<Py<PyAny>>>> {
        let value = |cell: &table::Cell| match cell.number {
            Some(number) => number.into_py_any(py),
            None => Some(&cell.text).filter(|text| !text.is_empty()).into_py_any(py),
        };
        self.0.rows.iter().map(|row| row.iter().map(value).collect()).collect()
    }

    /// The table as "csv", "markdown" or "latex".
    fn text(&self, format: &str) -> PyResult<String> {
        let known = TableFormat::ALL.into_iter().find(|known| known.name().eq_ignore_ascii_case(format));
        known
            .map(|known| self.0.write(known))
            .ok_or_else(|| PyValueError::new_err("`format` is csv, markdown or latex"))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (Packed, usize))> {
        let table::Table { caption, header, rows, key_columns, .. } = self.0.clone();
        let pack = |row: Vec<table::Cell>| row.into_iter().map(|cell| (cell.text, cell.number, cell.is_best)).collect();
        let (unpack, (packed,)) =
            super::reduced(py, "unpack_table", (caption, header, rows.into_iter().map(pack).collect()))?;
        Ok((unpack, (packed, key_columns)))
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let printable = py.import("phibench._console")?.getattr("printable")?;
        let spell = |text: String| printable.call1((&text,)).and_then(|spelled| spelled.extract()).unwrap_or(text);
        Ok((self.0.plain_with(spell) + &spell(self.0.caption.clone())).trim_end().to_owned())
    }

    fn _repr_html_(&self) -> String {
        format!("{}<p>{}</p>", self.0.html(), crate::base::escape::xml(&self.0.caption))
    }
}

/// A table as it is pickled.
type Packed = (String, Vec<String>, Vec<Vec<(String, Option<f64>, bool)>>);

/// Tables that were pickled by earlier versions have no `key_columns`.
#[pyfunction]
#[pyo3(signature = (packed, key_columns = 0))]
pub fn unpack_table(packed: Packed, key_columns: usize) -> Table {
    let (caption, header, rows) = packed;
    let cell = |(text, number, is_best)| table::Cell { text, number, is_best };
    Table(table::Table {
        grouping: None,
        key_columns,
        caption,
        header,
        rows: rows.into_iter().map(|row| row.into_iter().map(cell).collect()).collect(),
    })
}
