//! Reads, zooms and pans the plot that has the keyboard.

use egui::{EventFilter, Key, Modifiers, Response, StrokeKind, Ui};

use crate::figure::{Point, View};

/// How far a key moves things, as a share of the view.
const READING_STEP: f64 = 0.02;
const PANNING_STEP: f64 = 0.1;
const ZOOM_FACTOR: f64 = 1.5;

/// Gives the point that is being read, once an arrow has asked for one.
pub(super) fn steer(ui: &Ui, response: &Response, fitted: View, zoom: &mut Option<View>) -> Option<Point> {
    let id = response.id.with("reading");
    if !response.has_focus() {
        ui.data_mut(|data| data.remove::<Point>(id));
        return None;
    }
    let arrows = EventFilter { horizontal_arrows: true, vertical_arrows: true, ..EventFilter::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
    ui.painter().rect_stroke(response.rect, 0.0, ui.visuals().selection.stroke, StrokeKind::Outside);

    let presses = |modifiers, key| ui.input_mut(|input| input.count_and_consume_key(modifiers, key)) as f64;
    let moves = |modifiers| {
        let pairs = [[Key::ArrowLeft, Key::ArrowRight], [Key::ArrowDown, Key::ArrowUp]];
        pairs.map(|[back, forth]| presses(modifiers, forth) - presses(modifiers, back))
    };
    // First, since keys without Shift would match those with it too.
    let panning = moves(Modifiers::SHIFT);
    let reading = moves(Modifiers::NONE);
    let scale = ZOOM_FACTOR.powf(presses(Modifiers::NONE, Key::PageDown) - presses(Modifiers::NONE, Key::PageUp));

    let mut shares: Option<Point> = ui.data(|data| data.get_temp(id));
    if reading != [0.0; 2] {
        let from = shares.unwrap_or([0.5; 2]);
        let to = [0, 1].map(|axis| (from[axis] + READING_STEP * reading[axis]).clamp(0.0, 1.0));
        ui.data_mut(|data| data.insert_temp(id, to));
        shares = Some(to);
    }
    if panning != [0.0; 2] || scale != 1.0 {
        let centre = shares.unwrap_or([0.5; 2]);
        let end = |axis: usize, side: f64| centre[axis] + scale * (side - centre[axis]) + PANNING_STEP * panning[axis];
        super::move_to([0.0, 1.0].map(|side| [end(0, side), end(1, side)]), fitted, zoom);
    }
    if presses(Modifiers::NONE, Key::Home) > 0.0 {
        *zoom = None;
    }
    let view = zoom.unwrap_or(fitted);
    shares.map(|shares| [0, 1].map(|axis| view[axis][0] + shares[axis] * (view[axis][1] - view[axis][0])))
}
