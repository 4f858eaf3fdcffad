//! The distance from x to the set that it should lie in.

use super::{Family, Probe};
use crate::base::Halt;
use crate::linalg::distance;

pub(super) static FAMILY: Family = Family::new("infeasibility", "infeasibility", measure);

fn measure(probe: &mut Probe, x: &[f64]) -> Result<f64, Halt> {
    probe.project(x)?;
    let primal = probe.problem.primal_size;
    let from_set = distance(&x[..primal], &probe.point[..primal]);
    let of_image = probe.violation.as_mut().map_or(Ok(0.0), |violation| violation(x))?;
    Ok(libm::hypot(from_set, of_image))
}
