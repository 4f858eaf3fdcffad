//! The graph of f over two coordinates, projected onto the page and painted from the back.

use super::Sources;
use super::iterates::{ENDS, component, path_series, view_of_paths};
use super::slice::Slice;
use crate::base::Result;
use crate::figure::style::Tint;
use crate::figure::ticks::ticks;
use crate::figure::{Axis, Figure, Point, Shape};
use crate::preset::Instance;
use crate::prox::UniformBox;

/// Looks at the unit cube about 0.
struct Camera {
    azimuth: (f64, f64),
    elevation: (f64, f64),
}

impl Camera {
    /// How far towards the viewer a point of the ground lies.
    fn nearness(&self, [x, y]: Point) -> f64 {
        x * self.azimuth.1 + y * self.azimuth.0
    }

    fn project(&self, [x, y, z]: [f64; 3]) -> Point {
        [
            y * self.azimuth.1 - x * self.azimuth.0,
            0.75 * z * self.elevation.1 - self.nearness([x, y]) * self.elevation.0,
        ]
    }
}

pub(super) fn figure(
    sources: &Sources,
    instance: &Instance,
    coordinates: [usize; 2],
    angles: [f64; 2],
) -> Result<Figure> {
    let Some(mut slice) = Slice::new(sources, instance, coordinates)?.filter(|slice| slice.problem.objective.is_some())
    else {
        return Ok(Figure::default());
    };
    let mut series = path_series(sources, instance, coordinates)?;
    let view = match slice.problem.g.downcast() {
        Some(&UniformBox { low, high }) if (1e-9..=20.0).contains(&(high - low)) => [[low, high]; 2],
        _ => view_of_paths(sources, instance, coordinates, &series, 0.25)?,
    };
    let grid = slice.grid(view, 32);
    let finite = || grid.values.iter().copied().filter(|value| value.abs() < 1e300);
    let Some((lowest, highest)) = finite().reduce(f64::min).zip(finite().reduce(f64::max)) else {
        return Ok(Figure::default());
    };
    let ranges = [view[0], view[1], [lowest, if highest > lowest { highest } else { lowest + 1.0 }]];
    let unit = |axis: usize, value: f64| (value - ranges[axis][0]) / (ranges[axis][1] - ranges[axis][0]) - 0.5;
    let camera = Camera { azimuth: angles[0].to_radians().sin_cos(), elevation: angles[1].to_radians().sin_cos() };

    let labels = [component(coordinates[0]), component(coordinates[1]), "f".to_owned()];
    let mut shapes = axes(&camera, &ranges, &labels);
    let lift = |[column, row]: [usize; 2]| {
        let [x, y] = grid.point([column as f64, row as f64]);
        [unit(0, x), unit(1, y), unit(2, grid.value([column, row]))]
    };
    let mut cells: Vec<_> = grid
        .corners_of_cells()
        .map(|corners| corners.map(lift))
        .filter(|cell| cell.iter().all(|corner| corner[2].abs() <= 0.6))
        .collect();
    cells.sort_by(|a, b| camera.nearness([a[0][0], a[0][1]]).total_cmp(&camera.nearness([b[0][0], b[0][1]])));
    for cell in cells {
        let height = 0.5 + cell.iter().map(|corner| corner[2]).sum::<f64>() / 4.0;
        let points = cell.map(|corner| camera.project(corner)).to_vec();
        let outline = [&points[..], &points[..1]].concat();
        shapes.extend([
            Shape::Patch { points, tint: Tint::Scale(height, 0.62) },
            Shape::Line { points: outline, tint: Tint::Scale(height, 0.4), width: 0.25 },
        ]);
    }
    // Each point of a path takes a value of f.
    let most = slice.affordable(45).pow(2);
    for path in &mut series {
        let stride = path.points.len().div_ceil(most).max(1);
        let last = path.points.len().saturating_sub(1);
        let kept = path.points.iter().enumerate().filter(|(place, _)| place % stride == 0 || *place == last);
        path.points = kept
            .map(|(_, &point)| camera.project([unit(0, point[0]), unit(1, point[1]), unit(2, slice.objective(point))]))
            .collect();
    }
    let reach = 0.375 * camera.elevation.1 + 0.71 * camera.elevation.0;
    let limits = [[-1.1, 1.0], [-reach - 0.14, reach + 0.04]];
    let notes = [vec![ENDS.to_owned()], slice.notes].concat();
    let axes = limits.map(|limits| Axis { limits: Some(limits), ..Axis::default() });
    Ok(Figure { name: "surface".to_owned(), axes, series, shapes, notes, is_frameless: true, ..Figure::default() })
}

/// The ground's grid, with numbers along its near edges and up its left corner.
fn axes(camera: &Camera, ranges: &[[f64; 2]; 3], labels: &[String; 3]) -> Vec<Shape> {
    let near = [0.5f64.copysign(camera.azimuth.1), 0.5f64.copysign(camera.azimuth.0)];
    let left = [0.5f64.copysign(camera.azimuth.0), -0.5f64.copysign(camera.azimuth.1)];
    let line = |from, to, shade| Shape::Line {
        points: vec![camera.project(from), camera.project(to)],
        tint: Tint::Grey(shade),
        width: 0.45,
    };
    let mut shapes = Vec::new();
    for (axis, &[low, high]) in ranges.iter().enumerate() {
        // A point along the axis, pushed out from the centre by `reach`.
        let at = |along: f64, reach: f64| match axis {
            0 => [along, reach * near[1], -0.5],
            1 => [reach * near[0], along, -0.5],
            _ => [left[0], left[1], along],
        };
        let text = |along: f64, reach: f64, text: &str| {
            let [x, y] = camera.project(at(along, reach));
            Shape::Text {
                at: [if axis == 2 { x - 0.42 * (reach - 1.0) } else { x }, y],
                text: text.to_owned(),
                tint: Tint::Grey(0.9),
            }
        };
        shapes.extend([line(at(-0.5, 1.0), at(0.5, 1.0), 0.7), text(0.0, 1.5, &labels[axis])]);
        for tick in ticks(&Axis::default(), [low, high], 5.0) {
            let along = (tick.at - low) / (high - low) - 0.5;
            shapes.extend((axis < 2).then(|| line(at(along, -1.0), at(along, 1.05), 0.2)));
            shapes.extend((axis < 2 || along > -0.45).then(|| text(along, 1.2, &tick.label)));
        }
    }
    shapes
}
