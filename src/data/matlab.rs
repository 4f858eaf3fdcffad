//! MATLAB's `.mat` files, v4 to v7. The `matfile` crate reads neither v4 nor sparse matrices, nor bounds what it inflates.

use super::{Labels, bytes::expand, from_columns, labels, require_finite};
use crate::base::text::{excerpt, suggestion};
use crate::base::{Error, Result, limits};
use crate::linalg::{Matrix, Sparse};

/// A variable that is no real matrix has the reason instead.
type Variable = (String, Result<Matrix, &'static str>);

pub(super) fn recognises(bytes: &[u8]) -> bool {
    let has_header = bytes.starts_with(b"MATLAB") && matches!(bytes.get(126..128), Some(b"IM" | b"MI"));
    has_header || bytes.starts_with(b"\x89HDF") || version_4_order(bytes).is_some()
}

/// Whether a v4 file is big-endian. It has no mark, only a header of five small integers and a name.
fn version_4_order(bytes: &[u8]) -> Option<bool> {
    [false, true].into_iter().find(|&is_big| {
        let mut reader = Reader { rest: bytes, is_big };
        let header = [(); 5].map(|()| reader.word().unwrap_or(u32::MAX));
        let is_named = (2..=64).contains(&header[4]) && reader.rest.first().is_some_and(u8::is_ascii_alphabetic);
        header[0].wrapping_sub(1000 * u32::from(is_big)) <= 52 && header[3] <= 1 && is_named
    })
}

fn damaged() -> Error {
    Error::input("the MATLAB file is damaged or cut short")
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    rest: &'a [u8],
    is_big: bool,
}

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..length).ok_or_else(damaged)
    }

    fn word(&mut self) -> Result<u32> {
        let bytes = self.take(4)?.try_into().map_err(|_| damaged())?;
        Ok(if self.is_big { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) })
    }

    /// The type and contents of the next data element.
    fn element(&mut self) -> Result<(u32, &'a [u8])> {
        let kind = self.word()?;
        if kind >> 16 != 0 {
            return Ok((kind & 0xffff, self.take(4)?.get(..(kind >> 16) as usize).ok_or_else(damaged)?));
        }
        let length = self.word()? as usize;
        let contents = self.take(length)?;
        if kind != COMPRESSED {
            self.take((length.next_multiple_of(8) - length).min(self.rest.len()))?;
        }
        Ok((kind, contents))
    }

    fn next_numbers(&mut self) -> Result<Vec<f64>> {
        let (kind, contents) = self.element()?;
        self.numbers(kind, contents)
    }

    fn numbers(&self, kind: u32, contents: &[u8]) -> Result<Vec<f64>> {
        limits::reserve(2.0 * (contents.len() / byte_width(kind)) as f64, "the variable")?;
        macro_rules! read {
            ($type:ty) => {{
                let convert = if self.is_big { <$type>::from_be_bytes } else { <$type>::from_le_bytes };
                contents.as_chunks().0.iter().map(|&bytes| convert(bytes) as f64).collect()
            }};
        }
        Ok(match kind {
            1 => read!(i8),
            2 => read!(u8),
            3 => read!(i16),
            4 => read!(u16),
            5 => read!(i32),
            6 => read!(u32),
            7 => read!(f32),
            9 => read!(f64),
            12 => read!(i64),
            13 => read!(u64),
            _ => return Err(damaged()),
        })
    }
}

const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;

fn byte_width(kind: u32) -> usize {
    match kind {
        1 | 2 => 1,
        3 | 4 => 2,
        5..=7 => 4,
        _ => 8,
    }
}

fn variables(bytes: &[u8]) -> Result<Vec<Variable>> {
    let mut variables = Vec::new();
    if let Some(is_big) = version_4_order(bytes) {
        let mut reader = Reader { rest: bytes, is_big };
        while !reader.rest.is_empty() {
            variables.push(version_4_variable(&mut reader)?);
        }
        return Ok(variables);
    }
    if bytes.starts_with(b"\x89HDF") || bytes.starts_with(b"MATLAB 7.3") {
        return Err(Error::input("this is MATLAB's v7.3 format (HDF5), which cannot be read; save it with '-v7'"));
    }
    let mut reader = Reader { rest: &bytes[128..], is_big: bytes[126] == b'M' };
    while !reader.rest.is_empty() {
        let inflated;
        let (kind, contents) = match reader.element()? {
            (COMPRESSED, contents) => {
                inflated = expand(flate2::bufread::ZlibDecoder::new(contents))?;
                Reader { rest: &inflated, ..reader }.element()?
            }
            element => element,
        };
        if kind == MATRIX && !contents.is_empty() {
            variables.push(variable(Reader { rest: contents, ..reader })?);
        }
    }
    // MATLAB keeps the insides of objects in a variable without a name.
    variables.retain(|(name, _)| !name.is_empty());
    Ok(variables)
}

fn variable(mut reader: Reader) -> Result<Variable> {
    const SPARSE: u32 = 5;
    const OBJECT: u32 = 17;
    let flags = *reader.next_numbers()?.first().ok_or_else(damaged)? as u32;
    let (class, is_complex) = (flags & 0xff, flags & 0x800 != 0);
    let shape = if class == OBJECT { Vec::new() } else { reader.next_numbers()? };
    let name = excerpt(&String::from_utf8_lossy(reader.element()?.1));
    let (height, width) = match shape[..] {
        _ if !(SPARSE..=15).contains(&class) => return Ok((name, Err("is not a numeric array"))),
        _ if is_complex => return Ok((name, Err("is complex"))),
        [height, width] => (height as usize, width as usize),
        _ => return Ok((name, Err("has more than two dimensions"))),
    };
    if class != SPARSE {
        return Ok((name, Ok(dense(height, width, &reader.next_numbers()?)?)));
    }
    let (rows, starts, values) = (reader.next_numbers()?, reader.next_numbers()?, reader.next_numbers()?);
    if starts.len().checked_sub(1) != Some(width) || !starts.is_sorted() {
        return Err(damaged());
    }
    let mut entries = Vec::new();
    for (column, ends) in starts.windows(2).enumerate() {
        let range = ends[0] as usize..ends[1] as usize;
        let (rows, values) = rows.get(range.clone()).zip(values.get(range)).ok_or_else(damaged)?;
        entries.extend(rows.iter().zip(values).map(|(&row, &value)| (row as u32, column as u32, value)));
    }
    Ok((name, Ok(sparse(height, width, entries)?)))
}

fn version_4_variable(reader: &mut Reader) -> Result<Variable> {
    let (code, height, width) = (reader.word()?, reader.word()? as usize, reader.word()? as usize);
    let (is_complex, name_length) = (reader.word()? != 0, reader.word()? as usize);
    let name = excerpt(String::from_utf8_lossy(reader.take(name_length)?).trim_end_matches('\0'));
    let kind = *[9, 7, 5, 3, 4, 2].get((code / 10 % 10) as usize).ok_or_else(damaged)?;
    let length = height.saturating_mul(width).saturating_mul(byte_width(kind) << usize::from(is_complex));
    let contents = reader.take(length)?;
    let values = reader.numbers(kind, contents)?;
    let matrix = match code % 10 {
        0 if !is_complex => Ok(dense(height, width, &values)?),
        // Columns of row, column and value; the last row gives the size.
        2 if width == 3 && height > 0 => {
            let place = |k: usize| (values[k] as u32, values[height + k] as u32);
            let entry = |k| (place(k).0.wrapping_sub(1), place(k).1.wrapping_sub(1), values[2 * height + k]);
            let (rows, columns) = place(height - 1);
            Ok(sparse(rows as usize, columns as usize, (0..height - 1).map(entry).collect())?)
        }
        _ => Err("is not a real matrix"),
    };
    Ok((name, matrix))
}

fn dense(height: usize, width: usize, values: &[f64]) -> Result<Matrix> {
    limits::check_unknowns(height.max(width) as f64)?;
    (height * width == values.len()).then(|| from_columns(height, width, values)).ok_or_else(damaged)
}

fn sparse(height: usize, width: usize, entries: Vec<(u32, u32, f64)>) -> Result<Matrix> {
    limits::check_unknowns(height.max(width) as f64)?;
    let fits = entries.iter().all(|&(row, column, _)| (row as usize) < height && (column as usize) < width);
    fits.then(|| Matrix::Sparse(Sparse::from_entries(height, width, entries))).ok_or_else(damaged)
}

/// Takes out the variable of that name, or else the only one that `fits`.
fn choose(
    variables: &mut Vec<Variable>,
    name: Option<&str>,
    fits: impl Fn(&Matrix) -> bool,
) -> Result<(Matrix, String)> {
    let names = || variables.iter().map(|(name, _)| name.as_str());
    let place = match name {
        Some(name) => names().position(|known| known == name).ok_or_else(|| {
            Error::input(format!("there is no variable `{}`; {}", excerpt(name), suggestion(name, names())))
        })?,
        None => {
            match (0..variables.len()).filter(|&k| variables[k].1.as_ref().is_ok_and(&fits)).collect::<Vec<_>>()[..] {
                [only] => only,
                _ if variables.len() == 1 => 0,
                _ => {
                    let names = names().collect::<Vec<_>>().join(", ");
                    return Err(Error::input(format!(
                        "say which variable to read, as in File(path, \"A\"); it holds: {names}"
                    )));
                }
            }
        }
    };
    let (name, matrix) = variables.remove(place);
    let matrix = matrix.map_err(|reason| Error::input(format!("the variable `{name}` {reason}")))?;
    Ok((require_finite(matrix).map_err(|error| error.within(&name))?, name))
}

pub(super) fn matrix(bytes: &[u8], name: Option<&str>) -> Result<(Matrix, String)> {
    choose(&mut variables(bytes)?, name, |_| true).map(|(matrix, name)| (matrix, format!("MATLAB variable {name}")))
}

/// Either a matrix and a vector of labels, or one matrix that includes them.
pub(super) fn dataset(bytes: &[u8], name: Option<&str>, label: Option<&str>) -> Result<(Matrix, Labels, String)> {
    let mut variables = variables(bytes)?;
    let (features, name) = choose(&mut variables, name, |matrix| matrix.shape().0 > 1 && matrix.shape().1 > 1)?;
    let height = features.shape().0;
    let fits = |matrix: &Matrix| [(height, 1), (1, height)].contains(&matrix.shape());
    let candidates = variables.iter().filter(|(_, matrix)| matrix.as_ref().is_ok_and(fits)).count();
    if label.map_or(candidates == 0, |label| label.parse::<usize>().is_ok()) {
        let (features, labels, notes) = labels::split_off(features, label)?;
        return Ok((features, labels, format!("MATLAB variable {name}, {notes}")));
    }
    if label.is_none() && candidates > 1 {
        return Err(Error::input("several variables could be the labels; name one with `label`"));
    }
    let (labels, label) = choose(&mut variables, label, fits)?;
    if !fits(&labels) {
        return Err(Error::input(format!("`{label}` must be a vector with one label for each of {height} rows")));
    }
    Ok((features, Labels::from_numbers(labels.into_entries()), format!("MATLAB variable {name}, labels from {label}")))
}
