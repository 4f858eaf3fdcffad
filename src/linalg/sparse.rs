//! Sparse rows, stored as compactly as their contents allow, since their products are bound by memory.

use std::ops::Range;

#[derive(Clone, Debug)]
enum Columns {
    Narrow(Vec<u16>),
    Wide(Vec<u32>),
}

#[derive(Clone, Debug)]
pub struct Sparse {
    width: usize,
    /// Row i has the entries `starts[i]..starts[i + 1]`.
    starts: Vec<usize>,
    columns: Columns,
    /// Absent where every entry is 1, as in data sets of categories.
    values: Option<Vec<f64>>,
}

/// Collects a sparse matrix row by row.
pub struct SparseBuilder {
    starts: Vec<usize>,
    columns: Vec<u32>,
    values: Vec<f64>,
}

impl SparseBuilder {
    pub fn new() -> Self {
        Self { starts: vec![0], columns: Vec::new(), values: Vec::new() }
    }

    pub fn push(&mut self, column: u32, value: f64) {
        if value != 0.0 {
            self.columns.push(column);
            self.values.push(value);
        }
    }

    pub fn end_row(&mut self) {
        self.starts.push(self.columns.len());
    }

    /// The matrix whose first column is the one pushed as `first_column`.
    pub fn finish(self, width: usize, first_column: u32) -> Sparse {
        let shifted = self.columns.into_iter().map(|column| column - first_column);
        let columns = if width <= 1 << 16 {
            Columns::Narrow(shifted.map(|column| column as u16).collect())
        } else {
            Columns::Wide(shifted.collect())
        };
        let values = self.values.iter().any(|&value| value != 1.0).then_some(self.values);
        Sparse { width, starts: self.starts, columns, values }
    }
}

trait Index: Copy {
    fn get(self) -> usize;
}

impl Index for u16 {
    fn get(self) -> usize {
        self.into()
    }
}

impl Index for u32 {
    fn get(self) -> usize {
        self as usize
    }
}

impl Sparse {
    /// From (row, column, value) in any order. Entries at the same place add up.
    pub fn from_entries(height: usize, width: usize, mut entries: Vec<(u32, u32, f64)>) -> Self {
        entries.sort_by_key(|&(row, column, _)| (row, column));
        let mut places = entries.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).peekable();
        let mut builder = SparseBuilder::new();
        for row in 0..height {
            while let Some(place) = places.next_if(|place| place[0].0 as usize == row) {
                builder.push(place[0].1, place.iter().map(|entry| entry.2).sum());
            }
            builder.end_row();
        }
        builder.finish(width, 0)
    }

    pub fn shape(&self) -> (usize, usize) {
        (self.starts.len() - 1, self.width)
    }

    pub fn entries(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    /// The columns and values of a row.
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        (self.starts[row]..self.starts[row + 1]).map(|entry| {
            let column = match &self.columns {
                Columns::Narrow(columns) => columns[entry].get(),
                Columns::Wide(columns) => columns[entry].get(),
            };
            (column, self.values.as_ref().map_or(1.0, |values| values[entry]))
        })
    }

    pub(super) fn multiply(&self, rows: Range<usize>, x: &[f64], out: &mut [f64]) {
        let starts = &self.starts[rows.start..=rows.end];
        match &self.columns {
            Columns::Narrow(columns) => gather(starts, columns, self.values.as_deref(), x, out),
            Columns::Wide(columns) => gather(starts, columns, self.values.as_deref(), x, out),
        }
    }

    pub(super) fn add_rows(&self, rows: Range<usize>, weights: &[f64], out: &mut [f64]) {
        let starts = &self.starts[rows.start..=rows.end];
        match &self.columns {
            Columns::Narrow(columns) => scatter(starts, columns, self.values.as_deref(), weights, out),
            Columns::Wide(columns) => scatter(starts, columns, self.values.as_deref(), weights, out),
        }
    }
}

fn gather<I: Index>(starts: &[usize], columns: &[I], values: Option<&[f64]>, x: &[f64], out: &mut [f64]) {
    for (out, ends) in out.iter_mut().zip(starts.windows(2)) {
        let (fours, rest) = columns[ends[0]..ends[1]].as_chunks::<4>();
        let mut total = 0.0;
        if let Some(values) = values {
            let (value_fours, value_rest) = values[ends[0]..ends[1]].as_chunks::<4>();
            for ([a, b, c, d], [p, q, r, s]) in fours.iter().zip(value_fours) {
                total += (p * x[a.get()] + q * x[b.get()]) + (r * x[c.get()] + s * x[d.get()]);
            }
            *out = rest.iter().zip(value_rest).fold(total, |total, (column, value)| total + value * x[column.get()]);
        } else {
            for [a, b, c, d] in fours {
                total += (x[a.get()] + x[b.get()]) + (x[c.get()] + x[d.get()]);
            }
            *out = rest.iter().fold(total, |total, column| total + x[column.get()]);
        }
    }
}

fn scatter<I: Index>(starts: &[usize], columns: &[I], values: Option<&[f64]>, weights: &[f64], out: &mut [f64]) {
    for (&weight, ends) in weights.iter().zip(starts.windows(2)) {
        let columns = &columns[ends[0]..ends[1]];
        if let Some(values) = values {
            for (column, value) in columns.iter().zip(&values[ends[0]..ends[1]]) {
                out[column.get()] += weight * value;
            }
        } else {
            let (fours, rest) = columns.as_chunks::<4>();
            for four in fours {
                four.iter().for_each(|column| out[column.get()] += weight);
            }
            rest.iter().for_each(|column| out[column.get()] += weight);
        }
    }
}
