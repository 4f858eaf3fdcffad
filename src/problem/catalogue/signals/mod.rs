//! Signals and images, recovered from data that is noisy, blurred or incomplete.

pub mod blur;
pub mod denoising;
pub mod phantom;
pub mod restoration;
pub mod sparse_recovery;
