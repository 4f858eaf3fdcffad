//! What a run costs, and the single numbers by which runs are compared.

use super::{Plan, Side};
use crate::base::KeyText;
use crate::metric::{self, Metric};
use crate::schema::{Kind, Node, Spec};

/// A measure of cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axis {
    Iteration,
    Time,
    Evaluations,
    ProxEvaluations,
    /// A cost that runs keep among their metrics: one such as the values of f, or one of the user's own.
    Recorded(Metric),
}

static COSTS: [Spec; 8] = [
    Spec::positional("Iteration", "The number of iterations", &[]).listed("", "iterations"),
    Spec::positional("Time", "The seconds that the method's own steps took", &[]).listed("", "time"),
    Spec::positional("Evaluations", "The number of values of F", &[]).listed("", "values of F"),
    Spec::positional("ProxEvaluations", "The number of proximal maps or projections", &[]).listed("", "proximal maps"),
    Spec::positional("ObjectiveEvaluations", "The number of values of f", &[]).listed("", "values of f"),
    Spec::positional("GradientEvaluations", "The number of values of ∇f, alone or within F", &[])
        .listed("", "gradients of f"),
    Spec::positional("OperatorProducts", "The number of products with K or Kᵀ, alone or within F", &[])
        .listed("", "products with K"),
    Spec::positional("DualProxEvaluations", "The number of proximal maps of h or its conjugate", &[])
        .listed("", "proximal maps of h"),
];

impl Axis {
    /// The built-in costs, in the order of [`COSTS`].
    pub const BUILT_IN: [Self; 8] = [
        Self::Iteration,
        Self::Time,
        Self::Evaluations,
        Self::ProxEvaluations,
        Self::Recorded(Metric::ObjectiveEvaluations),
        Self::Recorded(Metric::GradientEvaluations),
        Self::Recorded(Metric::OperatorProducts),
        Self::Recorded(Metric::DualProxEvaluations),
    ];
    /// The costs that every report has a table of.
    pub const STANDARD: [Self; 3] = [Self::Iteration, Self::Time, Self::Evaluations];
    pub const KIND: Kind = Kind::Choice(|| COSTS.iter().chain([&metric::OWN]).collect());

    pub fn of(node: &Node) -> Option<Self> {
        match COSTS.iter().position(|spec| spec.name == node.name()) {
            Some(place) => Some(Self::BUILT_IN[place]),
            None => Metric::of(node).filter(|metric| metric.is_own()).map(Self::Recorded),
        }
    }

    /// The metric that runs must record for it.
    pub fn metric(self) -> Option<Metric> {
        if let Self::Recorded(metric) = self { Some(metric) } else { None }
    }

    /// Its name, as a preset writes it.
    #[cfg(feature = "gui")]
    pub fn name(self) -> String {
        self.metric().map_or_else(|| format!("{self:?}"), Metric::name)
    }

    /// The least that a run is charged. One that met its rule at the start must not make a ratio infinite.
    pub fn least(self) -> f64 {
        if self.is_count() { 1.0 } else { 1e-9 }
    }

    /// Whether its values are whole numbers.
    pub fn is_count(self) -> bool {
        self != Self::Time && !self.metric().is_some_and(Metric::is_own)
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Recorded(metric) => metric.label(),
            _ => COSTS[Self::BUILT_IN.iter().position(|&cost| cost == self).expect("all are listed")].title,
        }
    }

    /// Its part in a file's name.
    pub fn word(self) -> String {
        match self {
            Self::Iteration => "iterations".to_owned(),
            Self::Time => "time".to_owned(),
            Self::Evaluations => "evaluations".to_owned(),
            Self::ProxEvaluations => "prox-evaluations".to_owned(),
            Self::Recorded(metric) => metric.word(),
        }
    }
}

impl KeyText for Axis {
    fn key_text(&self) -> String {
        match *self {
            Self::Iteration => "Iteration".to_owned(),
            Self::Time => "Time".to_owned(),
            Self::Evaluations => "Evaluations".to_owned(),
            Self::ProxEvaluations => "ProxEvaluations".to_owned(),
            Self::Recorded(Metric::Own(name)) => format!("Recorded(Own({}))", name.key_text()),
            Self::Recorded(metric) => format!("Recorded({})", metric.name()),
        }
    }
}

/// One number for a whole run: what it cost, or a metric at its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Measure {
    Cost(Axis),
    Final(Metric),
}

impl Measure {
    pub const KIND: Kind = Kind::Choice(|| {
        let is_cost = |spec: &&Spec| COSTS.iter().any(|cost| cost.name == spec.name);
        COSTS.iter().chain(Metric::KIND.calls().into_iter().filter(|spec| !is_cost(spec))).collect()
    });

    /// `Own(…)` is read as a metric at the end.
    pub fn of(node: &Node) -> Option<Self> {
        match Metric::of(node) {
            Some(metric) if metric.count().is_none() => Some(Self::Final(metric)),
            _ => Axis::of(node).map(Self::Cost),
        }
    }

    /// The metric that runs must have for it.
    pub fn metric(self) -> Option<Metric> {
        match self {
            Self::Cost(axis) => axis.metric(),
            Self::Final(metric) => Some(metric),
        }
    }

    /// The metric that runs must trace for it. The standard ones are always had at a run's end, but J\* and x\* are
    /// solved for only where the gap or the distance is traced.
    pub fn traced(self) -> Option<Metric> {
        self.metric().filter(|metric| !metric.is_standard() || [Metric::Gap, Metric::Distance].contains(metric))
    }

    /// Above bare numbers, as in a table.
    pub fn label(self) -> String {
        match self {
            Self::Cost(Axis::Time) => "time (s)".to_owned(),
            Self::Cost(axis) => axis.label().to_owned(),
            Self::Final(metric) => format!("final {}", metric.label()),
        }
    }

    /// Its part in a file's name.
    pub fn word(self) -> String {
        match self {
            Self::Cost(axis) => axis.word(),
            Self::Final(metric) if metric.is_own() => metric.word(),
            Self::Final(metric) => metric.column().to_owned(),
        }
    }
}

impl Plan {
    /// Whether a measure is better the higher it is. An own metric is, where runs stop once it is above a bound.
    pub fn rises(&self, measure: Measure) -> bool {
        let Measure::Final(metric) = measure else { return false };
        let target = || self.stop_of(0).ok()?.target.filter(|target| target.metric == metric);
        metric.rises() || metric.is_own() && target().is_some_and(|target| target.side == Side::Above)
    }

    /// The value of a measure that is behind all others. A run that broke down has it.
    pub fn worst(&self, measure: Measure) -> f64 {
        if self.rises(measure) { f64::NEG_INFINITY } else { f64::INFINITY }
    }
}
