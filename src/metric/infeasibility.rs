//! The distance from x to the set that it should lie in.

use super::{Family, Probe};
use crate::base::Halt;
use crate::linalg::distance;

pub(super) static FAMILY: Family = Family::new("infeasibility", "infeasibility", measure);

fn measure(probe: &mut Probe, x: &[f64]) -> Result<f64, Halt> {
    probe.project(x)?;
    Ok(distance(x, &probe.point))
}
