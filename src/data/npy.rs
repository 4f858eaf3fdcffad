//! NumPy's `.npy` format.

use npyz::{Deserialize, NpyFile, Order};

use crate::base::{Error, Result, limits};
use crate::linalg::Matrix;

pub(super) fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x93NUMPY")
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("the NumPy file is damaged or cut short: {cause}"))
}

/// The entries, if they have this type.
fn entries<T: Deserialize>(bytes: &[u8], convert: fn(T) -> f64) -> Option<std::io::Result<Vec<f64>>> {
    let reader = NpyFile::new(bytes).ok()?.data::<T>().ok()?;
    Some(reader.map(|entry| entry.map(convert)).collect())
}

pub(super) fn parse(bytes: &[u8]) -> Result<Matrix> {
    // The library sets aside what the header claims before it reads it.
    let header_length = match bytes[6..] {
        [1, _, a, b, ..] => u32::from_le_bytes([a, b, 0, 0]),
        [_, _, a, b, c, d, ..] => u32::from_le_bytes([a, b, c, d]),
        _ => u32::MAX,
    };
    if header_length as usize > bytes.len() {
        return Err(damaged("its header is incomplete"));
    }
    let file = NpyFile::new(bytes).map_err(damaged)?;
    let (height, width) = match *file.shape() {
        [] => (1, 1),
        [length] => (length as usize, 1),
        [height, width] => (height as usize, width as usize),
        _ => return Err(Error::input(format!("the array has {} dimensions, not one or two", file.shape().len()))),
    };
    if height as f64 * width as f64 > bytes.len() as f64 {
        return Err(damaged(format!("it is too short for {height}×{width} entries")));
    }
    limits::reserve(2.0 * height as f64 * width as f64, "the array")?;
    let entries = entries(bytes, |value: f64| value)
        .or_else(|| entries::<f32>(bytes, f64::from))
        .or_else(|| entries::<npyz::half::f16>(bytes, f64::from))
        .or_else(|| entries(bytes, |value: i64| value as f64))
        .or_else(|| entries::<i32>(bytes, f64::from))
        .or_else(|| entries::<i16>(bytes, f64::from))
        .or_else(|| entries::<i8>(bytes, f64::from))
        .or_else(|| entries(bytes, |value: u64| value as f64))
        .or_else(|| entries::<u32>(bytes, f64::from))
        .or_else(|| entries::<u16>(bytes, f64::from))
        .or_else(|| entries::<u8>(bytes, f64::from))
        .or_else(|| entries::<bool>(bytes, f64::from))
        .ok_or_else(|| {
            Error::input(format!(
                "entries of type {} cannot be read; save it with .astype(float)",
                file.dtype().descr()
            ))
        })?
        .map_err(damaged)?;
    super::require_finite(match file.order() {
        Order::C => Matrix::from_rows(height, width, entries),
        Order::Fortran => super::from_columns(height, width, &entries),
    })
}
