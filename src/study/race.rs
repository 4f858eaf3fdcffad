//! Which of two runs gets somewhere first, as far as the runs can tell.

use super::runs::count;

/// The iterations that a run needs to get somewhere. They are infinite if it used up its own, or broke down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Needed {
    Exactly(f64),
    /// It ran out of time after these, which says nothing of the method.
    Over(f64),
}

impl Needed {
    pub const NEVER: Self = Self::Exactly(f64::INFINITY);

    pub fn exactly(self) -> Option<f64> {
        match self {
            Self::Exactly(iterations) => Some(iterations),
            Self::Over(_) => None,
        }
    }

    pub fn words(self) -> String {
        match self {
            Self::Exactly(iterations) => count(iterations),
            Self::Over(iterations) => format!("over {}", count(iterations)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Race {
    Won,
    /// It is ahead, but not by the factor that is claimed.
    Narrow,
    Tie,
    Lost,
    NeitherArrives,
}

impl Race {
    /// None where a limit on time leaves it open.
    pub fn between(ours: Needed, rival: Needed, factor: f64) -> Option<Self> {
        use Needed::{Exactly, Over};
        match (ours, rival) {
            (Exactly(ours), Exactly(rival)) if ours.min(rival) == f64::INFINITY => Some(Self::NeitherArrives),
            (Exactly(ours), Exactly(rival)) if factor * ours < rival => Some(Self::Won),
            (Exactly(ours), Exactly(rival)) if ours < rival => Some(Self::Narrow),
            (Exactly(ours), Exactly(rival)) if ours == rival => Some(Self::Tie),
            (Exactly(_), Exactly(_)) => Some(Self::Lost),
            (Exactly(ours), Over(rival)) => (factor * ours <= rival).then_some(Self::Won),
            (Over(ours), Exactly(rival)) => (rival <= ours).then_some(Self::Lost),
            (Over(_), Over(_)) => None,
        }
    }

    /// Why a claim to be ahead does not hold.
    pub fn objection(self) -> &'static str {
        match self {
            Self::Won => "",
            Self::Narrow => "the lead is smaller",
            Self::Tie => "they tie",
            Self::Lost => "the rival is ahead",
            Self::NeitherArrives => "neither arrives",
        }
    }
}
