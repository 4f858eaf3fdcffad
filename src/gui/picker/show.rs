//! An item as a row of the list, and in full beside it.

use egui::{Align, Label, Layout, RichText, Sense, Ui, vec2};

use super::items::Item;
use super::preview::Previews;
use crate::base::bibliography;
use crate::base::text::excerpt;
use crate::gui::{lettering, theme};
use crate::method;
use crate::schema::example;

pub(super) const ROW_HEIGHT: f32 = 36.0;

/// An item's title, and under it the reason why it does not fit, or else its source or summary.
pub(super) fn row(ui: &mut Ui, item: &Item, is_current: bool) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Choose {}", item.name)));
    if is_current {
        ui.painter().rect_filled(rect.shrink2(vec2(3.0, 0.0)), 4.0, ui.visuals().selection.bg_fill);
    }
    if ui.is_rect_visible(rect) {
        let builder =
            egui::UiBuilder::new().max_rect(rect.shrink2(vec2(12.0, 3.0))).layout(Layout::top_down(Align::Min));
        let ui = &mut ui.new_child(builder);
        ui.multiply_opacity(if item.misfit.is_some() { 0.62 } else { 1.0 });
        let about = if item.source.is_empty() { &item.summary } else { item.source };
        for line in [RichText::new(&item.title), theme::faint(item.misfit.as_deref().unwrap_or(about))] {
            ui.add(Label::new(line).truncate().show_tooltip_when_elided(false));
        }
    }
    response
}

pub(super) fn description(ui: &mut Ui, item: &Item, previews: &mut Previews) {
    ui.with_layout(Layout::top_down(Align::Min), |ui| {
        ui.heading(&item.title);
        if item.spec.is_none() {
            previews.show(ui, item.name);
        }
        ui.label(&item.summary);
        if !item.rule.is_empty() {
            let frame = egui::Frame::new().fill(ui.visuals().extreme_bg_color).inner_margin(10).corner_radius(6);
            frame.show(ui, |ui| {
                ui.set_width(ui.available_width());
                lettering::rule(ui, item.rule, item.spec.map_or("", method::rule::latex), ui.visuals().text_color());
            });
        }
        if let Some(proved) = item.spec.and_then(method::what_is_proved) {
            ui.label(proved);
        }
        if !item.source.is_empty() {
            ui.label(format!("Source: {}.", item.source));
            let works = bibliography::cited_in(item.source);
            works.iter().for_each(|work| drop(ui.label(theme::faint(work.to_string()))));
            if !works.is_empty() && ui.small_button("Copy BibTeX").clicked() {
                ui.ctx().copy_text(works.iter().map(|work| work.bibtex() + "\n").collect());
            }
        }
        if let Some(reason) = &item.misfit {
            theme::warning(ui, &format!("It does not fit: it {reason}."));
        }
        let written = item.spec.map_or(format!("phibench run {}", item.name), example);
        ui.label(RichText::new(excerpt(&written)).monospace().weak());
    });
}
