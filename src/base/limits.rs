//! The sizes past which input is refused.

use std::sync::LazyLock;

use super::{Error, Result};

pub const UNKNOWNS: f64 = 1e8;
pub const RUNS: usize = 1_000_000;
pub const PRESET_BYTES: usize = 16 << 20;
pub const NESTING: usize = 64;
pub const FORMULA_CHARACTERS: usize = 10_000;

/// The bytes that this process may use: the machine's, or less under a container's or `ulimit`'s cap.
pub fn memory() -> f64 {
    static BYTES: LazyLock<u64> = LazyLock::new(|| {
        let mut system = sysinfo::System::new().ok();
        system.iter_mut().for_each(|system| system.refresh_memory());
        let container = system.as_ref().and_then(|system| system.cgroup_limits()).map(|limits| limits.total_memory);
        #[cfg(all(unix, not(target_os = "openbsd")))]
        let address_space = rlimit::Resource::AS.get().ok().map(|(soft, _)| soft);
        #[cfg(not(all(unix, not(target_os = "openbsd"))))]
        let address_space = None;
        let known = [system.map(|system| system.total_memory()), container, address_space];
        known.into_iter().flatten().filter(|&bytes| bytes > 0).min().unwrap_or(u64::MAX)
    });
    *BYTES as f64
}

/// Refuses `what` if that many floating-point numbers do not fit in memory.
pub fn reserve(numbers: f64, what: &str) -> Result<()> {
    let bytes = 8.0 * numbers;
    // The program itself, its threads and the allocator's slack need room too.
    if bytes > 0.85 * memory() {
        let [needed, available] = [bytes, memory()].map(|bytes| super::text::short(bytes / 1e9, 3));
        return Err(Error::input(format!("{what} needs about {needed} GB of memory, and the limit is {available} GB")));
    }
    Ok(())
}

pub fn check_unknowns(unknowns: f64) -> Result<()> {
    if unknowns > UNKNOWNS {
        return Err(Error::input(format!("{unknowns} unknowns are more than the limit of 10^8")));
    }
    Ok(())
}
