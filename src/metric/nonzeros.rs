//! The size of the support of x.

use super::{Family, Probe};
use crate::base::Halt;

pub(super) static FAMILY: Family = Family::new("nonzeros", "nonzeros", measure).linear();

fn measure(_: &mut Probe, x: &[f64]) -> Result<f64, Halt> {
    Ok(x.iter().filter(|&&component| component != 0.0).count() as f64)
}
