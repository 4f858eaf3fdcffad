//! Large work is cut into parts by its size alone, and idle threads may take some of them.

use std::cell::Cell;

use rayon::prelude::*;

use crate::base::pool;

/// The work, in entries, from which it is cut into parts.
pub(super) const LEAST: usize = 1 << 16;
/// The work from which parts are worth offering to threads that have work of their own.
const LARGE: usize = 1 << 19;
pub(super) const MOST_PARTS: usize = 16;

/// Which passes a thread offers parts of to the others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sharing {
    Never,
    /// Only the passes that gain much, since the other threads have work of their own.
    Large,
    All,
}

thread_local! {
    static SHARING: Cell<Sharing> = const { Cell::new(Sharing::Large) };
    static SHARED_PASSES: Cell<u64> = const { Cell::new(0) };
    static IS_BACKWARDS: Cell<bool> = const { Cell::new(false) };
}

impl Sharing {
    pub fn during<T>(self, work: impl FnOnce() -> T) -> T {
        let outer = SHARING.replace(self);
        scopeguard::defer!(SHARING.set(outer));
        work()
    }

    /// Whether a pass over this many entries is shared.
    pub fn covers(self, work: usize) -> bool {
        match self {
            Self::Never => false,
            Self::Large => work >= LARGE,
            Self::All => work >= LEAST,
        }
    }
}

/// How many passes this thread has shared with others since it began.
pub fn shared_passes() -> u64 {
    SHARED_PASSES.get()
}

pub(super) fn is_shared(work: usize) -> bool {
    work >= LEAST && SHARING.get().covers(work)
}

/// A power of two.
pub(super) fn count(work: usize) -> usize {
    if work < LEAST { 1 } else { 1 << (2 * work / LARGE).clamp(4, MOST_PARTS).ilog2() }
}

/// Does `each` on the parts of `out`, which are `length` long.
///
/// Every other call goes backwards, and so begins with what the last one left in the cache. Small shared work does
/// not: there each thread should meet its own half again.
pub(super) fn for_each<T: Send>(out: &mut [T], length: usize, work: usize, each: &(dyn Fn(usize, &mut [T]) + Sync)) {
    let each = |(part, out)| each(part, out);
    if is_shared(work) {
        SHARED_PASSES.set(SHARED_PASSES.get() + 1);
    }
    match (is_shared(work), IS_BACKWARDS.replace(!IS_BACKWARDS.get())) {
        (true, true) if work >= LARGE => {
            pool::install(|| out.par_chunks_mut(length).enumerate().with_max_len(1).rev().for_each(each))
        }
        (true, _) => pool::install(|| out.par_chunks_mut(length).enumerate().with_max_len(1).for_each(each)),
        (false, true) => out.chunks_mut(length).enumerate().rev().for_each(each),
        (false, false) => out.chunks_mut(length).enumerate().for_each(each),
    }
}
