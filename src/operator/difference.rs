use std::f64::consts::PI;

use super::{Family, Linear, LinearMap, check_size};
use crate::base::{Halt, Result};
use crate::linalg::{Stream, combine};
use crate::schema::{Args, Interval, Kind, Param, Spec};

pub static FAMILY: Family = Family {
    spec: Spec::positional(
        "Difference",
        "The size − 1 differences of neighbours, x[i+1] − x[i]",
        &[Param::required("size", Kind::Count(Interval::closed(2.0, 1e15)), "2", "of x")],
    ),
    build,
};

fn build(args: &Args, _: &mut Stream) -> Result<LinearMap> {
    let size = args.count("size")?;
    check_size(size as f64, size as f64)?;
    Ok(Box::new(Difference { size }))
}

/// The norm of the differences of `size` numbers. DᵀD is the path's Laplacian, with eigenvalues 4 sin²(kπ/2n).
pub(super) fn norm(size: usize) -> f64 {
    2.0 * libm::sin(PI * (size - 1) as f64 / (2 * size) as f64)
}

#[derive(Clone)]
struct Difference {
    size: usize,
}

impl Linear for Difference {
    fn shape(&self) -> (usize, usize) {
        (self.size - 1, self.size)
    }

    fn apply(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        combine(out, [x, &x[1..]], |[x, next]| next - x);
        Ok(())
    }

    fn apply_transposed(&mut self, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        let last = self.size - 1;
        out[0] = -y[0];
        combine(&mut out[1..last], [y, &y[1..]], |[before, y]| before - y);
        out[last] = y[last - 1];
        Ok(())
    }

    fn known_norm(&self) -> Option<f64> {
        Some(norm(self.size))
    }
}
