//! Chooses the widest vector instructions that the processor has, at run time.

use std::sync::LazyLock;

use pulp::{Arch, Simd, WithSimd};

/// `PHIBENCH_SIMD=portable` turns the choice off, to test the code that other processors run.
static ARCH: LazyLock<Arch> = LazyLock::new(|| match std::env::var("PHIBENCH_SIMD").as_deref() {
    Ok("portable") => Arch::Scalar,
    _ => Arch::new(),
});

/// Compiles the block once per instruction set. Whatever it calls must be inlined to gain from that.
macro_rules! vectorised {
    ($body:expr) => {
        $crate::linalg::dispatch(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use vectorised;

/// The bound makes the closure `FnOnce` only. Any other kind is called through a shim that is not inlined, and the
/// closure's code would stay portable.
#[inline(always)]
pub fn dispatch<R>(body: impl FnOnce() -> R) -> R {
    ARCH.dispatch(body)
}

#[inline(always)]
pub(super) fn with_simd<K: WithSimd>(kernel: K) -> K::Output {
    ARCH.dispatch(kernel)
}

/// `N` partial sums in as many registers as they fill. Left to itself, the compiler often adds them one by one.
#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd, const N: usize> {
    simd: S,
    registers: [S::f64s; N],
}

impl<S: Simd, const N: usize> Lanes<S, N> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self { simd, registers: [simd.splat_f64s(0.0); N] }
    }

    #[inline(always)]
    pub fn add(&mut self, terms: &[f64; N]) {
        for (register, terms) in self.registers.iter_mut().zip(S::as_simd_f64s(terms).0) {
            *register = self.simd.add_f64s(*register, *terms);
        }
    }

    #[inline(always)]
    pub fn add_products(&mut self, a: &[f64; N], b: &[f64; N]) {
        let a = S::as_simd_f64s(a).0;
        let b = S::as_simd_f64s(b).0;
        for k in 0..N / S::F64_LANES {
            self.registers[k] = self.simd.add_f64s(self.registers[k], self.simd.mul_f64s(a[k], b[k]));
        }
    }

    /// Adds the upper half to the lower until one sum is left, whatever the registers' width.
    #[inline(always)]
    pub fn total(self) -> f64 {
        let mut sums = [0.0; N];
        let mut width = N / 2;
        S::as_mut_simd_f64s(&mut sums).0.copy_from_slice(&self.registers[..N / S::F64_LANES]);
        while width > 0 {
            for k in 0..width {
                sums[k] += sums[k + width];
            }
            width /= 2;
        }
        sums[0]
    }
}

pub fn instruction_set() -> &'static str {
    match *ARCH {
        Arch::Scalar => "portable",
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Arch::V3(_) => "AVX2",
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Arch::V4(_) => "AVX-512",
        _ => "native vectors",
    }
}
