//! Large work is cut into parts by its size alone, and idle threads may take some of them.

use std::cell::Cell;

use rayon::prelude::*;

/// The work, in entries, from which it is cut into parts.
pub(super) const LEAST: usize = 1 << 16;
/// The work from which parts are offered to other threads in any case.
const LARGE: usize = 1 << 19;
pub(super) const MOST_PARTS: usize = 16;

thread_local! {
    static IS_ALONE: Cell<bool> = const { Cell::new(false) };
    static IS_BACKWARDS: Cell<bool> = const { Cell::new(false) };
}

/// A run without rivals shares smaller work too. Among rivals that would only flatter the time of the last to end.
pub fn sharing_finely<T>(is_alone: bool, run: impl FnOnce() -> T) -> T {
    let outer = IS_ALONE.replace(is_alone);
    let result = run();
    IS_ALONE.set(outer);
    result
}

pub(super) fn is_shared(work: usize) -> bool {
    work >= LARGE || work >= LEAST && IS_ALONE.get()
}

/// A power of two.
pub(super) fn count(work: usize) -> usize {
    if work < LEAST { 1 } else { 1 << (2 * work / LARGE).clamp(4, MOST_PARTS).ilog2() }
}

/// Does `each` on the parts of `out`, which are `length` long.
///
/// Every other call goes backwards, and so begins with what the last one left in the cache. Small shared work does
/// not: there each thread should meet its own half again.
pub(super) fn for_each(out: &mut [f64], length: usize, work: usize, each: &(dyn Fn(usize, &mut [f64]) + Sync)) {
    let each = |(part, out)| each(part, out);
    match (is_shared(work), IS_BACKWARDS.replace(!IS_BACKWARDS.get())) {
        (true, true) if work >= LARGE => out.par_chunks_mut(length).enumerate().with_max_len(1).rev().for_each(each),
        (true, _) => out.par_chunks_mut(length).enumerate().with_max_len(1).for_each(each),
        (false, true) => out.chunks_mut(length).enumerate().rev().for_each(each),
        (false, false) => out.chunks_mut(length).enumerate().for_each(each),
    }
}
