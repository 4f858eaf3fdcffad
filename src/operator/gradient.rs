use super::{Family, Linear, LinearMap, check_size, difference};
use crate::base::{Halt, Result};
use crate::linalg::{Stream, vectorised};
use crate::schema::{Args, Kind, Param, Spec};

pub static FAMILY: Family = Family {
    spec: Spec::positional(
        "Gradient",
        "For each pixel, row by row, the one below less it and the one to the right less it; 0 at the far edges",
        &[
            Param::required("rows", Kind::COUNT, "2", "of the image"),
            Param::required("columns", Kind::COUNT, "2", "of the image"),
        ],
    ),
    build,
};

fn build(args: &Args, _: &mut Stream) -> Result<LinearMap> {
    let pixels = args.number("rows")? * args.number("columns")?;
    check_size(2.0 * pixels, pixels)?;
    Ok(Box::new(Gradient::new(args.count("rows")?, args.count("columns")?)))
}

#[derive(Clone)]
pub struct Gradient {
    rows: usize,
    columns: usize,
    /// Stands for the differences that lie outside the image.
    zeros: Vec<[f64; 2]>,
}

impl Gradient {
    pub fn new(rows: usize, columns: usize) -> Self {
        Self { rows, columns, zeros: vec![[0.0; 2]; columns] }
    }

    /// Sets `out` to the pairs of the row `here`. Below the last row stands that row again.
    fn differences_of_row(here: &[f64], below: &[f64], out: &mut [f64]) {
        let pairs = out.as_chunks_mut::<2>().0;
        let last = here.len() - 1;
        vectorised!(for (((pair, here), right), below) in pairs.iter_mut().zip(here).zip(&here[1..]).zip(below) {
            *pair = [below - here, right - here];
        });
        pairs[last] = [below[last] - here[last], 0.0];
    }

    /// Sets `out` to one row of Kᵀy, the negative divergence.
    pub fn transposed_row(&self, y: &[f64], row: usize, out: &mut [f64]) {
        let width = self.columns;
        let last = width - 1;
        let pairs = |row: usize| &y.as_chunks::<2>().0[row * width..][..width];
        let here = pairs(row);
        let above = if row > 0 { pairs(row - 1) } else { &self.zeros };
        let downwards = if row + 1 < self.rows { here } else { &self.zeros };
        let vertical = above[1..].iter().zip(&downwards[1..]);
        let horizontal = here.iter().zip(&here[1..]);
        vectorised!(for ((out, (above, down)), (left, here)) in out[1..].iter_mut().zip(vertical).zip(horizontal) {
            *out = (above[0] - down[0]) + (left[1] - here[1]);
        });
        for column in [0, last] {
            let from_left = if column > 0 { here[column - 1][1] } else { 0.0 };
            let to_right = if column < last { here[column][1] } else { 0.0 };
            out[column] = (above[column][0] - downwards[column][0]) + (from_left - to_right);
        }
    }
}

impl Linear for Gradient {
    fn shape(&self) -> (usize, usize) {
        (2 * self.rows * self.columns, self.rows * self.columns)
    }

    fn apply(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        let pixels = |row: usize| &x[row.min(self.rows - 1) * self.columns..][..self.columns];
        for (row, out) in out.chunks_exact_mut(2 * self.columns).enumerate() {
            Self::differences_of_row(pixels(row), pixels(row + 1), out);
        }
        Ok(())
    }

    fn apply_transposed(&mut self, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        for (row, out) in out.chunks_exact_mut(self.columns).enumerate() {
            self.transposed_row(y, row, out);
        }
        Ok(())
    }

    fn known_norm(&self) -> Option<f64> {
        Some(libm::hypot(difference::norm(self.rows), difference::norm(self.columns)))
    }
}
