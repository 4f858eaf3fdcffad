//! When a run ends.

use super::Axis;
use crate::base::Result;
use crate::base::text::duration;
use crate::metric::Metric;
use crate::schema::{Args, Interval, Kind, Param, Spec};

static BUDGET: Spec = Spec::positional(
    "",
    "A limit on a cost",
    &[
        Param::required("cost", Axis::KIND, "Evaluations", "such as the values of F, or Own(\"epochs\")"),
        Param::required("limit", Kind::POSITIVE, "1000", "the run ends once it has used this much"),
    ],
);

pub(super) static STOP: Spec = Spec::new(
    "",
    "When a run ends",
    &[
        Param::required("iterations", Kind::Count(Interval::closed(0.0, 1e15)), "1000", "the most iterations"),
        Param::optional("seconds", Kind::POSITIVE, "10", "the most time on the method's clock"),
        Param::optional("at_most", Kind::Record(&BUDGET), "(Evaluations, 1000)", "the most of another cost"),
        Param::optional("metric", Metric::KIND, "NaturalResidual", "a run has converged when this meets its bound"),
        Param::optional("below", Kind::NUMBER, "1e-8", "the tolerance for `metric`"),
        Param::optional("above", Kind::NUMBER, "30", "in place of `below`, for a metric that rises"),
        Param::optional("relative", Kind::Flag, "true", "take the bound as a share of the metric's first value"),
    ],
);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stop {
    pub iterations: u64,
    pub seconds: Option<f64>,
    /// Another cost, and its limit.
    pub budget: Option<(Axis, f64)>,
    pub target: Option<Target>,
}

/// What a run must reach to have converged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target {
    pub metric: Metric,
    pub bound: f64,
    pub side: Side,
    /// `bound` is a share of the metric's first value.
    pub is_relative: bool,
}

/// On which side of its bound the metric must be. The bound itself counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Below,
    Above,
}

impl Side {
    pub fn holds(self, value: f64, bound: f64) -> bool {
        match self {
            Self::Below => value <= bound,
            Self::Above => value >= bound,
        }
    }

    pub fn symbol(self) -> char {
        match self {
            Self::Below => '≤',
            Self::Above => '≥',
        }
    }

    /// The bound that a call gives as `below` or as `above`.
    pub fn read(args: &Args) -> Result<Option<(Self, f64)>> {
        match (args.optional("below", Args::number)?, args.optional("above", Args::number)?) {
            (Some(_), Some(_)) => Err(args.error("above", "give `below` or `above`, but not both")),
            (Some(bound), None) => Ok(Some((Self::Below, bound))),
            (None, Some(bound)) => Ok(Some((Self::Above, bound))),
            (None, None) => Ok(None),
        }
    }
}

impl Stop {
    pub fn after(iterations: u64) -> Self {
        Self { iterations, seconds: None, budget: None, target: None }
    }

    /// The metrics that must be measured for it.
    pub fn metrics(&self) -> impl Iterator<Item = Metric> + use<> {
        self.target.map(|target| target.metric).into_iter().chain(self.budget.and_then(|(cost, _)| cost.metric()))
    }

    pub(super) fn read(preset: &Args) -> Result<Self> {
        let stop = preset.call("stop");
        let is_relative = stop.flag("relative");
        let target = match (stop.node.get("metric").and_then(Metric::of), Side::read(&stop)?) {
            (Some(Metric::Gap), _) if preset.get("optimum").name() == "BestSeen" => {
                let cause = "a run cannot stop on `Gap` with `BestSeen`, which is known only when all have ended";
                return Err(stop.error("metric", cause));
            }
            (Some(metric), Some((side, bound))) => Some(Target { metric, bound, side, is_relative }),
            (None, None) if is_relative => return Err(stop.error("relative", "`relative` needs `metric` and `below`")),
            (None, None) => None,
            (Some(_), None) => return Err(stop.error("metric", "`metric` needs `below`, the tolerance, or `above`")),
            (None, Some((side, _))) => {
                let name = if side == Side::Below { "below" } else { "above" };
                return Err(stop.error(name, format!("`{name}` needs `metric`, the thing to measure")));
            }
        };
        let iterations = stop.number("iterations")? as u64;
        let budget = stop.optional("at_most", |stop, name| match Axis::of(stop.call(name).get("cost")) {
            Some(Axis::Time) | None => Err(stop.error(name, "a limit on time is given as `seconds`")),
            Some(cost) => Ok((cost, stop.call(name).number("limit")?)),
        })?;
        Ok(Self { iterations, seconds: stop.optional("seconds", Args::number)?, budget, target })
    }

    pub fn time_limit_reason(&self) -> String {
        format!("reached the limit of {}", duration(self.seconds.unwrap_or(0.0)))
    }
}
