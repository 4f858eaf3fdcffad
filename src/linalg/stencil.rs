//! Passes in which component i needs x[i − 1], x[i] and x[i + 1]. Beyond its ends x is 0.

use super::simd::vectorised;
use super::vector::in_parts;

/// The components in the widest register.
const REGISTER: usize = 8;

/// Sets `out[i] = formula([x[i − 1], x[i], x[i + 1]])`.
#[inline]
pub fn stencil(out: &mut [f64], x: &[f64], formula: impl Fn([f64; 3]) -> f64 + Copy + Sync) {
    in_parts(out, |first, out| vectorised!(fill_part(out, first, x, formula)));
}

/// `out` is the share of one thread, and begins at the component `first`.
#[inline(always)]
fn fill_part(out: &mut [f64], first: usize, x: &[f64], formula: impl Fn([f64; 3]) -> f64 + Copy) {
    let end = first + out.len();
    let mut done = first;
    // The left end takes a whole register, since later stores that straddled two would take twice as long.
    if let (0, Some(beginning)) = (done, x.first_chunk::<{ REGISTER + 1 }>()) {
        let mut padded = [0.0; REGISTER + 2];
        padded[1..].copy_from_slice(beginning);
        fill(&mut out[..REGISTER], &padded, formula);
        done = REGISTER;
    }
    if done > 0 {
        let inner_end = end.min(x.len() - 1);
        fill(&mut out[done - first..inner_end - first], &x[done - 1..], formula);
        done = inner_end;
    }
    let at = |k: usize| x.get(k).copied().unwrap_or(0.0);
    for i in done..end {
        out[i - first] = formula([at(i.wrapping_sub(1)), x[i], at(i + 1)]);
    }
}

/// `around` begins with the component of x before those of `out`.
#[inline(always)]
fn fill(out: &mut [f64], around: &[f64], formula: impl Fn([f64; 3]) -> f64) {
    let length = out.len();
    let [before, here, after] = [&around[..length], &around[1..][..length], &around[2..][..length]];
    for i in 0..length {
        out[i] = formula([before[i], here[i], after[i]]);
    }
}
