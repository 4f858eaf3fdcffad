//! The sizes past which input is refused.

use std::sync::LazyLock;

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

use super::{Error, Result};

pub const UNKNOWNS: f64 = 1e8;
pub const RUNS: usize = 1_000_000;
pub const PRESET_BYTES: usize = 16 << 20;
pub const NESTING: usize = 64;
pub const FORMULA_CHARACTERS: usize = 10_000;

/// The bytes that this process may use: the machine's, or less under the cap of its cgroup or of `ulimit`.
pub fn memory() -> f64 {
    static BYTES: LazyLock<u64> = LazyLock::new(|| {
        let caps = caps_of_system().into_iter().chain(caps_of_ulimit());
        caps.filter(|&bytes| bytes > 0).min().unwrap_or(u64::MAX)
    });
    *BYTES as f64
}

fn caps_of_system() -> Vec<u64> {
    let Ok(mut system) = System::new() else { return Vec::new() };
    system.refresh_memory();
    // A container limits the cgroup at its root. Slurm and systemd limit the process's own, or one above it.
    let of_container = system.cgroup_limits();
    let of_process = sysinfo::get_current_pid().ok().and_then(|id| {
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), false, ProcessRefreshKind::nothing());
        system.process(id)?.cgroup_limits()
    });
    let of_cgroups = of_container.into_iter().chain(of_process).map(|limits| limits.total_memory);
    of_cgroups.chain([system.total_memory()]).collect()
}

/// The limits of `ulimit -v` and `ulimit -d`.
#[cfg(all(unix, not(target_os = "openbsd")))]
fn caps_of_ulimit() -> Vec<u64> {
    [rlimit::Resource::AS, rlimit::Resource::DATA].into_iter().filter_map(|resource| resource.get_soft().ok()).collect()
}

#[cfg(not(all(unix, not(target_os = "openbsd"))))]
fn caps_of_ulimit() -> Vec<u64> {
    Vec::new()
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
