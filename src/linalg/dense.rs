//! Kernels on consecutive rows of a row-major matrix.

use ndarray::{Array2, ArrayView2, Axis, linalg::general_mat_mul, s};
use pulp::{Simd, WithSimd};
use rayon::prelude::*;

use super::simd::{Lanes, vectorised, with_simd};
use super::vector::{dot, update_inline};

/// Partial sums for each of four rows. More would not fit in the registers of AVX2.
const LANES: usize = 8;

/// Sets `out` to the products of `rows` with `x`.
pub(super) fn multiply(rows: &[f64], x: &[f64], out: &mut [f64]) {
    let (fours, rest) = out.as_chunks_mut::<4>();
    let (grouped, single) = rows.split_at(4 * x.len() * fours.len());
    with_simd(FourDots { rows: grouped, x, out: fours });
    rest.iter_mut().zip(single.chunks_exact(x.len())).for_each(|(out, row)| *out = dot(row, x));
}

#[inline(always)]
fn four_rows(group: &[f64], width: usize) -> [&[f64]; 4] {
    [&group[..width], &group[width..2 * width], &group[2 * width..3 * width], &group[3 * width..]]
}

/// Four rows at a time read `x` once and keep four streams from memory in flight.
struct FourDots<'a> {
    rows: &'a [f64],
    x: &'a [f64],
    out: &'a mut [[f64; 4]],
}

impl WithSimd for FourDots<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let width = self.x.len();
        let (x_blocks, x_tail) = self.x.as_chunks::<LANES>();
        for (group, out) in self.out.iter_mut().enumerate() {
            let rows = four_rows(&self.rows[4 * group * width..][..4 * width], width);
            let whole = x_blocks.len();
            let blocks = |k: usize| &rows[k].as_chunks::<LANES>().0[..whole];
            let a = blocks(0);
            let b = blocks(1);
            let c = blocks(2);
            let d = blocks(3);
            let [mut p, mut q, mut r, mut s] = [Lanes::<S, LANES>::new(simd); 4];
            for (block, x) in x_blocks.iter().enumerate() {
                p.add_products(&a[block], x);
                q.add_products(&b[block], x);
                r.add_products(&c[block], x);
                s.add_products(&d[block], x);
            }
            *out = [p.total(), q.total(), r.total(), s.total()];
            for (column, x) in (whole * LANES..).zip(x_tail) {
                out.iter_mut().zip(rows).for_each(|(out, row)| *out += row[column] * x);
            }
        }
    }
}

/// Adds each of `rows`, times its weight, to `out`.
pub(super) fn add_rows(rows: &[f64], weights: &[f64], out: &mut [f64]) {
    let width = out.len();
    vectorised!({
        let (fours, rest) = weights.as_chunks::<4>();
        let (grouped, single) = rows.split_at(4 * width * fours.len());
        for (&[p, q, r, s], group) in fours.iter().zip(grouped.chunks_exact(4 * width)) {
            update_inline(out, four_rows(group, width), |out, [a, b, c, d]| out + ((p * a + q * b) + (r * c + s * d)));
        }
        for (&weight, row) in rest.iter().zip(single.chunks_exact(width)) {
            update_inline(out, [row], |out, [a]| out + weight * a);
        }
    });
}

/// AAᵀ. Only the lower half is multiplied out, in bands that threads share.
pub fn gram(a: ArrayView2<f64>) -> Array2<f64> {
    const BAND: usize = 256;
    let size = a.nrows();
    let mut product = Array2::zeros((size, size));
    let bands: Vec<_> = product.axis_chunks_iter_mut(Axis(0), BAND).enumerate().rev().collect();
    bands.into_par_iter().with_max_len(1).for_each(|(index, mut band)| {
        let first = index * BAND;
        let end = index * BAND + band.nrows();
        let left = a.slice(s![first..end, ..]);
        let right = a.slice(s![..end, ..]);
        general_mat_mul(1.0, &left, &right.t(), 0.0, &mut band.slice_mut(s![.., ..end]));
    });
    for first in (0..size).step_by(32) {
        for column in first..size {
            for row in first..column.min(first + 32) {
                product[[row, column]] = product[[column, row]];
            }
        }
    }
    product
}
