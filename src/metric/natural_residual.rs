//! ‖x − P(x − tF(x))‖, which is 0 exactly at a solution.

use super::{Family, Probe};
use crate::base::Halt;
use crate::linalg::distance;

pub(super) static FAMILY: Family = Family::new("natural_residual", "natural residual", measure);

fn measure(probe: &mut Probe, x: &[f64]) -> Result<f64, Halt> {
    probe.oracle.evaluate(x, &mut probe.value)?;
    probe.oracle.descend(&mut probe.point, x, probe.residual_step, &probe.value)?;
    Ok(distance(x, &probe.point))
}
