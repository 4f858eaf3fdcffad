//! Shares a board's room among its figures.

use egui::{Rect, pos2, vec2};

/// The share of the width that one figure of panels takes beside the others.
const OF_PANELS: f32 = 0.64;

/// Each figure's part of the unit square, in at most this many `columns`. `has_panels` has an entry for each figure.
pub(super) fn shares(has_panels: &[bool], columns: usize) -> Vec<Rect> {
    let count = has_panels.len();
    let with_panels: Vec<usize> = (0..count).filter(|&place| has_panels[place]).collect();
    match with_panels[..] {
        [only] if (2..=4).contains(&count) && columns > 1 => {
            let mut shares = grid(count - 1, 1, Rect::from_min_max(pos2(OF_PANELS, 0.0), pos2(1.0, 1.0)));
            shares.insert(only, Rect::from_min_max(pos2(0.0, 0.0), pos2(OF_PANELS, 1.0)));
            shares
        }
        _ => grid(count, columns, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0))),
    }
}

/// `count` equal parts of `room`, row by row.
pub(super) fn grid(count: usize, columns: usize, room: Rect) -> Vec<Rect> {
    let columns = columns.min(count).max(1);
    let size = room.size() / vec2(columns as f32, count.div_ceil(columns) as f32);
    let part = |place: usize| {
        Rect::from_min_size(room.min + vec2((place % columns) as f32, (place / columns) as f32) * size, size)
    };
    (0..count).map(part).collect()
}
