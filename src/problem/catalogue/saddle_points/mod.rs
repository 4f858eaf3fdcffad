//! Saddle points, as variational inequalities in the primal and the dual unknowns together.

pub mod composite;
pub mod exponential_budget;
pub mod exponential_chain;
pub mod quartic_chain;
