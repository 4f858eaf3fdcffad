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
            let [a, b, c, d] = blocks_of(rows, whole);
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
        for (&weights, group) in fours.iter().zip(grouped.chunks_exact(4 * width)) {
            update_inline(out, four_rows(group, width), |out, entries| out + weighted(weights, entries));
        }
        for (&weight, row) in rest.iter().zip(single.chunks_exact(width)) {
            update_inline(out, [row], |out, [a]| out + weight * a);
        }
    });
}

/// Of eight rows, adds the first four with their weights to `out`, and gives the products of the others with `x`.
/// The first are still in the cache, so that work is done while the others arrive from memory.
pub(super) fn add_and_multiply(rows: &[f64], weights: [f64; 4], x: &[f64], out: &mut [f64]) -> [f64; 4] {
    with_simd(AddAndMultiply { rows, weights, x, out })
}

struct AddAndMultiply<'a> {
    rows: &'a [f64],
    weights: [f64; 4],
    x: &'a [f64],
    out: &'a mut [f64],
}

impl WithSimd for AddAndMultiply<'_> {
    type Output = [f64; 4];

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> [f64; 4] {
        let Self { rows, weights, x, out } = self;
        let width = x.len();
        let whole = width / LANES;
        let behind = four_rows(&rows[..4 * width], width);
        let ahead = four_rows(&rows[4 * width..], width);
        let [a, b, c, d] = blocks_of(ahead, whole);
        let [e, f, g, h] = blocks_of(behind, whole);
        let x_blocks = &x.as_chunks::<LANES>().0[..whole];
        let (out_blocks, out_tail) = out.as_chunks_mut::<LANES>();
        let out_blocks = &mut out_blocks[..whole];
        let mut sums = [Lanes::<S, LANES>::new(simd); 4];
        for block in 0..whole {
            sums[0].add_products(&a[block], &x_blocks[block]);
            sums[1].add_products(&b[block], &x_blocks[block]);
            sums[2].add_products(&c[block], &x_blocks[block]);
            sums[3].add_products(&d[block], &x_blocks[block]);
            add_four(simd, &mut out_blocks[block], weights, [&e[block], &f[block], &g[block], &h[block]]);
        }
        let mut products = [sums[0].total(), sums[1].total(), sums[2].total(), sums[3].total()];
        for (column, out) in (whole * LANES..).zip(out_tail) {
            products.iter_mut().zip(ahead).for_each(|(product, row)| *product += row[column] * x[column]);
            *out += weighted(weights, behind.map(|row| row[column]));
        }
        products
    }
}

#[inline(always)]
fn blocks_of(rows: [&[f64]; 4], count: usize) -> [&[[f64; LANES]]; 4] {
    let blocks = |k: usize| &rows[k].as_chunks::<LANES>().0[..count];
    [blocks(0), blocks(1), blocks(2), blocks(3)]
}

#[inline(always)]
fn weighted([p, q, r, s]: [f64; 4], [a, b, c, d]: [f64; 4]) -> f64 {
    (p * a + q * b) + (r * c + s * d)
}

/// Adds what [`weighted`] gives, in registers.
#[inline(always)]
fn add_four<S: Simd>(simd: S, out: &mut [f64; LANES], weights: [f64; 4], rows: [&[f64; LANES]; 4]) {
    for (k, out) in S::as_mut_simd_f64s(out).0.iter_mut().enumerate() {
        let mut terms = [*out; 4];
        for row in 0..4 {
            terms[row] = simd.mul_f64s(simd.splat_f64s(weights[row]), S::as_simd_f64s(rows[row]).0[k]);
        }
        let [a, b, c, d] = terms;
        *out = simd.add_f64s(*out, simd.add_f64s(simd.add_f64s(a, b), simd.add_f64s(c, d)));
    }
}

/// AAᵀ. Only the lower half is multiplied out, in bands that threads share.
pub fn gram(a: ArrayView2<f64>) -> Array2<f64> {
    const BAND: usize = 256;
    let size = a.nrows();
    let mut product = Array2::zeros((size, size));
    let bands: Vec<_> = product.axis_chunks_iter_mut(Axis(0), BAND).enumerate().rev().collect();
    let multiply_out = |(index, mut band): (usize, ndarray::ArrayViewMut2<f64>)| {
        let first = index * BAND;
        let end = index * BAND + band.nrows();
        let left = a.slice(s![first..end, ..]);
        let right = a.slice(s![..end, ..]);
        general_mat_mul(1.0, &left, &right.t(), 0.0, &mut band.slice_mut(s![.., ..end]));
    };
    crate::base::pool::install(|| bands.into_par_iter().with_max_len(1).for_each(multiply_out));
    for first in (0..size).step_by(32) {
        for column in first..size {
            for row in first..column.min(first + 32) {
                product[[row, column]] = product[[column, row]];
            }
        }
    }
    product
}
