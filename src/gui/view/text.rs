//! The preset's text.

use egui::Ui;

use crate::base::text::position;
use crate::gui::code::{Code, Language};
use crate::gui::experiment::Experiment;
use crate::gui::theme;

/// The seconds of typing that are undone together.
const BURST: f64 = 4.0;

pub fn show(ui: &mut Ui, experiment: &mut Experiment) {
    let mut text = experiment.document.text().to_owned();
    let faulty_line =
        experiment.fault().and_then(|fault| fault.span.as_ref()).map(|span| position(&text, span.start).0);
    ui.allocate_ui(egui::vec2(ui.available_width(), 16.0), |ui| match experiment.fault() {
        Some(fault) => {
            theme::error(ui, &faulty_line.map_or(fault.to_string(), |line| format!("line {line}: {}", fault.message)))
        }
        None => drop(
            ui.label(theme::faint("This text and the forms are one preset: an edit in either shows in the other.")),
        ),
    });
    let faulty_lines = Vec::from_iter(faulty_line);
    let code = Code { name: "The preset's text", language: Language::Ron, faulty_lines, faulty_bytes: None };
    let response = code.show(ui, &mut text);
    if response.changed() {
        experiment.type_text(text, response.id.with((ui.input(|input| input.time) / BURST) as u64));
    }
}
