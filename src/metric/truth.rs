//! How well x recovers the signal behind the data.

use super::{Family, Probe};
use crate::base::Halt;
use crate::linalg::{distance, norm};
use crate::problem::Problem;

pub(super) static MSE: Family = Family::new("mse", "mean squared error", mean_squared_error).only_if(has_truth);
pub(super) static SNR: Family = Family::new("snr", "SNR (dB)", signal_to_noise).rising().only_if(has_truth);

fn has_truth(problem: &Problem) -> bool {
    problem.truth.is_some()
}

fn mean_squared_error(probe: &mut Probe, x: &[f64]) -> Result<f64, Halt> {
    let Some(truth) = &probe.problem.truth else { return Ok(f64::NAN) };
    Ok(distance(x, truth).powi(2) / x.len() as f64)
}

fn signal_to_noise(probe: &mut Probe, x: &[f64]) -> Result<f64, Halt> {
    let Some(truth) = &probe.problem.truth else { return Ok(f64::NAN) };
    Ok(20.0 * libm::log10(norm(truth) / distance(x, truth)))
}
