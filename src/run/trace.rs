//! The history of a run, in bounded memory that is set aside before it starts.

use super::record::{Path, Row};
use crate::preset::{Axis, Metric, Metrics};

/// Every iteration up to this one is kept.
const COMPLETE: u64 = 10_000;
/// Past that, iterations are grouped into at most this many stretches.
const STRETCHES: usize = 1024;

pub struct Trace {
    complete: Vec<Row>,
    metrics: Vec<Metric>,
    /// For each stretch and metric, the row with the lowest value and the row with the highest.
    extremes: Vec<Row>,
    stretch_length: u64,
    last: Row,
}

impl Trace {
    pub fn new(recorded: Metrics, iterations: u64) -> Self {
        let mut metrics: Vec<Metric> = recorded.iter().collect();
        if metrics.is_empty() {
            metrics.push(Metric::Dn);
        }
        let extremes = Vec::with_capacity(if iterations > COMPLETE { 2 * metrics.len() * STRETCHES } else { 0 });
        Self {
            complete: Vec::with_capacity(iterations.min(COMPLETE) as usize + 1),
            metrics,
            extremes,
            stretch_length: 1,
            last: Row::START,
        }
    }

    /// Takes the rows of iterations 0, 1, 2, … in turn.
    pub fn push(&mut self, row: &Row) {
        self.last = *row;
        if row.iteration <= COMPLETE {
            return self.complete.push(*row);
        }
        let width = 2 * self.metrics.len();
        let past = row.iteration - COMPLETE - 1;
        if past == self.stretch_length * STRETCHES as u64 {
            self.join_stretches();
        }
        if past.is_multiple_of(self.stretch_length) {
            return self.extremes.extend(std::iter::repeat_n(*row, width));
        }
        let current = self.extremes.len() - width;
        for (pair, &metric) in self.extremes[current..].chunks_exact_mut(2).zip(&self.metrics) {
            widen(pair, metric, row);
        }
    }

    fn join_stretches(&mut self) {
        let width = 2 * self.metrics.len();
        for joined in 0..STRETCHES / 2 {
            self.extremes.copy_within(2 * joined * width..(2 * joined + 1) * width, joined * width);
            for slot in 0..width {
                let row = self.extremes[(2 * joined + 1) * width + slot];
                widen(&mut self.extremes[joined * width + slot / 2 * 2..], self.metrics[slot / 2], &row);
            }
        }
        self.extremes.truncate(STRETCHES / 2 * width);
        self.stretch_length *= 2;
    }

    pub fn rows(&self) -> Vec<Row> {
        let mut rows = self.complete.clone();
        for stretch in self.extremes.chunks(2 * self.metrics.len()) {
            let first = rows.len();
            for row in stretch {
                if rows[first..].iter().all(|kept| kept.iteration != row.iteration) {
                    rows.push(*row);
                }
            }
            rows[first..].sort_unstable_by_key(|row| row.iteration);
        }
        if rows.last().is_some_and(|row| row.iteration < self.last.iteration) {
            rows.push(self.last);
        }
        rows
    }
}

fn widen(pair: &mut [Row], metric: Metric, row: &Row) {
    let value = row.value(metric);
    if value < pair[0].value(metric) || pair[0].value(metric).is_nan() {
        pair[0] = *row;
    }
    if value > pair[1].value(metric) || pair[1].value(metric).is_nan() {
        pair[1] = *row;
    }
}

/// Keeps the first iterates of a path, which move most, and ever fewer of the later ones.
pub struct PathTrace {
    path: Path,
    stride: u64,
}

const PATH_HEAD: usize = 2000;
const PATH_TAIL: usize = 2000;

impl PathTrace {
    pub fn new(coordinates: Vec<usize>, iterations: u64) -> Self {
        let points =
            if coordinates.is_empty() { 0 } else { iterations.min((PATH_HEAD + PATH_TAIL) as u64) as usize + 1 };
        Self {
            path: Path { points: Vec::with_capacity(points * (Path::COSTS + coordinates.len())), coordinates },
            stride: 1,
        }
    }

    pub fn push(&mut self, row: &Row, x: &[f64]) {
        let (width, past) = (Path::COSTS + self.path.coordinates.len(), row.iteration.saturating_sub(PATH_HEAD as u64));
        if self.path.coordinates.is_empty() || !past.is_multiple_of(self.stride) {
            return;
        }
        if self.path.points.len() == (PATH_HEAD + PATH_TAIL) * width {
            for kept in 1..PATH_TAIL / 2 {
                let from = (PATH_HEAD + 2 * kept) * width;
                self.path.points.copy_within(from..from + width, (PATH_HEAD + kept) * width);
            }
            self.path.points.truncate((PATH_HEAD + PATH_TAIL / 2) * width);
            self.stride *= 2;
        }
        append(&mut self.path, row, x);
    }

    /// The path up to `x`, the iterate of `row`.
    pub fn path(&self, row: &Row, x: &[f64]) -> Path {
        let mut path = self.path.clone();
        if path.pairs([0, 0]).last().is_some_and(|last| last[0] < row.iteration as f64) {
            append(&mut path, row, x);
        }
        path
    }
}

fn append(path: &mut Path, row: &Row, x: &[f64]) {
    path.points.extend(
        Axis::ALL.iter().map(|&axis| row.cost(axis)).chain(path.coordinates.iter().map(|&coordinate| x[coordinate])),
    );
}
