//! The built-in problems, by subject.

pub mod games;
pub mod inequalities;
pub mod learning;
pub mod minimisation;
pub mod own;
pub mod saddle_points;
pub mod signals;
