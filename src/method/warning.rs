//! What the set-up of a method finds doubtful.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Warning {
    /// A parameter breaks a bound of the convergence theorem. The tuner keeps away from such values.
    OutsideTheory {
        /// The parameter with its value, such as "step = 0.3".
        value: String,
        /// What the theory asks, such as "step < 1/L = 0.25".
        condition: String,
    },
    Other(String),
}

impl Warning {
    pub fn is_outside_theory(&self) -> bool {
        matches!(self, Self::OutsideTheory { .. })
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::OutsideTheory { value, condition } => {
                write!(out, "{value} is outside the theory, which needs {condition}")
            }
            Self::Other(text) => out.write_str(text),
        }
    }
}
