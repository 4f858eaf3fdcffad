//! Learning from data: regression and classification, with a penalty that selects features.

pub mod lasso;
pub mod logistic;
pub mod loss;
pub mod regression;
pub mod regression_bounds;
pub mod samples;
pub mod scales;
pub mod standardise;
