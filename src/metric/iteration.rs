//! What an iteration tells of itself. The driver has these from the method, for nothing.

use super::Family;

pub(super) static DN: Family = Family::given("dn", "D_{n}").of_a_step();
pub(super) static OWN_RESIDUAL: Family = Family::given("own_residual", "own residual").of_a_step();
pub(super) static STEP: Family = Family::given("step", "step λ_{n}").of_a_step();
