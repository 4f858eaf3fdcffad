//! Numbers as binary formats store them.

use crate::base::{Error, Result, limits};
use crate::linalg::{Matrix, Sparse};

/// How a number is stored, with the count of its bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Storage {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl Storage {
    pub fn bytes(self) -> usize {
        let (Self::Signed(bytes) | Self::Unsigned(bytes) | Self::Float(bytes)) = self;
        bytes
    }

    pub fn decode(self, contents: &[u8], is_big_endian: bool) -> Result<Vec<f64>> {
        // They are copied once into a matrix, beside as much of what was read before.
        limits::reserve(4.0 * (contents.len() / self.bytes()) as f64, "the array")?;
        macro_rules! each {
            ($type:ty, $convert:expr) => {{
                let read = if is_big_endian { <$type>::from_be_bytes } else { <$type>::from_le_bytes };
                contents.as_chunks().0.iter().map(|&bytes| read(bytes)).map($convert).collect()
            }};
        }
        Ok(match self {
            Self::Signed(1) => each!(i8, f64::from),
            Self::Signed(2) => each!(i16, f64::from),
            Self::Signed(4) => each!(i32, f64::from),
            Self::Signed(8) => each!(i64, |value| value as f64),
            Self::Unsigned(1) => each!(u8, f64::from),
            Self::Unsigned(2) => each!(u16, f64::from),
            Self::Unsigned(4) => each!(u32, f64::from),
            Self::Unsigned(8) => each!(u64, |value| value as f64),
            Self::Float(2) => each!(npyz::half::f16, f64::from),
            Self::Float(4) => each!(f32, f64::from),
            Self::Float(8) => each!(f64, |value| value),
            Self::Float(16) => long_doubles(each!(u128, |bits| bits)),
            _ => return Err(Error::input(format!("numbers of {} bytes cannot be read", self.bytes()))),
        })
    }
}

const BIAS: i32 = 16383;

/// C's long double is Intel's 80 bits and any padding on x86, and IEEE's 128 bits elsewhere. No file says which, but
/// the one read as the other is almost never a number in the range of a double.
fn long_doubles(all: Vec<u128>) -> Vec<f64> {
    let is_near = |field: u128| (field as i32 & 0x7fff) == 0x7fff || ((field as i32 & 0x7fff) - BIAS).abs() < 1100;
    let is_intel_zero = |bits: &u128| bits << 49 == 0;
    let is_intel = |bits: &u128| is_intel_zero(bits) || bits >> 63 & 1 == 1 && is_near(bits >> 64);
    let is_ieee = |bits: &u128| bits << 1 == 0 || is_near(bits >> 112);
    if all.iter().all(is_intel) && !(all.iter().all(is_intel_zero) && all.iter().all(is_ieee)) {
        all.into_iter().map(|bits| compose((bits >> 64) as u16, bits << 65 >> 16)).collect()
    } else {
        all.into_iter().map(|bits| compose((bits >> 112) as u16, bits << 16 >> 16)).collect()
    }
}

/// The double nearest to a quadruple: a sign with an exponent of 15 bits, and a fraction of 112.
fn compose(head: u16, fraction: u128) -> f64 {
    let magnitude = match i32::from(head & 0x7fff) {
        0 => 0.0,
        0x7fff if fraction == 0 => f64::INFINITY,
        0x7fff => f64::NAN,
        exponent => libm::scalbn((1 << 112 | fraction) as f64, exponent - BIAS - 112),
    };
    if head >> 15 == 1 { -magnitude } else { magnitude }
}

/// None where the entries do not fill it.
pub(super) fn by_columns(height: usize, width: usize, entries: &[f64]) -> Option<Matrix> {
    let fits = height.checked_mul(width) == Some(entries.len()) && height.max(width) as f64 <= limits::UNKNOWNS;
    fits.then(|| Matrix::from_columns(height, width, entries))
}

/// A sparse matrix from (row, column, value), counted from 0. None where an entry lies outside it.
pub(super) fn sparse(height: usize, width: usize, entries: impl Iterator<Item = [f64; 3]>) -> Result<Option<Matrix>> {
    limits::check_unknowns(height.max(width) as f64)?;
    limits::reserve(4.0 * (height + entries.size_hint().0) as f64, "the sparse matrix")?;
    let index =
        |place: f64, size: usize| (place.fract() == 0.0 && (0.0..size as f64).contains(&place)).then_some(place as u32);
    let entries: Option<Vec<_>> =
        entries.map(|[row, column, value]| Some((index(row, height)?, index(column, width)?, value))).collect();
    Ok(entries.map(|entries| Matrix::Sparse(Sparse::from_entries(height, width, entries))))
}

/// For each entry of a compressed sparse matrix, the row or column whose `starts` hold it. None where they are wrong.
pub(super) fn owners(starts: &[f64], most_entries: usize) -> Option<Vec<f64>> {
    let is_sound = starts.first() == Some(&0.0) && starts.is_sorted() && *starts.last()? <= most_entries as f64;
    let own = |(owner, ends): (usize, &[f64])| (ends[0] as usize..ends[1] as usize).map(move |_| owner as f64);
    is_sound.then(|| starts.windows(2).enumerate().flat_map(own).collect())
}
