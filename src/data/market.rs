//! The Matrix Market format.

use super::account::{Account, telling_lines};
use super::numbers;
use crate::base::text::excerpt;
use crate::base::{Error, Result, limits};
use crate::linalg::{Matrix, Sparse};

/// Some writers begin it with one % only.
fn is_banner(line: &str) -> bool {
    let words = line.trim_start_matches(['%', ' ']);
    line.starts_with('%') && words.get(..12).is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
}

pub(super) fn recognises(text: &str) -> bool {
    text.lines().map(str::trim).take_while(|line| line.is_empty() || line.starts_with('%')).any(is_banner)
}

pub(super) fn parse(text: &str, account: &mut Account) -> Result<Matrix> {
    let has_met_banner = std::cell::Cell::new(false);
    let is_comment = |line: &str| line.starts_with('%') && (!is_banner(line) || has_met_banner.replace(true));
    let mut lines = telling_lines(text, is_comment, account);
    let (line, banner) = lines.next().unwrap_or_default();
    let banner = banner.trim_start_matches(['%', ' ']).to_lowercase();
    let [_, "matrix", layout @ ("coordinate" | "array"), field, symmetry] =
        banner.split_whitespace().collect::<Vec<_>>()[..]
    else {
        return Err(Error::on_line(line, "expected `%%MatrixMarket matrix coordinate|array FIELD SYMMETRY`"));
    };
    let is_array = layout == "array";
    if !(matches!(field, "real" | "double" | "integer" | "unsigned-integer") || field == "pattern" && !is_array) {
        return Err(Error::on_line(line, format!("`{}` entries cannot be read as real numbers", excerpt(field))));
    }
    let mirror = match symmetry {
        "general" => None,
        "symmetric" | "hermitian" => Some(1.0),
        "skew-symmetric" => Some(-1.0),
        _ => return Err(Error::on_line(line, "the symmetry must be general, symmetric or skew-symmetric")),
    };
    let (line, sizes) = lines.next().ok_or_else(|| Error::on_line(line, "no line of sizes follows"))?;
    let sizes: Option<Vec<u32>> = sizes.split_whitespace().map(|size| size.parse().ok()).collect();
    let (height, width, promised) = match (is_array, sizes.as_deref()) {
        (true, Some(&[height, width])) => (height, width, None),
        (false, Some(&[height, width, count])) => (height, width, Some(count as usize)),
        _ => return Err(Error::on_line(line, "expected the numbers of rows, columns and, for coordinates, entries")),
    };
    if mirror.is_some() && height != width {
        return Err(Error::on_line(line, format!("a {symmetry} matrix must be square")));
    }
    limits::check_unknowns(height.max(width).into()).map_err(|error| Error::on_line(line, error))?;
    let below = if mirror == Some(-1.0) { 1 } else { 0 };
    let first_row = |column: u32| if mirror.is_some() { column + below } else { 0 };
    let promised = promised.unwrap_or_else(|| (0..width).map(|column| (height - first_row(column)) as usize).sum());
    let mut places = (0..width).flat_map(|column| (first_row(column)..height).map(move |row| (row, column)));

    let mut entries = Vec::new();
    let mut count = 0;
    let mut sides = [false; 2];
    for (line, text) in lines {
        count += 1;
        if count > promised {
            return Err(Error::on_line(
                line,
                format!("there are more than the {promised} entries that were announced"),
            ));
        }
        let index = |word: &str, size: u32| match word.parse::<u32>() {
            Ok(index) if (1..=size).contains(&index) => Ok(index - 1),
            _ => Err(Error::on_line(line, format!("the index `{}` is not in 1…{size}", excerpt(word)))),
        };
        let mut words = text.split_ascii_whitespace();
        let ((row, column), value) = match (is_array, field, std::array::from_fn(|_| words.next())) {
            (true, _, [Some(value), None, _, _]) => (places.next().unwrap_or_default(), value),
            (false, "pattern", [Some(i), Some(j), None, _]) => ((index(i, height)?, index(j, width)?), "1"),
            (false, _, [Some(i), Some(j), Some(value), None]) if field != "pattern" => {
                ((index(i, height)?, index(j, width)?), value)
            }
            _ => return Err(Error::on_line(line, format!("`{}` is no {layout} {field} entry", excerpt(text)))),
        };
        let value = numbers::plain(value, line)?;
        entries.push((row, column, value));
        match mirror {
            Some(-1.0) if row == column && value != 0.0 => {
                return Err(Error::on_line(line, "a skew-symmetric matrix has zeros on its diagonal"));
            }
            Some(sign) if row != column => {
                sides[usize::from(row < column)] = true;
                if sides == [true; 2] {
                    return Err(Error::on_line(line, format!("a {symmetry} matrix lists only one of its triangles")));
                }
                entries.push((column, row, sign * value));
            }
            _ => {}
        }
    }
    if count < promised {
        return Err(Error::input(format!("the file ends after {count} of its {promised} entries")));
    }
    let height = height as usize;
    let width = width as usize;
    let sparse = Matrix::Sparse(Sparse::from_entries(height, width, entries));
    Ok(if is_array { Matrix::from_rows(height, width, sparse.into_entries()) } else { sparse })
}
