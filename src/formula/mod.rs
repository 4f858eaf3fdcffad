//! Formulas: parsed once, then evaluated as a number or over whole vectors.

mod field;
mod parse;
mod scalar;
#[cfg(test)]
mod tests;
mod tree;

pub use field::Field;
pub use parse::parse;
pub use scalar::Schedule;
pub use tree::{Expr, PHI, is_builtin};
