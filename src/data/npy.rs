//! NumPy's `.npy` format.

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::account::Account;
use super::binary::{self, Storage};
use super::variables::Contents;
use crate::base::text::counted;
use crate::base::{Error, Result, limits};
use crate::linalg::Matrix;

pub(super) struct Array {
    pub shape: Vec<usize>,
    pub is_by_columns: bool,
    pub entries: Entries,
    /// What follows it in its file.
    spare_bytes: usize,
}

pub(super) enum Entries {
    Numbers(Vec<f64>),
    Words(Vec<String>),
    Other(&'static str),
}

pub(super) fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x93NUMPY")
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("the NumPy file is damaged or cut short: {cause}"))
}

pub(super) fn matrix(bytes: &[u8], account: &mut Account) -> Result<Matrix> {
    let array = Array::parse(bytes)?;
    if array.spare_bytes > 0 {
        account.notice(format!("left out the {} after the first array", counted(array.spare_bytes, "byte")));
    }
    let kind = match array.into_contents()? {
        Contents::Numbers(matrix) => return Ok(matrix),
        Contents::Words(_) => "text",
        Contents::Cells(_) => "cells",
        Contents::Other(kind) => kind,
    };
    Err(Error::input(format!("the array is no real matrix ({kind}); save one with .astype(float)")))
}

/// A plain array's header has two brackets, and only that of records has more than this. The library's parser may take
/// four times as long with each.
const MOST_BRACKETS: usize = 6;

/// The header, and the bytes after it. None for an array of records.
fn header(bytes: &[u8]) -> Result<Option<(NpyHeader, &[u8])>> {
    let end = match *bytes.get(6..).unwrap_or_default() {
        [1, _, a, b, ..] => 10 + usize::from(u16::from_le_bytes([a, b])),
        [_, _, a, b, c, d, ..] => 12 + u32::from_le_bytes([a, b, c, d]) as usize,
        _ => usize::MAX,
    };
    // The library sets aside what the header claims before it reads it.
    let (header, rest) = bytes.split_at_checked(end).ok_or_else(|| damaged("its header is incomplete"))?;
    if header.iter().skip(10).filter(|byte| b"([{".contains(byte)).count() > MOST_BRACKETS {
        return Ok(None);
    }
    let mut header = header.to_vec();
    // Python 2 wrote a long integer as 2L.
    for place in 12..header.len() {
        if header[place] == b'L' && header[place - 1].is_ascii_digit() {
            header[place] = b' ';
        }
    }
    Ok(Some((NpyHeader::from_reader(&header[..]).map_err(damaged)?, rest)))
}

impl Array {
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let Some((header, rest)) = header(bytes)? else {
            return Ok(Self {
                shape: Vec::new(),
                is_by_columns: false,
                entries: Entries::Other("records"),
                spare_bytes: 0,
            });
        };
        let shape: Vec<usize> = header.shape().iter().map(|&side| side as usize).collect();
        let array = |entries, spare_bytes| Self {
            shape: shape.clone(),
            is_by_columns: header.order() == Order::Fortran,
            entries,
            spare_bytes,
        };
        let DType::Plain(kind) = header.dtype() else { return Ok(array(Entries::Other("records"), 0)) };
        let Some(size) = kind.num_bytes().filter(|&size| size > 0) else {
            return Ok(array(Entries::Other("Python objects"), 0));
        };
        let length = shape.iter().try_fold(size, |length, &side| length.checked_mul(side));
        let contents =
            length.and_then(|length| rest.get(..length)).ok_or_else(|| damaged("it is too short for its shape"))?;

        let is_big = kind.endianness() == Endianness::Big;
        let numbers = |storage: Storage| storage.decode(contents, is_big).map(Entries::Numbers);
        let entries = match kind.type_char() {
            TypeChar::Float => numbers(Storage::Float(size))?,
            TypeChar::Int => numbers(Storage::Signed(size))?,
            TypeChar::Uint | TypeChar::Bool => numbers(Storage::Unsigned(size))?,
            TypeChar::ByteStr => words(contents, size, Storage::Unsigned(1), is_big)?,
            TypeChar::UnicodeStr => words(contents, size, Storage::Unsigned(4), is_big)?,
            TypeChar::Complex => Entries::Other("complex"),
            _ => Entries::Other("not numbers"),
        };
        Ok(array(entries, rest.len() - contents.len()))
    }

    pub fn into_contents(self) -> Result<Contents> {
        let (height, width) = match self.shape[..] {
            [] => (1, 1),
            [length] => (length, 1),
            [height, width] => (height, width),
            _ => return Ok(Contents::Other("more than two dimensions")),
        };
        limits::check_unknowns(height.max(width) as f64)?;
        Ok(match self.entries {
            Entries::Numbers(entries) if self.is_by_columns => {
                Contents::Numbers(binary::by_columns(height, width, &entries).ok_or_else(|| damaged("its shape"))?)
            }
            Entries::Numbers(entries) => Contents::Numbers(Matrix::from_rows(height, width, entries)),
            Entries::Words(words) if height == 1 || width == 1 => Contents::Words(words),
            Entries::Words(_) => Contents::Other("text"),
            Entries::Other(kind) => Contents::Other(kind),
        })
    }
}

/// Texts of `size` bytes each, filled up with zeros.
fn words(contents: &[u8], size: usize, letter: Storage, is_big: bool) -> Result<Entries> {
    let codes = letter.decode(contents, is_big)?;
    let word = |codes: &[f64]| {
        codes.iter().filter_map(|&code| char::from_u32(code as u32)).take_while(|&c| c != '\0').collect()
    };
    Ok(Entries::Words(codes.chunks(size / letter.bytes()).map(word).collect()))
}
