//! Products with a dense or sparse matrix. Large ones are cut into parts that idle threads can take.

use std::ops::Range;

use ndarray::Array2;

use super::{Sparse, add_scaled, dense, dot, parts};

/// The most rows whose products are held between the two halves of [`Matrix::pull_back`].
const BLOCK: usize = 256;

#[derive(Clone, Debug)]
pub enum Matrix {
    /// Every entry is stored, in row-major order.
    Dense(Array2<f64>),
    Sparse(Sparse),
}

impl Matrix {
    pub fn from_rows(height: usize, width: usize, entries: Vec<f64>) -> Self {
        Self::Dense(Array2::from_shape_vec((height, width), entries).expect("the entries fill the matrix"))
    }

    /// From entries that are stored column by column.
    pub fn from_columns(height: usize, width: usize, entries: &[f64]) -> Self {
        let by_rows = (0..height * width).map(|place| entries[place % width * height + place / width]);
        Self::from_rows(height, width, by_rows.collect())
    }

    pub fn transposed(self) -> Self {
        let (height, width) = self.shape();
        if let Self::Dense(_) = self {
            return Self::from_columns(width, height, &self.into_entries());
        }
        let mut entries = Vec::new();
        self.for_each_entry(|row, column, value| entries.push((column as u32, row as u32, value)));
        Self::Sparse(Sparse::from_entries(width, height, entries))
    }

    pub fn shape(&self) -> (usize, usize) {
        match self {
            Self::Dense(dense) => dense.dim(),
            Self::Sparse(sparse) => sparse.shape(),
        }
    }

    /// The cost of a product, in dense entries.
    pub fn work(&self) -> usize {
        match self {
            Self::Dense(dense) => dense.len(),
            Self::Sparse(sparse) => 4 * sparse.entries() + sparse.shape().0,
        }
    }

    /// Calls `visit(row, column, value)` for each entry that is stored.
    pub fn for_each_entry(&self, mut visit: impl FnMut(usize, usize, f64)) {
        match self {
            Self::Dense(dense) => dense.indexed_iter().for_each(|((row, column), &value)| visit(row, column, value)),
            Self::Sparse(sparse) => {
                for row in 0..sparse.shape().0 {
                    sparse.row(row).for_each(|(column, value)| visit(row, column, value));
                }
            }
        }
    }

    /// All entries, row by row.
    pub fn into_entries(self) -> Vec<f64> {
        if let Self::Dense(dense) = self {
            return dense.into_raw_vec_and_offset().0;
        }
        let (height, width) = self.shape();
        let mut entries = vec![0.0; height * width];
        self.for_each_entry(|row, column, value| entries[row * width + column] = value);
        entries
    }

    /// Copies of the columns at these places.
    pub fn columns(&self, places: &[usize]) -> Vec<Vec<f64>> {
        let (height, width) = self.shape();
        let mut slots = vec![None; width];
        for (slot, &place) in places.iter().enumerate() {
            slots[place] = Some(slot);
        }
        let mut columns = vec![vec![0.0; height]; places.len()];
        self.for_each_entry(|row, column, value| {
            if let Some(slot) = slots[column] {
                columns[slot][row] = value;
            }
        });
        columns
    }

    fn multiply_rows(&self, rows: Range<usize>, x: &[f64], out: &mut [f64]) {
        match self {
            Self::Dense(dense) => dense::multiply(dense_rows(dense, rows), x, out),
            Self::Sparse(sparse) => sparse.multiply(rows, x, out),
        }
    }

    fn add_rows(&self, rows: Range<usize>, weights: &[f64], out: &mut [f64]) {
        match self {
            Self::Dense(dense) => dense::add_rows(dense_rows(dense, rows), weights, out),
            Self::Sparse(sparse) => sparse.add_rows(rows, weights, out),
        }
    }

    /// Sets `out` to Bx, for the block B of these rows and columns.
    pub fn multiply_block(&self, rows: Range<usize>, columns: Range<usize>, x: &[f64], out: &mut [f64]) {
        if columns.len() == self.shape().1 {
            return self.multiply_rows(rows, x, out);
        }
        for (row, out) in rows.zip(out) {
            *out = match self {
                Self::Dense(dense) => dot(&dense_rows(dense, row..row + 1)[columns.clone()], x),
                Self::Sparse(sparse) => {
                    let entries = sparse.row(row).filter(|(column, _)| columns.contains(column));
                    entries.map(|(column, value)| value * x[column - columns.start]).sum()
                }
            };
        }
    }

    /// Sets `out` to Bᵀy, for the block B of these rows and columns.
    pub fn multiply_block_transposed(&self, rows: Range<usize>, columns: Range<usize>, y: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        if columns.len() == self.shape().1 {
            return self.add_rows(rows, y, out);
        }
        for (row, &weight) in rows.zip(y) {
            match self {
                Self::Dense(dense) => add_scaled(out, weight, &dense_rows(dense, row..row + 1)[columns.clone()]),
                Self::Sparse(sparse) => {
                    let entries = sparse.row(row).filter(|(column, _)| columns.contains(column));
                    entries.for_each(|(column, value)| out[column - columns.start] += weight * value);
                }
            }
        }
    }

    /// Sets `out` to Ax.
    pub fn multiply(&self, x: &[f64], out: &mut [f64]) {
        if self.work() < parts::LEAST {
            return self.multiply_rows(0..out.len(), x, out);
        }
        let height = out.len().div_ceil(parts::count(self.work())).next_multiple_of(4);
        parts::for_each(out, height, self.work(), &|part, out| {
            self.multiply_rows(part * height..part * height + out.len(), x, out);
        });
    }

    /// Sets `out` to Aᵀy.
    pub fn multiply_transposed(&self, y: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        self.add_rows(0..y.len(), y, out);
    }

    /// The same in parts, which other threads can take. It needs the buffer of [`Self::scratch`].
    pub fn multiply_transposed_in_parts(&self, y: &[f64], out: &mut [f64], scratch: &mut [f64]) {
        self.sum_over_rows(out, scratch, &|rows, out| self.add_rows(rows.clone(), &y[rows], out));
    }

    /// Each part of [`Self::pull_back`] sums into a vector of its own, which must be cheap beside its rows.
    fn pull_back_parts(&self) -> usize {
        parts::count(self.work()).min(1 << (self.work() / (16 * self.shape().1)).max(1).ilog2())
    }

    /// The scratch space that [`Self::pull_back`] needs.
    pub fn scratch(&self) -> Vec<f64> {
        let parts = self.pull_back_parts();
        vec![0.0; if parts > 1 { parts * self.padded_width() } else { 0 }]
    }

    /// Keeps the parts' sums on separate cache lines.
    fn padded_width(&self) -> usize {
        self.shape().1 + 32
    }

    /// Sets `out` to Aᵀφ(Ax) in one pass over the matrix. `link(first_row, products)` applies φ in place.
    pub fn pull_back(&self, x: &[f64], out: &mut [f64], scratch: &mut [f64], link: impl Fn(usize, &mut [f64]) + Sync) {
        // A block's rows should still be in the nearest cache when they are read again.
        let block = match self {
            Self::Dense(_) => (2560 / self.shape().1).clamp(4, BLOCK) & !3,
            Self::Sparse(_) => BLOCK,
        };
        self.sum_over_rows(out, scratch, &|rows, out| {
            let mut products = [0.0; BLOCK];
            let mut is_multiplied = false;
            for first in rows.clone().step_by(block) {
                let end = rows.end.min(first + block);
                let products = &mut products[..end - first];
                if !std::mem::take(&mut is_multiplied) {
                    self.multiply_rows(first..end, x, products);
                }
                link(first, products);
                match (self, products.as_mut_array()) {
                    (Self::Dense(dense), Some(four)) if end + 4 <= rows.end => {
                        *four = dense::add_and_multiply(dense_rows(dense, first..end + 4), *four, x, out);
                        is_multiplied = true;
                    }
                    _ => self.add_rows(first..end, products, out),
                }
            }
        });
    }

    /// Sets `out` to the sum of what `add(rows, sum)` adds for each part of the rows.
    fn sum_over_rows(&self, out: &mut [f64], scratch: &mut [f64], add: &(impl Fn(Range<usize>, &mut [f64]) + Sync)) {
        let (height, width) = self.shape();
        let parts = self.pull_back_parts();
        out.fill(0.0);
        if parts == 1 {
            return add(0..height, out);
        }
        parts::for_each(scratch, self.padded_width(), self.work(), &|part, sum| {
            let start = |part: usize| (part * height / parts).next_multiple_of(4).min(height);
            sum.fill(0.0);
            add(start(part)..start(part + 1), &mut sum[..width]);
        });
        scratch.chunks(self.padded_width()).for_each(|sum| add_scaled(out, 1.0, sum));
    }
}

fn dense_rows(dense: &Array2<f64>, rows: Range<usize>) -> &[f64] {
    &dense.as_slice().expect("dense matrices are row-major")[rows.start * dense.ncols()..rows.end * dense.ncols()]
}
