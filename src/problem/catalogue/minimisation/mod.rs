//! Small smooth functions to minimise, whose paths can be drawn.

pub mod condition_number;
pub mod gaussian_valley;
pub mod geometric;
