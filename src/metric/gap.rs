//! How far J is from its least value.

use super::{Family, Probe};
use crate::base::Halt;

pub(super) static FROM_OPTIMUM: Family = Family::new("gap", "J(x_{n}) − J^{*}", gap_of_a_game)
    .only_if(|problem| problem.has_objective() || problem.known.duality_gap.is_some());

pub(super) static DUALITY: Family =
    Family::new("duality_gap", "duality gap", duality_gap).only_if(|problem| problem.known.duality_gap.is_some());

/// Where there is a J, whoever reads the run takes J\* from it: a later run may still lower J\*.
fn gap_of_a_game(probe: &mut Probe, x: &[f64]) -> Result<f64, Halt> {
    if probe.problem.has_objective() { Ok(f64::NAN) } else { duality_gap(probe, x) }
}

fn duality_gap(probe: &mut Probe, x: &[f64]) -> Result<f64, Halt> {
    probe.project(x)?;
    probe.duality_gap.as_mut().map_or(Ok(f64::NAN), |gap| gap(&probe.point))
}
