//! ‖x − x*‖.

use super::{Family, Probe};
use crate::base::Halt;
use crate::linalg::distance;

pub(super) static FAMILY: Family =
    Family::new("distance", "‖x_{n} − x^{*}‖", measure).only_if(|problem| problem.known.solution.is_some());

fn measure(probe: &mut Probe, x: &[f64]) -> Result<f64, Halt> {
    let solution = probe.problem.known.solution.as_ref().or(probe.solution.as_deref());
    Ok(solution.map_or(f64::NAN, |solution| distance(&x[..solution.len()], solution)))
}
