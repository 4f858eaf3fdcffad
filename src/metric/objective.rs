//! J = f + g, with h(Kx) where the problem has that.

use super::{Family, Probe};
use crate::base::Halt;
use crate::problem::Problem;

pub(super) static FAMILY: Family =
    Family::new("objective", "J(x_{n})", Probe::objective).linear().only_if(Problem::has_objective);

impl Probe {
    pub fn objective(&mut self, x: &[f64]) -> Result<f64, Halt> {
        self.project(x)?;
        if let Some(primal_value) = &mut self.primal_value {
            return primal_value(&self.point);
        }
        Ok(self.oracle.objective(&self.point)? + self.oracle.g.value(&self.point)?)
    }
}
