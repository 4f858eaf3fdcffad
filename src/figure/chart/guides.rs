//! Faint lines that show a rate, such as 1/n², beside the curves.

use crate::figure::{Figure, Mark, Series};
use crate::preset::Guide;

const POINTS: u32 = 200;

/// Each guide begins where the highest curve does, after the start.
pub(super) fn add(figure: &mut Figure, guides: &[Guide]) {
    let curves = || figure.series.iter().filter(|series| !series.is_former);
    let firsts = curves().filter_map(|series| series.points.iter().find(|[x, y]| *x > 0.0 && y.is_finite()));
    let Some(&[first, height]) = firsts.max_by(|a, b| a[1].total_cmp(&b[1])) else { return };
    let last = curves().filter_map(|series| series.points.last()).map(|point| point[0]).fold(first, f64::max);
    // Past every curve's style, and so that the first guide is dashed.
    let first_style = (curves().map(|series| series.style + 1).max().unwrap_or(0)).next_multiple_of(7) + 1;
    for (style, guide) in (first_style..).zip(guides) {
        let point = |step: u32| {
            let x = first * libm::pow(last / first, f64::from(step) / f64::from(POINTS));
            [x, height * guide.formula.value(&[x]) / guide.formula.value(&[first])]
        };
        let points = (0..=POINTS).map(point).filter(|point| point[1].is_finite() && point[1] > 0.0).collect();
        figure.series.push(Series {
            label: guide.label.clone(),
            style,
            mark: Mark::Guide,
            points,
            ..Series::default()
        });
    }
}
