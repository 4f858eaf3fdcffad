//! The periodic convolution of an image with a kernel of odd size.

use std::sync::Arc;

use super::Linear;
use crate::base::Halt;
use crate::linalg::{add_scaled, combine, update};

/// A kernel, with its entries row by row.
#[derive(Clone, Debug)]
pub struct Kernel {
    pub height: usize,
    pub width: usize,
    pub entries: Vec<f64>,
}

#[derive(Clone)]
pub struct Convolution {
    rows: usize,
    columns: usize,
    form: Arc<Form>,
    /// A row, with what wraps around on either side of it.
    padded: Vec<f64>,
}

enum Form {
    /// The kernel is this one times its own transpose, which takes 2k products for a pixel in place of k².
    Separable(Vec<f64>),
    General(Kernel),
}

impl Convolution {
    pub fn new([rows, columns]: [usize; 2], kernel: Kernel) -> Self {
        Self { rows, columns, padded: vec![0.0; columns + kernel.width - 1], form: Arc::new(Form::General(kernel)) }
    }

    /// The convolution with the kernel whose entry (a, b) is `profile[a]·profile[b]`.
    pub fn separable([rows, columns]: [usize; 2], profile: Vec<f64>) -> Self {
        Self { rows, columns, padded: vec![0.0; columns + profile.len() - 1], form: Arc::new(Form::Separable(profile)) }
    }

    fn entries(&self) -> &[f64] {
        match &*self.form {
            Form::Separable(profile) => profile,
            Form::General(kernel) => &kernel.entries,
        }
    }

    /// Σ|k|, which bounds its norm.
    pub fn bound(&self) -> f64 {
        let total: f64 = self.entries().iter().map(|entry| entry.abs()).sum();
        if let Form::Separable(_) = *self.form { total * total } else { total }
    }

    /// The transpose is the convolution with the kernel turned by half a turn.
    fn convolve(&mut self, x: &[f64], out: &mut [f64], is_transposed: bool) {
        let Self { rows, columns, .. } = *self;
        let entries = match &*self.form {
            Form::Separable(profile) => profile,
            Form::General(kernel) => &kernel.entries,
        };
        // The weight of the neighbour at this place, counted from the top left.
        let weight = |place: usize| entries[if is_transposed { place } else { entries.len() - 1 - place }];
        let neighbour = |row: usize, offset: usize, height: usize| {
            let source = (row as isize + offset as isize - (height / 2) as isize).rem_euclid(rows as isize);
            &x[source as usize * columns..][..columns]
        };
        let reach = (self.padded.len() - columns) / 2;
        for (row, out) in out.chunks_exact_mut(columns).enumerate() {
            out.fill(0.0);
            match &*self.form {
                Form::Separable(profile) => {
                    let middle = &mut self.padded[reach..][..columns];
                    middle.fill(0.0);
                    add_weighted(middle, profile.len(), |k| (weight(k), neighbour(row, k, profile.len())));
                    wrap(&mut self.padded, reach);
                    add_weighted(out, profile.len(), |k| (weight(k), &self.padded[k..]));
                }
                Form::General(kernel) => {
                    for offset in 0..kernel.height {
                        combine(&mut self.padded[reach..][..columns], [neighbour(row, offset, kernel.height)], |[x]| x);
                        wrap(&mut self.padded, reach);
                        add_weighted(out, kernel.width, |k| (weight(offset * kernel.width + k), &self.padded[k..]));
                    }
                }
            }
        }
    }
}

/// Fills the `reach` places at either end of `padded` from the row between them.
fn wrap(padded: &mut [f64], reach: usize) {
    let columns = padded.len() - 2 * reach;
    for k in 0..reach {
        padded[reach - 1 - k] = padded[reach - 1 - k + columns];
        padded[reach + columns + k] = padded[reach + k];
    }
}

/// Adds `count` weighted rows to `out`, three in a pass.
fn add_weighted<'a>(out: &mut [f64], count: usize, term: impl Fn(usize) -> (f64, &'a [f64])) {
    for first in (0..count - count % 3).step_by(3) {
        let [(p, a), (q, b), (r, c)] = [first, first + 1, first + 2].map(&term);
        update(out, [a, b, c], move |out, [a, b, c]| out + (p * a + q * b + r * c));
    }
    for (weight, row) in (count - count % 3..count).map(term) {
        add_scaled(out, weight, row);
    }
}

impl Linear for Convolution {
    fn shape(&self) -> (usize, usize) {
        (self.rows * self.columns, self.rows * self.columns)
    }

    fn apply(&mut self, x: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.convolve(x, out, false);
        Ok(())
    }

    fn apply_transposed(&mut self, y: &[f64], out: &mut [f64]) -> Result<(), Halt> {
        self.convolve(y, out, true);
        Ok(())
    }

    fn work(&self) -> usize {
        let passes = if let Form::Separable(_) = *self.form { 2 } else { 1 };
        self.rows * self.columns * passes * self.entries().len()
    }

    /// Without negative entries, a constant image is stretched most.
    fn known_norm(&self) -> Option<f64> {
        self.entries().iter().all(|&entry| entry >= 0.0).then(|| self.bound())
    }
}
