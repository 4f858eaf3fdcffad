//! The loop in which runs take turns on one thread.

use super::Run;
use crate::base::Result;
use crate::run::timing::slice::Slice;

/// After so many turns each, runs go on one after another, or an interruption would lose them all. By then slow
/// spells even out.
const MOST_TURNS: u32 = 100;

/// Gives each run a slice in its turn, until all have ended or are given up.
///
/// After each slice, `goes_on` gets the run's place in `runs` and the run. A run that has ended is then dropped, and so
/// is one for which `goes_on` is false.
pub fn take_turns(runs: Vec<Run>, slice: Slice, mut goes_on: impl FnMut(usize, &Run) -> Result<bool>) -> Result<()> {
    let mut turns = vec![0; runs.len()];
    let mut underway: Vec<(usize, Run)> = runs.into_iter().enumerate().collect();
    while let Some(next) = (0..underway.len()).min_by_key(|&next| turns[underway[next].0].min(MOST_TURNS)) {
        let (place, run) = &mut underway[next];
        run.advance(slice);
        turns[*place] += 1;
        if !goes_on(*place, run)? || run.summary.status.is_some() {
            underway.remove(next);
        }
    }
    Ok(())
}
