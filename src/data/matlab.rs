//! MATLAB's `.mat` files, v4 to v7. The `matfile` crate reads neither v4 nor sparse matrices, nor bounds what it inflates.

use super::binary::{self, Storage};
use super::bytes::expand;
use super::variables::{Contents, Variables};
use crate::base::{Error, Result};
use crate::linalg::Matrix;

const HEADER_BYTES: usize = 128;
const MOST_NESTING: usize = 16;

// The types of a data element.
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;

// The classes of an array, and its flags.
const CELL: u32 = 1;
const STRUCT: u32 = 2;
const TEXT: u32 = 4;
const SPARSE: u32 = 5;
const DENSE: std::ops::RangeInclusive<u32> = 6..=15;
const OPAQUE: u32 = 17;
const IS_LOGICAL: u32 = 0x200;
const IS_COMPLEX: u32 = 0x800;

const MOST_CELLS: f64 = 1000.0;

pub(super) fn recognises(bytes: &[u8]) -> bool {
    header(bytes).is_some() || bytes.starts_with(b"\x89HDF") || version_4_order(bytes).is_some()
}

/// The version, and whether the file is big-endian. The text before them is the writer's own.
fn header(bytes: &[u8]) -> Option<(u8, bool)> {
    match *bytes.get(HEADER_BYTES - 4..HEADER_BYTES)? {
        [0, version @ 1..=2, b'I', b'M'] => Some((version, false)),
        [version @ 1..=2, 0, b'M', b'I'] => Some((version, true)),
        _ => None,
    }
}

/// Whether a v4 file is big-endian. It has no mark, only a header of five small integers and a name.
fn version_4_order(bytes: &[u8]) -> Option<bool> {
    [false, true].into_iter().find(|&is_big| {
        let mut reader = Reader { rest: bytes, is_big };
        let header = [(); 5].map(|()| reader.word().unwrap_or(u32::MAX));
        let is_named = (2..=256).contains(&header[4]) && reader.rest.first().is_some_and(u8::is_ascii_alphabetic);
        header[0].wrapping_sub(1000 * u32::from(is_big)) <= 52 && header[3] <= 1 && is_named
    })
}

fn damaged() -> Error {
    Error::input("the MATLAB file is damaged or cut short")
}

fn name_in(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes.split(|&byte| byte == 0).next().unwrap_or_default()).into_owned()
}

pub(super) fn variables(bytes: &[u8]) -> Result<Variables> {
    let mut variables = Variables::default();
    match (header(bytes), version_4_order(bytes)) {
        (Some((1, is_big)), _) => {
            let mut reader = Reader { rest: &bytes[HEADER_BYTES..], is_big };
            while !reader.rest.is_empty() {
                reader.top_level(&mut variables)?;
            }
        }
        (None, Some(is_big)) => {
            let mut reader = Reader { rest: bytes, is_big };
            while !reader.rest.is_empty() {
                reader.version_4_variable(&mut variables)?;
            }
        }
        _ => return Err(Error::input("this is MATLAB's v7.3 format (HDF5), which cannot be read; save it with '-v7'")),
    }
    Ok(variables)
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

    fn numbers(&mut self) -> Result<Vec<f64>> {
        let (kind, contents) = self.element()?;
        storage(kind)?.decode(contents, self.is_big)
    }

    fn top_level(&mut self, variables: &mut Variables) -> Result<()> {
        let inflated;
        let (kind, contents) = match self.element()? {
            (COMPRESSED, contents) => {
                inflated = expand(flate2::bufread::ZlibDecoder::new(contents))?;
                Reader { rest: &inflated, ..*self }.element()?
            }
            element => element,
        };
        match kind {
            // Some writers pad a file with zeros.
            _ if contents.is_empty() => Ok(()),
            MATRIX => Reader { rest: contents, ..*self }.array(None, variables),
            _ => Err(damaged()),
        }
    }

    /// A struct's field has its name from outside.
    fn array(mut self, field: Option<&str>, variables: &mut Variables) -> Result<()> {
        let flags = *self.numbers()?.first().ok_or_else(damaged)? as u32;
        let class = flags & 0xff;
        let shape = if class == OPAQUE { Vec::new() } else { self.numbers()? };
        let own_name = name_in(self.element()?.1);
        let name = field.unwrap_or(&own_name);
        let contents = match (class, &shape[..]) {
            // MATLAB keeps the insides of objects in a variable without a name.
            _ if name.is_empty() => return Ok(()),
            (STRUCT, [1.0, 1.0]) if name.matches('.').count() < MOST_NESTING => return self.fields(name, variables),
            (STRUCT, _) => Contents::Other("an array of structs"),
            (CELL, _) => Contents::Cells(self.cells(name, shape.iter().product()).unwrap_or_default()),
            (TEXT, _) => Contents::Other("text"),
            _ if class != SPARSE && !DENSE.contains(&class) => Contents::Other("an object"),
            _ if flags & IS_COMPLEX != 0 => Contents::Other("complex"),
            (SPARSE, &[height, width]) => Contents::Numbers(self.sparse(height as usize, width as usize, flags)?),
            (_, &[height, width]) => Contents::Numbers(
                binary::by_columns(height as usize, width as usize, &self.numbers()?).ok_or_else(damaged)?,
            ),
            _ => Contents::Other("more than two dimensions"),
        };
        variables.push(name, contents)
    }

    fn fields(mut self, owner: &str, variables: &mut Variables) -> Result<()> {
        let name_bytes = *self.numbers()?.first().ok_or_else(damaged)? as usize;
        let names = self.element()?.1;
        if names.is_empty() {
            return variables.push(owner, Contents::Other("an empty struct"));
        }
        for field in names.chunks(name_bytes.max(1)) {
            let name = format!("{owner}.{}", name_in(field));
            match self.element()? {
                (MATRIX, []) => variables.push(&name, Contents::Other("empty"))?,
                (MATRIX, contents) => Self { rest: contents, ..self }.array(Some(&name), variables)?,
                _ => return Err(damaged()),
            }
        }
        Ok(())
    }

    /// The arrays in a cell array, as `psf{1}` and so on. Those of a large or deeply nested one are not looked at.
    fn cells(mut self, owner: &str, count: f64) -> Result<Variables> {
        let mut cells = Variables::default();
        if count <= MOST_CELLS && owner.matches(['.', '{']).count() < MOST_NESTING {
            for number in 1..=count as usize {
                if let (MATRIX, contents @ [_, ..]) = self.element()? {
                    Self { rest: contents, ..self }.array(Some(&format!("{owner}{{{number}}}")), &mut cells)?;
                }
            }
        }
        Ok(cells)
    }

    fn sparse(mut self, height: usize, width: usize, flags: u32) -> Result<Matrix> {
        let rows = self.numbers()?;
        let starts = self.numbers()?;
        let columns = binary::owners(&starts, rows.len()).filter(|_| starts.len() - 1 == width).ok_or_else(damaged)?;
        let (kind, contents) = self.element()?;
        // MATLAB tags the values of a logical matrix as doubles, and stores a byte for each.
        let is_bytes = flags & IS_LOGICAL != 0 && contents.len() <= rows.len().max(1);
        let values = if is_bytes { Storage::Unsigned(1) } else { storage(kind)? }.decode(contents, self.is_big)?;
        if values.len() < columns.len() {
            return Err(damaged());
        }
        binary::sparse(height, width, (0..columns.len()).map(|k| [rows[k], columns[k], values[k]]))?.ok_or_else(damaged)
    }

    fn version_4_variable(&mut self, variables: &mut Variables) -> Result<()> {
        let code = self.word()?;
        let height = self.word()? as usize;
        let width = self.word()? as usize;
        let is_complex = self.word()? != 0;
        let name_bytes = self.word()? as usize;
        let name = name_in(self.take(name_bytes)?);
        let storage = storage(*[9, 7, 5, 3, 4, 2].get((code / 10 % 10) as usize).ok_or_else(damaged)?)?;
        let length = height.saturating_mul(width).saturating_mul(storage.bytes() << usize::from(is_complex));
        let values = storage.decode(self.take(length)?, self.is_big)?;
        let matrix = match code % 10 {
            0 if !is_complex => binary::by_columns(height, width, &values),
            // Columns of row, column and value; the last row gives the size.
            2 if width == 3 && height > 0 => {
                let entries =
                    (0..height - 1).map(|k| [values[k] - 1.0, values[height + k] - 1.0, values[2 * height + k]]);
                binary::sparse(values[height - 1] as usize, values[2 * height - 1] as usize, entries)?
            }
            1 => return variables.push(&name, Contents::Other("text")),
            _ => return variables.push(&name, Contents::Other("complex")),
        };
        variables.push(&name, Contents::Numbers(matrix.ok_or_else(damaged)?))
    }
}

fn storage(kind: u32) -> Result<Storage> {
    Ok(match kind {
        1 => Storage::Signed(1),
        2 => Storage::Unsigned(1),
        3 => Storage::Signed(2),
        4 => Storage::Unsigned(2),
        5 => Storage::Signed(4),
        6 => Storage::Unsigned(4),
        7 => Storage::Float(4),
        9 => Storage::Float(8),
        12 => Storage::Signed(8),
        13 => Storage::Unsigned(8),
        _ => return Err(damaged()),
    })
}
