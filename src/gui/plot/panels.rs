//! A figure's panels side by side. Zooming or panning one moves them all.

use egui::{Align, Label, Layout, RichText, Ui, UiBuilder};

use super::{Placement, layout};
use crate::figure::{Plot, View, best_columns};

const HEADING: f64 = 22.0;
/// The width over the height at which a panel without an aspect of its own looks best.
const WIDE: f64 = 4.0;

pub(super) fn show(ui: &mut Ui, name: &str, panels: &[Plot], zoom: &mut Option<View>, placement: Placement) {
    let room = ui.available_rect_before_wrap();
    let aspect = panels[0].figure.aspect.unwrap_or(WIDE);
    let columns = best_columns(panels.len(), [room.width().into(), room.height().into()], aspect, HEADING);
    let before = *zoom;
    for (place, (plot, rect)) in panels.iter().zip(layout::grid(panels.len(), columns, room)).enumerate() {
        let ui = &mut ui.new_child(UiBuilder::new().id_salt(("panel", place)).max_rect(rect.shrink(2.0)));
        let heading = Label::new(RichText::new(&plot.figure.title).small()).truncate();
        ui.with_layout(Layout::top_down(Align::Center), |ui| ui.add(heading));
        super::show(ui, &format!("{name}, panel {}", place + 1), plot, zoom, placement);
    }
    // The panels before the one that moved were drawn as they were.
    if *zoom != before {
        ui.ctx().request_repaint();
    }
}
