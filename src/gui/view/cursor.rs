//! The iteration at which pictures, signals and paths are shown.

use egui::{Button, DragValue, Slider, Ui};

use super::shown_instances;
use crate::base::text::grouped;
use crate::gui::pointing::Pointing;
use crate::gui::theme;
use crate::preset::Axis;
use crate::run::session::Snapshot;

/// None stands at the end, and follows the runs as they go on.
pub(super) fn show(ui: &mut Ui, snapshot: &Snapshot, cursor: &mut Option<u64>) {
    let results = &snapshot.results;
    let jobs = shown_instances(snapshot).flat_map(|instance| results.plan.instances[instance].jobs());
    let last = jobs.filter_map(|job| results.summary(job)).map(|run| run.last.iteration).max().unwrap_or(0);
    let before = cursor.unwrap_or(last).min(last);
    let mut iteration = before;
    ui.horizontal(|ui| {
        ui.label("Iteration");
        ui.spacing_mut().slider_width = (ui.available_width() - 230.0).clamp(80.0, 700.0);
        let slider = Slider::new(&mut iteration, 0..=last.max(1)).logarithmic(true).smallest_positive(1.0);
        ui.add(slider.show_value(false).smart_aim(false)).accessible_name("Cursor over the iterations");
        ui.add(DragValue::new(&mut iteration).range(0..=last).update_while_editing(false))
            .accessible_name("Iteration of the cursor");
        ui.label(theme::faint(format!("of {}", grouped(last))));
        if ui.add_enabled(cursor.is_some(), Button::new("To the end")).clicked() {
            *cursor = None;
        }
    });
    if iteration != before {
        *cursor = Some(iteration).filter(|&iteration| iteration < last);
    }
    if let Some(iteration) = *cursor {
        Pointing::mark(ui.ctx(), Axis::Iteration.label(), iteration as f64);
    }
}
