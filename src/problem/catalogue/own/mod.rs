//! The problems that a user defines: by a matrix, by formulas, in Lua or in Python.

pub mod affine;
pub mod formula;
pub mod python;
pub mod script;
