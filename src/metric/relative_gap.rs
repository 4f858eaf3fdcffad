//! The share of all travel time that drivers could save if each alone took a shortest path.

use super::{Family, Probe};
use crate::base::Halt;

pub(super) static FAMILY: Family =
    Family::new("relative_gap", "relative gap", measure).only_if(|problem| problem.presentation.traffic.is_some());

fn measure(probe: &mut Probe, x: &[f64]) -> Result<f64, Halt> {
    probe.project(x)?;
    let Some(links) = &mut probe.links else { return Ok(f64::NAN) };
    links.load(&probe.point);
    Ok(links.relative_gap())
}
