//! The projection onto the symmetric matrices whose eigenvalues lie in an interval.
//!
//! It takes the symmetric part S and cuts its eigenvalues off. With c > ‖S‖ the matrix S + cI is positive definite, so
//! its singular values are S's eigenvalues plus c.

use super::interface::{Set, indicator};
use super::{Family, Prox};
use crate::base::{Error, Halt, Result, limits};
use crate::linalg::{Singular, Stream, clamp, combine, is_finite, norm};
use crate::schema::{Args, Interval, Kind, Param, Spec};

pub static FAMILY: Family = Family {
    spec: Spec::positional(
        "Spectrum",
        "The symmetric matrices, row by row, with eigenvalues between low and high",
        &[
            Param::required("low", Kind::Number(Interval::EXTENDED), "0", "the least eigenvalue, or -inf"),
            Param::required("high", Kind::Number(Interval::EXTENDED), "inf", "the greatest, or inf"),
        ],
    )
    .listed("Matrices", "Spectrum (PSD, semidefinite)"),
    build,
};

fn build(args: &Args, size: usize, _: &mut Stream) -> Result<Box<dyn Prox>> {
    let low = args.number("low")?;
    let high = args.number("high")?;
    if low > high || low == f64::INFINITY || high == f64::NEG_INFINITY {
        return Err(args.error("high", format!("no eigenvalue lies between {low} and {high}")));
    }
    let side = size.isqrt();
    if side * side != size {
        return Err(Error::input(format!("{size} unknowns make no square matrix")));
    }
    limits::reserve(12.0 * size as f64, "the decomposition")?;
    Ok(indicator(Spectrum { low, high, singular: Singular::new(side, side), eigenvalues: vec![0.0; side] }))
}

#[derive(Clone)]
struct Spectrum {
    low: f64,
    high: f64,
    singular: Singular,
    /// The eigenvalues of the projection.
    eigenvalues: Vec<f64>,
}

fn symmetrise(matrix: &mut [f64], side: usize) {
    for i in 0..side {
        for j in 0..i {
            let mean = 0.5 * (matrix[i * side + j] + matrix[j * side + i]);
            matrix[i * side + j] = mean;
            matrix[j * side + i] = mean;
        }
    }
}

impl Set for Spectrum {
    fn project_onto(&mut self, z: &mut [f64]) -> Result<(), Halt> {
        if !is_finite(z) {
            z.fill(f64::NAN);
            return Ok(());
        }
        let side = self.eigenvalues.len();
        let Self { low, high, .. } = *self;
        symmetrise(z, side);
        let length = norm(z);
        let shift = if length > 0.0 { 1.5 * length } else { clamp(0.0, low, high).abs() };
        z.iter_mut().step_by(side + 1).for_each(|diagonal| *diagonal += shift);
        self.singular.decompose(z)?;
        combine(&mut self.eigenvalues, [&self.singular.values], move |[value]| clamp(value - shift, low, high));
        self.singular.recompose(&self.eigenvalues, z)?;
        symmetrise(z, side);
        Ok(())
    }
}
