//! Single passes over vectors. A formula is given per component and fused into one loop.

use std::array::from_fn;

use pulp::{Simd, WithSimd};

use super::parts;
use super::simd::{Lanes, vectorised, with_simd};

/// Partial sums kept side by side, enough to fill two 512-bit registers.
const LANES: usize = 16;

/// Sets `out[i] = formula([a[i], b[i], …])`.
#[inline]
pub fn combine<const N: usize>(out: &mut [f64], inputs: [&[f64]; N], formula: impl Fn([f64; N]) -> f64 + Sync) {
    update(
        out,
        inputs,
        #[inline(always)]
        move |_, values| formula(values),
    );
}

/// Sets `out[i] = formula(out[i], [a[i], b[i], …])`.
#[inline]
pub fn update<const N: usize>(out: &mut [f64], inputs: [&[f64]; N], formula: impl Fn(f64, [f64; N]) -> f64 + Sync) {
    #[expect(clippy::redundant_closure, reason = "`&formula` is called through a shim, where a long one stays scalar")]
    let pass = |out: &mut [f64], inputs: [&[f64]; N]| {
        vectorised!(update_inline(
            out,
            inputs,
            #[inline(always)]
            |out, values| formula(out, values)
        ))
    };
    in_parts(out, |first, out| pass(out, inputs.map(|input| &input[first..])));
}

/// Does `pass(first, part)` on each part of `out`, which begins at the component `first`. A short `out` is one part.
#[inline]
pub(super) fn in_parts(out: &mut [f64], pass: impl Fn(usize, &mut [f64]) + Sync) {
    if !parts::is_shared(out.len()) {
        return pass(0, out);
    }
    let length = part_length(out.len());
    parts::for_each(out, length, out.len(), &|part, out| pass(part * length, out));
}

fn part_length(length: usize) -> usize {
    length.div_ceil(parts::count(length)).next_multiple_of(LANES)
}

#[inline(always)]
pub(super) fn update_inline<const N: usize>(
    out: &mut [f64],
    mut inputs: [&[f64]; N],
    formula: impl Fn(f64, [f64; N]) -> f64,
) {
    let length = out.len();
    for input in &mut inputs {
        *input = &input[..length];
    }
    // One index into all slices lets the bounds checks go.
    for i in 0..length {
        let mut values = [0.0; N];
        for k in 0..N {
            values[k] = inputs[k][i];
        }
        out[i] = formula(out[i], values);
    }
}

/// The sum over i of `term([a[i], b[i], …])`.
#[inline]
pub fn sum<const N: usize>(inputs: [&[f64]; N], term: impl Fn([f64; N]) -> f64 + Sync) -> f64 {
    let pass = |inputs: [&[f64]; N]| with_simd(Sum { inputs, term: &term });
    let whole = inputs[0].len();
    if whole < parts::LEAST {
        return pass(inputs);
    }
    let mut sums = [0.0; parts::MOST_PARTS];
    let length = part_length(whole);
    parts::for_each(&mut sums[..whole.div_ceil(length)], 1, whole, &|part, sum| {
        sum[0] = pass(inputs.map(|input| &input[part * length..whole.min((part + 1) * length)]));
    });
    sums.iter().sum()
}

struct Sum<'a, const N: usize, T> {
    inputs: [&'a [f64]; N],
    term: T,
}

impl<const N: usize, T: Fn([f64; N]) -> f64> WithSimd for Sum<'_, N, T> {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f64 {
        let Self { inputs, term } = self;
        let length = inputs[0].len();
        let whole = inputs[0].len() / LANES;
        let mut blocks: [&[[f64; LANES]]; N] = [&[]; N];
        for k in 0..N {
            blocks[k] = &inputs[k].as_chunks().0[..whole];
        }
        let mut total = 0.0;
        if whole > 0 {
            let mut lanes = Lanes::<S, LANES>::new(simd);
            #[expect(clippy::needless_range_loop, reason = "one index into all inputs")]
            for block in 0..whole {
                // In other shapes of this loop the compiler computes the terms one by one; the benchmark shows it.
                let mut terms = [0.0; LANES];
                let mut parts: [&[f64]; N] = [&[]; N];
                for k in 0..N {
                    parts[k] = &blocks[k][block];
                }
                update_inline(
                    &mut terms,
                    parts,
                    #[inline(always)]
                    |_, values| term(values),
                );
                lanes.add(&terms);
            }
            total = lanes.total();
        }
        (whole * LANES..length).fold(total, |total, i| total + term(from_fn(|k| inputs[k][i])))
    }
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    sum([a, b], |[a, b]| a * b)
}

/// Adds `weight` times `x` to `out`.
pub fn add_scaled(out: &mut [f64], weight: f64, x: &[f64]) {
    update(out, [x], move |out, [x]| out + weight * x);
}

/// The Euclidean norm of the vector with components `component([a[i], b[i], …])`, at any scale.
#[inline]
pub fn norm_of<const N: usize>(inputs: [&[f64]; N], component: impl Fn([f64; N]) -> f64 + Sync) -> f64 {
    let squares = sum(inputs, |values| square(component(values)));
    if (1e-280..1e280).contains(&squares) || squares.is_nan() {
        return squares.sqrt();
    }
    let scale = if squares < 1.0 { 2f64.powi(600) } else { 2f64.powi(-600) };
    sum(inputs, |values| square(scale * component(values))).sqrt() / scale
}

pub fn norm(x: &[f64]) -> f64 {
    norm_of([x], |[x]| x)
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    norm_of([a, b], |[a, b]| a - b)
}

pub fn is_finite(x: &[f64]) -> bool {
    sum([x], |[x]| 0.0 * x) == 0.0
}

pub fn largest(x: &[f64]) -> f64 {
    x.iter().copied().fold(f64::NEG_INFINITY, f64::max)
}

/// ‖x‖∞
pub fn largest_magnitude(x: &[f64]) -> f64 {
    x.iter().fold(0.0, |largest, x| x.abs().max(largest))
}

#[inline(always)]
pub fn square(x: f64) -> f64 {
    x * x
}

/// Unlike `f64::clamp` it has no panic to branch to, and unlike `max` and `min` it keeps a NaN.
#[inline(always)]
pub fn clamp(x: f64, low: f64, high: f64) -> f64 {
    let raised = if x < low { low } else { x };
    if raised > high { high } else { raised }
}

/// Unlike `f64::min` it keeps a NaN.
#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b || a.is_nan() { a } else { b }
}

/// Unlike `f64::max` it keeps a NaN.
#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b || a.is_nan() { a } else { b }
}

/// Turns each pair (a[i], b[i]) by a Givens rotation.
pub fn rotate(a: &mut [f64], b: &mut [f64], cos: f64, sin: f64) {
    vectorised!(for (a, b) in a.iter_mut().zip(b) {
        (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a);
    });
}

/// The relative rounding of the arithmetic that gave this value, as far as its digits tell: single or double precision.
pub fn precision_of(value: f64) -> f64 {
    if f64::from(value as f32) == value { f32::EPSILON.into() } else { f64::EPSILON }
}

/// Zeros that are written out now, or the system would hand out its pages during the first steps, on the clock.
pub fn written_zeros(length: usize) -> Vec<f64> {
    let mut zeros = vec![1.0; length];
    std::hint::black_box(&mut zeros).fill(0.0);
    zeros
}
