/// It aligns large vectors to cache lines and backs them with huge pages, which the kernels gain from.
#[cfg(any(not(feature = "python"), feature = "internals"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    phibench::command_line()
}
