//! exp and log(1 + exp) without branches or calls, so that loops over them use vector instructions.

use super::clamp;

/// Adding this rounds a number to an integer, which then stands in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
/// ln 2 in two parts; the first has so few digits that its product with any exponent is exact.
const LN_2_HIGH: f64 = 0.693_147_180_369_123_8;
const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;

/// eˣ within 2 ulps for every x, subnormal results included.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    let x = clamp(x, -746.0, 710.0);
    let k = (x * std::f64::consts::LOG2_E + ROUNDER) - ROUNDER;
    let r = (x - k * LN_2_HIGH) - k * LN_2_LOW;
    let r2 = r * r;
    let r4 = r2 * r2;
    // Taylor's series to r¹³, grouped so that few operations wait for each other.
    let low = (1.0 / 2.0 + r * (1.0 / 6.0)) + r2 * (1.0 / 24.0 + r * (1.0 / 120.0));
    let middle = (1.0 / 720.0 + r * (1.0 / 5040.0)) + r2 * (1.0 / 40320.0 + r * (1.0 / 362880.0));
    let high = (1.0 / 3628800.0 + r * (1.0 / 39916800.0)) + r2 * (1.0 / 479001600.0 + r * (1.0 / 6227020800.0));
    let mantissa = 1.0 + (r + r2 * (low + r4 * (middle + r4 * high)));
    // 2ᵏ itself may be out of range while the result is not.
    let half = (0.5 * k + ROUNDER) - ROUNDER;
    mantissa * power_of_two(half) * power_of_two(k - half)
}

#[inline(always)]
fn power_of_two(k: f64) -> f64 {
    f64::from_bits((k + (ROUNDER + 1023.0)).to_bits() << 52)
}

/// log(1 + eˣ), without overflow.
#[inline(always)]
pub fn softplus(x: f64) -> f64 {
    // log(1 + t) = 2 artanh s with s = t/(2 + t) ≤ 1/3, whose series gains a digit a term.
    let t = exp(-x.abs());
    let s = t / (2.0 + t);
    let z = s * s;
    let z2 = z * z;
    let z4 = z2 * z2;
    let four_terms = |k: f64| (1.0 / k + z * (1.0 / (k + 2.0))) + z2 * (1.0 / (k + 4.0) + z * (1.0 / (k + 6.0)));
    let tail = (four_terms(3.0) + z4 * four_terms(11.0)) + z4 * z4 * (four_terms(19.0) + z4 * four_terms(27.0));
    // 2s = t − st, which keeps the last bits of a tiny t.
    (if x > 0.0 { x } else { 0.0 }) + (t - s * (t - 2.0 * z * tail))
}
