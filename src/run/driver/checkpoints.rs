//! Whole iterates along a run, for the window's cursor. Their memory is set aside before the run starts.

use std::sync::Arc;

use crate::run::store::record::Checkpoint;

const MOST: usize = 200;

pub(crate) struct Checkpoints {
    /// Each has its iteration from the outset, and its x once the run gets there.
    all: Vec<Checkpoint>,
    taken: usize,
}

/// The start, and then iterations that lie evenly on a logarithmic axis, since most happens early.
fn schedule(count: usize, iterations: u64) -> Vec<u64> {
    let mut chosen = Vec::new();
    let mut next = 0;
    while chosen.len() < count && next < iterations {
        chosen.push(next);
        let left = (count + 1 - chosen.len()) as f64;
        let growth = (iterations as f64 / next.max(1) as f64).powf(1.0 / left);
        next = ((next as f64 * growth) as u64).max(next + 1);
    }
    chosen
}

impl Checkpoints {
    /// The checkpoints of a run with this limit on its iterations. They hold at most `room` numbers.
    pub fn new(size: usize, iterations: u64, room: usize) -> Self {
        let blank = |iteration| Checkpoint { iteration, x: Arc::new(vec![0.0; size]) };
        let count = (room / size.max(1)).min(MOST);
        Self { all: schedule(count, iterations).into_iter().map(blank).collect(), taken: 0 }
    }

    /// Takes every iterate in turn.
    #[inline]
    pub fn offer(&mut self, iteration: u64, x: &[f64]) {
        if let Some(checkpoint) = self.all.get_mut(self.taken).filter(|checkpoint| checkpoint.iteration == iteration) {
            Arc::make_mut(&mut checkpoint.x).copy_from_slice(x);
            self.taken += 1;
        }
    }

    pub fn taken(&self) -> Vec<Checkpoint> {
        self.all[..self.taken].to_vec()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_run_keeps_every_iterate_and_a_long_one_stays_within_its_room() {
        assert_eq!(schedule(200, 5), [0, 1, 2, 3, 4]);
        let long = Checkpoints::new(1000, 1 << 40, 41_999).all;
        let iterations: Vec<u64> = long.iter().map(|checkpoint| checkpoint.iteration).collect();
        assert_eq!(iterations.len(), 41);
        assert!(iterations[1..].windows(2).all(|pair| pair[0] < pair[1] && pair[1] <= 3 * pair[0]));
        assert!(iterations[40] > 1 << 38);
    }
}
