//! Vector kernels, dense and sparse matrices, norms.
//!
//! Every sum is taken in an order fixed by the sizes alone, and no multiplication is fused with an addition. So
//! results are the same to the bit for any number of threads and any vector instructions. The exception is a product of two
//! matrices, which `ndarray` fuses where the processor can.

mod cholesky;
mod dense;
mod elementary;
mod least_squares;
mod matrix;
mod orthonormal;
mod parts;
mod simd;
mod singular;
mod sparse;
mod spectral;
mod stencil;
mod stream;
mod vector;

pub use cholesky::Cholesky;
pub use dense::gram;
pub use elementary::{exp, softplus};
pub use least_squares::Triangle;
pub use matrix::Matrix;
pub use orthonormal::orthonormalise_rows;
pub use parts::{Sharing, shared_passes};
pub(crate) use simd::vectorised;
pub use simd::{dispatch, instruction_set};
pub use singular::Singular;
pub use sparse::{Sparse, SparseBuilder};
pub use spectral::spectral_norm;
pub use stencil::stencil;
pub use stream::Stream;
pub use vector::*;
