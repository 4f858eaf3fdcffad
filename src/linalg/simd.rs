//! Chooses the widest vector instructions that the processor has, at run time.

use std::sync::LazyLock;

use pulp::Arch;

/// `PHIBENCH_SIMD=portable` turns the choice off, to test the code that other processors run.
static ARCH: LazyLock<Arch> = LazyLock::new(|| match std::env::var("PHIBENCH_SIMD").as_deref() {
    Ok("portable") => Arch::Scalar,
    _ => Arch::new(),
});

/// Compiles the block once per instruction set. Whatever it calls must be inlined to gain from that.
macro_rules! vectorised {
    ($body:expr) => {
        $crate::linalg::simd::arch().dispatch(
            #[inline(always)]
            || $body,
        )
    };
}
pub(super) use vectorised;

#[inline]
pub(super) fn arch() -> Arch {
    *ARCH
}

pub fn instruction_set() -> &'static str {
    match arch() {
        Arch::Scalar => "portable",
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Arch::V3(_) => "AVX2",
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Arch::V4(_) => "AVX-512",
        _ => "native vectors",
    }
}
