//! Reduces a curve to what can be seen of it, without losing a spike.

use super::{Point, View};

/// The lowest and highest point in each of `columns` strips across the view, for a curve along which x never falls.
pub fn by_columns(points: &[Point], [low, high]: [f64; 2], columns: f64) -> Vec<Point> {
    let first = points.partition_point(|point| point[0] < low).saturating_sub(1);
    let end = points.len().min(points.partition_point(|point| point[0] <= high) + 1);
    let mut rest = &points[first..end.max(first)];
    let width = (high - low) / columns;
    let mut kept = Vec::with_capacity(rest.len().min(4 * columns as usize));
    while let [head, ..] = rest {
        let edge = low + (((head[0] - low) / width).floor() + 1.0) * width;
        let mut lowest = 0;
        let mut highest = 0;
        let mut bounds = [head[1]; 2];
        let mut length = 1;
        for point in &rest[1..] {
            if point[0] >= edge || point[1].is_nan() != head[1].is_nan() {
                break;
            }
            if point[1] < bounds[0] {
                lowest = length;
                bounds[0] = point[1];
            }
            if point[1] > bounds[1] {
                highest = length;
                bounds[1] = point[1];
            }
            length += 1;
        }
        // Where a strip begins and ends matters only beside a gap.
        let is_joined =
            |a: Option<&Point>, b: &Point| a.is_some_and(|a| (a[0] - b[0]).abs() < 2.0 * width && !a[1].is_nan());
        let earlier = lowest.min(highest);
        let later = lowest.max(highest);
        let first = if is_joined(kept.last(), head) { earlier } else { 0 };
        let places =
            [first, earlier, later, if is_joined(rest.get(length), &rest[length - 1]) { later } else { length - 1 }];
        kept.extend(places.chunk_by(|a, b| a == b).map(|same| rest[same[0]]));
        rest = &rest[length..];
    }
    kept
}

/// The pieces of a line that lie within the view. NaN breaks it.
pub fn clipped(points: &[Point], view: View) -> Vec<Vec<Point>> {
    let is_inside = |point: Point| (0..2).all(|axis| (view[axis][0]..=view[axis][1]).contains(&point[axis]));
    if !points.is_empty() && points.iter().all(|&point| is_inside(point)) {
        return vec![points.to_vec()];
    }
    let mut pieces = Vec::new();
    let mut piece = Vec::new();
    for (place, &point) in points.iter().enumerate() {
        let before = place.checked_sub(1).map(|before| points[before]);
        match (
            before
                .filter(|&before| !is_inside(before) || !is_inside(point))
                .and_then(|before| crossing(before, point, view)),
            is_inside(point),
        ) {
            (None, true) => piece.push(point),
            (Some([entry, _]), true) => piece.extend([entry, point]),
            (crossed, false) => {
                piece.extend(
                    crossed.iter().flat_map(|ends| &ends[usize::from(!piece.is_empty())..]).collect::<Vec<_>>(),
                );
                pieces.extend((!piece.is_empty()).then(|| std::mem::take(&mut piece)));
            }
        }
    }
    pieces.extend((!piece.is_empty()).then_some(piece));
    pieces
}

/// The part of a segment that is in view.
fn crossing(from: Point, to: Point, view: View) -> Option<[Point; 2]> {
    let mut ends = [from, to];
    if ends.as_flattened().iter().any(|value| value.is_nan()) {
        return None;
    }
    for (axis, [low, high]) in view.into_iter().enumerate() {
        if ends.iter().all(|end| end[axis] < low) || ends.iter().all(|end| end[axis] > high) {
            return None;
        }
        for moved in 0..2 {
            // Measured from the other end, since this one may be so far off that nothing of the view is left in it.
            let far = ends[moved];
            let near = ends[1 - moved];
            let edge = ends[moved][axis].clamp(low, high);
            if edge != far[axis] {
                ends[moved][1 - axis] =
                    near[1 - axis] + (edge - near[axis]) / (far[axis] - near[axis]) * (far[1 - axis] - near[1 - axis]);
                ends[moved][axis] = edge;
            }
        }
    }
    Some(ends)
}

/// Drops the points that a line can do without and stay within `tolerance` of where it was.
pub fn straightened(points: &[Point], tolerance: f64) -> Vec<Point> {
    let mut kept = points[..points.len().min(1)].to_vec();
    // The slopes from the last kept point that pass near all points since.
    let any = [f64::NEG_INFINITY, f64::INFINITY];
    let mut cone = any;
    for pair in points.windows(2) {
        let [before, point] = [pair[0], pair[1]];
        let mut anchor = kept[kept.len() - 1];
        if cone == any && (point[0] - anchor[0]).abs() + (point[1] - anchor[1]).abs() < tolerance {
            continue;
        }
        let slope = (point[1] - anchor[1]) / (point[0] - anchor[0]);
        if cone != any && !(point[0] > before[0] && (cone[0]..=cone[1]).contains(&slope)) {
            kept.push(before);
            anchor = before;
            cone = any;
        }
        let run = point[0] - anchor[0];
        let rise = point[1] - anchor[1];
        if run > 0.0 {
            cone = [cone[0].max((rise - tolerance) / run), cone[1].min((rise + tolerance) / run)];
        } else {
            kept.push(point);
        }
    }
    kept.extend(points.last().filter(|&last| Some(last) != kept.last()));
    kept
}
