//! Faint lines that show a rate, such as 1/n², beside the curves.

use crate::figure::{Figure, Mark, Point, Series};
use crate::preset::Guide;

const POINTS: u32 = 200;

/// Each guide touches from above the curve that ends lowest, so it shows the constant with which that curve has its rate.
pub(super) fn add(figure: &mut Figure, guides: &[Guide]) {
    let curves = || figure.series.iter().filter(|series| !series.is_former);
    let end = |series: &Series| series.points.last().map_or(f64::NAN, |point| point[1]);
    let Some(lowest) = curves().filter(|series| end(series).is_finite()).min_by(|a, b| end(a).total_cmp(&end(b)))
    else {
        return;
    };
    let touched: Vec<Point> = lowest.points.iter().copied().filter(|[x, y]| *x > 0.0 && y.is_finite()).collect();
    let Some(&[first, _]) = touched.first() else { return };
    let last = curves().filter_map(|series| series.points.last()).map(|point| point[0]).fold(first, f64::max);
    // Past every curve's style, and so that the first guide is dashed.
    let first_style = (curves().map(|series| series.style + 1).max().unwrap_or(0)).next_multiple_of(7) + 1;
    for (style, guide) in (first_style..).zip(guides) {
        let rate = |x: f64| guide.formula.value(&[x]);
        let constant = touched.iter().map(|&[x, y]| y / rate(x)).filter(|ratio| ratio.is_finite()).fold(0.0, f64::max);
        let point = |step: u32| {
            let x = first * libm::pow(last / first, f64::from(step) / f64::from(POINTS));
            [x, constant * rate(x)]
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
