//! What tables, rankings and figures all ask about a plan's curves.

use std::collections::HashMap;

use super::statistics::quartiles;
use crate::preset::{Curve, Measure, Plan};
use crate::run::Results;

/// The place of each curve's label among those of all instances, in order of appearance.
pub fn curve_labels(plan: &Plan) -> HashMap<&str, usize> {
    let mut labels = HashMap::new();
    for curve in plan.instances.iter().flat_map(|instance| &instance.curves) {
        let next = labels.len();
        labels.entry(curve.label.as_str()).or_insert(next);
    }
    labels
}

/// What tables call the curves, at the places of their labels.
pub(super) fn curve_titles(plan: &Plan) -> Vec<&str> {
    let labels = curve_labels(plan);
    let mut titles = vec![""; labels.len()];
    for curve in plan.instances.iter().flat_map(|instance| &instance.curves) {
        titles[labels[curve.label.as_str()]] = &curve.title;
    }
    titles
}

/// The quartiles of a curve's merits. None until all its runs have ended.
pub(super) fn quartiles_over_seeds(results: &Results, curve: &Curve, measure: Measure) -> Option<[f64; 3]> {
    let seeds: Option<Vec<f64>> = curve.jobs.clone().map(|job| results.merit(job, measure)).collect();
    seeds.map(|mut seeds| quartiles(&mut seeds, results.plan.worst(measure)))
}

pub(super) fn median_over_seeds(results: &Results, curve: &Curve, measure: Measure) -> Option<f64> {
    quartiles_over_seeds(results, curve, measure).map(|[_, median, _]| median)
}
