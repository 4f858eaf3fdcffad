//! Which whole iterates a run keeps.

use phibench::internals::run::driver::checkpoints::{Checkpoints, schedule};

#[test]
fn a_short_run_keeps_every_iterate_and_a_long_one_stays_within_its_room() {
    assert_eq!(schedule(200, 5), [0, 1, 2, 3, 4]);
    let long = Checkpoints::new(1000, 1 << 40, 41_999).all;
    let iterations: Vec<u64> = long.iter().map(|checkpoint| checkpoint.iteration).collect();
    assert_eq!(iterations.len(), 41);
    assert!(iterations[1..].windows(2).all(|pair| pair[0] < pair[1] && pair[1] <= 3 * pair[0]));
    assert!(iterations[40] > 1 << 38);
}
