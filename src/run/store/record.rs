//! What a run leaves behind.

use std::fmt::{self, Display};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::row::Row;
use crate::formula::Mesh;
use crate::linalg::greater;
use crate::metric::{Metric, Metrics};
use crate::preset::{Axis, Stop};
use crate::rule::{CheckResult, NamedValue};
use crate::run::optimum::Optimum;
use crate::run::timing::conditions::Conditions;
use crate::schema::NO_LIPSCHITZ;

/// A whole iterate along a run.
#[derive(Clone, Debug)]
pub struct Checkpoint {
    pub iteration: u64,
    pub x: Arc<Vec<f64>>,
}

/// Why a run ended.
///
/// ```
/// use phibench::{Problem, Solver, Status};
///
/// let problem = Problem::new(vec![1.0], |x, out| Ok(out.copy_from_slice(x)));
/// let outcome = Solver::new(problem, 10_000).run_builtin("ForwardBackward(step: 3)")?;
/// assert_eq!(outcome.status(), Status::Diverged);
/// # Ok::<(), phibench::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Status {
    /// It met the stopping rule.
    Converged,
    /// It used up its iterations, or another cost that has a limit.
    IterationLimit,
    /// It used up its time.
    TimeLimit,
    /// Its iterate or a value of F stopped being finite.
    Diverged,
    /// Its linesearch found no step.
    Stalled,
    /// F was undefined, a script raised an error, or the method does not fit the problem.
    Failed,
    /// The user stopped it.
    Cancelled,
}

impl Status {
    /// Whether the run could not go on, rather than was ended.
    pub(crate) fn is_breakdown(self) -> bool {
        matches!(self, Self::Diverged | Self::Stalled | Self::Failed)
    }

    /// The status in words, for people to read.
    pub(crate) fn words(self) -> String {
        self.to_string().replace('_', " ")
    }
}

/// Writes the status as `summary.csv` has it.
impl Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(
            ["converged", "iteration_limit", "time_limit", "diverged", "stalled", "failed", "cancelled"]
                [*self as usize],
        )
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Summary {
    /// None while it runs.
    pub status: Option<Status>,
    pub reason: String,
    pub warnings: Vec<String>,
    /// The last row. Once the run has ended, it has all the metrics that are `available`.
    pub last: Row,
    pub recorded: Metrics,
    pub available: Metrics,
    pub best_objective: f64,
    pub optimum: Option<Optimum>,
    /// Where x\* comes from a reference solve, how far from it the solves from other starts ended.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub solution_spread: Option<f64>,
    /// The number of unknowns.
    pub size: usize,
    /// How many of them are x, where the unknown is z = (x, y).
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub primal_size: Option<usize>,
    #[serde(default)]
    pub conditions: Conditions,
    /// What computing L took, if the method was handed it: 0 where the problem gives it.
    #[serde(default)]
    pub lipschitz_seconds: Option<f64>,
    /// What a reader of its figures must know of the problem.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub note: String,
    /// The shape of the array that Python takes x for. Empty for a vector.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub dimensions: Vec<usize>,
    /// J leaves out that Kx must lie in h's set, so an infeasible point may have a J below J\*.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub omits_constraint: bool,
    /// It failed by an error in a script or in its set-up, and not by a step out of F's domain.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_error: bool,
    /// How each `check` of a rule has fared.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub checks: Vec<CheckResult>,
    /// x₁, where x is a control. Its figure shows that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub first_control: Option<Arc<Vec<f64>>>,
    /// The values of f that it has taken, once it has ended. Not every stored run has the number.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub objective_evals: Option<u64>,
}

/// Stored runs say this in their warnings, so its words must stay.
pub(in crate::run) const STOPPED_SHORT: &str = "met the stopping rule, but the natural residual is still";

/// Without a J\*, a point counts as feasible if it is this close to its set, as a share of 1 + its norm.
const NEARLY_FEASIBLE: f64 = 1e-6;

impl Summary {
    /// Whether it failed in a way that says nothing of its method: by an error, or before its first step.
    pub fn is_void(&self) -> bool {
        self.status == Some(Status::Failed) && (self.has_error || self.last.iteration == 0)
    }

    /// Whether its method does not fit its problem. A script's own error is no such case, unless it asked for L.
    pub fn did_not_fit(&self) -> bool {
        let is_misfit = !self.has_error || self.reason.contains(NO_LIPSCHITZ);
        self.status == Some(Status::Failed) && self.last.iteration == 0 && is_misfit
    }

    /// Whether its method asked for an L that the problem does not have.
    pub fn lacked_lipschitz(&self) -> bool {
        self.did_not_fit() && self.reason.contains(NO_LIPSCHITZ)
    }

    /// Whether a short step met the stopping rule, while the natural residual was large by any standard.
    pub fn stopped_short(&self) -> bool {
        self.warnings.iter().any(|warning| warning.contains(STOPPED_SHORT))
    }

    /// Adds a warning if the run has gone below a J\* that was given.
    pub(crate) fn warn_if_below_optimum(&mut self) {
        let least = self.least_feasible_objective();
        self.warnings.extend(self.optimum.and_then(|optimum| optimum.refutation(least)));
    }

    /// The least J that it is known to have had within the set.
    fn least_feasible_objective(&self) -> f64 {
        if !self.omits_constraint {
            return self.best_objective;
        }
        // To first order, reaching the set raises J by ‖y‖ times the distance. Ten times that is allowed for.
        let allowance = 10.0 * self.last.value(Metric::Norm) * self.last.value(Metric::Infeasibility);
        let is_near_solution = self.last.value(Metric::NaturalResidual) <= NEARLY_FEASIBLE;
        if is_near_solution { self.last.value(Metric::Objective) + allowance } else { f64::INFINITY }
    }

    /// Whether a low value of this metric may come from lying outside the set.
    pub fn may_flatter(&self, metric: Metric) -> bool {
        self.omits_constraint && matches!(metric, Metric::Objective | Metric::Gap)
    }

    /// The value by which a row of this run ranks. It is the metric's own, unless that [may flatter](Self::may_flatter).
    /// Then the larger of |J − J\*| and the infeasibility stands for the gap, as in the stopping rule.
    pub fn merit(&self, row: &Row, metric: Metric, optimum: Option<f64>) -> f64 {
        let value = row.value_with(metric, optimum);
        if !self.may_flatter(metric) {
            return value;
        }
        let infeasibility = row.value(Metric::Infeasibility);
        // The best J of any run may itself be that of an infeasible point.
        let optimum = optimum.filter(|_| self.optimum != Some(Optimum::BestSeen));
        let gap = optimum.map(|optimum| greater((row.value(Metric::Objective) - optimum).abs(), infeasibility));
        match gap.zip(optimum) {
            Some((gap, _)) if metric == Metric::Gap => gap,
            Some((gap, optimum)) => optimum + gap,
            None if infeasibility <= NEARLY_FEASIBLE * (1.0 + self.last.value(Metric::Norm)) => value,
            None => f64::INFINITY,
        }
    }

    /// J\* before any run has lowered it.
    pub fn optimum_value(&self) -> Option<f64> {
        self.optimum.map(Optimum::value)
    }

    /// The share of its iterations or time that the run has used.
    pub fn fraction_done(&self, stop: &Stop) -> f64 {
        if self.status.is_some() {
            return 1.0;
        }
        let of_time = stop.seconds.map_or(0.0, |limit| self.last.seconds / limit);
        let of_budget = stop.budget.map_or(0.0, |(cost, limit)| self.last.cost(cost) / limit);
        of_time.max(of_budget).max(self.last.iteration as f64 / stop.iterations as f64).min(1.0)
    }
}

/// Some components of x along a run.
#[derive(Clone, Debug, Default)]
pub struct Path {
    pub coordinates: Vec<usize>,
    /// For each kept iterate, its costs in the order of [`Axis::STANDARD`], and then the components.
    pub points: Vec<f64>,
}

impl Path {
    pub const COSTS: usize = Axis::STANDARD.len();
    /// Where a point holds two of its costs.
    pub const ITERATION: usize = 0;
    pub const TIME: usize = 1;

    /// Where a point holds this coordinate.
    pub fn column(&self, coordinate: usize) -> Option<usize> {
        self.coordinates.iter().position(|&kept| kept == coordinate).map(|place| Self::COSTS + place)
    }

    pub fn pairs(&self, columns: [usize; 2]) -> Vec<[f64; 2]> {
        self.points
            .chunks_exact(Self::COSTS + self.coordinates.len())
            .map(|point| columns.map(|column| point[column]))
            .collect()
    }
}

#[derive(Clone, Debug)]
pub struct Record {
    pub summary: Summary,
    pub trace: Vec<Row>,
    pub path: Path,
    pub solution: Vec<f64>,
    /// Whole iterates along the way. Only a window's runs have any, and no file holds them.
    pub checkpoints: Vec<Checkpoint>,
    /// The names of a rule with their last values. No file holds these either.
    pub named: Vec<NamedValue>,
    /// The last lines that its scripts have printed. Only a window's runs have any.
    pub printed: Vec<String>,
}

impl Record {
    /// The record of a run that took no step.
    pub fn unstarted(status: Status, reason: String) -> Self {
        let summary = Summary {
            status: Some(status),
            reason,
            warnings: Vec::new(),
            last: Row::START,
            recorded: Metrics::default(),
            available: Metrics::default(),
            best_objective: f64::INFINITY,
            optimum: None,
            solution_spread: None,
            size: 0,
            primal_size: None,
            conditions: Conditions::default(),
            lipschitz_seconds: None,
            note: String::new(),
            dimensions: Vec::new(),
            omits_constraint: false,
            has_error: false,
            checks: Vec::new(),
            first_control: None,
            objective_evals: None,
        };
        Self {
            summary,
            trace: Vec::new(),
            path: Path::default(),
            solution: Vec::new(),
            checkpoints: Vec::new(),
            named: Vec::new(),
            printed: Vec::new(),
        }
    }

    /// Turns the solution and the path, which hold a function, into its values.
    pub(crate) fn show_values(&mut self, mesh: Mesh) {
        mesh.to_values(&mut self.solution);
        let points = self.path.points.chunks_exact_mut(Path::COSTS + self.path.coordinates.len());
        points.for_each(|point| mesh.to_values(&mut point[Path::COSTS..]));
    }

    /// The last one up to this iteration. None from the run's last iteration on, where there is `solution`.
    pub fn checkpoint_at(&self, iteration: u64) -> Option<&Checkpoint> {
        let latest = self.checkpoints.iter().rfind(|checkpoint| checkpoint.iteration <= iteration);
        latest.filter(|_| iteration < self.summary.last.iteration)
    }

    /// The last row up to this iteration.
    pub fn row_at(&self, iteration: u64) -> Option<&Row> {
        self.trace[..self.trace.partition_point(|row| row.iteration <= iteration)].last()
    }

    /// A metric against a cost; empty where it was not recorded.
    pub fn series(&self, metric: Metric, axis: Axis, optimum: Option<f64>) -> Vec<[f64; 2]> {
        self.along(metric, axis, |row| row.value_with(metric, optimum))
    }

    /// What `value` makes of each row that has the metric, against a cost.
    pub(crate) fn along(&self, metric: Metric, axis: Axis, value: impl Fn(&Row) -> f64) -> Vec<[f64; 2]> {
        if ![metric].into_iter().chain(axis.metric()).all(|metric| self.summary.recorded.has(metric)) {
            return Vec::new();
        }
        let rows = self.trace.iter().filter(|row| row.can_have(metric));
        rows.map(|row| [row.cost(axis), value(row)]).filter(|point| !point[0].is_nan()).collect()
    }

    /// The component in this column of the path, against a cost.
    pub fn component(&self, column: usize, axis: Axis) -> Vec<[f64; 2]> {
        if let Some(place) = Axis::STANDARD.iter().position(|&kept| kept == axis) {
            return self.path.pairs([place, column]);
        }
        let with_cost = |[iteration, component]: [f64; 2]| {
            let place = self.trace.binary_search_by_key(&(iteration as u64), |row| row.iteration).ok()?;
            Some([self.trace[place].cost(axis), component]).filter(|point| !point[0].is_nan())
        };
        self.path.pairs([Path::ITERATION, column]).into_iter().filter_map(with_cost).collect()
    }
}
