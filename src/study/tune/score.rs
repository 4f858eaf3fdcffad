//! What a trial is judged by, and which of two is the better.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use crate::base::KeyText;
use crate::base::markup;
use crate::base::text::{duration, grouped, short};
use crate::metric::Metric;
use crate::preset::{Axis, FigureKind, Plan, Side, Stop};
use crate::results::statistics::geometric_mean;
use crate::run::{Status, Summary, Tracing};

/// A trial that is this far behind the best has lost, whatever its remaining runs do.
const HOPELESS: f64 = 10.0;
/// A run may end at this many times the natural residual of the preset's own run, and still count as arrived.
const ROUGHER: f64 = 2.0;

pub struct Goal {
    pub cost: Axis,
    stop: Stop,
    /// What tells how far a run got.
    yardstick: Metric,
    rises: bool,
}

/// One run of a trial.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Attempt {
    /// None where it did not arrive.
    pub cost: Option<f64>,
    /// The yardstick at its end. None where it broke down.
    pub reached: Option<f64>,
}

impl KeyText for Attempt {
    fn key_text(&self) -> String {
        format!("Attempt {{ cost: {}, reached: {} }}", self.cost.key_text(), self.reached.key_text())
    }
}

impl KeyText for TrialResult {
    fn key_text(&self) -> String {
        format!("Outcome {{ attempts: {}, is_cut_short: {} }}", self.attempts.key_text(), self.is_cut_short)
    }
}

/// The runs of a trial, as far as they were made.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct TrialResult {
    pub attempts: Vec<Attempt>,
    pub is_cut_short: bool,
}

impl Goal {
    pub fn new(plan: &Plan, cost: Axis) -> crate::base::Result<Self> {
        let stop = plan.stop_of(0)?;
        let target = stop.target;
        let plotted = plan.figure_kinds().filter_map(FigureKind::plotted_metric);
        let is_sound = |metric: &Metric| {
            let lacks_optimum = *metric == Metric::Gap && plan.preset.args(&[]).get("optimum").name() == "BestSeen";
            !metric.is_of_a_step() && !lacks_optimum
        };
        // Without a stopping rule, what the preset plots is what its author cares about.
        let is_error =
            |metric: &Metric| [Metric::Gap, Metric::Distance, Metric::Mse].contains(metric) || metric.rises();
        let wanted = match target {
            Some(target) => Some(target.metric).filter(is_sound),
            None => plotted.filter(|_| plan.preset.tree.get("figures").is_some()).filter(is_sound).find(is_error),
        };
        let yardstick = wanted.unwrap_or(Metric::NaturalResidual);
        let rises = target.filter(|_| wanted.is_some()).map_or(yardstick.rises(), |target| target.side == Side::Above);
        Ok(Self { cost, stop, yardstick, rises })
    }

    /// What a trial's runs trace: only what the stopping rule and the end of a run need.
    pub fn tracing(&self, plan: &Plan) -> Tracing {
        let at_end = Some(self.yardstick).filter(|metric| *metric != Metric::NaturalResidual);
        Tracing::only(self.stop.metrics().chain(at_end).collect(), plan)
    }

    /// What the reader of a tuning should know of how it was judged.
    pub fn notice(&self) -> Option<String> {
        match self.stop.target {
            None => Some(format!(
                "the preset has no `metric` to stop on, so trials rank by the {} at their end, and not by a cost",
                self.yardstick_words()
            )),
            Some(target) if target.metric.is_of_a_step() => Some(format!(
                "a short step meets a bound on {} anywhere, so a run counts as arrived only within {ROUGHER} times \
                 the natural residual of the preset's own; stopping on the natural residual is fairer",
                markup::plain(target.metric.label())
            )),
            Some(_) => None,
        }
    }

    pub fn yardstick_words(&self) -> String {
        markup::plain(self.yardstick.label())
    }

    /// `own` is the same run with the preset's values, unless this is that one.
    pub fn attempt(&self, summary: &Summary, own: Option<Attempt>) -> Attempt {
        let yardstick = if summary.available.has(self.yardstick) { self.yardstick } else { Metric::NaturalResidual };
        let value = summary.merit(&summary.last, yardstick, summary.optimum_value());
        let reached =
            Some(value).filter(|value| value.is_finite() && !summary.status.is_some_and(Status::is_breakdown));
        let is_too_rough = match (self.stop.target, own) {
            (Some(target), Some(own)) if target.metric.is_of_a_step() => {
                !reached.is_some_and(|residual| residual <= ROUGHER * own.reached.unwrap_or(target.bound))
            }
            _ => false,
        };
        let has_arrived = summary.status == Some(Status::Converged) && !is_too_rough;
        Attempt { cost: has_arrived.then(|| summary.last.cost(self.cost).max(self.cost.least())), reached }
    }

    /// The mean of the yardstick over the runs that did not arrive. The worst there is where one broke down.
    pub fn distance(&self, outcome: &TrialResult) -> Option<f64> {
        let missed = outcome.attempts.iter().filter(|attempt| attempt.cost.is_none());
        let worst = if self.rises { f64::NEG_INFINITY } else { f64::INFINITY };
        let reached: Vec<f64> = missed.map(|attempt| attempt.reached.unwrap_or(worst)).collect();
        if self.rises || !self.yardstick.spans_magnitudes() {
            return (!reached.is_empty()).then(|| reached.iter().sum::<f64>() / reached.len() as f64);
        }
        geometric_mean(reached.iter().map(|value| value.abs().max(f64::MIN_POSITIVE)))
    }

    /// Fewer runs that do not arrive come first, then how far those got, and then the cost of the others.
    pub fn compare(&self, ours: &TrialResult, theirs: &TrialResult) -> Ordering {
        let key = |outcome: &TrialResult| {
            let distance = self.distance(outcome).unwrap_or(0.0);
            (outcome.is_cut_short, outcome.missed(), if self.rises { -distance } else { distance }, outcome.cost())
        };
        key(ours).partial_cmp(&key(theirs)).unwrap_or(Ordering::Equal)
    }

    pub fn words(&self, outcome: &TrialResult) -> String {
        let cost =
            outcome.cost().map(|cost| if self.cost.is_count() { grouped(cost.round() as u64) } else { duration(cost) });
        let Some(distance) = self.distance(outcome) else { return cost.unwrap_or_default() };
        let reached = if distance.is_finite() { format!("at {}", short(distance, 2)) } else { "broke down".to_owned() };
        match cost {
            Some(cost) => format!("{cost}; {} missed, {reached}", outcome.missed()),
            None if self.stop.target.is_some() => format!("missed, {reached}"),
            None => reached,
        }
    }
}

impl TrialResult {
    pub fn missed(&self) -> usize {
        self.attempts.iter().filter(|attempt| attempt.cost.is_none()).count()
    }

    /// The geometric mean over the runs that arrived.
    pub fn cost(&self) -> Option<f64> {
        geometric_mean(self.attempts.iter().filter_map(|attempt| attempt.cost))
    }

    /// The cost past which the next run of this trial has lost to `best`.
    pub fn allowance(&self, best: &Self) -> f64 {
        let costs = |outcome: &Self| outcome.attempts.iter().map(|attempt| attempt.cost).collect::<Option<Vec<f64>>>();
        let (Some(ours), Some(theirs)) = (costs(self), costs(best)) else { return f64::INFINITY };
        let lead: f64 = ours.iter().zip(&theirs).map(|(ours, theirs)| theirs / ours).product();
        let slack = if ours.len() + 1 == theirs.len() { 1.0 } else { HOPELESS };
        slack * lead * theirs[ours.len()]
    }
}
