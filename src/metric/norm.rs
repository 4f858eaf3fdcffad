//! ‖x‖.

use super::Family;
use crate::linalg::norm;

pub(super) static FAMILY: Family = Family::new("norm", "‖x_{n}‖", |_, x| Ok(norm(x))).linear();
