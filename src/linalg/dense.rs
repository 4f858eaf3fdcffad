//! Kernels on consecutive rows of a row-major matrix.

use ndarray::{Array2, ArrayView2, Axis, linalg::general_mat_mul, s};
use rayon::prelude::*;

use super::simd::vectorised;
use super::vector::{LANES, add_lanes, sum_inline, update_inline};

/// Sets `out` to the products of `rows` with `x`.
pub(super) fn multiply(rows: &[f64], x: &[f64], out: &mut [f64]) {
    let width = x.len();
    vectorised!({
        let (fours, rest) = out.as_chunks_mut::<4>();
        let (grouped, single) = rows.split_at(4 * width * fours.len());
        for (out, group) in fours.iter_mut().zip(grouped.chunks_exact(4 * width)) {
            *out = four_dots(four_rows(group, width), x);
        }
        for (out, row) in rest.iter_mut().zip(single.chunks_exact(width)) {
            *out = sum_inline([row, x], |[a, x]| a * x);
        }
    });
}

#[inline(always)]
fn four_rows(group: &[f64], width: usize) -> [&[f64]; 4] {
    [&group[..width], &group[width..2 * width], &group[2 * width..3 * width], &group[3 * width..]]
}

/// Four rows at a time read `x` once and keep four streams from memory in flight.
#[inline(always)]
fn four_dots(rows: [&[f64]; 4], x: &[f64]) -> [f64; 4] {
    #[inline(always)]
    fn add_products(lanes: &mut [f64; LANES], a: &[f64; LANES], x: &[f64; LANES]) {
        for lane in 0..LANES {
            lanes[lane] += a[lane] * x[lane];
        }
    }
    let (x_blocks, x_tail) = x.as_chunks::<LANES>();
    let whole = x_blocks.len();
    let blocks = |k: usize| &rows[k].as_chunks::<LANES>().0[..whole];
    let (a, b, c, d) = (blocks(0), blocks(1), blocks(2), blocks(3));
    let mut lanes = [[0.0; LANES]; 4];
    for (block, x) in x_blocks.iter().enumerate() {
        add_products(&mut lanes[0], &a[block], x);
        add_products(&mut lanes[1], &b[block], x);
        add_products(&mut lanes[2], &c[block], x);
        add_products(&mut lanes[3], &d[block], x);
    }
    let mut totals = [0.0; 4];
    for k in 0..4 {
        let tail = rows[k][whole * LANES..].iter().zip(x_tail);
        totals[k] = tail.fold(add_lanes(&lanes[k]), |total, (a, x)| total + a * x);
    }
    totals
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
        let (first, end) = (index * BAND, index * BAND + band.nrows());
        let (left, right) = (a.slice(s![first..end, ..]), a.slice(s![..end, ..]));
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
