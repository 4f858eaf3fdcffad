//! The size of the support of x.

use super::{Family, Probe};
use crate::base::Halt;

pub(super) static FAMILY: Family = Family::new("nonzeros", "nonzeros", measure).linear();

fn measure(probe: &mut Probe, x: &[f64]) -> Result<f64, Halt> {
    Ok(x[..probe.problem.primal_size].iter().filter(|&&component| component != 0.0).count() as f64)
}
