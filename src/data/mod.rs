//! Reads users' files. A format is known by its content, never by the file's name.

mod bytes;
mod labels;
mod libsvm;
mod market;
mod matlab;
mod npy;
mod numbers;
mod table;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use bytes::{open, read_text};
pub use labels::Labels;

use crate::base::text::counted;
use crate::base::{Error, Result, limits};
use crate::linalg::Matrix;

/// Samples in rows, with a label each.
pub struct Dataset {
    pub features: Matrix,
    pub labels: Labels,
    /// What was read, for the user to check.
    pub description: String,
}

/// A file's matrix, and what was made of the file.
pub struct Described {
    pub matrix: Matrix,
    pub description: String,
}

fn in_file<T>(path: &Path, parse: impl FnOnce(Vec<u8>) -> Result<T>) -> Result<T> {
    bytes::read(path).and_then(parse).map_err(|error| error.within(path.display()))
}

/// `label` names the column of labels (or the MATLAB variable), and `variable` the MATLAB variable of features.
pub fn read_dataset(path: &Path, variable: Option<&str>, label: Option<&str>) -> Result<Dataset> {
    in_file(path, |bytes| parse_dataset(bytes, variable, label))
}

pub fn read_matrix(path: &Path, variable: Option<&str>) -> Result<Described> {
    in_file(path, |bytes| parse_matrix(bytes, variable))
}

pub fn read_vector(path: &Path, variable: Option<&str>) -> Result<Vec<f64>> {
    in_file(path, |bytes| {
        let matrix = parse_matrix(bytes, variable)?.matrix;
        match matrix.shape() {
            (1, _) | (_, 1) => Ok(matrix.into_entries()),
            (height, width) => {
                Err(Error::input(format!("a vector is one row or column, but this is {height}×{width}")))
            }
        }
    })
}

pub fn parse_dataset(bytes: Vec<u8>, variable: Option<&str>, label: Option<&str>) -> Result<Dataset> {
    let (features, labels, notes) = if matlab::recognises(&bytes) {
        matlab::dataset(&bytes, variable, label)?
    } else if npy::recognises(&bytes) {
        labels::split_off(parse_matrix(bytes, variable)?.matrix, label)?
    } else {
        refuse_variable(variable)?;
        let text = bytes::decode_data(bytes)?;
        match &text {
            text if market::recognises(text.as_bytes()) => labels::split_off(market::parse(text)?, label)?,
            text if libsvm::recognises(text) => libsvm::parse(text, label)?,
            text => table::dataset(text, label)?,
        }
    };
    let (height, width) = check_shape(&features)?;
    let description = format!("{} × {}; {notes}", counted(height, "row"), counted(width, "feature"));
    Ok(Dataset { features, labels, description })
}

pub fn parse_matrix(bytes: Vec<u8>, variable: Option<&str>) -> Result<Described> {
    let (matrix, notes) = if matlab::recognises(&bytes) {
        matlab::matrix(&bytes, variable)?
    } else if npy::recognises(&bytes) {
        refuse_variable(variable)?;
        (npy::parse(&bytes)?, "NumPy array".to_owned())
    } else {
        refuse_variable(variable)?;
        let text = bytes::decode_data(bytes)?;
        match market::recognises(text.as_bytes()) {
            true => (market::parse(&text)?, "Matrix Market".to_owned()),
            false => table::matrix(&text)?,
        }
    };
    let (height, width) = check_shape(&matrix)?;
    Ok(Described {
        matrix, description: format!("{} × {}; {notes}", counted(height, "row"), counted(width, "column"))
    })
}

fn refuse_variable(variable: Option<&str>) -> Result<()> {
    variable.map_or(Ok(()), |name| Err(Error::input(format!("only a MATLAB file has variables such as `{name}`"))))
}

fn check_shape(matrix: &Matrix) -> Result<(usize, usize)> {
    match matrix.shape() {
        (0, _) => Err(Error::input("there are no rows of numbers")),
        (_, 0) => Err(Error::input("there are no columns of numbers")),
        (height, width) => limits::check_unknowns(width as f64).map(|()| (height, width)),
    }
}

/// A dense matrix from entries stored column by column.
fn from_columns(height: usize, width: usize, entries: &[f64]) -> Matrix {
    let by_rows = (0..height * width).map(|place| entries[place % width * height + place / width]);
    Matrix::from_rows(height, width, by_rows.collect())
}

/// Binary formats have no lines, so a bad entry is named by its place.
fn require_finite(matrix: Matrix) -> Result<Matrix> {
    let place = match &matrix {
        Matrix::Dense(dense) => dense.indexed_iter().find(|(_, value)| !value.is_finite()).map(|(place, _)| place),
        Matrix::Sparse(sparse) => (0..sparse.shape().0)
            .find_map(|row| sparse.row(row).find(|(_, value)| !value.is_finite()).map(|(column, _)| (row, column))),
    };
    match place {
        Some((row, column)) => {
            Err(Error::input(format!("row {}, column {} is not a finite number", row + 1, column + 1)))
        }
        None => Ok(matrix),
    }
}
