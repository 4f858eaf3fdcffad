//! The share of all runs that each method solves, against its cost or against the factor over the best method's.

use super::curves::cost_axis;
use super::{Sources, series_of};
use crate::base::text::counted;
use crate::figure::{Axis, Figure, Series};
use crate::preset;
use crate::results::ranking::Field;
use crate::results::statistics::performance_ratios;

/// A staircase for each method, which rises at each of its `sorted` values. The axis across spans `first` to `last`.
fn staircases(sources: &Sources, field: &Field, sorted: &[Vec<f64>], [first, last]: [f64; 2]) -> Vec<Series> {
    let stairs = |entrant: usize| {
        let runs = Some(field.entries(entrant, None).count()).filter(|&runs| runs > 0 && !field.is_free[entrant])?;
        let (values, share) = (&sorted[entrant], |solved: usize| solved as f64 / runs as f64);
        let at_first = values.partition_point(|&value| value <= first);
        let rises = (at_first..values.len())
            .flat_map(|solved| [solved, solved + 1].map(|count| [values[solved], share(count)]));
        let points = [[first, share(at_first)]].into_iter().chain(rises).chain([[last, share(values.len())]]).collect();
        let mut series = Series { points, ..series_of(field.entrants[entrant]) };
        series.label += if runs < field.heats.len() { " †" } else { "" };
        Some(series)
    };
    (0..field.entrants.len())
        .filter(|&entrant| sources.shows(field.entrants[entrant].method))
        .filter_map(stairs)
        .collect()
}

fn figure(field: &Field, series: Vec<Series>, across: Axis, upwards: &str) -> Figure {
    let mut notes = vec![format!(
        "{} of each method. A run that missed is never counted as solved.",
        counted(field.heats.len(), "run")
    )];
    if series.iter().any(|series| series.label.ends_with('†')) {
        notes.push("† Of the problems that have an L.".to_owned());
    }
    Figure {
        axes: [across, Axis { limits: Some([-0.02, 1.02]), ..Axis::new(upwards, false) }],
        series,
        notes,
        ..Figure::default()
    }
}

pub(super) fn performance(sources: &Sources, cost: preset::Axis) -> Figure {
    let field = Field::new(sources.results, cost, |curve| sources.shows(curve.method));
    let ratios = performance_ratios(&field.charged(f64::INFINITY), field.entrants.len());
    let end = 1.25 * ratios.iter().flatten().fold(1.6, |largest, &ratio| ratio.max(largest));
    let across = Axis::new("factor τ of the best method's cost", true);
    Figure {
        name: format!("profile-{}", cost.word()),
        title: format!("Performance profile by {}", cost.label()),
        ..figure(&field, staircases(sources, &field, &ratios, [1.0, end]), across, "share of problems within τ")
    }
}

pub(super) fn data(sources: &Sources, cost: preset::Axis) -> Figure {
    let field = Field::new(sources.results, cost, |curve| sources.shows(curve.method));
    let charged = field.charged(f64::INFINITY);
    let of_entrant = |entrant: usize| {
        let mut costs: Vec<f64> = charged.iter().map(|costs| costs[entrant]).filter(|cost| cost.is_finite()).collect();
        costs.sort_by(f64::total_cmp);
        costs
    };
    let costs: Vec<Vec<f64>> = (0..field.entrants.len()).map(of_entrant).collect();
    let [least, most] = [f64::min, f64::max].map(|pick| costs.iter().flatten().copied().reduce(pick).unwrap_or(1.0));
    let series = staircases(sources, &field, &costs, [0.8 * least, 1.25 * most]);
    Figure {
        name: format!("data-profile-{}", cost.word()),
        title: format!("Data profile by {}", cost.label()),
        ..figure(&field, series, Axis { is_log: true, ..cost_axis(cost) }, "share of problems solved")
    }
}
