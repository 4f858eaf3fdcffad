//! Which of two runs gets somewhere first, as far as the runs can tell.

/// What a run needs to get somewhere, or a metric at its end. It is infinite if the run used up its iterations first,
/// or broke down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Score {
    Exactly(f64),
    /// It ran out of time at this cost, which says nothing of the method.
    Over(f64),
}

impl Score {
    pub fn exactly(self) -> Option<f64> {
        match self {
            Self::Exactly(value) => Some(value),
            Self::Over(_) => None,
        }
    }

    pub fn value(self) -> f64 {
        let (Self::Exactly(value) | Self::Over(value)) = self;
        value
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Race {
    Won,
    /// It is ahead, but not by the factor that is claimed.
    Narrow,
    Tie,
    Lost,
    NeitherArrives,
}

impl Race {
    /// The lower score wins. None where a limit on time leaves it open.
    pub fn between(ours: Score, rival: Score, factor: f64) -> Option<Self> {
        use Score::{Exactly, Over};
        // Below 0 the lower value is the one of the larger magnitude.
        let leads = |ours: f64, rival: f64| if ours < 0.0 { ours < factor * rival } else { factor * ours < rival };
        match (ours, rival) {
            (Exactly(ours), Exactly(rival)) if ours.min(rival) == f64::INFINITY => Some(Self::NeitherArrives),
            (Exactly(ours), Exactly(rival)) if ours < rival && leads(ours, rival) => Some(Self::Won),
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
