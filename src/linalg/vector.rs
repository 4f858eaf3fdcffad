//! Single passes over vectors. A formula is given per component and fused into one loop.

use std::array::from_fn;

use super::simd::vectorised;

/// Partial sums kept side by side, enough to fill two 512-bit registers.
pub(super) const LANES: usize = 16;

/// Sets `out[i] = formula([a[i], b[i], …])`.
#[inline]
pub fn combine<const N: usize>(out: &mut [f64], inputs: [&[f64]; N], formula: impl Fn([f64; N]) -> f64) {
    vectorised!(update_inline(
        out,
        inputs,
        #[inline(always)]
        |_, values| formula(values)
    ));
}

/// Sets `out[i] = formula(out[i], [a[i], b[i], …])`.
#[inline]
pub fn update<const N: usize>(out: &mut [f64], inputs: [&[f64]; N], formula: impl Fn(f64, [f64; N]) -> f64) {
    vectorised!(update_inline(out, inputs, &formula));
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
pub fn sum<const N: usize>(inputs: [&[f64]; N], term: impl Fn([f64; N]) -> f64) -> f64 {
    vectorised!(sum_inline(inputs, &term))
}

#[inline(always)]
pub(super) fn sum_inline<const N: usize>(inputs: [&[f64]; N], term: impl Fn([f64; N]) -> f64) -> f64 {
    let length = inputs[0].len();
    let whole = length / LANES;
    let mut blocks: [&[[f64; LANES]]; N] = [&[]; N];
    for k in 0..N {
        blocks[k] = &inputs[k].as_chunks().0[..whole];
    }
    let mut total = 0.0;
    if whole > 0 {
        let mut lanes = [0.0; LANES];
        for block in 0..whole {
            for (lane, partial) in lanes.iter_mut().enumerate() {
                let mut values = [0.0; N];
                for (value, input) in values.iter_mut().zip(&blocks) {
                    *value = input[block][lane];
                }
                *partial += term(values);
            }
        }
        total = add_lanes(&lanes);
    }
    (whole * LANES..length).fold(total, |total, i| total + term(from_fn(|k| inputs[k][i])))
}

/// Kept out of line: seeing this tree, the compiler would split the loop before it into narrow registers.
#[inline(never)]
pub(super) fn add_lanes(lanes: &[f64; LANES]) -> f64 {
    let eight: [f64; 8] = from_fn(|k| lanes[k] + lanes[k + 8]);
    let four: [f64; 4] = from_fn(|k| eight[k] + eight[k + 4]);
    (four[0] + four[2]) + (four[1] + four[3])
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
pub fn norm_of<const N: usize>(inputs: [&[f64]; N], component: impl Fn([f64; N]) -> f64) -> f64 {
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

/// Turns each pair (a[i], b[i]) by a Givens rotation.
pub fn rotate(a: &mut [f64], b: &mut [f64], cos: f64, sin: f64) {
    vectorised!(for (a, b) in a.iter_mut().zip(b) {
        (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a);
    });
}

/// Sets `out[i] = formula([x[i − 1], x[i], x[i + 1]])`, with zeros beyond the ends.
#[inline]
pub fn stencil(out: &mut [f64], x: &[f64], formula: impl Fn([f64; 3]) -> f64) {
    let last = x.len() - 1;
    out[0] = formula([0.0, x[0], x.get(1).copied().unwrap_or(0.0)]);
    if last > 0 {
        combine(&mut out[1..last], [x, &x[1..], &x[2..]], &formula);
        out[last] = formula([x[last - 1], x[last], 0.0]);
    }
}
