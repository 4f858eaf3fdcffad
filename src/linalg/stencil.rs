//! Passes in which component i needs x[i − 1], x[i] and x[i + 1]. Beyond its ends x is 0.

use std::array::from_fn;
use std::ops::Range;

use super::simd::vectorised;
use super::vector::{Watch, all_parts};

/// The components in the widest register.
const REGISTER: usize = 8;

/// Sets `out[i] = formula([x[i − 1], x[i], x[i + 1]])`.
#[inline]
pub fn stencil(out: &mut [f64], x: &[f64], formula: impl Fn([f64; 3]) -> f64 + Copy + Sync) {
    update_by_stencil([out], [], x, formula, |value, _, _, _| [value]);
}

/// Sets the i-th components of `outs` to `update(value, x[i], those of outs, those of inputs)`, where the value is
/// that of [`stencil`]. It tells whether all values were finite.
#[inline]
pub fn update_by_stencil<const N: usize, const M: usize>(
    outs: [&mut [f64]; N],
    inputs: [&[f64]; M],
    x: &[f64],
    formula: impl Fn([f64; 3]) -> f64 + Copy + Sync,
    update: impl Fn(f64, f64, [f64; N], [f64; M]) -> [f64; N] + Copy + Sync,
) -> bool {
    all_parts(outs, |first, outs| {
        vectorised!(Part { first, outs, inputs, formula, update, watch: Watch::default() }.update_from(x))
    })
}

/// The share of a pass that one thread does.
struct Part<'a, const N: usize, const M: usize, F, U> {
    /// The component at which `outs` begin. `inputs` are whole.
    first: usize,
    outs: [&'a mut [f64]; N],
    inputs: [&'a [f64]; M],
    formula: F,
    update: U,
    watch: Watch,
}

impl<const N: usize, const M: usize, F, U> Part<'_, N, M, F, U>
where
    F: Fn([f64; 3]) -> f64,
    U: Fn(f64, f64, [f64; N], [f64; M]) -> [f64; N],
{
    #[inline(always)]
    fn update_from(mut self, x: &[f64]) -> bool {
        let end = self.first + self.outs[0].len();
        let mut done = self.first;
        // The left end takes a whole register, since later stores that straddled two would take twice as long.
        if let (0, Some(beginning)) = (done, x.first_chunk::<{ REGISTER + 1 }>()) {
            let mut padded = [0.0; REGISTER + 2];
            padded[1..].copy_from_slice(beginning);
            self.update_piece(0..REGISTER, &padded);
            done = REGISTER;
        }
        if done > 0 {
            let inner = done..end.min(x.len() - 1);
            done = inner.end;
            self.update_piece(inner.clone(), &x[inner.start - 1..]);
        }
        for i in done..end {
            let at = |k: usize| x.get(k).copied().unwrap_or(0.0);
            self.update_piece(i..i + 1, &[at(i.wrapping_sub(1)), x[i], at(i + 1)]);
        }
        self.watch.is_finite()
    }

    /// `around` begins with the component of x before the piece.
    #[inline(always)]
    fn update_piece(&mut self, piece: Range<usize>, around: &[f64]) {
        let length = piece.len();
        let [before, here, after] = [&around[..length], &around[1..][..length], &around[2..][..length]];
        let outs = self.outs.each_mut().map(|out| &mut out[piece.start - self.first..][..length]);
        let inputs = self.inputs.map(|input| &input[piece.start..][..length]);
        for i in 0..length {
            let value = (self.formula)([before[i], here[i], after[i]]);
            self.watch.see(value);
            let new = (self.update)(value, here[i], from_fn(|k| outs[k][i]), from_fn(|k| inputs[k][i]));
            for k in 0..N {
                outs[k][i] = new[k];
            }
        }
    }
}
