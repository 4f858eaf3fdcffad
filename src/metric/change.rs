//! How far the last step moved the iterate.

use super::{Family, Probe};
use crate::base::Halt;
use crate::linalg::{distance, norm};

pub(super) static ABSOLUTE: Family = Family::new("change", "‖x_{n+1} − x_{n}‖", absolute).of_a_step();
pub(super) static RELATIVE: Family = Family::new("relative_change", "‖x_{n+1} − x_{n}‖/‖x_{n}‖", relative).of_a_step();

fn absolute(probe: &mut Probe, x: &[f64]) -> Result<f64, Halt> {
    Ok(distance(x, &probe.previous))
}

fn relative(probe: &mut Probe, x: &[f64]) -> Result<f64, Halt> {
    let change = distance(x, &probe.previous);
    // An iterate that stays at 0 has not changed.
    Ok(if change == 0.0 { 0.0 } else { change / norm(&probe.previous) })
}
