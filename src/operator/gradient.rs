use super::{Family, Linear, LinearMap, check_size, difference};
use crate::base::{Halt, Result};
use crate::linalg::{Stream, vectorised};
use crate::schema::{Args, Interval, Kind, Param, Spec};

pub static FAMILY: Family = Family {
    spec: Spec::positional(
        "Gradient",
        "For each pixel, row by row, the one below less it and the one to the right less it; 0 at the far edges",
        &[
            Param::required("rows", Kind::Count(Interval::NATURAL), "2", "of the image"),
            Param::required("columns", Kind::Count(Interval::NATURAL), "2", "of the image"),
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
}

impl Linear for Gradient {
    fn shape(&self) -> (usize, usize) {
        (2 * self.rows * self.columns, self.rows * self.columns)
    }

    fn apply(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        let width = self.columns;
        let last = width - 1;
        vectorised!(for (row, pairs) in out.as_chunks_mut::<2>().0.chunks_exact_mut(width).enumerate() {
            let here = &x[row * width..][..width];
            // Below the last row stands that row again.
            let below = &x[(row + 1).min(self.rows - 1) * width..][..width];
            for (((pair, here), right), below) in pairs.iter_mut().zip(here).zip(&here[1..]).zip(below) {
                *pair = [below - here, right - here];
            }
            pairs[last] = [below[last] - here[last], 0.0];
        });
        Ok(())
    }

    /// The negative divergence.
    fn apply_transposed(&mut self, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        let width = self.columns;
        let last = width - 1;
        let pairs = |row: usize| &y.as_chunks::<2>().0[row * width..][..width];
        vectorised!(for (row, out) in out.chunks_exact_mut(width).enumerate() {
            let here = pairs(row);
            let above = if row > 0 { pairs(row - 1) } else { &self.zeros[..width] };
            let downwards = if row + 1 < self.rows { here } else { &self.zeros[..width] };
            for column in 1..last {
                out[column] = (above[column][0] - downwards[column][0]) + (here[column - 1][1] - here[column][1]);
            }
            for column in [0, last] {
                let from_left = if column > 0 { here[column - 1][1] } else { 0.0 };
                let to_right = if column < last { here[column][1] } else { 0.0 };
                out[column] = (above[column][0] - downwards[column][0]) + (from_left - to_right);
            }
        });
        Ok(())
    }

    fn known_norm(&self) -> Option<f64> {
        Some(libm::hypot(difference::norm(self.rows), difference::norm(self.columns)))
    }
}
