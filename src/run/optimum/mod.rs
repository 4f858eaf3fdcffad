//! J\*: where it comes from, and how far it can be trusted.
//!
//! A problem may know J\*, or the preset may give it. Otherwise `reference` solves for it, or `reference_saddle` where the
//! problem has an operator K. `reference_solution` solves for x\*. `limits` bounds their work in iterations, not in time,
//! so that the values are the same on any machine.

mod limits;
pub mod reference;
pub mod reference_saddle;
pub mod reference_solution;

use serde::{Deserialize, Serialize};

use crate::base::text::short;
use crate::problem::Evidence;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Optimum {
    Known(f64),
    Given(f64),
    Reference {
        value: f64,
        converged: bool,
        /// Version 1 of the results has none.
        #[serde(default)]
        accuracy: Option<Accuracy>,
    },
    BestSeen,
}

/// J\* is at most `within` below the value that was found.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Accuracy {
    pub within: f64,
    pub evidence: Evidence,
}

impl Optimum {
    /// J\* before any run has lowered it.
    pub fn value(self) -> f64 {
        match self {
            Self::Known(value) | Self::Given(value) | Self::Reference { value, .. } => value,
            Self::BestSeen => f64::INFINITY,
        }
    }

    pub fn accuracy(self) -> Option<Accuracy> {
        if let Self::Reference { accuracy, .. } = self { accuracy } else { None }
    }

    /// Whether `objective` is so far below a computed value that rounding cannot explain it.
    fn is_beaten_by(self, objective: f64) -> bool {
        let Self::Reference { value, accuracy, .. } = self else { return false };
        let slack = 1e-12 * value.abs().max(1.0) + accuracy.map_or(0.0, |accuracy| accuracy.within);
        objective < value - slack
    }

    /// Why a run that has reached `objective` must not stop on its gap from this.
    pub fn objection(self, objective: f64) -> Option<&'static str> {
        match self {
            _ if !self.value().is_finite() => Some("J* is not finite"),
            Self::Reference { converged: false, .. } => Some("the reference solve for J* did not converge"),
            _ if self.is_beaten_by(objective) => Some("it went below J*, which was only a stationary value"),
            _ => None,
        }
    }

    /// The warning for a run that has reached `objective`, if that refutes a J\* that was given. Ten digits are taken
    /// on trust, since a given value is rounded.
    pub fn refutation(self, objective: f64) -> Option<String> {
        let (Self::Known(value) | Self::Given(value)) = self else { return None };
        let slack = if value == 0.0 { 1e-12 } else { 1e-10 * value.abs() };
        (objective < value - slack).then(|| {
            let [given, reached] = [value, objective].map(|number| short(number, 12));
            format!("J went down to {reached}, below the given J* = {given}, so its gaps are too small")
        })
    }

    /// Where it comes from, in words. `lowered` is what the runs have made of it.
    fn source(self, lowered: f64) -> String {
        let (converged, accuracy) = match self {
            Self::Known(_) => return "known exactly".to_owned(),
            Self::Given(_) => return "given by the preset".to_owned(),
            Self::BestSeen => return "the best value of any run".to_owned(),
            Self::Reference { converged, accuracy, .. } => (converged, accuracy),
        };
        match accuracy {
            _ if converged && self.is_beaten_by(lowered) => {
                "the best value of any run, which beat the reference solve; it may not be the least".to_owned()
            }
            Some(Accuracy { within, evidence }) if converged => {
                let how = match evidence {
                    Evidence::DualBound => "by a dual bound",
                    Evidence::DirectSolve => "by a direct solve",
                    Evidence::Stationarity => "if J is convex",
                };
                format!("from a reference solve that converged, to within {} {how}", short(within, 1))
            }
            None if converged => "from the reference solve of an earlier version, of unknown accuracy".to_owned(),
            Some(Accuracy { within, .. }) => {
                let bound = short(self.value() - within, 6);
                format!("the best value found: the reference solve did not converge, and shows only that J* ≥ {bound}")
            }
            None => "the best value found: the reference solve did not converge".to_owned(),
        }
    }
}

/// A sentence on the J\* of some runs, each given with its value after lowering. It tells of the least certain.
pub fn note(optima: &[(Optimum, f64)]) -> Option<String> {
    let doubt = |&(optimum, lowered): &(Optimum, f64)| match optimum.objection(lowered) {
        Some(_) => f64::INFINITY,
        None => optimum.accuracy().map_or(0.0, |accuracy| accuracy.within),
    };
    let &(optimum, value) = optima.iter().max_by(|a, b| doubt(a).total_cmp(&doubt(b)))?;
    let source = optimum.source(value);
    if optima.iter().any(|(_, other)| *other != value) {
        return Some(format!("Each seed has its own J*. The least certain is {source}."));
    }
    let is_zero = optimum.objection(value).is_none() && value.abs() <= doubt(&(optimum, value));
    Some(format!("J* = {}, {source}.", short(if is_zero { 0.0 } else { value }, 12)))
}
