//! What a method holds at this moment: the named values and checks of a rule, and what a script has printed.

use std::sync::Arc;

use egui::{Button, Grid, Label, RichText, ScrollArea, Ui};

use super::command::Command;
use super::experiment::Experiment;
use super::{rule_editor, theme};
use crate::base::text::{grouped, short};
use crate::metric::Metric;
use crate::rule::{Dialect, NamedValue, typeset};
use crate::run::Record;
use crate::run::session::Activity;

/// The first run of a method in the instance in focus.
pub struct Listed {
    label: String,
    record: Arc<Record>,
}

/// The methods that have something to list. Named values are listed in a pause, and always of the method that is
/// `edited`, which comes first.
pub fn listed(experiment: &Experiment, edited: Option<&str>) -> Vec<Listed> {
    // Stored results hold neither values nor what was printed.
    let Some(snapshot) = experiment.snapshot.as_ref().filter(|snapshot| snapshot.prepared.stored.is_none()) else {
        return Vec::new();
    };
    let plan = &snapshot.results.plan;
    let curves = &plan.instances[snapshot.prepared.focus.instance].curves;
    let of_method = |method: usize| {
        let job = curves.iter().find(|curve| curve.method == method)?.jobs.start;
        let record = snapshot.results.record(job).ok()??;
        let label = plan.methods[method].label.clone();
        let shows_values = snapshot.activity == Activity::Paused || edited == Some(&label);
        (shows_values && !record.named.is_empty() || !record.printed.is_empty()).then_some(Listed { label, record })
    };
    let mut all: Vec<Listed> = (0..plan.methods.len()).filter_map(of_method).collect();
    all.sort_by_key(|listed| edited != Some(&listed.label));
    all
}

pub fn show(ui: &mut Ui, all: &[Listed], commands: &mut Vec<Command>) {
    ScrollArea::vertical().id_salt("values").auto_shrink(false).show(ui, |ui| {
        for Listed { label, record } in all {
            let heading = format!("{label} at n = {}", grouped(record.summary.last.iteration));
            ui.add(Label::new(theme::bold(heading)).truncate());
            record
                .summary
                .checks
                .iter()
                .enumerate()
                .for_each(|(number, check)| rule_editor::verdict(ui, number, check));
            Grid::new(label).num_columns(2).spacing([6.0, 0.0]).show(ui, |ui| {
                record.named.iter().for_each(|named| row(ui, label, named, record.summary.size, commands));
            });
            if !record.printed.is_empty() {
                printed(ui, label, &record.printed);
            }
            ui.add_space(6.0);
        }
    });
}

fn row(ui: &mut Ui, label: &str, named: &NamedValue, size: usize, commands: &mut Vec<Command>) {
    let name = theme::marked(&typeset::name(&named.name, Dialect::Marked), theme::BODY, ui.visuals().hyperlink_color);
    let button = ui.add(Button::new(name).frame_when_inactive(false));
    let button = button.accessible_name(format!("Plot {} of {label}", named.name));
    if button.on_hover_text("Plot it against n").clicked() {
        commands.push(Command::Plot { metric: Metric::named(&named.name.word), is_log: named.value > 0.0 });
    }
    let components: Vec<String> = named.components.iter().map(|&component| short(component, 4)).collect();
    let value = short(named.value, 6);
    let text = match components.len() {
        0 => value,
        shown => format!("norm {value}  ({}{})", components.join(", "), if shown < size { ", …" } else { "" }),
    };
    ui.add(Label::new(RichText::new(text).small()).truncate());
    ui.end_row();
}

fn printed(ui: &mut Ui, label: &str, lines: &[String]) {
    let height = ui.text_style_height(&egui::TextStyle::Monospace);
    let area = ScrollArea::vertical().id_salt(label).max_height(12.0 * height).auto_shrink([false, true]);
    area.stick_to_bottom(true).show_rows(ui, height, lines.len(), |ui, rows| {
        lines[rows].iter().for_each(|line| drop(ui.add(Label::new(RichText::new(line).monospace()).truncate())));
    });
}
