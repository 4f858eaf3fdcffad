//! Which threads share parallel work that no run's workers are there for.

use std::sync::{Mutex, OnceLock};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::lock;

/// Does `work`, whose parallel iterators then find threads to run on.
///
/// Those are rayon's global ones, except after a fork, as in Python's `multiprocessing`. A child has the parent's pool
/// but none of its threads, and would wait for them for ever.
pub fn install<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static FIRST_PROCESS: OnceLock<u32> = OnceLock::new();
    if rayon::current_thread_index().is_some() || *FIRST_PROCESS.get_or_init(std::process::id) == std::process::id() {
        return work();
    }
    of_this_child().install(work)
}

fn of_this_child() -> &'static ThreadPool {
    // A pool is never dropped, because that would signal threads that a further child does not have.
    static LATEST: Mutex<Option<(u32, &'static ThreadPool)>> = Mutex::new(None);
    let mut latest = lock(&LATEST);
    let process = std::process::id();
    let start = || &*Box::leak(Box::new(ThreadPoolBuilder::new().build().expect("the system gives threads")));
    let pool = latest.filter(|&(owner, _)| owner == process).map_or_else(start, |(_, pool)| pool);
    *latest = Some((process, pool));
    pool
}
