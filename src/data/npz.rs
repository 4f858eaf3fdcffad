//! NumPy's `.npz` archives of arrays, and the sparse matrices that SciPy saves as such.

use std::collections::BTreeMap;

use super::account::Account;
use super::binary;
use super::npy::{self, Array, Entries};
use super::packing::Zip;
use super::variables::{Contents, Variables};
use crate::base::text::excerpt;
use crate::base::{Error, Result, limits};
use crate::linalg::Matrix;

const OF_SPARSE: [&str; 10] =
    ["format", "shape", "data", "indices", "indptr", "row", "col", "coords", "offsets", "_is_array"];

pub(super) fn variables(zip: &mut Zip, account: &mut Account) -> Result<Variables> {
    zip.check_size()?;
    let has = |name: &str| zip.names.contains(&format!("{name}.npy"));
    let is_sparse = has("format") && has("shape") && has("data");
    let mut variables = Variables::default();
    let mut parts = Parts::default();
    for file in zip.names.clone() {
        let name = file.strip_suffix(".npy").unwrap_or(&file);
        let bytes = zip.read(&file)?;
        if !npy::recognises(&bytes) {
            variables.push(name, Contents::Other("no array"))?;
            continue;
        }
        let array = Array::parse(&bytes).map_err(|error| error.within(excerpt(name)))?;
        if is_sparse && OF_SPARSE.contains(&name) {
            parts.0.insert(name.to_owned(), array);
        } else {
            variables.push(name, array.into_contents()?)?;
        }
    }
    if is_sparse {
        let format = parts.format()?;
        account.state(format!("SciPy's {} matrix", excerpt(format)));
        variables.push("matrix", Contents::Numbers(parts.matrix(format)?))?;
    }
    Ok(variables)
}

fn damaged() -> Error {
    Error::input("the sparse matrix is damaged, or does not hold real numbers")
}

/// The arrays that make up a sparse matrix, by their names.
#[derive(Default)]
struct Parts(BTreeMap<String, Array>);

impl Parts {
    fn format(&self) -> Result<&str> {
        match self.0.get("format").map(|array| &array.entries) {
            Some(Entries::Words(words)) => words.first().map(String::as_str).ok_or_else(damaged),
            _ => Err(damaged()),
        }
    }

    fn numbers(&self, name: &str) -> Result<&[f64]> {
        match self.0.get(name) {
            Some(Array { entries: Entries::Numbers(numbers), is_by_columns: false, .. }) => Ok(numbers),
            _ => Err(damaged()),
        }
    }

    fn matrix(&self, format: &str) -> Result<Matrix> {
        let &[height, width] = self.numbers("shape")? else { return Err(damaged()) };
        limits::reserve(12.0 * self.numbers("data")?.len() as f64, "the sparse matrix")?;
        let entries = match format {
            "csr" | "bsr" => self.compressed()?,
            "csc" => self.compressed()?.into_iter().map(|[column, row, value]| [row, column, value]).collect(),
            "coo" => self.coordinates()?,
            "dia" => self.diagonals(height, width)?,
            _ => return Err(Error::input(format!("SciPy's format `{}` cannot be read", excerpt(format)))),
        };
        binary::sparse(height as usize, width as usize, entries.into_iter())?.ok_or_else(damaged)
    }

    /// Rows of blocks, which in all but one format are single entries.
    fn compressed(&self) -> Result<Vec<[f64; 3]>> {
        let values = self.numbers("data")?;
        let columns = self.numbers("indices")?;
        let rows = binary::owners(self.numbers("indptr")?, columns.len()).ok_or_else(damaged)?;
        let (blocks, tall, wide) = match self.0["data"].shape[..] {
            [blocks] => (blocks, 1, 1),
            [blocks, tall, wide] => (blocks, tall, wide),
            _ => return Err(damaged()),
        };
        if blocks < rows.len() || tall == 0 || wide == 0 {
            return Err(damaged());
        }
        let entry = |(place, &value): (usize, &f64)| {
            let block = place / wide / tall;
            let row = rows.get(block)? * tall as f64 + (place / wide % tall) as f64;
            Some([row, columns[block] * wide as f64 + (place % wide) as f64, value])
        };
        Ok(values.iter().enumerate().map_while(entry).collect())
    }

    fn coordinates(&self) -> Result<Vec<[f64; 3]>> {
        let values = self.numbers("data")?;
        let (rows, columns) = match self.numbers("coords") {
            Ok(both) => both.split_at(both.len() / 2),
            Err(_) => (self.numbers("row")?, self.numbers("col")?),
        };
        if rows.len() != values.len() || columns.len() != values.len() {
            return Err(damaged());
        }
        Ok((0..values.len()).map(|k| [rows[k], columns[k], values[k]]).collect())
    }

    /// Each row of the data is a diagonal, placed by its columns. What falls outside the matrix is padding.
    fn diagonals(&self, height: f64, width: f64) -> Result<Vec<[f64; 3]>> {
        let values = self.numbers("data")?;
        let offsets = self.numbers("offsets")?;
        let length = match self.0["data"].shape[..] {
            [count, length] if count == offsets.len() => length,
            _ => return Err(damaged()),
        };
        let entry = |(place, &value): (usize, &f64)| {
            let column = (place % length) as f64;
            let row = column - offsets[place / length];
            ((0.0..height).contains(&row) && column < width).then_some([row, column, value])
        };
        Ok(values.iter().enumerate().filter_map(entry).collect())
    }
}
