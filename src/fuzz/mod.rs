//! Fuzzing of the parsers.

mod mutations;

pub use mutations::run;
