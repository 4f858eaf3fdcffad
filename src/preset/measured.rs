//! Which metrics a preset asks for, and the formulas of its own ones.

use super::claim::Claim;
use super::{Axis, FigureRequest, Plan};
use crate::base::text::{excerpt, suggestion};
use crate::base::{Error, Result};
use crate::metric::{Formula, Metric, Metrics};
use crate::schema::{Args, Node, python};

/// The most formulas of a preset. Each takes a column, and a number in every row of a trace.
const MOST_FORMULAS: usize = 64;

/// The entries of `metrics`, for a problem of `size` unknowns.
pub fn formulas(preset: &Args, size: usize) -> Result<Vec<Formula>> {
    let entries = preset.node.entries_of("metrics");
    if entries.len() > MOST_FORMULAS {
        return Err(preset.error("metrics", format!("the limit is {MOST_FORMULAS} metrics")));
    }
    let mut formulas = Vec::new();
    for (key, node) in entries {
        formulas.push(Formula::new(key.text().unwrap_or_default(), node, &formulas, &preset.scope, size)?);
    }
    Ok(formulas)
}

/// What must be traced: for `record`, `stop`, the figures, the claims and the formulas.
pub(super) fn traced(preset: &Args, figures: &[FigureRequest], claims: &[Claim]) -> Result<Metrics> {
    let mut metrics = Metrics::default();
    for formula in formulas(preset, 1)? {
        metrics.extend(formula.uses().chain([formula.metric]));
    }
    let named = preset.node.items_of("record").iter().chain(preset.get("stop").get("metric"));
    metrics.extend(named.filter_map(Metric::of));
    let budget = preset.get("stop").get("at_most").and_then(|budget| budget.get("cost"));
    metrics.extend(budget.and_then(Axis::of).and_then(Axis::metric));
    metrics.extend(figures.iter().flat_map(|figure| figure.kind.metrics()));
    metrics.extend(claims.iter().flat_map(Claim::metrics));
    Ok(metrics)
}

impl Plan {
    /// Refuses a formula that cannot be worked out, and an own metric that nothing can give.
    pub(super) fn check_own_metrics(&self) -> Result<()> {
        let variables = self.variables.bound(0);
        let preset = self.preset.args(&variables).with_mesh(self.preset.any_mesh(&variables));
        let entries = preset.node.entries_of("metrics");
        let formulas = formulas(&preset, 1)?;
        for (place, (key, node)) in entries.iter().enumerate() {
            check_name(key)?;
            for used in formulas[place].uses() {
                let cause = if formulas[place..].iter().any(|later| later.metric == used) {
                    format!("`{}` must be given before the formula that uses it", used.column())
                } else if used == Metric::Gap && preset.get("optimum").name() == "BestSeen" {
                    "a formula cannot use `gap` with `BestSeen`, which is known only when all have ended".to_owned()
                } else if self.is_unknown(used, &formulas) {
                    let known = Metric::BUILT_IN.iter().map(|metric| metric.column());
                    let hint = suggestion(used.column(), known.chain(self.variables.names.iter().map(String::as_str)));
                    format!("`{}` is no metric, count or variable; {hint}", excerpt(used.column()))
                } else {
                    continue;
                };
                return Err(Error::input(cause).at(&node.span));
            }
        }
        let Some(unknown) = self.metrics.iter().find(|&metric| self.is_unknown(metric, &formulas)) else {
            return Ok(());
        };
        let cause = format!("nothing gives the metric \"{}\"; define it in `metrics`", excerpt(unknown.column()));
        Err(Error::input(cause)
            .at(&mention(preset.node, unknown).or(preset.node.get("claims")).unwrap_or(preset.node).span))
    }

    /// What a script gives or counts is known only when it runs. A built-in rule's names are known now.
    fn is_unknown(&self, metric: Metric, formulas: &[Formula]) -> bool {
        if !metric.is_own() || formulas.iter().any(|formula| formula.metric == metric) {
            return false;
        }
        let may_give = |entry: &(Node, Node)| {
            ["Script", crate::method::rule::NAME, python::NAME].contains(&entry.1.name())
                || entry.1.get("metrics").is_some()
                || crate::method::gives_metric(entry.1.name(), metric.column())
        };
        let preset = self.preset.args(&[]);
        !["problems", "methods"].iter().any(|field| preset.get(field).entries().iter().any(may_give))
    }
}

fn check_name(key: &Node) -> Result<()> {
    let name = key.text().unwrap_or_default();
    let cause = if name.trim().is_empty() || name.contains(char::is_control) {
        "it needs a name on one line"
    } else if Metric::STANDARD.iter().any(|metric| metric.column() == name) {
        "a built-in metric has that name"
    } else {
        return Ok(());
    };
    Err(Error::input(format!("a metric cannot be called \"{}\": {cause}", excerpt(name))).at(&key.span))
}

/// Where `metric` is first written in `node`.
fn mention(node: &Node, metric: Metric) -> Option<&Node> {
    if Metric::of(node) == Some(metric) {
        return Some(node);
    }
    node.children().find_map(|child| mention(child, metric))
}
